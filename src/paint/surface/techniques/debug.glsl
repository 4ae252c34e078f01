// The colour of the draw's role, with enough of its light and texture to tell what it is.
vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
    return INKGL_ROLE_COLOR * (0.6 + 0.25 * tone + 0.15 * min(brightness(base), 1.0));
}
