// What the two stages of the surface shader share. The linker drops what a technique never reads.

#define FOG (FOG_LINEAR || FOG_EXP || FOG_EXP2)

varying vec4 vertex_color;
varying vec3 eye_position;
varying vec3 lit_position;
varying vec3 eye_normal;
varying vec2 base_at;
varying vec2 light_at;
varying vec2 glow_at;
// The place in the first two charts; then in the third, and the weights of the first two.
varying vec4 charts_at[2];

// These are the same for a whole batch.
// The lightmap's gain and bias, the base texture's lift, and -1 if the projection is mirrored.
SETTING vec4 batch_settings;
// In texels, and its reciprocal.
SETTING vec4 lightmap_size;
// The size of a pixel in the charts where clip w is 1, and the number of the sheet.
SETTING vec2 marks_settings;
SETTING vec3 fog_color;
// The fog's density, end and scale.
SETTING vec3 fog_settings;
// Zero if the projection is orthographic.
SETTING float perspective_term;
