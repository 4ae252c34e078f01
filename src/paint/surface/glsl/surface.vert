void main() {
    place_vertex();
    vertex_color = clamp(gl_Color, 0.0, 4.0);
    base_at = gl_MultiTexCoord0.st;
    light_at = gl_MultiTexCoord1.st;
    tone_block = gl_MultiTexCoord5;
    glow_at = gl_MultiTexCoord2.st;
    lit_position = (gl_ModelViewMatrix * gl_MultiTexCoord3).xyz;
    charts_at[0] = gl_MultiTexCoord3;
    charts_at[1] = gl_MultiTexCoord4;
}
