// Reads the base texture. If it has cells, its borders and lines are sharp however near it is.

uniform sampler2D base_texture;

#if INKGL_CELLS
uniform sampler2D texture_border_cells;
uniform sampler2D texture_line_cells;

// Moves a place to the centre of the texel whose region it lies in, or between two on a border.
// Where a cell `is_small` next to a pixel, the place stays and the driver's filter does the work.
// This must agree with `shares` in paint/textures/simplify/borders.rs.
vec2 texture_place(vec2 at, vec2 across, vec2 up, float is_small) {
    vec2 texel = 1.0 / texture_sizes.xy, place = at * texture_sizes.xy - 0.5;
    vec2 corner = floor(place), within = place - corner;
    vec4 ends = texture2D(texture_border_cells, (corner + 0.5) * texel) * 3.0 - 1.0;
    vec2 slopes = ends.yw - ends.xz;
    vec2 pixel = abs(across - slopes * across.yx) + abs(up - slopes * up.yx);
    vec2 shares = clamp((within - ends.xz - slopes * within.yx) / (pixel + 1e-6) + 0.5, 0.0, 1.0);
    return (corner + 0.5 + mix(shares, within, is_small)) * texel;
}
#endif

// `blur` is in octaves, and applies only to a texture that has no cells.
vec4 texture_base(vec2 at, float blur) {
#if INKGL_CELLS
    vec2 across = dFdx(at * texture_sizes.xy), up = dFdy(at * texture_sizes.xy);
    float squared_pixel = max(dot(across, across), dot(up, up));
    vec2 place = texture_place(at, across, up, clamp(squared_pixel - 0.5, 0.0, 1.0));
    // The place jumps at a border, which must not bring in a mipmap.
#ifdef FETCHES
    vec4 texel = texture2DLod(base_texture, place, 0.5 * log2(max(squared_pixel, 1.0)));
#else
    vec4 texel = texture2D(base_texture, place, min(squared_pixel, 2.0) - 2.0);
#endif
#if INKGL_CELLS_HAVE_ALPHA
    texel.a = texture2D(base_texture, at).a;
#endif
    return texel;
#else
    return blur == 0.0 ? texture2D(base_texture, at) : texture2D(base_texture, at, blur);
#endif
}

// Draws the texture's lines over paint. A line is as wide as the pen when it is near, and thins away
// with distance. This must agree with `coverage` in paint/textures/simplify/line_cells.rs.
vec3 texture_inked(vec3 paint, vec2 at) {
#if INKGL_CELL_LINES
    vec2 place = at * texture_sizes.zw, centre = floor(place) + 0.5, across = dFdx(place), up = dFdy(place);
    vec4 cell = texture2D(texture_line_cells, centre / texture_sizes.zw);
    vec3 line = cell.xyz * (255.0 / 127.0) - 128.0 / 127.0;
    vec2 steps = vec2(dot(line.xy, across), dot(line.xy, up));
    float texel = inversesqrt(dot(steps, steps) + 1e-12);
    float away = abs(dot(line.xy, place - centre) + 2.0 * line.z) * texel;
    float width = cell.a * min(1.8 * lines_scale, 0.9 * texel);
    float coverage = clamp(max(width, 1.0) / 2.0 + 0.5 - away, 0.0, 1.0) * min(width, 1.0);
    // A pixel that spans several cells would hit a line only now and then.
    float fade = min(texel * 4.0 - 1.4, 1.4 - max(dot(across, across), dot(up, up)) / 40.0);
    return texture_mode_none ? paint : mix(paint, silhouette_color, coverage * clamp(fade, 0.0, 1.0) * texture_lines);
#else
    return paint;
#endif
}
