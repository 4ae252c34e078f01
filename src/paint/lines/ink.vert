varying vec4 color;
varying vec4 offsets;
varying float inside;

void main() {
    gl_Position = gl_Vertex;
    color = gl_Color;
    offsets = gl_MultiTexCoord0;
    inside = gl_MultiTexCoord1.x;
}
