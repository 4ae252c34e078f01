// Styles colours that come with their light already in them.

// The tone of things that give their own light: above every shadow, and below every highlight.
const float tone_unlit = 0.9;

// Rounds to whole numbers, with borders a pixel wide.
float texture_stepped(float value) {
    return floor(value) + clamp((fract(value) - 0.5) / max(fwidth(value), 1e-4) + 0.5, 0.0, 1.0);
}

// Cuts a gradient into flat colours: finely by luminance, and coarsely by hue.
vec3 texture_flattened(vec3 color) {
    float level = dot(color, LUMINANCE_OF_RGB), stepped = texture_stepped(sqrt(level) * 11.0) / 11.0;
    vec2 hue = color.rb - level;
    hue = vec2(texture_stepped(hue.x * 14.0), texture_stepped(hue.y * 14.0)) / 14.0;
    vec3 flat_color = stepped * stepped + vec3(hue.x, -dot(hue, LUMINANCE_OF_RGB.rb) / LUMINANCE_OF_RGB.g, hue.y);
    return mix(color, clamp(flat_color, 0.0, 1.0), texture_simplify);
}

// Cuts a coverage that fades out into three flat levels.
float texture_banded(float coverage) {
    float stepped = texture_stepped(pow(coverage, 0.75) * 3.0) / 3.0;
    return mix(coverage, pow(stepped, 1.0 / 0.75), texture_simplify);
}

// The tone for a colour that already has its light in it.
float tone_within(vec3 color) {
    return min(0.22 + 1.1 * sqrt(brightness(color)), tone_unlit);
}

vec3 surface_unlit(float tone, vec3 base, vec3 normal) {
    key_light = HEADLIGHT;
    wrapped_tone = tone;
    return shade(tone, base, normal, eye_position);
}
