/* The scene in a Windows window. A variant reaches the same picture past one hazard of WGL. */

#include <windows.h>

#include <GL/gl.h>
#include <GL/glext.h>
#include <GL/wglext.h>
#include <stdio.h>
#include <string.h>

#include "scene.h"

static HWND window;
static HDC device;

void *gl_function(const char *name) {
    void *function = (void *)wglGetProcAddress(name);
    require(function != NULL, name);
    return function;
}

/* Leaves a file for each letter that arrives. */
static LRESULT CALLBACK handle(HWND target, UINT message, WPARAM key, LPARAM details) {
    if ((message == WM_KEYDOWN || message == WM_SYSKEYDOWN) && key >= 'A' && key <= 'Z') {
        fclose(fopen((char[]){'g', 'o', 't', '-', key, 0}, "w"));
    }
    return DefWindowProcA(target, message, key, details);
}

static void open_window(void) {
    WNDCLASSA class = {.style = CS_OWNDC, .lpfnWndProc = handle, .lpszClassName = "scene"};
    RegisterClassA(&class);
    window = CreateWindowA("scene", "scene", WS_POPUP | WS_VISIBLE, 0, 0, SIDE, SIDE, 0, 0, 0, 0);
    SetForegroundWindow(window);
    device = GetDC(window);
    PIXELFORMATDESCRIPTOR format = {
        .nSize = sizeof format, .nVersion = 1, .cColorBits = 24, .cDepthBits = 24,
        .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER};
    int number = ChoosePixelFormat(device, &format);
    require(SetPixelFormat(device, number, &format), "SetPixelFormat");
    require(DescribePixelFormat(device, GetPixelFormat(device), sizeof format, &format), "DescribePixelFormat");
    printf("format: %d, with %d bits of depth\n", number, format.cDepthBits);
}

static HGLRC new_current_context(void) {
    HGLRC context = wglCreateContext(device);
    require(wglMakeCurrent(device, context), "wglMakeCurrent");
    return context;
}

static unsigned plain(void) {
    new_current_context();
    /* Programs take a missing export or function as a sign to look elsewhere. */
    HMODULE library = GetModuleHandleA("opengl32.dll");
    printf("exports glActiveTexture: %d\n", GetProcAddress(library, "glActiveTexture") != NULL);
    printf("looks up glBegin: %d\n", wglGetProcAddress("glBegin") != NULL);
    printf("looks up glMadeUp: %d\n", wglGetProcAddress("glMadeUp") != NULL);
    return build_shapes();
}

static unsigned shared_lists(void) {
    HGLRC drawer = wglCreateContext(device), builder = new_current_context();
    unsigned shapes = build_shapes();
    require(wglShareLists(builder, drawer), "wglShareLists");
    require(wglMakeCurrent(device, drawer), "wglMakeCurrent");
    return shapes;
}

/* The first context draws with no objects of its own, and is then told to share. Each context looks
 * a function up, and the first one's is called last. */
static unsigned late_sharing(void) {
    HGLRC first = new_current_context();
    PFNGLACTIVETEXTUREARBPROC activate = gl_function("glActiveTextureARB");
    glEnable(GL_DEPTH_TEST);
    glRotatef(30, 1, 1, 0);
    glRectf(0, 0, 0.5, 0.5);
    SwapBuffers(device);
    HGLRC second = new_current_context();
    gl_function("glActiveTextureARB");
    require(wglShareLists(second, first), "wglShareLists");
    require(wglGetCurrentContext() == second, "keeping the current context");
    require(wglMakeCurrent(device, first), "wglMakeCurrent");
    activate(GL_TEXTURE0);
    glFinish();
    return build_shapes();
}

/* The functions come from a context that is deleted while current, and are called with none. */
static unsigned attributes(void) {
    HGLRC dummy = new_current_context();
    PFNWGLCREATECONTEXTATTRIBSARBPROC create = gl_function("wglCreateContextAttribsARB");
    PFNWGLMAKECONTEXTCURRENTARBPROC make_current = gl_function("wglMakeContextCurrentARB");
    glColor3f(1, 0, 0);
    require(wglDeleteContext(dummy), "wglDeleteContext");
    glClear(GL_COLOR_BUFFER_BIT);

    require(!create(device, (HGLRC)-1, NULL), "refusing to share with nothing");
    printf("last error: %lx\n", GetLastError());
    HGLRC builder = create(device, NULL, (int[]){WGL_CONTEXT_MAJOR_VERSION_ARB, 1, 0});
    require(make_current(device, device, builder), "wglMakeContextCurrentARB");
    unsigned shapes = build_shapes();
    require(make_current(device, device, create(device, builder, NULL)), "sharing at creation");
    require(!wglMakeCurrent(device, (HGLRC)-1), "refusing a bad context");
    printf("last error: %lx\n", GetLastError());
    return shapes;
}

