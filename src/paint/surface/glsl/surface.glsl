// What the two stages of the surface shader share. The linker drops what a technique never reads.

#define FOG (FOG_LINEAR || FOG_EXP || FOG_EXP2)

varying vec4 vertex_color;
varying vec3 eye_position;
varying vec3 lit_position;
varying vec3 eye_normal;
varying vec2 base_at;
varying vec2 light_at;
// The lowest and the highest lightmap coordinates of the polygon.
varying vec4 tone_block;
varying vec2 glow_at;
// The position in the first two charts; then the position in the third, and the weights of the
// first two.
varying vec4 charts_at[2];

// Every SETTING is constant over a batch.

// The lightmap's gain and bias, the base texture's gain, and -1 if the projection is mirrored.
SETTING vec4 batch_settings;
// The lightmap's size in texels, and the reciprocal of that size.
SETTING vec4 lightmap_size;
// The size of a pixel in the charts where clip w is 1, the number of the sheet, and the alpha at the
// edge of a cut-out.
SETTING vec3 marks_settings;
// What adaptation multiplies the program's light by, and how much it brightens the base colour.
SETTING vec2 tone_gains;
SETTING vec3 fog_color;
// The fog's density, end and scale.
SETTING vec3 fog_settings;
// A term of the projection matrix that is zero if the projection is orthographic.
SETTING float perspective_term;
#if INKGL_CELLS
// The size of the base texture's border cells, and of its line cells.
SETTING vec4 texture_sizes;
#endif
#if INKGL_TURNED
// The projection holds the viewing transform, so the eye and its light are not where they usually are.
SETTING vec4 surface_eye;
SETTING vec3 surface_headlight;
#else
#define surface_headlight HEADLIGHT
#endif
