// What the main functions of our surface shaders have in common.

uniform sampler2D glow_texture;

// The fragment is part of a solid, and not of what lies behind the scene.
bool surface_is_solid = true;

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
    // This formula must agree with `with_gain` in paint/textures/gain.rs.
    vec4 texel = texture2D(base_texture, base_at);
    float lift = batch_settings.z;
    return vec4(texel.rgb * lift / (1.0 + (lift - 1.0) * max(texel.r, max(texel.g, texel.b))), texel.a);
#elif BASE
    return texture_base(base_at, 0.0);
#else
    return vec4(1.0);
#endif
}

#if FOG
float fog_visibility() {
#if INKGL_DIRECT
    float depth = abs(gl_FogFragCoord);
#else
    float depth = abs(eye_position.z);
#endif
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

// How much ink lies on a fragment that is just inside the shape which a texture's alpha cuts out.
// The ink fades out on a shape that is too small to hold it.
float lines_along_shape(sampler2D image, vec2 at, float cutoff) {
    float width = min(silhouette_width, 2.5 * lines_scale) * 0.6;
    vec2 across = dFdx(at), up = dFdy(at);
    float least = min(
        min(texture2D(image, at + across * width).a, texture2D(image, at - across * width).a),
        min(texture2D(image, at + up * width).a, texture2D(image, at - up * width).a));
    float inside = texture2D(image, at).a - cutoff;
    float edge = clamp((cutoff - least) / max(inside + cutoff - least, 0.02) * 3.0, 0.0, 1.0) * step(0.0, inside);
    return edge * lines_opacity * min(width, 1.0) * (1.0 - smoothstep(0.012, 0.04, lines_scale * sqrt(length(across) * length(up))));
}

// Adds a glow to paint. Light does not show on paper, so there the glow leaves a spot of its hue.
vec3 surface_with_glow(vec3 paint, vec3 glow) {
    float level = min(max(glow.r, max(glow.g, glow.b)), 1.0);
    if (!paper_backdrop || marks_spot == 0.0 || level == 0.0) {
        return paint + glow;
    }
    return mix(paint, paper_color * min(glow / level, 1.0), smoothstep(0.15, 0.6, level));
}
