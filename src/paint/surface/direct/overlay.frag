// Keeps an overlay readable on a ground that it was not made for. The vertex stage is GL's own.

// This is generated from the texture units.
vec4 texture_environment(vec4 primary, float bias);

void main() {
    vec4 color = clamp(texture_environment(gl_Color, 0.0), 0.0, 1.0);
    float most = max(color.r, max(color.g, color.b));
#if INKGL_UNBOXES
    // What was black on black now lets the ground through.
    gl_FragColor = vec4(color.rgb, smoothstep(0.02, 0.16, most));
#else
#if INKGL_ADDS
    float need = smoothstep(0.1, 0.5, most * (INKGL_BY_ALPHA == 1 ? color.a : 1.0));
#else
    float contrast = abs(dot(color.rgb - (paper_backdrop ? paper_color : backdrop_color), LUMINANCE_OF_RGB));
    float need = (1.0 - smoothstep(0.3, 0.45, contrast)) * (INKGL_OPAQUE == 1 ? step(0.01, color.a) : smoothstep(0.35, 0.75, color.a) * smoothstep(0.55, 0.85, gl_Color.a));
#endif
    gl_FragColor = vec4(paper_backdrop && dot(paper_color, LUMINANCE_OF_RGB) < 0.4 ? vec3(0.9) : vec3(0.1), (paper_backdrop || INKGL_ADDS == 0 ? 0.8 : 0.5) * need);
#endif
}
