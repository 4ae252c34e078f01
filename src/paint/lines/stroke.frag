// A stroke's image, dark on white. Its first and last quarters are the caps, and its middle
// repeats.
uniform sampler2D brush;

varying vec4 color;
// In pixels: the distance from the start, to the end and to the right of the path, and then the
// stroke's radius.
varying vec4 offsets;
// The scale of the dashes, and that of the texture. Each is zero if the stroke has none.
varying vec2 flags;

#define CAP (22.0 * max(flags.y, 0.1))
#define DASH (9.0 * max(flags.x, 0.1))

float brush_ink() {
    float cap = min(CAP, (offsets.x + offsets.y) / 5.0);
    float middle = 0.25 + 0.5 * abs(fract((offsets.x - cap) / (8.0 * CAP) + 0.5) * 2.0 - 1.0);
    float along = offsets.x < cap ? 0.25 * offsets.x / cap : offsets.y < cap ? 1.0 - 0.25 * offsets.y / cap : middle;
    vec4 texel = texture2D(brush, vec2(along, 0.5 + 0.5 * offsets.z / (offsets.w + 0.5)));
    return texel.a * (1.0 - dot(texel.rgb, LUMINANCE_OF_RGB));
}

void main() {
    float past_end = max(-min(offsets.x, offsets.y), 0.0);
    float ink = clamp(offsets.w - length(vec2(past_end, offsets.z)) + 0.5, 0.0, 1.0);
    float dash = clamp(0.3 * DASH - abs(fract(offsets.x / DASH) - 0.5) * DASH + 0.5, 0.0, 1.0);
    gl_FragColor = vec4(color.rgb, color.a * ink * (HAS_DASHES ? mix(1.0, dash, step(0.1, flags.x)) : 1.0) * (HAS_BRUSH ? mix(1.0, brush_ink(), step(0.1, flags.y)) : 1.0));
}
