varying vec4 color;
varying vec4 offsets;
varying vec2 flags;

void main() {
    gl_Position = gl_Vertex;
    color = gl_Color;
    offsets = gl_MultiTexCoord0;
    flags = gl_MultiTexCoord1.xy;
}
