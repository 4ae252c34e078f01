uniform sampler1D ramp;
uniform sampler2D base;
uniform sampler2D lightmap;
uniform sampler2D glow;
// The lightmap's gain and bias, the base's lift, and -1 if the projection is mirrored.
uniform vec4 settings;
// In texels, and its reciprocal.
uniform vec4 lightmap_size;
uniform vec3 fog_color;

// These two agree with scene/tone.rs.
float brightness(vec3 light) {
    return (dot(light, vec3(0.3, 0.59, 0.11)) + max(light.r, max(light.g, light.b))) / 2.0;
}

vec3 tint(vec3 light) {
    vec3 softened = light + 0.15 + 0.5 * brightness(light);
    return softened / brightness(softened);
}

#if LIGHTS || HEADLIGHT
vec3 outward_normal() {
    vec3 n = normalize(normal);
#if TURN_NORMALS
    vec3 towards_viewer = cross(dFdx(position), dFdy(position)) * settings.w;
    return dot(n, towards_viewer) < 0.0 ? -n : n;
#elif TWO_SIDED
    return gl_FrontFacing ? n : -n;
#else
    return n;
#endif
}
#endif

#if LIGHTS
float reaching(gl_LightSourceParameters light, vec3 n) {
    vec3 to_light = light.position.xyz - position * light.position.w;
    float range = length(to_light);
    to_light /= range;
    float share = max(dot(n, to_light), 0.0);
    if (light.position.w != 0.0) {
        range /= light.position.w;
        share /= light.constantAttenuation + range * (light.linearAttenuation + range * light.quadraticAttenuation);
    }
    if (light.spotCutoff <= 90.0) {
        float aim = dot(-to_light, normalize(light.spotDirection));
        share *= aim < light.spotCosCutoff ? 0.0 : pow(max(aim, 1e-4), light.spotExponent);
    }
    return share;
}

// `totals` is the light so far, the strongest light's strength, the most that one gave, and the
// ambient light.
void add_light(gl_LightSourceParameters light, vec3 n, inout vec4 totals, inout vec3 hue) {
    float strength = brightness(light.diffuse.rgb);
    float given = strength * reaching(light, n);
    hue = given > totals.z ? light.diffuse.rgb : hue;
    totals.xw += vec2(given, brightness(light.ambient.rgb));
    totals.yz = max(totals.yz, vec2(strength, given));
}

// The tone is relative to the strongest light, and the tint is that of the one that gives most.
// Ambient light makes the shadow smaller, but never removes it.
vec4 lit() {
    vec3 n = outward_normal(), hue = vec3(1.0);
    vec4 totals = vec4(0.0, 0.0, -1.0, brightness(gl_LightModel.ambient.rgb));
#define ADD(i) add_light(gl_LightSource[i], n, totals, hue)
    EACH_LIGHT(ADD)
    float full = min(totals.y, 1.0), ambient = clamp(totals.w - 0.2, 0.0, 0.4 * full);
    return vec4(tint(hue), full > 0.0 ? (totals.x + ambient) / (full + ambient) : 0.6);
}

vec3 material() {
    vec3 diffuse = color.rgb;
#if MATERIAL
#if TWO_SIDED
    diffuse = gl_FrontFacing ? diffuse : gl_BackMaterial.diffuse.rgb;
#endif
    // Some objects have their colour in the ambient term alone.
    vec3 ambient = gl_FrontMaterial.ambient.rgb * gl_LightModel.ambient.rgb;
    diffuse = brightness(ambient) > brightness(diffuse) ? ambient : diffuse;
#endif
    return diffuse;
}
#endif

#if LIGHTMAP
// Some drivers filter to eight bits, which gives the borders of dim bands saw teeth.
vec3 filtered_lightmap() {
    vec2 texel = lightmap_at * lightmap_size.xy - 0.5, blend = fract(texel);
    vec4 corners = (floor(texel).xyxy + vec4(0.5, 0.5, 1.5, 1.5)) * lightmap_size.zwzw;
    return mix(
        mix(texture2D(lightmap, corners.xy).rgb, texture2D(lightmap, corners.zy).rgb, blend.x),
        mix(texture2D(lightmap, corners.xw).rgb, texture2D(lightmap, corners.zw).rgb, blend.x),
        blend.y);
}
#endif

// A tint, and the tone.
vec4 illumination() {
#if LIGHTMAP
    vec3 light = max(filtered_lightmap() * settings.x + settings.y, 0.0);
    return vec4(tint(light), sqrt(brightness(light)));
#elif BAKED
    return vec4(vec3(1.0), baked_tone);
#elif LIGHTS
    return lit();
#else
    return vec4(vec3(1.0), dot(outward_normal(), normalize(vec3(-0.38, 0.5, 0.78))));
#endif
}

#if FOG
float visibility() {
    float depth = abs(position.z);
#if FOG_LINEAR
    return clamp((gl_Fog.end - depth) * gl_Fog.scale, 0.0, 1.0);
#elif FOG_EXP
    return exp(-gl_Fog.density * depth);
#else
    return exp(-gl_Fog.density * depth * gl_Fog.density * depth);
#endif
}
#endif

void main() {
    vec4 light = illumination();
    vec4 band = texture1D(ramp, light.a);
    vec3 shade = light.rgb * band.rgb * (band.a * 2.55);
#if LIGHTS
    vec4 paint = vec4(min(material(), 1.0) * shade + gl_FrontMaterial.emission.rgb, color.a);
#else
    vec4 paint = vec4(color.rgb * shade, color.a);
#endif
#if BASE
    vec4 texel = texture2D(base, base_at);
    // The lift eases off towards white, so that nothing clips.
    float lift = settings.z;
    texel.rgb *= lift / (1.0 + (lift - 1.0) * max(texel.r, max(texel.g, texel.b)));
    paint *= texel;
#endif
#if GLOW
    paint.rgb += texture2D(glow, glow_at).rgb;
#endif
#if FOG
    paint.rgb = mix(fog_color, min(paint.rgb, 1.0), visibility());
#endif
    gl_FragColor = paint;
}
