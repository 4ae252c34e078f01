uniform sampler2D depths;
// The depths from before the drawing that is to be outlined.
uniform sampler2D earlier_depths;
// Where `light` has an alpha of zero at the picture's own depth, the lines come from triangles instead.
uniform sampler2D light;
uniform sampler2D light_depths;
SETTING vec4 settings[8];

#define viewport settings[0]
// The gain and bias from window depth to normalised depth, and one step of the depth buffer.
#define depth_scale settings[1].xyz
#define is_masked (settings[1].w == 1.0)
// The lines' width, threshold angle and opacity.
#define pen settings[2].xyz
#define is_captured (settings[2].w == 1.0)
#define unproject mat4(settings[3], settings[4], settings[5], settings[6])
// The corners of the part of the viewport that has depths.
#define known settings[7]

uniform vec3 outline_color;
uniform vec3 crease_color;

float depth_at(sampler2D image, vec2 pixel) {
    return texture2D(image, clamp(pixel, known.xy, known.zw) * (1.0 / viewport.zw)).r;
}

vec3 unprojected(vec2 pixel, float depth) {
    vec4 point = unproject * vec4(pixel * (2.0 / viewport.zw) - 1.0, depth * depth_scale.x + depth_scale.y, 1.0);
    return point.xyz * (1.0 / point.w);
}

// The eye-space point at a pixel, and its window depth.
vec4 point_at(vec2 pixel) {
    float depth = depth_at(depths, pixel);
    return vec4(unprojected(pixel, depth), depth);
}

// The angle between the surface's normals on the two sides of a pixel, and whether the depth jumps
// there, both measured in the direction of `step`. Then the distances to the two neighbours.
vec4 change(vec4 centre, vec2 pixel, vec2 step) {
    vec4 before = point_at(pixel - step), after = point_at(pixel + step);
    // Window depth is linear across a plane, however steep, so its second difference is zero.
    float first = centre.w - before.w, second = after.w - centre.w;
    float is_real = float(abs(second - first) > 3.0 * depth_scale.z);
    vec3 entering = centre.xyz - before.xyz, leaving = after.xyz - centre.xyz;
    vec2 lengths = vec2(length(entering), length(leaving));
    float angle = acos(clamp(dot(entering, leaving) / (lengths.x * lengths.y), -1.0, 1.0));
    float jump = smoothstep(5.0, 9.0, max(lengths.x, lengths.y) / min(lengths.x, lengths.y));
    return vec4(vec2(angle, jump) * is_real, lengths);
}

// Whether the depth jumps within `step` and stays away. A thin line needs no outline, and nor does a
// letter, which may be thicker but has the same depth all over.
float crosses(vec4 centre, vec2 pixel, vec2 step) {
    vec4 found = change(centre, pixel, step);
    vec2 over = found.w > found.z ? step : -step, onward = normalize(over);
    float other = depth_at(depths, pixel + over), rise = other - centre.w;
    vec2 far_taps = vec2(depth_at(depths, pixel + over + 2.2 * onward), depth_at(depths, pixel - 2.2 * onward));
    bool stays = (far_taps.x - centre.w) * rise > 0.3 * rise * rise && abs(far_taps.y - centre.w) < 0.7 * abs(rise);

    bool is_in_front = point_at(pixel + over).z < centre.z;
    vec2 start = is_in_front ? pixel : pixel + over, inward = (is_in_front ? -onward : onward) * max(1.5 * pen.x, 4.0);
    vec2 sides = is_in_front ? vec2(centre.w, other) : vec2(other, centre.w);
    bool is_level = (is_in_front ? far_taps.y : far_taps.x) == sides.x;
    bool is_short = depth_at(depths, start + inward) != sides.x || depth_at(depths, start + 2.0 * inward) != sides.x;
    vec2 aside = 2.0 * vec2(-inward.y, inward.x);
    bool is_narrow = depth_at(depths, start + 0.5 * inward + aside) != sides.x && depth_at(depths, start + 0.5 * inward - aside) != sides.x;
    bool is_letter = is_level && (is_short || is_narrow);
    return found.y * float(stays && !is_letter);
}

float bend_at(vec4 centre, vec2 pixel, float reach) {
    return length(vec2(change(centre, pixel, vec2(reach, 0.0)).x, change(centre, pixel, vec2(0.0, reach)).x));
}

