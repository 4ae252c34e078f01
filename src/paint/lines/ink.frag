varying vec4 color;
// In pixels: past the first end, past the second, to the right, and the stroke's radius.
varying vec4 place;
// How far the stroke reaches to the left.
varying float inside;

void main() {
    float past_end = max(max(place.x, place.y), 0.0);
    float margin = min(place.w - length(vec2(past_end, place.z)), place.z + inside);
    gl_FragColor = vec4(color.rgb, color.a * clamp(margin + 0.5, 0.0, 1.0));
}
