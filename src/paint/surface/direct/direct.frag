// These are generated from the texture units.
vec4 texture_environment(vec4 primary, float bias);
float texture_shape_ink();
vec2 texture_base_place();

// A colour that is the same all over is flat already, and stays exactly as it is.
vec3 texture_painted(vec3 color) {
    return mix(color, texture_flattened(color), INKGL_TEXTURED == 1 ? 1.0 : step(1e-6, length(fwidth(color))));
}

// Paint for polygons, which are lit if the program lights them.
vec3 surface_paint(vec3 color, vec3 normal) {
    vec3 base = texture_mode_none ? diffuse_color() : color;
#if LIGHTS
    vec4 light = illumination(normal);
    vec3 paint = shade(clamp(light.a, 0.0, 1.0), base * light.rgb, normal, eye_position);
    return surface_with_glow(paint, gl_FrontMaterial.emission.rgb * texture_environment(vec4(1.0), 0.0).rgb);
#elif INKGL_DARK
    return surface_unlit(0.1, base, normal);
#else
    return surface_unlit(tone_within(base), texture_painted(base), normal);
#endif
}

// What the style makes of a factor that multiplies the picture: a shadow, a stain or a pool of light.
vec3 surface_factor(vec3 factor, vec3 normal) {
    float level = brightness(factor), stepped = 1.0 - texture_banded(clamp(1.0 - level, 0.0, 1.0));
    vec3 lit_paper = surface_unlit(tone_unlit, vec3(1.0), normal);
    vec3 shaded = surface_unlit(tone_unlit * stepped * stepped, vec3(1.0), normal) / max(lit_paper, 0.02);
    if (paper_backdrop) {
        return min(shaded, 1.0);
    }
    return level > 1.0 ? vec3(1.0 + texture_banded(min(level - 1.0, 1.0))) : min(shaded, mix(vec3(1.0), factor * stepped / max(level, 0.01), 0.8));
}

// The program's own line, in a colour that shows on our paper or backdrop as much as it did on the
// program's clear colour.
vec4 lines_of_program(vec4 color) {
    vec3 difference = abs(color.rgb - backdrop_cleared_to);
    float contrast = smoothstep(0.0, 0.6, max(difference.r, max(difference.g, difference.b)));
    vec3 hue = color.rgb / max(max(color.r, max(color.g, color.b)), 0.01);
    if (paper_backdrop) {
        vec3 ink = mix(silhouette_color, hue * (brightness(paper_color) > 0.5 ? 0.75 * paper_color : vec3(1.0)), min(2.0 * max(marks_for_vivid(hue), marks_fill), 1.0));
        return vec4(mix(paper_color, ink, INKGL_GROUND == 1 ? contrast : 1.0), color.a);
    }
#if INKGL_GROUND
    return vec4(mix(backdrop_color, mix(silhouette_color, hue * 0.7, distance(hue, vec3(1.0))), contrast), color.a);
#else
    return color;
#endif
}

// What was nearly black on a black clear colour was the void, and now becomes our ground. A pattern
// that stood out from it is drawn as lines. `around` is the mean colour of the pattern.
vec3 surface_melted(vec3 paint, vec3 color, vec3 around) {
    float level = max(color.r, max(color.g, color.b)), mean = max(around.r, max(around.g, around.b));
    float is_void = 1.0 - (paper_backdrop ? smoothstep(0.28, 0.38, mean) : smoothstep(0.12, 0.2, mean));
    float contrast = smoothstep(1.1, 2.2, level / (mean + 0.004)) * mix(0.3, 0.85, smoothstep(0.1, 0.5, level));
    vec3 line = lines_of_program(vec4(color / max(level, 0.01), 1.0)).rgb;
    vec3 ground = paper_backdrop ? paper_color : backdrop_color;
    return mix(paint, mix(ground, mix(line, silhouette_color, 0.5), contrast), is_void);
}

