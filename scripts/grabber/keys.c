/* Presses keys between two chosen frames, which no script could time from outside.
 *
 * SNAP_KEYS is a list such as "5:Return 20:+Up 30:100,50". Each item is a frame and then xdotool's
 * name for a key, that name after + to hold the key down, or a place in the window to click. */
#include <X11/Xlib.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "grabber.h"

/* SDL 1.2 draws in a child of the window that takes the keys. */
static Window top_level(Window window) {
    LOOK_UP(open_display, "libX11.so.6", XOpenDisplay);
    LOOK_UP(query_tree, "libX11.so.6", XQueryTree);
    LOOK_UP(release, "libX11.so.6", XFree);
    static Display *display;
    if (!display) display = open_display(NULL);
    Window root, parent, *children;
    unsigned count;
    while (display && query_tree(display, window, &root, &parent, &children, &count)) {
        release(children);
        if (parent == root) break;
        window = parent;
    }
    return window;
}

static void press(const char *key, unsigned long window) {
    char action[96], command[192];
    int x, y;
    if (sscanf(key, "%d,%d", &x, &y) == 2)
        snprintf(action, sizeof action, "mousemove --window %lu %d %d click 1", window, x, y);
    else
        snprintf(action, sizeof action, *key == '+' ? "keydown %s" : "key %s", key + (*key == '+'));
    /* There is no window manager to give the window the focus. */
    snprintf(command, sizeof command, "env -u LD_PRELOAD xdotool windowfocus %lu %s", window,
             action);
    if (system(command) == 0) return;
    fprintf(stderr, "snap: xdotool could not press %s\n", key);
    _exit(1);
}

void keys_press_due(long frame, unsigned long window) {
    const char *rest = getenv("SNAP_KEYS");
    long due;
    char key[32];
    for (int length; rest && sscanf(rest, "%ld:%31[A-Za-z0-9_+,]%n", &due, key, &length) == 2;
         rest += length)
        if (due == frame) press(key, top_level(window));
}