// How far a pixel that bends by these angles across and up is on a true crease, and is not a speck.
float crease_likeness(vec4 centre, vec2 pixel, float reach, vec2 bends) {
    // A crease bends as much over twice the distance. A curve bends twice as much, and noise less.
    float wider = bend_at(centre, pixel, 2.0 * reach) / length(bends);
    // A crease also goes on, in one of the four directions that its two angles allow.
    vec2 along = normalize(bends.yx) * (3.0 + 3.0 * reach);
    float onward = 0.0;
    for (int way = 0; way < 4 && onward < 0.6 * pen.y; way++) {
        vec2 at = pixel + floor(along * vec2(way < 2 ? 1.0 : -1.0, way == 0 || way == 2 ? 1.0 : -1.0) + 0.5);
        onward = max(onward, bend_at(point_at(at), at, reach));
    }
    return smoothstep(0.45, 0.8, wider) * (1.0 - smoothstep(1.5, 1.9, wider)) * smoothstep(0.35, 0.6, onward / pen.y);
}

bool is_new(vec2 pixel) {
    return depth_at(depths, pixel) != depth_at(earlier_depths, pixel);
}

// Whether the nearest surface round a pixel, whose edge a line there would be, has lines already.
bool has_lines(vec2 pixel, float reach) {
    vec4 nearest = point_at(pixel);
    vec2 found = pixel;
    for (int corner = 0; corner < 4; corner++) {
        vec2 at = pixel + reach * vec2(corner < 2 ? 1.0 : -1.0, corner == 0 || corner == 2 ? 1.0 : -1.0);
        vec4 point = point_at(at);
        if (point.z > nearest.z) {
            nearest = point;
            found = at;
        }
    }
    float captured = unprojected(found, depth_at(light_depths, found)).z;
    return texture2D(light, found / viewport.zw).a == 0.0 && abs(captured - nearest.z) < 0.03 * abs(nearest.z);
}

void main() {
    vec2 pixel = gl_FragCoord.xy - viewport.xy;
    float reach = max(floor(pen.x / 2.0 + 0.5), 1.0), far = reach + 1.0;
    vec4 centre = point_at(pixel);
    vec4 across = change(centre, pixel, vec2(reach, 0.0)), up = change(centre, pixel, vec2(0.0, reach));
    // A crease's angle is divided among the pixels on it by nearness, which anti-aliases the
    // crease.
    float crease = smoothstep(0.55, 1.3, length(vec2(across.x, up.x)) / pen.y), outline = 0.0;
    if (crease + across.y + up.y > 0.0) {
        if (is_captured && has_lines(pixel, far)) {
            discard;
        }
        crease *= crease > 0.0 ? crease_likeness(centre, pixel, reach, vec2(across.x, up.x)) : 0.0;
        // At the border a slope seems to bend, since the depths beyond it repeat the last.
        crease *= float(all(greaterThan(min(pixel - known.xy, known.zw - pixel), vec2(reach - 0.5))));
        float stride = distance(unprojected(pixel + vec2(reach, 0.0), centre.w), centre.xyz);
        crease *= 1.0 - smoothstep(12.0, 20.0, max(max(across.z, across.w), max(up.z, up.w)) / stride);
        // Taps at several angles and lengths cross an outline at different places, so the share of
        // them that do says how near it is to within a fraction of a pixel.
        float crossed = 0.0;
        for (float turn = 0.2; turn < 3.2; turn += 0.524) {
            crossed += crosses(centre, pixel, floor(vec2(cos(turn), sin(turn)) * (reach + 0.6) + 0.5));
        }
        outline = clamp(crossed / 4.4, 0.0, 1.0);
        if (is_masked && !(is_new(pixel + vec2(far)) || is_new(pixel - vec2(far)) || is_new(pixel + vec2(far, -far)) || is_new(pixel - vec2(far, -far)))) {
            discard;
        }
    }
    float weight = min(pen.x / (2.0 * reach) + 0.25, 1.0) * min(pen.x, 1.0);
    gl_FragColor = vec4(mix(crease_color, outline_color, min(4.0 * outline, 1.0)), max(crease, outline) * weight * pen.z);
}
