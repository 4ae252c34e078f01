uniform vec4 given_settings[8];
SETTING vec4 settings[8];

void main() {
    gl_Position = gl_Vertex;
    settings = given_settings;
}
