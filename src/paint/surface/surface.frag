uniform sampler2D base_texture;
uniform sampler2D glow_texture;

// The technique. `normal` and `position` are in eye space.
vec3 shade(float tone, vec3 base, vec3 normal, vec3 position);

vec3 diffuse_color() {
    vec3 diffuse = vertex_color.rgb;
#if MATERIAL
#if TWO_SIDED
    diffuse = gl_FrontFacing ? diffuse : gl_BackMaterial.diffuse.rgb;
#endif
    // Some objects have their colour in the ambient term alone.
    vec3 ambient = gl_FrontMaterial.ambient.rgb * gl_LightModel.ambient.rgb;
    diffuse = brightness(ambient) > brightness(diffuse) ? ambient : diffuse;
#endif
#if LIGHTS
    diffuse = min(diffuse, 1.0);
#endif
    return diffuse;
}

vec4 base_texel() {
#if LIFTS
    // This formula must agree with `with_gain` in paint/textures/simplify.rs.
    vec4 texel = texture2D(base_texture, base_at);
    float lift = batch_settings.z;
    return vec4(texel.rgb * lift / (1.0 + (lift - 1.0) * max(texel.r, max(texel.g, texel.b))), texel.a);
#elif BASE
    return texture2D(base_texture, base_at);
#else
    return vec4(1.0);
#endif
}

#if FOG
float fog_visibility() {
    float depth = abs(eye_position.z);
#if FOG_LINEAR
    return clamp((fog_settings.y - depth) * fog_settings.z, 0.0, 1.0);
#elif FOG_EXP
    return exp(-fog_settings.x * depth);
#else
    return exp(-fog_settings.x * depth * fog_settings.x * depth);
#endif
}
#endif

// The per-pixel outline. Near a round silhouette the cosine to the eye grows as the square root of
// the distance from the silhouette, which gives that distance in pixels. A flat face gets no rim.
float rim(vec3 normal) {
#if NORMALS
    float facing = abs(dot(normal, towards_eye()));
    float inside = facing / (2.0 * length(vec2(dFdx(facing), dFdy(facing))) + 1e-6);
    return clamp(silhouette_width - inside + 0.5, 0.0, 1.0) * clamp((rim_threshold - facing) * 20.0, 0.0, 1.0) * lines_opacity;
#else
    return 0.0;
#endif
}

void main() {
    vec3 normal = outward_normal();
    vec4 light = illumination(normal), texel = base_texel();
    vec3 pattern = texture_mode_modulate ? texel.rgb : vec3(1.0);
    vec3 paint = shade(clamp(light.a, 0.0, 1.0), diffuse_color() * pattern * light.rgb, normal, eye_position);
#if BASE
    if (texture_mode_decal) {
        paint = mix(paint, texel.rgb, texel.a);
    }
#endif
#if LIGHTS
    paint += gl_FrontMaterial.emission.rgb * pattern;
#endif
#if GLOW
    paint += texture2D(glow_texture, glow_at).rgb;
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
