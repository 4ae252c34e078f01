uniform vec4 given_settings[4];

void main() {
    // `ftransform` gives exactly the fixed-function pipeline's depths, which later passes rely on.
    gl_Position = ftransform();
    vec4 eye = gl_ModelViewMatrix * gl_Vertex;
    gl_ClipVertex = eye;
    eye_position = eye.xyz / eye.w;
    vertex_color = clamp(gl_Color, 0.0, 4.0);
    eye_normal = normalize(gl_NormalMatrix * gl_Normal);
    base_at = gl_MultiTexCoord0.st;
    light_at = gl_MultiTexCoord1.st;
    glow_at = gl_MultiTexCoord2.st;
    lit_position = (gl_ModelViewMatrix * gl_MultiTexCoord3).xyz;
    charts_at[0] = gl_MultiTexCoord3;
    charts_at[1] = gl_MultiTexCoord4;
    batch_settings = given_settings[0];
    lightmap_size = given_settings[1];
    marks_settings = given_settings[2].xy;
    fog_color = given_settings[3].rgb;
    fog_settings = vec3(gl_Fog.density, gl_Fog.end, gl_Fog.scale);
    perspective_term = gl_ProjectionMatrix[2][3];
}
