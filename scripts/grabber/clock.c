/* Gives the program the same time, process id and random seed on every run.
 *
 * Only calls from the executable and its toolkit get them. The driver and Xlib wait on real
 * deadlines, and the shells on the way to the program signal themselves by their real id. */
#define _GNU_SOURCE
#include <link.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#include "grabber.h"

#define SECOND INT64_C(1000000000)
#define FRAME_TIME (SECOND / 30)
#define START_TIME (1500000000 * SECOND)
#define FIXED_PID 1000
#define FIXED_SEED 7
/* After this many looks at a standing clock, the program is taken to be waiting for it. */
#define PATIENCE 10000
#define MOST_SEGMENTS 16

static struct {
    uintptr_t start, size;
} program_code[MOST_SEGMENTS];
static int segment_count;
static bool is_x_client;

static _Atomic int64_t now = START_TIME;
static atomic_bool has_drawn;
static _Thread_local int looks_this_frame;

static int note_object(struct dl_phdr_info *object, size_t size, void *data) {
    (void)size, (void)data;
    const char *name = object->dlpi_name;
    if (strstr(name, "/libX11.so")) is_x_client = true;
    bool is_toolkit =
        strstr(name, "/libSDL") || strstr(name, "/libglut") || strstr(name, "/libsfml");
    if (*name && !is_toolkit) return 0;
    for (int i = 0; i < object->dlpi_phnum && segment_count < MOST_SEGMENTS; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        if (segment->p_type != PT_LOAD || !(segment->p_flags & PF_X)) continue;
        program_code[segment_count].start = object->dlpi_addr + segment->p_vaddr;
        program_code[segment_count++].size = segment->p_memsz;
    }
    return 0;
}

__attribute__((constructor)) static void find_program_code(void) {
    dl_iterate_phdr(note_object, NULL);
}

static bool is_program_code(void *address) {
    for (int i = 0; is_x_client && i < segment_count; i++)
        if ((uintptr_t)address - program_code[i].start < program_code[i].size) return true;
    return false;
}

#define CALLED_BY_PROGRAM is_program_code(__builtin_return_address(0))

/* Other threads run at their own pace, so they must not move the clock. */
static bool on_main_thread(void) {
    return syscall(SYS_gettid) == syscall(SYS_getpid);
}

static struct timespec read_clock(bool fixed, clockid_t clock) {
    struct timespec real = {0};
    if (!fixed) {
        syscall(SYS_clock_gettime, clock, &real);
        return real;
    }
    if (++looks_this_frame > PATIENCE && on_main_thread()) now += SECOND / 1000;
    int64_t time = now;
    return (struct timespec){.tv_sec = time / SECOND, .tv_nsec = time % SECOND};
}

void clock_next_frame(void) {
    now += FRAME_TIME;
    has_drawn = true;
    looks_this_frame = 0;
}

double clock_real_seconds(void) {
    struct timespec time = read_clock(false, CLOCK_MONOTONIC);
    return time.tv_sec + (double)time.tv_nsec / SECOND;
}

int clock_gettime(clockid_t clock, struct timespec *result) {
    if (!CALLED_BY_PROGRAM) return syscall(SYS_clock_gettime, clock, result);
    *result = read_clock(true, clock);
    return 0;
}

int gettimeofday(struct timeval *restrict result, void *restrict zone) {
    struct timespec time = read_clock(CALLED_BY_PROGRAM, CLOCK_REALTIME);
    TIMESPEC_TO_TIMEVAL(result, &time);
    if (zone) memset(zone, 0, sizeof(struct timezone));
    return 0;
}

time_t time(time_t *result) {
    time_t seconds = read_clock(CALLED_BY_PROGRAM, CLOCK_REALTIME).tv_sec;
    return result ? *result = seconds : seconds;
}

/* Games nap in every frame when their window lacks the focus, which would spoil timings. Naps
 * before the first frame are real: they wait for the X server. */
int nanosleep(const struct timespec *length, struct timespec *remaining) {
    bool fixed = CALLED_BY_PROGRAM && on_main_thread();
    if (fixed) now += length->tv_sec * SECOND + length->tv_nsec;
    return fixed && has_drawn ? 0 : syscall(SYS_nanosleep, length, remaining);
}

pid_t getpid(void) {
    return CALLED_BY_PROGRAM ? FIXED_PID : syscall(SYS_getpid);
}

void srand(unsigned seed) {
    srandom(CALLED_BY_PROGRAM ? FIXED_SEED : seed);
}
