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
