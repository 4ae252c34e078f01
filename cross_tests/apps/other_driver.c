/* A driver for INKGL_DRIVER that hands every call to the system's, but is stricter than Wine: an
 * extension function belongs to one context, and a context with objects cannot start sharing.
 * exports.h has a FORWARD line for each other export, and exports.def gives them their names. */

#include <windows.h>

#include <stdio.h>
#include <string.h>

enum { MOST_CONTEXTS = 2, MOST_NAMES = 64 };

static void *from_system(const char *name) {
    char path[MAX_PATH];
    GetSystemDirectoryA(path, MAX_PATH);
    return (void *)GetProcAddress(LoadLibraryA(strcat(path, "\\opengl32.dll")), name);
}

#ifdef _WIN64
#define JUMP(name) ".globl jump_" #name "\njump_" #name ": jmp *to_" #name "(%rip)"
#else
#define JUMP(name) ".globl _jump_" #name "\n_jump_" #name ": jmp *_to_" #name
#endif
#define FORWARD(name) __asm__(JUMP(name));
#include "exports.h"
#undef FORWARD
#define FORWARD(name) void *to_##name;
#include "exports.h"
#undef FORWARD

BOOL WINAPI DllMain(HINSTANCE self, DWORD reason, void *unused) {
    (void)self, (void)unused;
    if (reason != DLL_PROCESS_ATTACH) return TRUE;
#define FORWARD(name) to_##name = from_system(#name);
#include "exports.h"
    return TRUE;
}

static void *extension(const char *name) {
    return ((void *(WINAPI *)(const char *))from_system("wglGetProcAddress"))(name);
}

static HGLRC current(void) { return ((HGLRC(WINAPI *)(void))to_wglGetCurrentContext)(); }

static HGLRC contexts[MOST_CONTEXTS];
static BOOL has_objects[MOST_CONTEXTS];

static int number_of(HGLRC context) {
    if (!contexts[0]) contexts[0] = context;
    return context != contexts[0];
}

static void activate_texture(int number, unsigned unit) {
    if (number != number_of(current())) {
        fputs("another context's glActiveTextureARB was called\n", stderr);
        ExitProcess(3);
    }
    ((void(WINAPI *)(unsigned))extension("glActiveTextureARB"))(unit);
}

static void WINAPI activate_in_first(unsigned unit) { activate_texture(0, unit); }
static void WINAPI activate_in_second(unsigned unit) { activate_texture(1, unit); }

void *WINAPI own_wglGetProcAddress(const char *name) {
    if (strcmp(name, "glActiveTextureARB") != 0) return extension(name);
    return number_of(current()) ? activate_in_second : activate_in_first;
}

static void note_objects(void) {
    if (!current()) return;
    unsigned char(WINAPI * is_program)(unsigned) = extension("glIsProgram");
    unsigned char(WINAPI * is_texture)(unsigned) = to_glIsTexture;
    BOOL *found = &has_objects[number_of(current())];
    *found = FALSE;
    for (unsigned name = 1; name < MOST_NAMES; name++) *found |= is_program(name) || is_texture(name);
}

BOOL WINAPI own_wglMakeCurrent(HDC device, HGLRC context) {
    note_objects();
    return ((BOOL(WINAPI *)(HDC, HGLRC))from_system("wglMakeCurrent"))(device, context);
}

/* Wine refuses every context that has been current, so this only gives the answer. */
BOOL WINAPI own_wglShareLists(HGLRC source, HGLRC target) {
    (void)source;
    note_objects();
    return !has_objects[number_of(target)];
}
