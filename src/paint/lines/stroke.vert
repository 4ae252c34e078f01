varying vec4 color;
varying vec4 place;
varying vec2 manner;

void main() {
    gl_Position = gl_Vertex;
    color = gl_Color;
    place = gl_MultiTexCoord0;
    manner = gl_MultiTexCoord1.xy;
}
