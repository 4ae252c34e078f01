// Blends between bare paper and four nested levels of strokes.
vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
    vec4 weights = max(1.0 - abs(4.0 * darkness(tone, base) - vec4(1.0, 2.0, 3.0, 4.0)), 0.0);
    return marked(min(1.25 * dot(laid(shadow_texture), weights), 1.0), base);
}
