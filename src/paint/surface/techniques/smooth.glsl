// The base colour times the tone, with no bands: from the shadow's colour to the highlight's.
vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
    return base * mix(shadow_color * shadow_color, highlight_color * highlight_gain, tone);
}
