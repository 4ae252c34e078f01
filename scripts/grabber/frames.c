/* Counts frames, and holds the program still once the wanted one is on the screen.
 *
 * Mesa's software renderer ends a frame by sending one image to the X server. After frame
 * SNAP_FRAME, the line "WINDOW MEAN SLOW MEMORY" goes to the pipe SNAP_PIPE: the mean and the 99th
 * percentile of the milliseconds of the frames after SNAP_TIME_FROM, and the peak in MiB. */
#define _GNU_SOURCE
#include <X11/Xlib.h>
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>
#include <xcb/xcb.h>

#include "grabber.h"

static long frames_shown;
static double timed_seconds;
/* Of the latest frames, in microseconds. */
enum { MOST_TIMES = 1 << 14 };
static long frame_times[MOST_TIMES];

static int compare_times(const void *a, const void *b) {
    return (*(const long *)a > *(const long *)b) - (*(const long *)a < *(const long *)b);
}

static long number_in(const char *variable) {
    const char *text = getenv(variable);
    return text ? strtol(text, NULL, 10) : 0;
}

/* An empty lap comes first and last, so that nobody is timed while another loads or quits. */
static void take_turns(long timed_frame, bool is_last) {
    long turn = number_in("SNAP_TURN");
    if (!turn || timed_frame < 0 || (timed_frame % turn && !is_last)) return;
    if (timed_frame == 0) turns_wait();
    turns_pass();
    turns_wait();
    if (is_last) turns_pass();
}

static void note_frame_time(long timed_frame, bool is_last) {
    static double start;
    if (timed_frame > 0 && start > 0) {
        double seconds = clock_real_seconds() - start;
        frame_times[(timed_frame - 1) % MOST_TIMES] = 1e6 * seconds;
        timed_seconds += seconds;
    }
    take_turns(timed_frame, is_last);
    start = clock_real_seconds();
}

/* Toolkits send images too: icons, cursors and glyphs. */
static bool is_mesa_code(void *address) {
    Dl_info object;
    return dladdr(address, &object) && strstr(object.dli_fname, "_mesa.so");
}

static void *driver_function(const char *name) {
    return dlsym(dlopen("libGL.so.1", RTLD_LAZY), name);
}

/* With SNAP_HURRY, the driver draws nothing until just before the wanted frame. Drawing is made to depend
 * on an empty query, since a layer in front of the driver neither changes nor restores that. */
static void hurry(void) {
    enum { SAMPLES_PASSED = 0x8914, QUERY_WAIT = 0x8E13, QUERY = 0x7fff, DRAWN_FRAMES = 3 };
    long frames_left = number_in("SNAP_FRAME") - frames_shown;
    if (!number_in("SNAP_HURRY") || frames_left < DRAWN_FRAMES) return;
    if (frames_shown > 1) ((void (*)(void))driver_function("glEndConditionalRender"))();
    if (frames_left == DRAWN_FRAMES) return;
    ((void (*)(unsigned, unsigned))driver_function("glBeginQuery"))(SAMPLES_PASSED, QUERY);
    ((void (*)(unsigned))driver_function("glEndQuery"))(SAMPLES_PASSED);
    ((void (*)(unsigned, unsigned))driver_function("glBeginConditionalRender"))(QUERY, QUERY_WAIT);
}

/* Returns whether the image that `sender` has just sent is the wanted frame. */
static bool count_frame(void *sender, unsigned long window) {
    if (!is_mesa_code(sender)) return false;
    clock_next_frame();
    frames_shown++;
    bool is_last = frames_shown == number_in("SNAP_FRAME");
    note_frame_time(frames_shown - number_in("SNAP_TIME_FROM"), is_last);
    hurry();
    keys_press_due(frames_shown, window);
    return is_last;
}

static _Noreturn void report_and_hold(unsigned long window) {
    long timed_frames = frames_shown - number_in("SNAP_TIME_FROM");
    long microseconds = 1e6 * timed_seconds / timed_frames;
    long count = timed_frames < MOST_TIMES ? timed_frames : MOST_TIMES;
    qsort(frame_times, count, sizeof *frame_times, compare_times);
    long slow = frame_times[(count - 1) * 99 / 100];
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    FILE *pipe = fopen(getenv("SNAP_PIPE"), "w");
    if (!pipe) {
        perror("snap: cannot report the frame");
        _exit(1);
    }
    /* Not %f: the program may have chosen a locale with a decimal comma. */
    fprintf(pipe, "%#lx %ld.%03ld %ld.%03ld %ld\n", window, microseconds / 1000,
            microseconds % 1000, slow / 1000, slow % 1000, usage.ru_maxrss / 1024);
    fclose(pipe);
    for (;;) pause();
}

static void after_xlib_image(void *sender, Display *display, Drawable window) {
    if (!count_frame(sender, window)) return;
    LOOK_UP(wait_for_server, "libX11.so.6", XSync);
    wait_for_server(display, False);
    report_and_hold(window);
}

int XPutImage(Display *display, Drawable window, GC gc, XImage *image, int from_x, int from_y,
              int to_x, int to_y, unsigned width, unsigned height) {
    LOOK_UP(put, "libX11.so.6", XPutImage);
    int status = put(display, window, gc, image, from_x, from_y, to_x, to_y, width, height);
    after_xlib_image(__builtin_return_address(0), display, window);
    return status;
}

Bool XShmPutImage(Display *display, Drawable window, GC gc, XImage *image, int from_x, int from_y,
                  int to_x, int to_y, unsigned width, unsigned height, Bool notify) {
    LOOK_UP(put, "libXext.so.6", XShmPutImage);
    Bool sent = put(display, window, gc, image, from_x, from_y, to_x, to_y, width, height, notify);
    after_xlib_image(__builtin_return_address(0), display, window);
    return sent;
}

xcb_void_cookie_t xcb_put_image(xcb_connection_t *server, uint8_t format, xcb_drawable_t window,
                                xcb_gcontext_t gc, uint16_t width, uint16_t height, int16_t to_x,
                                int16_t to_y, uint8_t left_pad, uint8_t depth, uint32_t size,
                                const uint8_t *data) {
    LOOK_UP(put, "libxcb.so.1", xcb_put_image);
    xcb_void_cookie_t request =
        put(server, format, window, gc, width, height, to_x, to_y, left_pad, depth, size, data);
    if (count_frame(__builtin_return_address(0), window)) {
        /* Any request with a reply shows that the server has dealt with the image. */
        LOOK_UP(ask, "libxcb.so.1", xcb_get_input_focus);
        LOOK_UP(await, "libxcb.so.1", xcb_get_input_focus_reply);
        free(await(server, ask(server), NULL));
        report_and_hold(window);
    }
    return request;
}
