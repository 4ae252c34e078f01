// Works out the tone, from whichever source the draw has.

uniform sampler2D lightmap;

// The direction towards the light that gives most, in eye space.
vec3 key_light;
// The tone of a light that wraps round the object: 0 facing away, 1 facing it.
float wrapped_tone = 0.0;

// `brightness` and `tint_of` must agree with `brightness` and `tint` in scene/tone.rs.
float brightness(vec3 light) {
    return (dot(light, LUMINANCE_OF_RGB) + max(light.r, max(light.g, light.b))) / 2.0;
}

vec3 tint_of(vec3 light) {
    float level = brightness(light);
    return tone_tint == 0.0 ? vec3(1.0) : 1.0 + (light - level) * (tone_tint / (1.5 * level + 0.15));
}

vec3 towards_eye() {
#if INKGL_TURNED
    return normalize(surface_eye.xyz - eye_position * surface_eye.w);
#else
    return perspective_term == 0.0 ? vec3(0.0, 0.0, 1.0) : -normalize(eye_position);
#endif
}

vec3 outward_normal() {
    vec3 face = cross(dFdx(eye_position), dFdy(eye_position)) * batch_settings.w;
#if !NORMALS
    return normalize(face);
#elif TURN_NORMALS
    return normalize(dot(eye_normal, face) < 0.0 ? -eye_normal : eye_normal);
#elif TWO_SIDED
    return normalize(gl_FrontFacing ? eye_normal : -eye_normal);
#else
    return normalize(eye_normal);
#endif
}

#if LIGHTS
// The direction towards a light, and the fraction of its light that gets this far.
vec4 arriving(gl_LightSourceParameters light) {
#if LIT_AT_CENTRE
    vec3 to_light = light.position.xyz - lit_position * light.position.w;
#else
    vec3 to_light = light.position.xyz - eye_position * light.position.w;
#endif
    float range = length(to_light), share = 1.0;
    to_light /= range;
    if (light.position.w != 0.0) {
        range /= light.position.w;
        share /= light.constantAttenuation + range * (light.linearAttenuation + range * light.quadraticAttenuation);
    }
    if (light.spotCutoff <= 90.0) {
        float aim = dot(-to_light, normalize(light.spotDirection));
        share *= aim < light.spotCosCutoff ? 0.0 : pow(max(aim, 1e-4), light.spotExponent);
    }
    return vec4(to_light, share);
}

// `totals` holds the diffuse light so far, the strongest light's strength, the most that any one
// light gave, and the ambient light.
void add_light(gl_LightSourceParameters light, vec3 normal, inout vec4 totals, inout vec3 hue) {
    float strength = brightness(light.diffuse.rgb);
    vec4 ray = arriving(light);
    // A light at the eye shows no form, since every surface that is seen faces it.
    vec3 place = light.position.xyz;
    bool is_at_eye = INKGL_TURNED == 0 && light.spotCutoff > 90.0 && (light.position.w == 0.0 ? place.z > 0.97 * length(place) : place == vec3(0.0));
    ray.xyz = tone_light_key || (tone_light_auto && is_at_eye) ? surface_headlight : ray.xyz;
    float facing = dot(normal, ray.xyz), given = strength * ray.w * max(facing, 0.0);
    if (given > totals.z) {
        hue = light.diffuse.rgb;
        key_light = ray.xyz;
    }
    wrapped_tone = max(wrapped_tone, strength * ray.w * (facing + 1.0) / 2.0);
    totals.xw += vec2(given, brightness(light.ambient.rgb));
    totals.yz = max(totals.yz, vec2(strength, given));
}

void tone_added_as_gl(gl_LightSourceParameters light, vec3 normal, inout vec3 diffuse, inout vec3 ambient) {
    vec4 ray = arriving(light);
    diffuse += light.diffuse.rgb * ray.w * max(dot(normal, ray.xyz), 0.0);
    ambient += light.ambient.rgb * ray.w;
}

// The colour that GL's own lighting gives, highlights aside.
vec3 tone_as_gl(vec3 color, vec3 normal) {
    vec3 diffuse = vec3(0.0), ambient = gl_LightModel.ambient.rgb;
#define INKGL_ADD(i) tone_added_as_gl(gl_LightSource[i], normal, diffuse, ambient)
    EACH_LIGHT(INKGL_ADD)
    return min(gl_FrontMaterial.emission.rgb + color * diffuse + (MATERIAL == 1 ? gl_FrontMaterial.ambient.rgb : color) * ambient, 1.0);
}

#if INKGL_ADDED_LIGHT
// The positions of three lights from earlier passes; then their strengths, and the ambient light.
uniform vec4 tone_earlier_lights[4];
#endif

