// The coordinate that a sphere map or a cube map takes from the reflected line of sight.
vec3 reflected() {
    return reflect(normalize(eye_position), eye_normal);
}

vec2 on_sphere_map() {
    return normalize(reflected() + vec3(0.0, 0.0, 1.0)).xy * 0.5 + 0.5;
}

// This is generated from the texture units.
void give_coordinates(vec4 eye);

#if INKGL_STROKE
// The size of a pixel in normalised coordinates, which pass this is, and how many pixels it wobbles by.
#define stroke_pixel given_settings[0].xy
#define stroke_pass given_settings[2].w
#define stroke_jitter given_settings[3].w

vec2 waves(vec3 place, float octave) {
    vec3 at = place * exp2(-octave);
    float phase = octave * 2.3 + stroke_pass * 5.7;
    return sin(vec2(dot(at, vec3(5.0, 3.1, -2.5)), dot(at, vec3(-3.1, 5.0, 2.6))) + vec2(phase, 1.7 * phase));
}

// A stroke wobbles with its place on the object, so it holds still when the object does. It comes
// forward a little, or it would sink into a surface that it lies on.
void place_stroke() {
    float pixel = given_settings[2].x * abs(gl_Position.w), octave = log2(pixel * 70.0 + 1e-20);
    vec2 wobble = mix(waves(lit_position, floor(octave)), waves(lit_position, floor(octave) + 1.0), fract(octave));
    // The step is in normalised depth, whose slope along the line of sight the projection gives.
    vec4 along = gl_ProjectionMatrixTranspose[2] - gl_ProjectionMatrixTranspose[3] * gl_Position.z / gl_Position.w;
    gl_Position.z -= length(along.xyz) * pixel * length(gl_ModelViewMatrix[0].xyz) * (1.5 + stroke_jitter);
    gl_Position.xy += wobble * stroke_jitter * stroke_pixel * gl_Position.w;
}
#endif

void main() {
    place_vertex();
    give_coordinates(gl_ModelViewMatrix * gl_Vertex);
    lit_position = gl_Vertex.xyz / gl_Vertex.w;
#if INKGL_STROKE
    place_stroke();
#endif
#if INKGL_AMBIENT
    gl_FrontColor = vec4(gl_FrontLightModelProduct.sceneColor.rgb, gl_FrontMaterial.diffuse.a);
#elif MATERIAL
    gl_FrontColor = gl_FrontMaterial.diffuse;
#else
    gl_FrontColor = gl_Color;
#endif
    gl_FogFragCoord = INKGL_FOG_COORDINATES == 1 ? gl_FogCoord : eye_position.z;
    float range = length(eye_position);
    vec3 terms = vec3(gl_Point.distanceConstantAttenuation, gl_Point.distanceLinearAttenuation, gl_Point.distanceQuadraticAttenuation);
    float size = gl_Point.size * inversesqrt(dot(terms, vec3(1.0, range, range * range)));
    gl_PointSize = clamp(size, gl_Point.sizeMin, gl_Point.sizeMax);
}
