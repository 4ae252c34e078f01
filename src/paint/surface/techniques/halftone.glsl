// A smooth threshold against a screen whose values are spread evenly from 0 to 1.
// This must agree with export/marks/.

// The step from one mark to the next, in whole pixels, so that every mark meets the pixels alike
// and there is no moire.
#define PITCH floor(marks_spacing * vec2(cos(radians(marks_angle)), sin(radians(marks_angle))) + 0.5)

// The screen's value, and how much it changes across a pixel.
vec2 screen_value(vec3 normal) {
    vec2 cell = vec2(dot(sheet_place(), PITCH), dot(sheet_place(), vec2(-PITCH.y, PITCH.x))) / dot(PITCH, PITCH);
    if (halftone_screen_dots) {
        // The area of a dot that reaches this far from the middle of its cell.
        float radius = length(fract(cell) - 0.5);
        return vec2(min(3.1416 * radius * radius, 0.27 + 1.03 * radius), max(6.283 * radius, 1.0) / length(PITCH));
    }
    if (halftone_screen_lines) {
        // The lines bend with the surface, as an engraver's do.
        marks_phase = normal.z * normal.z;
        float line = cell.y + 1.5 * marks_phase;
        return vec2(abs(2.0 * fract(line) - 1.0), 2.0 * length(vec2(dFdx(line), dFdy(line))));
    }
    return vec2(texture2D(noise_texture, turned_place(0.0) / TILE, -1.0).a, 0.1);
}

vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
    vec2 screen = screen_value(normal);
    float dark = darkness(tone, base), width = min(screen.y + halftone_softness, 2.0);
    // The fraction of the pixel that the mark covers, less what a mark of no size would cover.
    vec2 reach = clamp((vec2(dark, -dark) - screen.x) / width + 0.5, 0.0, 1.0);
    return marked(marks_painted(reach.x - reach.y), base);
}
