// GL's own colour follows the shade model, and a direct draw works its charts out for each fragment.
#define vertex_color gl_Color
#define charts_at marks_charts
vec4 marks_charts[2];
// A direct draw has no lightmap, so that setting carries the program's clear colour.
#define backdrop_cleared_to lightmap_size.rgb
