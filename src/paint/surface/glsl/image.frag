// Styles a finished picture. `base_texture` holds its colours and `lightmap` its depths.
// `glow_texture` holds the depths from before the drawing that is to be styled.

// The gain and bias from window depth to normalised depth.
#define image_depth_scale batch_settings.xy
// Only what has changed the depth is styled.
#define image_is_masked (abs(batch_settings.z - 1.0) < 0.5)
// The drawing has left no depths, and is told from the clear colour instead.
#define image_is_depthless (batch_settings.z > 1.5)
#define image_clear_color fog_color
#define image_pixel lightmap_size.xy
// The step between taps, which grows with the picture so that it is smoothed alike at any size.
#define image_tap (image_pixel * marks_scale)
// The tangents of half the field of view, and the projection's two terms for depth.
#define image_lens lightmap_size.zw
#define image_depth_terms fog_color.xy
#define image_clear_depth fog_color.z

// The program's light and its depths, where its draws have been captured.
uniform sampler2D image_light;
uniform sampler2D image_light_depths;
// The colours as they were before the program's post passes.
uniform sampler2D image_raw_colors;
uniform sampler2D image_details;
uniform vec4 image_to_scene[4];

float image_distance(float depth) {
    return image_depth_terms.y / (depth * image_depth_scale.x + image_depth_scale.y + image_depth_terms.x);
}

vec3 image_point(vec2 at) {
    return vec3((at * 2.0 - 1.0) * image_lens, -1.0) * image_distance(texture2D(lightmap, at).r);
}

// The step to the neighbour that is nearer in depth, and so likelier to be on the same surface.
vec3 image_slope(vec2 offset) {
    vec3 after = image_point(base_at + offset) - eye_position, before = eye_position - image_point(base_at - offset);
    return abs(after.z) < abs(before.z) ? after : before;
}

// Adds a neighbour's colour, unless it differs so much that it lies across an edge.
void image_blend(inout vec4 sum, vec3 centre, vec2 offset) {
    vec3 color = texture2D(base_texture, base_at + offset * image_tap).rgb;
    float reach = 0.06 + 0.5 * brightness(centre);
    sum += vec4(color, 1.0) * max(1.0 - distance(color, centre) / reach, 0.0);
}

// The mean colour of the surface round a pixel. It leaves out other planes, and colours that are far
// brighter or darker, so that faces and shadows keep their borders while a texture's grain goes.
vec3 image_surroundings(vec3 color, vec3 normal) {
    float level = brightness(color) + 0.03;
    vec4 sum = vec4(color, 1.0);
    for (float tap = 1.0; tap < 24.5; tap += 1.0) {
        vec2 at = base_at + 2.2 * sqrt(tap) * vec2(cos(2.4 * tap), sin(2.4 * tap)) * image_tap;
        vec3 other = texture2D(base_texture, at).rgb, offset = image_point(at) - image_position;
        float ratio = abs(log2((brightness(other) + 0.03) / level));
        float is_flat = step(abs(dot(offset, normal)), 0.35 * length(offset));
        sum += vec4(other, 1.0) * is_flat * (1.0 - smoothstep(0.8, 1.6, ratio));
    }
    return sum.rgb / sum.a;
}

// The light's brightness, with the steps of its eight bits smoothed away.
float image_smooth_light(float level) {
    vec2 sum = vec2(level, 1.0);
    for (float tap = 1.0; tap < 12.5; tap += 1.0) {
        vec2 offset = 2.3 * sqrt(tap) * vec2(cos(2.4 * tap), sin(2.4 * tap));
        float other = brightness(texture2D(image_light, base_at + offset * image_tap).rgb);
        sum += vec2(other, 1.0) * step(abs(other - level), 0.012 + 0.03 * level);
    }
    return sum.x / sum.y;
}

// How much of the pixel the lines of its texture cover.
float image_ink = 0.0;

// Improves a base colour and the light's brightness with the details from programmable/details.glsl.
void image_refine(vec3 raw, vec3 light, inout vec3 base, inout float level) {
    vec4 words = floor(texture2D(image_details, base_at) * 65535.0 + 0.5), high = floor(words / 256.0), low = words - 256.0 * high;
    vec3 sharp = high.rgb / 255.0, plain = low.rgb / 255.0;
    image_ink = high.a / 255.0;
    if (words.rgb != vec3(0.0)) {
        // Dividing by dim light leaves noise, so the texture's own colour is taken where nothing lies over it.
        float is_bare = INKGL_PROCESSED == 1 ? 0.0 : 1.0 - smoothstep(0.007, 0.014, distance(raw, light * plain));
        base = mix(min(base * (sharp + 0.02) / (plain + 0.02), 1.0), sharp, is_bare);
    }
    level *= low.a == 0.0 ? 1.0 : 1.0 + (low.a - 128.0) / 640.0;
}

