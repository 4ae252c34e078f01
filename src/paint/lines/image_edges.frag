uniform sampler2D depths;
SETTING vec4 settings[7];

#define viewport settings[0]
// The gain and bias from window depth to normalised depth, and one step of the depth buffer.
#define depth_scale settings[1].xyz
// The lines' width, threshold angle and opacity.
#define pen settings[2].xyz
#define unproject mat4(settings[3], settings[4], settings[5], settings[6])

uniform vec3 outline_color;
uniform vec3 crease_color;

// The eye-space point at a pixel, and its window depth.
vec4 point_at(vec2 pixel) {
    vec2 uv = pixel * (1.0 / viewport.zw);
    float depth = texture2D(depths, uv).r;
    vec4 point = unproject * vec4(uv * 2.0 - 1.0, depth * depth_scale.x + depth_scale.y, 1.0);
    return vec4(point.xyz * (1.0 / point.w), depth);
}

// The angle between the surface's normals on the two sides of a pixel, and whether the depth jumps
// there, both measured in the direction of `step`.
vec2 change(vec4 centre, vec2 pixel, vec2 step) {
    vec4 before = point_at(pixel - step), after = point_at(pixel + step);
    // Window depth is linear across a plane, however steep, so its second difference is zero.
    float first = centre.w - before.w, second = after.w - centre.w;
    float is_real = float(abs(second - first) > 3.0 * depth_scale.z);
    vec3 entering = centre.xyz - before.xyz, leaving = after.xyz - centre.xyz;
    vec2 lengths = vec2(length(entering), length(leaving));
    float angle = acos(clamp(dot(entering, leaving) / (lengths.x * lengths.y), -1.0, 1.0));
    float jump = smoothstep(5.0, 9.0, max(lengths.x, lengths.y) / min(lengths.x, lengths.y));
    return vec2(angle, jump) * is_real;
}

void main() {
    vec2 pixel = gl_FragCoord.xy - viewport.xy;
    float reach = max(floor(pen.x / 2.0 + 0.5), 1.0);
    vec4 centre = point_at(pixel);
    vec2 across = change(centre, pixel, vec2(reach, 0.0)), up = change(centre, pixel, vec2(0.0, reach));
    // A crease's angle is divided among the pixels on it by nearness, which anti-aliases the
    // crease.
    float crease = smoothstep(0.55, 1.3, length(vec2(across.x, up.x)) / pen.y);
    float outline = max(across.y, up.y);
    // Past the border there is nothing to compare with.
    float is_inside = float(all(greaterThan(min(pixel, viewport.zw - pixel), vec2(reach))));
    float weight = min(pen.x / (2.0 * reach) + 0.25, 1.0) * min(pen.x, 1.0);
    gl_FragColor = vec4(mix(crease_color, outline_color, outline), max(crease, outline) * weight * pen.z * is_inside);
}