void main() {
    vec3 normal = outward_normal();
#if CHARTS
    // The marks are laid on three planes of object space.
    vec3 weights = abs(cross(dFdx(lit_position), dFdy(lit_position)));
    charts_at[0] = lit_position.yzzx;
    charts_at[1] = vec4(lit_position.xy, weights.xy / dot(weights, vec3(1.0)));
#endif
#if INKGL_ADDS && LIGHTS
    // Added colour is not shaded later, and what the lights leave dark adds nothing.
    vec3 primary = tone_as_gl(vertex_color.rgb, normalize(eye_normal));
#else
    vec3 primary = diffuse_color();
#endif
    vec4 color = clamp(texture_environment(vec4(primary, vertex_color.a), 0.0), 0.0, 1.0);
#if FOG
    float visibility = fog_visibility();
#else
    float visibility = 1.0;
#endif

#ifdef INKGL_ROLE_COLOR
    color.rgb = INKGL_ADDS == 1 ? INKGL_ROLE_COLOR * brightness(color.rgb) : INKGL_MULTIPLIES == 1 ? color.rgb : shade(tone_unlit, color.rgb, normal, eye_position);
    gl_FragColor = vec4(color.rgb * (INKGL_PREMULTIPLIED == 1 ? color.a : 1.0), color.a);
#elif INKGL_BARE_GROUND
    // A mask, or a sky that paper takes the place of. Paper that has been laid needs no painting.
    if (INKGL_SKIPPED == 1) {
        discard;
    }
    gl_FragColor = vec4(paper_backdrop ? paper_color : INKGL_GROUND == 1 ? backdrop_color : color.rgb, color.a);
#elif INKGL_MULTIPLIES
    vec3 factor = mix(vec3(1.0), surface_factor(INKGL_FACTOR(color), normal), visibility);
    gl_FragColor = vec4(INKGL_UNFACTOR(factor));
#elif INKGL_ADDS
    vec3 glow = color.rgb * (INKGL_BY_ALPHA == 1 ? color.a : 1.0) * visibility;
    float level = max(glow.r, max(glow.g, glow.b)), coverage = texture_banded(level);
    vec3 hue = glow / max(level, 0.01);
#if INKGL_LINE
    gl_FragColor = vec4(lines_of_program(vec4(hue, 1.0)).rgb, sqrt(level));
#elif INKGL_COVERS
    // Added light would not show on a pale ground, so it is laid over that as a colour.
    vec3 pale = surface_unlit(mix(0.55, tone_unlit, coverage), hue, normal);
    gl_FragColor = vec4(paper_backdrop ? mix(pale, paper_color * hue, marks_for_vivid(hue)) : hue, 1.0) * coverage;
#else
    gl_FragColor = vec4(texture_painted(hue) * coverage, 1.0);
#endif
#else
#if INKGL_PREMULTIPLIED
    color.a = max(color.a, max(color.r, max(color.g, color.b)));
    color.rgb /= max(color.a, 0.01);
#endif
#if INKGL_RUBS_OUT
    color = vec4(paper_color, (INKGL_OPAQUE == 1 ? 1.0 : color.a) * smoothstep(0.6, 0.8, min(color.r, min(color.g, color.b))));
#elif INKGL_LINE
    color = lines_of_program(vec4(color.rgb, INKGL_STROKE + INKGL_OPAQUE == 2 ? 1.0 : color.a));
#elif INKGL_SKY
    color.rgb = surface_unlit(tone_unlit, texture_painted(mix(fog_color, color.rgb, visibility)), normal);
    visibility = 1.0;
#elif INKGL_BACKGROUND
    color.rgb = surface_unlit(mix(tone_within(color.rgb), tone_unlit, 0.75), paper_backdrop ? mix(color.rgb, vec3(1.0), 0.5) : texture_painted(color.rgb), normal);
#elif INKGL_SHADOW
    color.rgb = surface_unlit(0.2, paper_backdrop ? vec3(0.6) : min(color.rgb * 1.3, 1.0), vec3(0.0, 0.0, 1.0));
#elif INKGL_MELTS
    color.rgb = surface_melted(surface_paint(color.rgb, normal), color.rgb, texture_environment(vec4(primary, 1.0), 12.0).rgb);
#else
    color.rgb = texture_inked(surface_paint(color.rgb, normal), texture_base_place());
#endif
#if INKGL_SHAPE_INK
    color.rgb = mix(color.rgb, silhouette_color, texture_shape_ink());
#elif INKGL_HAZE
    color.a = vertex_color.a * texture_banded(min(color.a / max(vertex_color.a, 0.004), 1.0));
#elif !INKGL_OPAQUE && !INKGL_LINE
    color.a = mix(color.a, texture_banded(color.a), step(1e-6, fwidth(color.a)));
#endif
    color.rgb = mix(fog_color, min(color.rgb, 1.0), visibility);
    gl_FragColor = vec4(color.rgb * (INKGL_PREMULTIPLIED - INKGL_STROKE == 1 ? color.a : 1.0), color.a);
#endif
}
