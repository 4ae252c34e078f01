// Washes whose pigment gathers at their edges and settles unevenly.

// A wash that covers the tones below a threshold: its coverage of the pixel, and its dark rim.
vec2 wash(float threshold, float tone) {
    float inside = (threshold - tone) / max(length(vec2(dFdx(tone), dFdy(tone))), 1e-5);
    float cover = clamp(inside + 0.5, 0.0, 1.0);
    return vec2(cover, cover * exp(-max(inside, 0.0) / (2.5 * marks_scale)));
}

vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
    vec4 flow = sheet_noise(512.0);
    float grain = sheet_noise(256.0).b;
    float wet = tone + (flow.r - 0.5) * 0.16;
    vec2 first = wash(highlight_threshold, wet), shadow = wash(shadow_threshold, wet);
    float rim = first.y + shadow.y;
#if NORMALS
    float aslant = 1.0 - abs(dot(normal, towards_eye()));
    rim += aslant * aslant * aslant;
#endif
    base = mix(vec3(brightness(base)), base, max(watercolor_saturation, marks_for_vivid(base)));
    vec3 pigment = mix(min(base * 1.15, 1.0), vec3(1.0), watercolor_dilution) * mix(vec3(1.0), shadow_color, 0.7 * shadow.x);
    float density = mix(0.5, 1.0, first.x) * (1.0 + (flow.g - 0.5) * 1.3 + (grain - 0.5) * 0.35 + 0.6 * watercolor_edges * rim);
    return paper_color * pow(max(pigment, 0.02), vec3(density));
}
