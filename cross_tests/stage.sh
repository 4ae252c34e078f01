# The test programs, and the ways to start them.
# shellcheck shell=bash

apps=${work:?}/apps
declare -A mingw=([win32]=i686-w64-mingw32 [win64]=x86_64-w64-mingw32)

# Makes $apps/PLATFORM with a game, and a host that loads the same game as a renderer.
build_apps() {
    local source=${project:?}/cross_tests/apps out=$apps/$1 compile libraries
    mkdir -p "$out"
    if [[ $1 == win* ]]; then
        compile=("${mingw[$1]}-gcc" -Wall -Wextra -Werror)
        libraries=("$source"/{scene,core,wgl}.c -lopengl32 -lgdi32)
        "${compile[@]}" -o "$out/game.exe" "${libraries[@]}"
        "${compile[@]}" -shared -o "$out/renderer.dll" "${libraries[@]}"
        "${compile[@]}" -o "$out/host.exe" "$source/host.c"
        return
    fi
    compile=(cc -Wall -Wextra -Werror)
    [[ $1 == linux64 ]] || compile+=(-m32 -mpreferred-stack-boundary=2 -L"${i386_libraries:?}"
        "-Wl,--allow-shlib-undefined")
    libraries=("$source"/{scene,glx}.c -l:libGL.so.1 -l:libX11.so.6 -lm)
    "${compile[@]}" -o "$out/game" "${libraries[@]}"
    "${compile[@]}" -shared -fPIC -o "$out/renderer.so" "${libraries[@]}"
    "${compile[@]}" -o "$out/host" "$source/host.c" -ldl
}

# Sets this shell up for programs of a platform, with `wine` on PATH for a Windows one.
use_platform() {
    platform=$1
    [[ $platform != *32 ]] || use_i386
    [[ $platform == win* ]] || return 0
    export WINEPREFIX=$work/wine-$platform WINEARCH=$platform WINEDEBUG=-all
    # The checks compare the screen, where the label would show.
    export INKGL_START_LABEL=0
    export WINEDLLOVERRIDES='mscoree=;mshtml=;winemenubuilder.exe='
    export WINELOADER=/usr/lib/wine/wine64 WINESERVER=/usr/lib/wine/wineserver64
    if [[ $platform == win32 ]]; then
        WINELOADER=${i386_root:?}/usr/lib/wine/wine WINESERVER=$i386_root/usr/lib/wine/wineserver32
    fi
    PATH=$WINEPREFIX-bin:$PATH
}

# The server stays up between checks, which saves seconds on each.
start_wine() (
    use_platform "$1"
    mkdir "$WINEPREFIX" "$WINEPREFIX-bin"
    printf '#!/bin/sh\nexec "%s" "$@"\n' "$WINELOADER" >"$WINEPREFIX-bin/wine"
    chmod +x "$WINEPREFIX-bin/wine"
    "$WINESERVER" --persistent
    limited wine wineboot --init &>"$WINEPREFIX.log" || die "Wine did not start: $(<"$WINEPREFIX.log")"
    # There is no window manager, and Wine would wait 2 s for one whenever a window closes.
    limited wine reg add 'HKCU\Software\Wine\X11 Driver' /v Managed /d N /f >/dev/null
)

stop_wine() (
    use_platform "$1"
    [[ ! -d $WINEPREFIX ]] || { "$WINESERVER" --kill && "$WINESERVER" --wait; } || true
)

# Fills the current folder with a platform's programs.
enter_game() {
    use_platform "$1"
    cp "$apps/$1"/* .
}

# play NAME [VARIANT [PROGRAM]]: leaves NAME.ppm, the program's facts in NAME.txt, and its standard
# error in NAME.err. The words of $launcher go in front.
launcher=()
play() {
    local program=("./${3:-game}")
    [[ $platform != win* ]] || program=(wine "${3:-game}.exe")
    limited "${launcher[@]}" "${program[@]}" "${2:-plain}" "$1.ppm" >"$1.txt" 2>"$1.err" ||
        die "$1: the program ended with status $?: $(<"$1.err")"
}

# hold_game [VARIANT]: keeps the game running until `let_go`, or the end of the check.
hold_game() {
    play held "${1:-held}" &
    game=$!
    trap 'touch stop; wait' EXIT
    wait_for test -e holding
}

let_go() {
    touch stop
    wait "$game"
}

# From here on, `play` goes through the shim in the way that is usual for the platform.
add_shim() {
    if [[ $platform == win* ]]; then
        inkgl install .
        WINEDLLOVERRIDES+=';opengl32=n,b'
    else
        launcher=(inkgl run --)
    fi
}

# The pictures of the 64-bit Linux shim, which the other tests hold to account.
draw_references() (
    mkdir "$work/reference"
    cd "$work/reference" || exit
    enter_game linux64
    play bare
    add_shim
    play cartoon
    INKGL_STYLE=gooch play gooch
    inked cartoon.ppm bare.ppm
)

# looks_like STYLE PICTURE
looks_like() { alike "$2" "$work/reference/$1.ppm"; }
