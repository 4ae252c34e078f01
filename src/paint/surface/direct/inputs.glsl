// GL's own colour follows the shade model, and a direct draw works its charts out for each fragment.
#define vertex_color gl_Color
#define charts_at marks_charts
vec4 marks_charts[2];