static unsigned core(void) {
    new_current_context();
    PFNWGLCREATECONTEXTATTRIBSARBPROC create = gl_function("wglCreateContextAttribsARB");
    int wanted[] = {WGL_CONTEXT_MAJOR_VERSION_ARB, 3, WGL_CONTEXT_MINOR_VERSION_ARB, 2, 0};
    require(wglMakeCurrent(device, create(device, NULL, wanted)), "making a core context current");
    build_core_scene();
    return 0;
}

/* Glyphs take the place of lists that the shim knows. A letter is drawn both ways. */
static void draw_letters(void) {
    GLuint first = build_shapes(), second = build_shapes();
    GLYPHMETRICSFLOAT metrics;
    HFONT font = CreateFontA(-40, 0, 0, 0, FW_BOLD, 0, 0, 0, 0, OUT_TT_ONLY_PRECIS, 0, 0, 0, "DejaVu Sans");
    SelectObject(device, font);
    require(wglUseFontBitmapsA(device, 'B', 1, first), "wglUseFontBitmapsA");
    require(wglUseFontOutlinesW(device, 'W', 1, second, 0, 0.1, WGL_FONT_POLYGONS, &metrics), "wglUseFontOutlinesW");
    glDisable(GL_LIGHTING);
    glDisable(GL_DEPTH_TEST);
    glColor3f(1, 0, 1);
    glLoadIdentity();
    glTranslatef(0, 1.9, -8);
    glRasterPos2f(-2, 0);
    glCallList(first);
    glCallList(second);
}

static void handle_messages(void) {
    MSG message;
    while (PeekMessageA(&message, NULL, 0, 0, PM_REMOVE)) DispatchMessageA(&message);
}

static void save_screen(const char *picture) {
    BITMAPINFO format = {.bmiHeader = {.biSize = sizeof format.bmiHeader, .biWidth = SIDE,
                                       .biHeight = -SIDE, .biPlanes = 1, .biBitCount = 32}};
    void *pixels;
    HDC screen = GetDC(NULL), memory = CreateCompatibleDC(screen);
    SelectObject(memory, CreateDIBSection(screen, &format, DIB_RGB_COLORS, &pixels, NULL, 0));
    require(BitBlt(memory, 0, 0, SIDE, SIDE, screen, 0, 0, SRCCOPY), "BitBlt");
    save_picture(picture, pixels);
}

static int is(const char *variant, const char *name) { return strcmp(variant, name) == 0; }

int run(const char *variant, const char *picture) {
    open_window();
    int is_core = is(variant, "core") || is(variant, "held_core");
    unsigned shapes = is_core ? core()
                      : is(variant, "shared_lists") ? shared_lists()
                      : is(variant, "late_sharing") ? late_sharing()
                      : is(variant, "attributes") ? attributes()
                                                  : plain();
    for (int frame = 1; frame <= FRAMES; frame = next_frame(variant, frame)) {
        handle_messages();
        is_core ? draw_core_scene() : draw_scene(shapes, frame);
        if (is(variant, "fonts") && frame == FRAMES) draw_letters();
        int swapped = is(variant, "layers") ? wglSwapLayerBuffers(device, WGL_SWAP_MAIN_PLANE)
                                            : SwapBuffers(device);
        require(swapped, "swapping");
    }
    save_screen(picture);
    print_round_trips();
    /* Many games leave with their context current. */
    if (!is(variant, "plain")) require(wglDeleteContext(wglGetCurrentContext()), "wglDeleteContext");
    DestroyWindow(window);
    UnregisterClassA("scene", NULL);
    return 0;
}

/* As renderer.dll, it may be asked to draw while Windows holds the loader lock. */
BOOL WINAPI DllMain(HINSTANCE self, DWORD reason, void *unused) {
    (void)self, (void)unused;
    if (reason == DLL_PROCESS_ATTACH && strstr(GetCommandLineA(), "loader_lock")) {
        run("loader_lock", "locked.ppm");
    }
    return TRUE;
}