// Takes the program's light out of its colour. With no texture the two are the same: their hue is
// then the surface's own, and their brightness is its tone. The darkest tones dim the base in steps,
// so that a shadow shows on a dark thing.
void image_separate(vec3 color, vec3 light, out float tone, out vec3 base) {
#if INKGL_PROCESSED
    // The light must go through the same curve as the colour has, which is taken to be a power.
    vec3 raw = texture2D(image_raw_colors, base_at).rgb;
    float power = clamp(log(clamp(brightness(color), 0.002, 0.98)) / log(clamp(brightness(raw), 0.002, 0.98)), 0.45, 1.0);
    power = mix(1.0, 0.45, 1.0 - smoothstep(0.55, 0.75, power));
#else
    vec3 raw = color;
    float power = 1.0;
#endif
    bool has_texture = INKGL_DETAILS == 1 && texture2D(image_details, base_at).rgb != vec3(0.0);
    if (!has_texture && distance(raw, light) < 0.008 + 0.06 * max(light.r, max(light.g, light.b))) {
        light = color;
        float most = max(light.r, max(light.g, light.b));
        tone = min(most * 1.1, 1.0);
        base = 0.85 * (light + 0.01) / (most + 0.01) * pow(0.7, texture_stepped(clamp(log2(0.28 / (most + 0.001)), 0.0, 3.0)));
    } else {
        float level = brightness(light);
        base = min((color + 0.004) / (pow(light, vec3(power)) + 0.01), 1.0);
#if INKGL_DETAILS
        image_refine(raw, light, base, level);
#else
        level = image_smooth_light(level);
#endif
        tone = min(pow(pow(level, power) * tone_exposure * tone_gains.x * 0.6, tone_curve), 1.0);
        base = tone_lifted(base) * tint_of(pow(light, vec3(power)));
    }
}

void main() {
    float depth = texture2D(lightmap, base_at).r;
    image_position = image_point(base_at);
    vec3 normal = normalize(cross(image_slope(vec2(2.0 * image_pixel.x, 0.0)), image_slope(vec2(0.0, 2.0 * image_pixel.y))));
    if (image_is_depthless) {
        image_position = vec3(0.0, 0.0, -1.0);
        normal = vec3(0.0, 0.0, 1.0);
    }
    mat4 to_scene = mat4(image_to_scene[0], image_to_scene[1], image_to_scene[2], image_to_scene[3]);
    image_place_marks((to_scene * vec4(image_position, 1.0)).xyz, mat3(to_scene) * normal);
    vec3 centre = texture2D(base_texture, base_at).rgb;
    vec4 sum = vec4(centre, 1.0);
    image_blend(sum, centre, vec2(2.0, 1.0));
    image_blend(sum, centre, vec2(-1.0, 2.0));
    image_blend(sum, centre, vec2(-2.0, -1.0));
    image_blend(sum, centre, vec2(1.0, -2.0));
    image_blend(sum, centre, vec2(3.0, -2.0));
    image_blend(sum, centre, vec2(2.0, 3.0));
    image_blend(sum, centre, vec2(-3.0, 2.0));
    image_blend(sum, centre, vec2(-2.0, -3.0));
    vec3 color = mix(centre, sum.rgb / sum.a, texture_simplify);

    // The colour's brightness is mostly light. It gives the tone, and is partly taken out of the base.
    float is_sky = float(image_is_depthless ? distance(centre, image_clear_color) < 0.015 : abs(depth - image_clear_depth) < 1e-7);
    float level = max(brightness(color), 0.01);
#if INKGL_GUESSES_LIGHT
    if (is_sky == 0.0 && !image_is_depthless) {
        vec3 around = image_surroundings(color, normal);
        level = max(brightness(around), 0.01);
        color = mix(color, around, 0.6 * texture_simplify);
    }
    // The exposure's gain eases off towards white.
    float gain = mix(tone_gains.x / (1.0 + (tone_gains.x - 1.0) * level), 1.0, is_sky);
    color *= gain;
    level *= gain;
#endif
    float tone = mix(0.12 + 1.05 * sqrt(level) + 0.12 * (dot(normal, HEADLIGHT) - 0.6), tone_unlit, is_sky);
    vec3 base = min(color * pow(0.62 / min(level, 0.62), 0.62 * (1.0 - is_sky)), 1.0);
    tone = clamp(tone, 0.0, tone_unlit);
    base = texture_flattened(base);
#if INKGL_CAPTURED
    vec4 light = texture2D(image_light, base_at);
    float light_depth = texture2D(image_light_depths, base_at).r;
    bool is_drawn = light.a < 1.0 || light_depth != image_clear_depth;
    bool is_known = light.rgb != vec3(0.0) || (INKGL_GUESSES_LIGHT == 0 && centre == vec3(0.0));
    if (is_sky == 0.0 && is_known && abs(image_distance(light_depth) / image_position.z + 1.0) < 0.03) {
        image_separate(centre, light.rgb, tone, base);
    }
#else
    bool is_drawn = false;
#endif
    vec3 paint = texture_under_lines(surface_unlit(tone, texture_mode_none ? vec3(0.8) : base, normal), image_ink);
    if (INKGL_BACKDROP == 1 && has_backdrop_color && is_sky == 1.0 && !is_drawn && !image_is_depthless) {
        paint = mix(backdrop_color, paint, smoothstep(0.06, 0.4, level));
    }
    if (image_is_masked && depth == texture2D(glow_texture, base_at).r) {
        discard;
    }
    paint = paper_backdrop && is_sky == 1.0 ? paper_color : paint;
    surface_is_solid = is_sky == 0.0;
    marks_density *= float(surface_is_solid || !paper_backdrop);
    if (image_is_depthless) {
        bool is_void = is_sky == 1.0 && !paper_backdrop && has_backdrop_color && level < 0.1;
        // With no depths to go by, a line goes where few neighbours are alike.
        float ink = 0.65 * (1.0 - smoothstep(5.5, 8.0, sum.a)) * (1.0 - is_sky) * lines_opacity * min(silhouette_width, 1.0);
        paint = mix(is_void ? backdrop_color : paint, silhouette_color, ink);
    }
    gl_FragColor = vec4(paint, 1.0);
}
