#extension GL_ARB_texture_rectangle : require

uniform sampler2DRect pixels;
uniform vec2 corner;

void main() {
    gl_FragColor = texture2DRect(pixels, gl_FragCoord.xy - corner);
}
