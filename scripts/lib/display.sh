# A private X server, with Mesa's software renderer. Source common.sh first.
# shellcheck shell=bash

# start_display FOLDER: sets $server, which the caller must kill, and points programs at it.
start_display() {
    local number
    mkfifo "$1/display"
    # Without -noreset, the server drops a client that connects just as the previous one leaves.
    Xvfb -nolisten tcp -noreset -screen 0 2560x1600x24 -displayfd 3 3>"$1/display" &>"$1/log" &
    # shellcheck disable=SC2034 # The caller reads it.
    server=$!
    read -r number <"$1/display" || die "Xvfb did not start: $(<"$1/log")"
    unset WAYLAND_DISPLAY EGL_PLATFORM
    export DISPLAY=:$number LIBGL_ALWAYS_SOFTWARE=1 __GLX_VENDOR_LIBRARY_NAME=mesa
}
