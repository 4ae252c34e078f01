// Bare paper, for styles that are all line.
vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
    return marked(0.0, base);
}
