// The coordinate that a sphere map or a cube map takes from the reflected line of sight.
vec3 reflected() {
    return reflect(normalize(eye_position), eye_normal);
}

vec2 on_sphere_map() {
    return normalize(reflected() + vec3(0.0, 0.0, 1.0)).xy * 0.5 + 0.5;
}

// This is generated from the texture units.
void give_coordinates(vec4 eye);

void main() {
    place_vertex();
    give_coordinates(gl_ModelViewMatrix * gl_Vertex);
    lit_position = gl_Vertex.xyz / gl_Vertex.w;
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
