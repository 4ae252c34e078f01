// Any number of flat levels, with a highlight on top.

// How much a value changes from one pixel to the next.
float per_pixel(float value) {
    return length(vec2(dFdx(value), dFdy(value)));
}

// The fraction of a pixel in which a value is above a threshold.
float above(float threshold, float value) {
    return cel_smooth ? clamp((value - threshold) / max(per_pixel(value), 1e-6) + 0.5, 0.0, 1.0) : step(threshold, value);
}

float is_border(float tone, float reach) {
    return step(0.012, distance(ramp_at(tone - reach), ramp_at(tone + reach)));
}

vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
    float change = per_pixel(tone);
    vec3 level = ramp_at(tone);
    if (cel_smooth) {
        level = (level + ramp_at(tone - change / 3.0) + ramp_at(tone + change / 3.0)) / 3.0;
    }
    vec3 paint = base * level;
    if (cel_highlight_diffuse) {
        paint = mix(paint, base * highlight_color * highlight_gain, above(highlight_threshold, tone));
    } else if (cel_highlight_specular) {
        float mirrored = dot(reflect(-key_light, normal), towards_eye());
        // A flat face would flash all over, so only curved surfaces get a highlight.
        float is_curved = step(1e-5, length(fwidth(normal)));
        paint = mix(paint, highlight_color, above(pow(0.5, 1.0 / cel_shininess), mirrored) * is_curved * step(0.2, tone));
    }
    if (cel_ink_width > 0.0) {
        vec3 reach = max(cel_ink_width / 2.0 + vec3(-1.0, 0.0, 1.0) / 3.0, 0.0) * change;
        float ink = is_border(tone, reach.x) + is_border(tone, reach.y) + is_border(tone, reach.z);
        paint = mix(paint, cel_ink_color, ink / 3.0);
    }
    return paint;
}
