// Reads the base texture. If it has cells, its borders and lines are sharp however near it is.

uniform sampler2D base_texture;

#if INKGL_CELLS
uniform sampler2D texture_border_cells;
uniform sampler2D texture_line_cells;
#endif

// `blur` is in octaves, and applies only to a texture that has no cells.
vec4 texture_base(vec2 at, float blur) {
#if INKGL_CELLS
    vec3 place = inkgl_cell_place(texture_border_cells, texture_sizes.xy, at);
    // The place jumps at a border, which must not bring in a mipmap.
#ifdef FETCHES
    vec4 texel = texture2DLod(base_texture, place.xy, 0.5 * log2(max(place.z, 1.0)));
#else
    vec4 texel = texture2D(base_texture, place.xy, min(place.z, 2.0) - 2.0);
#endif
#if INKGL_CELLS_HAVE_ALPHA
    texel.a = texture2D(base_texture, at).a;
#endif
    return texel;
#else
    return blur == 0.0 ? texture2D(base_texture, at) : texture2D(base_texture, at, blur);
#endif
}

// How much of the pixel is under lines that vector art draws itself.
float texture_ink = 0.0;

// Draws a texture's lines over paint. They cover the fraction `coverage` of the pixel.
vec3 texture_under_lines(vec3 paint, float coverage) {
    texture_ink = texture_mode_none ? 0.0 : coverage;
    return mix(paint, silhouette_color, marks_painted(texture_ink * texture_lines));
}

vec3 texture_inked(vec3 paint, vec2 at) {
#if INKGL_CELL_LINES
    return texture_under_lines(paint, inkgl_cell_ink(texture_line_cells, texture_sizes.zw, at, lines_scale));
#else
    return paint;
#endif
}
