// Reads the cells of a painted texture. Our surface shaders and the twins share these functions, so
// they keep to what every version of GLSL has.

// Moves a place to the centre of the texel whose region it lies in, or between two on a border. Where a
// cell is small next to a pixel, the place stays and the driver's filter does the work. The third number
// is the square of a pixel's size in texels. This must agree with `shares` in
// paint/textures/simplify/borders.rs.
vec3 inkgl_cell_place(sampler2D cells, vec2 size, vec2 at) {
    vec2 place = at * size - 0.5, across = dFdx(place), up = dFdy(place);
    vec2 corner = floor(place), within = place - corner, texel = 1.0 / size;
    float squared_pixel = max(dot(across, across), dot(up, up));
    vec4 ends = texture2D(cells, (corner + 0.5) * texel) * 3.0 - 1.0;
    vec2 slopes = ends.yw - ends.xz;
    vec2 pixel = abs(across - slopes * across.yx) + abs(up - slopes * up.yx);
    vec2 shares = clamp((within - ends.xz - slopes * within.yx) / (pixel + 1e-6) + 0.5, 0.0, 1.0);
    return vec3((corner + 0.5 + mix(shares, within, clamp(squared_pixel - 0.5, 0.0, 1.0))) * texel, squared_pixel);
}

// How much of a pixel the texture's lines cover. A line is as wide as the pen when it is near, and thins
// away with distance. This must agree with `coverage` in paint/textures/simplify/line_cells.rs.
float inkgl_cell_ink(sampler2D cells, vec2 size, vec2 at, float pen_scale) {
    vec2 place = at * size, centre = floor(place) + 0.5, across = dFdx(place), up = dFdy(place);
    vec4 cell = texture2D(cells, centre / size);
    vec3 line = cell.xyz * (255.0 / 127.0) - 128.0 / 127.0;
    vec2 steps = vec2(dot(line.xy, across), dot(line.xy, up));
    float texel = inversesqrt(dot(steps, steps) + 1e-12);
    float away = abs(dot(line.xy, place - centre) + 2.0 * line.z) * texel;
    float width = cell.a * min(1.8 * pen_scale, 0.9 * texel);
    float coverage = clamp(max(width, 1.0) / 2.0 + 0.5 - away, 0.0, 1.0) * min(width, 1.0);
    // A pixel that spans several cells would hit a line only now and then.
    float fade = min(texel * 4.0 - 1.4, 1.4 - max(dot(across, across), dot(up, up)) / 40.0);
    return coverage * clamp(fade, 0.0, 1.0);
}
