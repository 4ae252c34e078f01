// Paints for vector art. The first buffer gets the colours with no marks. The second gets how light the
// marks are, the number of the look with the marks' phase, and the ink of textures.
// `MarkPixel` in export/separation/mod.rs unpacks it.
void main() {
    surface_paint_fragment();
    vec4 color = surface_painted;
#if FOG
    float visibility = fog_visibility();
#else
    float visibility = 1.0;
#endif
    float look = surface_is_solid ? INKGL_LOOK : 0.0;
    vec3 marks = vec3(1.0 - marks_density * visibility, (look + 0.02 + 0.96 * marks_phase) / 8.0, texture_ink * visibility);
    gl_FragData[0] = color;
    gl_FragData[1] = vec4(marks, color.a);
#if INKGL_DIRECT
    // The program's blending applies to the marks too.
#if INKGL_MULTIPLIES
    gl_FragData[1] = vec4(INKGL_UNFACTOR(vec3(marks.x, 1.0, 1.0)));
#elif INKGL_COVERS || INKGL_PREMULTIPLIED
    gl_FragData[1] = vec4(marks * color.a, color.a);
#elif INKGL_ADDS
    gl_FragData[1] = vec4(0.0);
#endif
#endif
}
