// The functions that the shim links and an old glibc lacks, in terms of those that it has.

#define _GNU_SOURCE
#include <dlfcn.h>
#include <link.h>
#include <sys/stat.h>

#if __GLIBC_PREREQ(2, 33)
// The version of struct stat64's layout.
#ifdef __x86_64__
enum { LAYOUT = 1 };
#else
enum { LAYOUT = 3 };
#endif

int __xstat64(int, const char *, struct stat64 *);
int __lxstat64(int, const char *, struct stat64 *);
int __fxstat64(int, int, struct stat64 *);
int __fxstatat64(int, int, const char *, struct stat64 *, int);

int stat64(const char *path, struct stat64 *found) { return __xstat64(LAYOUT, path, found); }
int lstat64(const char *path, struct stat64 *found) { return __lxstat64(LAYOUT, path, found); }
int fstat64(int file, struct stat64 *found) { return __fxstat64(LAYOUT, file, found); }

int fstatat64(int folder, const char *path, struct stat64 *found, int flags) {
    return __fxstatat64(LAYOUT, folder, path, found, flags);
}
#endif

// The 32-bit shim has its own copy of GCC's unwinder, which finds its tables with _dl_find_object.
#if __GLIBC_PREREQ(2, 35) && defined __i386__
struct search {
    ElfW(Addr) address;
    struct dl_find_object *found;
};

static void *offset_table(const ElfW(Dyn) *entry) {
    while (entry->d_tag != DT_NULL && entry->d_tag != DT_PLTGOT) entry++;
    return (void *)entry->d_un.d_ptr;
}

static int search_object(struct dl_phdr_info *object, size_t size, void *data) {
    (void)size;
    struct search *search = data;
    struct dl_find_object found = {0};
    int holds_address = 0;
    for (int at = 0; at < object->dlpi_phnum; at++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[at];
        ElfW(Addr) start = object->dlpi_addr + segment->p_vaddr;
        if (segment->p_type == PT_LOAD) holds_address |= search->address - start < segment->p_memsz;
        if (segment->p_type == PT_GNU_EH_FRAME) found.dlfo_eh_frame = (void *)start;
        if (segment->p_type == PT_DYNAMIC) found.dlfo_eh_dbase = offset_table((void *)start);
    }
    if (holds_address) *search->found = found;
    return holds_address;
}

// Fills in only the fields that the unwinder reads.
int _dl_find_object(void *address, struct dl_find_object *found) {
    struct search search = {(ElfW(Addr))address, found};
    return dl_iterate_phdr(search_object, &search) ? 0 : -1;
}
#endif
