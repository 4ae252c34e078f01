// One image in shadow and another in the light.
vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
    float transition = max(textured_transition, fwidth(tone) + 1e-5);
    float light = clamp((tone - textured_threshold) / transition + 0.5, 0.0, 1.0);
    return base * mix(laid(shadow_texture).rgb, laid(light_texture).rgb, light);
}
