// Shadow, normal and highlight, from an unfiltered 1D texture.
vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
    return base * ramp_at(tone);
}
