// What the vertex stages of our surface shaders have in common.

uniform vec4 given_settings[6];

void give_settings() {
    batch_settings = given_settings[0];
    lightmap_size = given_settings[1];
    marks_settings = given_settings[2].xyz;
    fog_color = given_settings[3].rgb;
#if INKGL_CELLS
    texture_sizes = given_settings[4];
#endif
    tone_gains = given_settings[5].xy;
}

#if !INKGL_IMAGE
void place_vertex() {
    give_settings();
    // `ftransform` gives exactly the fixed-function pipeline's depths, which later passes rely on.
    gl_Position = ftransform();
    vec4 eye = gl_ModelViewMatrix * gl_Vertex;
    gl_ClipVertex = eye;
    eye_position = eye.xyz / eye.w;
    eye_normal = normalize(gl_NormalMatrix * gl_Normal);
    fog_settings = vec3(gl_Fog.density, gl_Fog.end, gl_Fog.scale);
    perspective_term = gl_ProjectionMatrix[2][3];
#if INKGL_TURNED
    // The eye is the point that the projection sends to infinity along z.
    vec4 far_back = gl_ProjectionMatrixInverse * vec4(0.0, 0.0, -1.0, 0.0);
    surface_eye = abs(far_back.w) > 1e-7 * length(far_back.xyz) ? far_back / far_back.w : vec4(far_back.xyz, 0.0);
    mat4 rows = gl_ProjectionMatrixTranspose;
    vec3 back = normalize(surface_eye.w == 0.0 ? far_back.xyz : -rows[3].xyz);
    vec3 right = normalize(rows[0].xyz - back * dot(rows[0].xyz, back));
    vec3 up = normalize(rows[1].xyz - back * dot(rows[1].xyz, back));
    surface_headlight = mat3(right, up, back) * HEADLIGHT;
#endif
}
#endif
