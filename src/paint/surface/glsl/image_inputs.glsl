// An image has no vertices, so these are worked out for each fragment.
vec3 image_position;
vec4 image_charts[2];
vec3 image_marks;

void image_place_marks(vec3 in_scene, vec3 normal) {
    vec3 weights = abs(normal);
    image_charts[0] = in_scene.yzzx;
    image_charts[1] = vec4(in_scene.xy, weights.xy / dot(weights, vec3(1.0)));
    image_marks = marks_settings * vec3(abs(image_position.z), 1.0, 1.0);
}

#define eye_position image_position
#define charts_at image_charts
#define marks_settings image_marks
