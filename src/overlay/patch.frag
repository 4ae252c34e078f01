// The block's bottom left corner in the window, and its size.
uniform vec4 area;

#ifdef IS_RECTANGLE
uniform sampler2DRect pixels;
#define PIXEL(at) texture2DRect(pixels, at)
#else
uniform sampler2D pixels;
#define PIXEL(at) texture2D(pixels, (at) / area.zw)
#endif

void main() {
    gl_FragColor = PIXEL(gl_FragCoord.xy - area.xy);
}
