uniform sampler2D paper;
uniform vec2 size;
uniform vec3 plain;
// Of the texel's colour, and of its luminance.
uniform vec4 weights;

void main() {
    vec3 texel = texture2D(paper, gl_FragCoord.xy / size).rgb;
    gl_FragColor = vec4(plain + weights.rgb * texel + weights.a * dot(texel, vec3(0.3, 0.59, 0.11)), 1.0);
}
