/* The library that scripts/snap preloads. It knows nothing of OpenGL or of inkgl, so it is a
 * neutral witness of what reached the screen. */
#pragma once

#pragma GCC visibility push(hidden)

/* Moves the program's clock on by one frame. */
void clock_next_frame(void);

/* Seconds on the machine's own monotonic clock. */
double clock_real_seconds(void);

#pragma GCC visibility pop
