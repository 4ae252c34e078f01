// Blends from a cool colour facing away from the light to a warm colour facing it.
vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
    return mix(gooch_cool + gooch_cool_base * base, gooch_warm + gooch_warm_base * base, clamp(wrapped_tone, 0.0, 1.0));
}
