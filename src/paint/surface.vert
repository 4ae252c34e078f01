void main() {
    // The same depths as the fixed-function pipeline, which later passes rely on.
    gl_Position = ftransform();
    vec4 eye = gl_ModelViewMatrix * gl_Vertex;
    gl_ClipVertex = eye;
    color = clamp(gl_Color, 0.0, 4.0);
#if LIGHTS || HEADLIGHT || FOG
    position = eye.xyz / eye.w;
#endif
#if LIGHTS || HEADLIGHT
    normal = normalize(gl_NormalMatrix * gl_Normal);
#endif
#if BAKED
    baked_tone = gl_Normal.x;
#endif
#if BASE
    base_at = gl_MultiTexCoord0.st;
#endif
#if LIGHTMAP
    lightmap_at = gl_MultiTexCoord1.st;
#endif
#if GLOW
    glow_at = gl_MultiTexCoord2.st;
#endif
}
