void main() {
    give_settings();
    gl_Position = gl_Vertex;
    base_at = gl_Vertex.xy * 0.5 + 0.5;
    // The lens is always a perspective one.
    perspective_term = -1.0;
}
