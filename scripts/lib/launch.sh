# Shared by the launchers in scripts/programs. Source common.sh first.
# shellcheck shell=bash

[[ ${SIZE:-640x480} =~ ^([1-9][0-9]*)x([1-9][0-9]*)$ ]] || die "SIZE must look like 640x480"
# shellcheck disable=SC2034 # The launchers read them.
width=${BASH_REMATCH[1]} height=${BASH_REMATCH[2]}

# Debian keeps games in a folder that is often not on PATH.
PATH=$PATH:/usr/games

declare -A home_files=()

# home_file PATH: `launch` will put standard input at PATH in the program's home.
home_file() { home_files[$1]=$(cat); }

# Whether a program can be cut off from the network and still reach the display.
can_unplug() {
    local display=${DISPLAY-}
    [[ $display =~ ^:([0-9]+) && -S /tmp/.X11-unix/X${BASH_REMATCH[1]} ]] &&
        unshare --map-current-user --net true 2>/dev/null
}

# Runs a program in a fresh home, so that saved settings neither reach it nor are overwritten.
launch() {
    command -v "$1" >/dev/null || die "$1 is not installed; scripts/test or scripts/corpus installs it"
    home=$(mktemp -d)
    trap 'kill "${program-}" 2>/dev/null && wait; rm -rf "$home"' EXIT
    local path
    for path in "${!home_files[@]}"; do
        mkdir -p "$(dirname "$home/$path")"
        echo "${home_files[$path]}" >"$home/$path"
    done
    # A second line of defence: launchers also turn networking off in the program's own settings.
    ! can_unplug || set -- unshare --map-current-user --net "$@"
    env -u XDG_CONFIG_HOME -u XDG_DATA_HOME -u XDG_CACHE_HOME HOME="$home" "$@" &
    program=$!
    local status=0
    wait "$program" || status=$?
    program=
    exit "$status"
}
