# Links the Linux shims so that they load on an old glibc. Source common.sh first.
#
# A linker asks for the newest version of each symbol, although glibc keeps the older ones. So we give
# it empty libraries that have only the versions which the oldest supported glibc had.
# shellcheck shell=bash

# That of Debian 10, RHEL 8 and Steam's soldier runtime.
oldest_glibc=2.28

# newest_glibc FILE...: prints the newest version of glibc that the files need.
newest_glibc() {
    objdump -p "$@" | sed -n 's/.* GLIBC_\([0-9.]*\)$/\1/p' | sort --version-sort | tail -1
}

# check_glibc FILE...
check_glibc() {
    local file needed
    for file; do
        needed=$(newest_glibc "$file")
        printf '%s\n' "${needed:?}" $oldest_glibc | sort --check=quiet --version-sort ||
            die "$file needs glibc $needed, which is newer than $oldest_glibc"
    done
}

# old_symbols LIBRARY...: prints the old library, version, type and name of each symbol that was there.
old_symbols() {
    local library
    for library; do
        readelf --dyn-syms --wide "$library" | awk -v home="${library##*/}" '
            $7 != "UND" && $4 ~ /FUNC|OBJECT/ && split($8, part, /@+GLIBC_/) == 2 {
                print part[1], part[2], $4, home, $8 ~ /@@/
            }'
    done | sort -k1,1 -k2,2V | awk -v oldest="${oldest_glibc#2.}" '
        { split($2, number, "."); minor = number[2] + 0 }
        $2 ~ /^2/ && minor <= oldest { home[$1] = $4; kept[$1] = $2 " " $3 }
        # A symbol with no default version is not for new programs, but old_glibc.c needs these.
        $5 || $1 ~ /^__[lf]?xstat/ { is_offered[$1] = 1 }
        # What moved into libc got a new version there, in 2.32 or 2.34.
        $4 == "libc.so.6" && (minor == 32 || minor == 34) { has_moved[$1] = 1 }
        END {
            for (name in kept) {
                if (!is_offered[name]) continue
                if (has_moved[name] && name ~ /^dl/) home[name] = "libdl.so.2"
                else if (has_moved[name] && name ~ /^(pthread|sem)_/) home[name] = "libpthread.so.0"
                else if (has_moved[name]) continue
                print home[name], kept[name], name
            }
        }' | sort
}

# make_old_glibc FOLDER COMPILER_FLAG
make_old_glibc() (
    local cc=(cc "$2") names=(libc.so.6 libm.so.6 libdl.so.2 libpthread.so.0) name installed=()
    mkdir -p "$1"
    cd "$1" || exit
    for name in "${names[@]}"; do installed+=("$("${cc[@]}" -print-file-name="$name")"); done
    old_symbols "${installed[@]}" >symbols
    for name in "${names[@]}"; do
        awk -v name="$name" '$1 == name {
            type = $3 == "OBJECT" ? "object" : "function"
            printf ".globl %s\n.type %s, @%s\n%s: .byte 0\n", $4, $4, type, $4 >"stub.s"
            members[$2] = members[$2] $4 "; "
        } END { for (it in members) print "GLIBC_" it " { " members[it] "};" }' symbols >versions
        "${cc[@]}" -shared -nostdlib -Wa,--noexecstack stub.s -o "$name" \
            -Wl,--version-script=versions,-soname="$name"
        echo "INPUT(\"$PWD/$name\")" >"${name%.*}"
    done
    "${cc[@]}" -c -O2 -Wall -Wextra -fPIC -fvisibility=hidden "${project:?}/scripts/lib/old_glibc.c"
    ar rcs libold_glibc.a old_glibc.o
    # The real linker script goes on to name the loader, and the parts that are always linked in.
    sed "s|[^ ]*/libc\.so\.6|\"$PWD/libc.so.6\" \"$PWD/libold_glibc.a\"|" \
        "$("${cc[@]}" -print-file-name=libc.so)" >libc.so
)

# use_old_glibc FOLDER: has this shell's builds of the shim link with libraries that are made there.
use_old_glibc() {
    make_old_glibc "$1/x86_64" -m64
    make_old_glibc "$1/x86" -m32
    export INKGL_OLD_GLIBC=$1
}
