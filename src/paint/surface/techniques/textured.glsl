// One image in shadow and another in the light.
vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
    float transition = max(textured_transition, fwidth(tone) + 1e-5);
    float light = clamp((tone - textured_threshold) / transition + 0.5, 0.0, 1.0);
    vec4 shadow = laid(shadow_texture);
    // The built-in shadow has the built-in light in its alpha, which halves the work.
    vec3 lit = has_textured_shadow || has_textured_light ? laid(light_texture).rgb : mix(DIM_BRUSH_MARK, vec3(1.0), shadow.a);
    return base * mix(shadow.rgb, lit, light);
}
