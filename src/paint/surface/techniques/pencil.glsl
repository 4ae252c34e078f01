// Blends between bare paper and four nested levels of strokes.
vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
    float dark = darkness(tone, base);
    vec4 weights = max(1.0 - abs(4.0 * dark - vec4(1.0, 2.0, 3.0, 4.0)), 0.0);
    float strokes = marks_painted(min(1.25 * dot(laid(shadow_texture), weights), 1.0));
    marks_phase = marks_direction();
    // Strokes alone never make a real dark, so graphite is rubbed in between them.
    return marked(mix(strokes, 1.0, 0.5 * smoothstep(0.45, 1.0, dark)), base);
}
