// What the two stages of the surface shader share.

#define FOG (FOG_LINEAR || FOG_EXP || FOG_EXP2)

varying vec4 color;
#if LIGHTS || HEADLIGHT || FOG
varying vec3 position;
#endif
#if LIGHTS || HEADLIGHT
varying vec3 normal;
#endif
#if BAKED
varying float baked_tone;
#endif
#if BASE
varying vec2 base_at;
#endif
#if LIGHTMAP
varying vec2 lightmap_at;
#endif
#if GLOW
varying vec2 glow_at;
#endif
