uniform sampler2D paper;
SETTING vec4 settings[8];

void main() {
    vec2 size = settings[0].xy;
    vec3 plain = settings[1].rgb;
    // The weights of the texel's colour, in rgb, and of its luminance, in alpha.
    vec4 weights = settings[2];
    if (IS_GREY_TILE) {
        gl_FragColor = vec4(plain.r + weights.a * texture2D(paper, gl_FragCoord.xy / size).r);
        return;
    }
    vec3 texel = texture2D(paper, gl_FragCoord.xy / size).rgb;
    gl_FragColor = vec4(plain + weights.rgb * texel + weights.a * dot(texel, LUMINANCE_OF_RGB), 1.0);
}
