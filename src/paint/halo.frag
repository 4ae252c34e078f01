// Inks the pixels round light overlays. `before` is the picture without them, and `after` with them.
uniform sampler2D before;
uniform sampler2D after;
SETTING vec4 settings[8];

#define area settings[0]
#define ground settings[1].x
#define ink settings[1].y

// How much of a pixel an overlay covers with a colour that is too like the paper, and with one that is not.
vec2 coverage(vec2 offset) {
    vec2 at = (gl_FragCoord.xy + offset - area.xy) / area.zw;
    vec3 under = texture2D(before, at).rgb, over = texture2D(after, at).rgb;
    float level = dot(over, LUMINANCE_OF_RGB), old = dot(under, LUMINANCE_OF_RGB);
    float contrast = abs(level - ground), changed = smoothstep(0.02, 0.12, distance(under, over));
    float whitened = smoothstep(0.15, 0.5, (level - old) / max(1.0 - old, 0.02));
    float is_lost = 1.0 - smoothstep(0.12, 0.2, contrast);
    return vec2(max(whitened, smoothstep(0.25, 0.45, distance(under, over))) * is_lost, changed * smoothstep(0.35, 0.5, contrast));
}

void main() {
    vec2 own = coverage(vec2(0.0)), near = vec2(0.0);
    for (float turn = 0.0; turn < 6.0; turn += 0.785) {
        near = max(near, coverage(floor(vec2(cos(turn), sin(turn)) + 0.5)));
    }
    gl_FragColor = vec4(vec3(ink), 0.8 * smoothstep(0.15, 0.9, near.x - own.x) * (1.0 - max(near.y, own.y)));
}
