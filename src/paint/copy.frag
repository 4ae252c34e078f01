uniform sampler2D copy;
SETTING vec4 settings[8];

#define area settings[0]
#define clear_depth settings[1].x
#define opacity settings[1].y

void main() {
    vec4 texel = texture2D(copy, (gl_FragCoord.xy - area.xy) / area.zw);
    gl_FragColor = vec4(texel.rgb, opacity);
#if IS_DEPTHS
    if (texel.r == clear_depth) {
        discard;
    }
    gl_FragDepth = texel.r;
#endif
}