// The tint and the tone from GL's lights. The tone is relative to the strongest light, and the tint
// is that of the light that gives most. Ambient light makes the shadow smaller, but never removes
// it.
vec4 lit(vec3 normal) {
    vec3 hue = vec3(1.0);
    vec4 totals = vec4(0.0, 0.0, -1.0, brightness(gl_LightModel.ambient.rgb));
#define ADD(i) add_light(gl_LightSource[i], normal, totals, hue)
    EACH_LIGHT(ADD)
#if INKGL_ADDED_LIGHT
    for (int at = 0; at < 3; at++) {
        vec3 to_light = tone_earlier_lights[at].xyz - eye_position * tone_earlier_lights[at].w;
        float strength = tone_earlier_lights[3][at];
        totals.x += strength * max(dot(normal, to_light) / max(length(to_light), 1e-6), 0.0);
        totals.y = max(totals.y, strength);
    }
    totals.w += tone_earlier_lights[3].w;
    // A light in a pass of its own may be a weak one, and must not count as the strongest.
    totals.y = max(totals.y, 0.7);
#endif
    float full = min(totals.y, 1.0), ambient = clamp(totals.w - 0.2, 0.0, 0.4 * full);
    wrapped_tone = full > 0.0 ? wrapped_tone / full : 0.6;
    return vec4(tint_of(hue), full > 0.0 ? (totals.x + ambient) / (full + ambient) : 0.6);
}
#endif

// The lightmap's colour at the centre of a texel. `place` is in texels.
vec3 lightmap_texel(vec2 place) {
#ifdef FETCHES
    return texelFetch2D(lightmap, ivec2(place), 0).rgb;
#else
    return texture2D(lightmap, place * lightmap_size.zw).rgb;
#endif
}

// The weights of three texels in a row, under a linear filter that is blurred by `reach` to each side.
// `offset` is from the middle texel. At a reach of half a texel this is a quadratic B-spline.
vec3 tone_weights(float offset, float reach) {
    vec4 ends = max(vec4(reach - offset, -reach - offset, offset + reach, offset - reach), 0.0);
    vec2 outer = (ends.xz * ends.xz - ends.yw * ends.yw) / (4.0 * reach);
    return vec3(outer.x, 1.0 - outer.x - outer.y, outer.y);
}

vec3 tone_row(vec3 columns, float row, vec3 weights) {
    return lightmap_texel(vec2(columns.x, row)) * weights.x + lightmap_texel(vec2(columns.y, row)) * weights.y + lightmap_texel(vec2(columns.z, row)) * weights.z;
}

vec3 tone_texels(float middle, float size) {
    vec3 places = middle + vec3(-1.0, 0.0, 1.0);
    return LIGHTMAP_REPEATS == 1 ? mod(places, size) : clamp(places, 0.5, size - 0.5);
}

// Filters the lightmap so that the borders of bands are smooth curves. A driver's filter gives them
// corners, and steps too if it works in eight bits. Pencil strokes hide those flaws. The blur narrows to
// nothing at the edge of the polygon's block, where the next polygon then finds the same light.
vec3 filtered_lightmap() {
    if (surface_technique_pencil && LIGHTMAP_IS_FILTERED == 1) {
        return texture2D(lightmap, light_at).rgb;
    }
    vec2 place = light_at * lightmap_size.xy, middle = floor(place) + 0.5;
    vec2 reach = clamp(min(light_at - tone_block.xy, tone_block.zw - light_at) * lightmap_size.xy, 0.01, 0.5);
    vec3 across = tone_weights(place.x - middle.x, reach.x), up = tone_weights(place.y - middle.y, reach.y);
    vec3 columns = tone_texels(middle.x, lightmap_size.x), rows = tone_texels(middle.y, lightmap_size.y);
    return tone_row(columns, rows.x, across) * up.x + tone_row(columns, rows.y, across) * up.y + tone_row(columns, rows.z, across) * up.z;
}

// Brightens a base colour in a dark scene. The gain eases off towards white.
vec3 tone_lifted(vec3 base) {
    return base * tone_gains.y / (1.0 + (tone_gains.y - 1.0) * min(max(base.r, max(base.g, base.b)), 1.0));
}

// The light's tint, in rgb, and the tone, in alpha.
vec4 illumination(vec3 normal) {
    key_light = HEADLIGHT;
#if LIGHTMAP
    vec3 light = max(filtered_lightmap() * batch_settings.x + batch_settings.y, 0.0) * tone_gains.x;
    wrapped_tone = tone_curve == 0.5 ? sqrt(brightness(light)) : pow(brightness(light), tone_curve);
    return vec4(tint_of(light), wrapped_tone);
#elif BAKED
    wrapped_tone = light_at.x * tone_gains.x;
    return vec4(vec3(1.0), wrapped_tone);
#elif LIGHTS
    return lit(normal);
#elif INKGL_DARK
    return vec4(vec3(1.0), 0.1);
#else
    key_light = surface_headlight;
    wrapped_tone = (dot(normal, key_light) + 1.0) / 2.0;
    return vec4(vec3(1.0), dot(normal, key_light));
#endif
}
