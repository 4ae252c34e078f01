uniform vec4 given_settings[7];
SETTING vec4 settings[7];

void main() {
    gl_Position = gl_Vertex;
    settings = given_settings;
}
