/* What the GLX and WGL test programs share. Each prints facts that the shim must not change. */

enum { SIDE = 256, FRAMES = 3 };

/* Each window system's file defines these. */
void *gl_function(const char *name);
int run(const char *variant, const char *picture);

void require(int holds, const char *what);
/* Returns the display list of the shapes. */
unsigned build_shapes(void);
void draw_scene(unsigned shapes, int frame);
void build_core_scene(void);
void draw_core_scene(void);
/* A variant that starts with "held" shows its last frame until there is a file called "stop". */
int next_frame(const char *variant, int frame);
void print_round_trips(void);
/* The pixels come from the screen, where ink arrives only if the shim saw the swap. */
void save_picture(const char *path, const void *bgrx_from_the_top);
