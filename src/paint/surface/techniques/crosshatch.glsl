// Cross-hatching in five levels. Each darker level adds lines in another direction.
// This must agree with export/marks/ruled.rs.

float hatch(float degrees, float wobble) {
    float across = turned_place(degrees).y + wobble;
    float distance = abs(fract(across / marks_spacing) - 0.5) * marks_spacing;
    return clamp(0.5 + 0.45 * marks_scale - distance, 0.0, 1.0);
}

vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
    // A texture would change the level within a triangle.
    float level = 5.0 * darkness(tone, crosshatch_method_simple ? vec3(1.0) : base);
    vec4 hand = sheet_noise(384.0);
    vec2 wobble = (hand.rg - 0.5) * 5.0 * marks_scale;
    vec4 lines = vec4(hatch(0.0, wobble.x), hatch(90.0, wobble.y), hatch(-40.0, wobble.y), hatch(50.0, wobble.x));
    vec4 bare = 1.0 - lines * step(vec4(0.7, 1.7, 2.7, 3.7), vec4(level)) * (0.7 + 0.4 * hand.b);
    return marked(marks_painted(clamp(1.0 - bare.x * bare.y * bare.z * bare.w, 0.0, 1.0)), base);
}
