// What techniques that draw marks have in common.

uniform sampler1D ramp;
uniform sampler2D shadow_texture;
uniform sampler2D light_texture;
uniform sampler2D detail_texture;
// The channels hold two kinds of cloud, fine grain, and streaks along x.
uniform sampler2D noise_texture;

// What vector art needs to draw the marks itself: their density, and a number from 0 to 1 that bends or
// turns them.
float marks_density = 0.0, marks_phase = 0.0;

// The size of one repeat of an image, in pixels.
#define TILE (256.0 * marks_spacing / 6.0)

// The fragment's position in pixels, with a different offset for each sheet of marks.
vec2 sheet_place() {
    return gl_FragCoord.xy + marks_settings.y * vec2(97.0, 58.0);
}

// The noise on the sheet, repeating every `period` pixels at a scale of one. It is never shrunk, so it needs no
// mipmap.
vec4 sheet_noise(float period) {
    period *= marks_scale;
#ifdef FETCHES
    return period == 256.0 ? texelFetch2D(noise_texture, ivec2(sheet_place()) & 255, 0) : texture2DLod(noise_texture, sheet_place() / period, 0.0);
#else
    return texture2D(noise_texture, sheet_place() / period);
#endif
}

// The fragment's position along and across marks that are turned by `degrees` past marks.angle.
vec2 turned_place(float degrees) {
    vec2 along = vec2(cos(radians(marks_angle + degrees)), sin(radians(marks_angle + degrees)));
    return vec2(dot(sheet_place(), along), dot(sheet_place(), vec2(-along.y, along.x)));
}

// A mipmap is chosen as if an image were this many octaves larger on the screen.
const float SHARPENING = 0.4;

#if CHARTS && ONE_CHART
// A pixel's size in the chart, and its length where the surface slopes away, both as log2.
vec2 pixel_octaves() {
    vec4 steps = vec4(dFdx(charts_at[0].xy), dFdy(charts_at[0].xy));
    float size = marks_settings.x / gl_FragCoord.w;
    return log2(vec2(size * size, max(dot(steps, steps) - size * size, size * size))) / 2.0;
}

vec4 on_charts(sampler2D image, float octave) {
    vec2 place = charts_at[0].xy * exp2(-octave);
#ifdef FETCHES
    // Naming the level is quicker, and we know the size of our own images.
    if (!(has_textured_shadow || has_textured_light || has_marks_detail_map)) {
        return texture2DLod(image, place, pixel_octaves().y - octave + log2(256.0) - SHARPENING);
    }
#endif
    return texture2D(image, place, -SHARPENING);
}
#elif CHARTS
vec2 pixel_octaves() {
    float facing = max(abs(dot(outward_normal(), towards_eye())), 0.1);
    return log2(marks_settings.x / gl_FragCoord.w) - vec2(0.0, log2(facing));
}

vec4 on_charts(sampler2D image, float octave) {
    vec3 weights = vec3(charts_at[1].zw, 1.0 - charts_at[1].z - charts_at[1].w);
    float scale = exp2(-octave);
    weights *= weights;
    return (weights.x * texture2D(image, charts_at[0].xy * scale, -SHARPENING)
          + weights.y * texture2D(image, charts_at[0].zw * scale, -SHARPENING)
          + weights.z * texture2D(image, charts_at[1].xy * scale, -SHARPENING)) / dot(weights, vec3(1.0));
}
#endif

// Samples an image that is laid out as marks.anchor says.
vec4 laid(sampler2D image) {
#if CHARTS
    // Two copies an octave apart fade into each other, so marks keep their size at any distance.
    // Each changes octave only while it is faded out.
    vec2 pixel = pixel_octaves();
    float octave = pixel.x + log2(TILE) + 0.35 * min(pixel.y - pixel.x, log2(10.0)) - 0.15;
    float even = 2.0 * floor(octave / 2.0 + 0.5), odd = 2.0 * floor(octave / 2.0) + 1.0;
    return mix(on_charts(image, even), on_charts(image, odd), smoothstep(0.2, 0.8, abs(octave - even)));
#else
    return texture2D(image, turned_place(0.0) / TILE, -SHARPENING);
#endif
}

// How dense the marks must be for a base colour that is nearly black, however much light it gets.
// Under GL's lights the base has no shade in it, so a dark grey stands for a dark thing too.
float marks_for_black(vec3 base) {
    return marks_darks * (1.0 - smoothstep(0.08, LIGHTS == 1 ? 0.56 : 0.38, brightness(base)));
}

// How much of a vivid base colour is kept.
float marks_for_vivid(vec3 base) {
    float most = max(base.r, max(base.g, base.b)), chroma = most - min(base.r, min(base.g, base.b));
    return marks_spot * smoothstep(0.3, 0.6, chroma);
}

// How dense the marks should be, from 0 to marks.darkest. The brightest tones are bare paper.
float darkness(float tone, vec3 base) {
    float lightness = min(tone / 0.9, 1.0) * mix(1.0, min(brightness(base) / 0.65, 1.0), marks_detail);
    if (has_marks_detail_map) {
        lightness *= brightness(laid(detail_texture).rgb);
    }
    marks_density = max(marks_darkest * (1.0 - pow(lightness, marks_gamma)), marks_for_black(base));
    return marks_density;
}

// The coverage of marks that vector art draws itself, and so leaves out of its fills.
float marks_painted(float coverage) {
    return INKGL_SEPARATED == 1 ? 0.0 : coverage;
}

// The direction of an image's x axis on the screen, in half turns.
float marks_direction() {
#if CHARTS
    vec3 rows = vec3(charts_at[0].yw, charts_at[1].y), weights = vec3(charts_at[1].zw, 1.0 - charts_at[1].z - charts_at[1].w);
    vec3 chosen = ONE_CHART == 1 || weights.x >= max(weights.y, weights.z) ? vec3(1.0, 0.0, 0.0) : weights.y > weights.z ? vec3(0.0, 1.0, 0.0) : vec3(0.0, 0.0, 1.0);
    return fract(atan(-dot(dFdx(rows), chosen), dot(dFdy(rows), chosen) + 1e-20) / 3.14159265);
#else
    return fract(marks_angle / 180.0);
#endif
}

// The paper, coloured as marks.fill says, with the fraction `coverage` of it under marks.
vec3 marked(float coverage, vec3 base) {
    // Marks alone leave much paper showing, so a black thing is rubbed in between them.
    coverage = mix(coverage, 1.0, 0.8 * smoothstep(0.3, 1.05, marks_for_black(base)));
    return mix(paper_color * mix(vec3(1.0), min(base * 1.25, 1.0), max(marks_fill, marks_for_vivid(base))), marks_color, coverage);
}

// The ramp's colour at a tone.
vec3 ramp_at(float tone) {
    vec4 level = texture1D(ramp, tone);
    return level.rgb * (level.a * 2.55);
}
