// Ends a twin's fragment shader. It notes where the shader reads its base texture and its lightmap, and
// writes the details that those reads lose. `image_refine` in paint/surface/glsl/image.frag unpacks them.

uniform sampler2D inkgl_colors, inkgl_borders, inkgl_lines, inkgl_lightmap;
// The sizes of the border cells and the line cells; those of the program's base texture and lightmap; and
// the scale of the pen. A size is zero if there is no such texture.
uniform vec4 inkgl_settings[3];

// A place, and 1 once it has been read.
vec3 inkgl_base_at = vec3(0.0), inkgl_light_at = vec3(0.0);

// GLSL cannot compare samplers, so a texture is told by its size. The base texture is also white.
vec4 inkgl_noted(sampler2D image, vec2 at, vec4 texel) {
    vec2 size = vec2(textureSize2D(image, 0));
    if (inkgl_base_at.z == 0.0 && size == inkgl_settings[1].xy && texel.rgb == vec3(1.0)) {
        inkgl_base_at = vec3(at, 1.0);
    } else if (size == inkgl_settings[1].zw) {
        inkgl_light_at = vec3(at, 1.0);
    }
    return texel;
}

float inkgl_light(vec2 place) {
    return dot(texture2D(inkgl_lightmap, place / inkgl_settings[1].zw).rgb, vec3(1.0));
}

// A driver may filter in eight bits, which gives dim light steps. This is the factor that removes them.
float inkgl_light_factor() {
    vec2 place = inkgl_light_at.xy * inkgl_settings[1].zw, corner = floor(place - 0.5) + 0.5, within = place - corner;
    vec2 left = vec2(inkgl_light(corner), inkgl_light(corner + vec2(0.0, 1.0)));
    vec2 rows = mix(left, vec2(inkgl_light(corner + vec2(1.0, 0.0)), inkgl_light(corner + 1.0)), within.x);
    float exact = mix(rows.x, rows.y, within.y), given = inkgl_light(place);
    return inkgl_light_at.z == 1.0 && abs(exact - given) < 0.03 ? (exact + 1e-4) / (given + 1e-4) : 1.0;
}

void main() {
    inkgl_main();
    vec3 place = inkgl_cell_place(inkgl_borders, inkgl_settings[0].xy, inkgl_base_at.xy);
    vec3 plain = texture2D(inkgl_colors, inkgl_base_at.xy).rgb;
    vec3 sharp = place.z < 1.5 ? texture2DLod(inkgl_colors, place.xy, 0.0).rgb : plain;
    float ink = inkgl_cell_ink(inkgl_lines, inkgl_settings[0].zw, inkgl_base_at.xy, inkgl_settings[2].x);
    vec4 high = vec4(sharp, inkgl_settings[0].z > 0.0 ? ink : 0.0), low = vec4(plain, 0.0);
    if (inkgl_base_at.z == 0.0) {
        high = low = vec4(0.0);
    }
    low.a = clamp(128.0 + (inkgl_light_factor() - 1.0) * 640.0, 1.0, 255.0) / 255.0;
    inkgl_details = (256.0 * floor(high * 255.0 + 0.5) + floor(low * 255.0 + 0.5)) / 65535.0;
}
