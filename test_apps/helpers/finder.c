/* Makes look-ups whose answer depends on which library asks. Its run path is $ORIGIN/private. */

#include <dlfcn.h>

void *finder_open(const char *name) { return dlopen(name, RTLD_NOW); }

void *finder_next(const char *name) { return dlsym(RTLD_NEXT, name); }

void *finder_default(const char *name) { return dlsym(RTLD_DEFAULT, name); }
