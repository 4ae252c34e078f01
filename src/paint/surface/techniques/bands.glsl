// Shadow, normal and highlight, from an unfiltered 1D texture. A pixel on a border gets some of each side.
vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
    float border = abs(tone - shadow_threshold) < abs(tone - highlight_threshold) ? shadow_threshold : highlight_threshold;
    // A greater change is the edge of another surface, and no slope.
    float change = clamp(length(vec2(dFdx(tone), dFdy(tone))), 1e-6, 0.08);
    float upper = clamp((tone - border) / change + 0.5, 0.0, 1.0), margin = 1.0 / 1024.0;
    return base * mix(ramp_at(min(tone, border - margin)), ramp_at(max(tone, border + margin)), upper);
}
