varying vec4 color;
// In pixels: the distance past the first end, past the second end and to the right of the edge, and
// then the segment's radius.
varying vec4 offsets;
// How far the segment reaches to the left, in pixels.
varying float inside;

void main() {
    float past_end = max(max(offsets.x, offsets.y), 0.0);
    float margin = min(offsets.w - length(vec2(past_end, offsets.z)), offsets.z + inside);
    gl_FragColor = vec4(color.rgb, color.a * clamp(margin + 0.5, 0.0, 1.0));
}
