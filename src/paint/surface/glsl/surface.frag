void main() {
    vec3 normal = outward_normal();
    vec4 light = illumination(normal), texel = base_texel();
    vec3 pattern = texture_mode_modulate ? texel.rgb : vec3(1.0);
    vec3 base = BASE == 1 && LIGHTS == 0 ? tone_lifted(diffuse_color() * pattern) : diffuse_color() * pattern;
    vec3 paint = shade(clamp(light.a, 0.0, 1.0), base * light.rgb, normal, eye_position);
#if BASE
    if (texture_mode_decal) {
        paint = mix(paint, texel.rgb, texel.a);
    }
    paint = texture_inked(paint, base_at);
#endif
#if LIGHTS
    paint = surface_with_glow(paint, gl_FrontMaterial.emission.rgb * pattern);
#endif
#if GLOW
    paint = surface_with_glow(paint, texture2D(glow_texture, glow_at).rgb);
#endif
#if INKGL_SHAPE_INK
    paint = mix(paint, silhouette_color, lines_along_shape(base_texture, base_at, marks_settings.z));
#endif
    float alpha = vertex_color.a * texel.a;
    if (lines_technique_rim) {
        paint = mix(paint, silhouette_color, surface_technique_none ? 1.0 : rim(normal));
        alpha *= surface_technique_none ? rim(normal) : 1.0;
    }
#if FOG
    paint = mix(fog_color, min(paint, 1.0), fog_visibility());
#endif
    gl_FragColor = vec4(paint, alpha);
}
