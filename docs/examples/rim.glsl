vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
    bool is_rim = dot(normal, -normalize(position)) < 0.45;
    return is_rim ? vec3(1.0, 0.6, 0.2) : base * (tone < shadow_threshold ? 0.5 : 1.0);
}
