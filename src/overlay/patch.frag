uniform sampler2D pixels;
// The texture's bottom left corner in the window, and its size.
uniform vec4 area;
// The magnifier's middle, its radius and its power. The radius is zero for any other patch.
uniform vec4 lens;
// The magnifier's rim is a dark ring and a light ring, so that it shows on any picture.
uniform vec4 rings[2];

vec4 pixel(vec2 at) {
    return texture2D(pixels, (at - area.xy) / area.zw);
}

vec4 magnified() {
    vec2 offset = floor(gl_FragCoord.xy) - lens.xy;
    vec3 seen = pixel(lens.xy + floor(offset / lens.w + 0.5) + 0.5).rgb;
    float ring = max(lens.z / 48.0, 1.5);
    vec3 inside = clamp(lens.z - length(offset) + 0.5 - vec3(0.0, 1.0, 2.0) * ring, 0.0, 1.0);
    return vec4(mix(mix(rings[0].rgb, rings[1].rgb, inside.y), seen, inside.z), inside.x);
}

void main() {
    gl_FragColor = lens.z > 0.0 ? magnified() : pixel(gl_FragCoord.xy);
}
