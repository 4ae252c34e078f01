# Shared by the launchers in scripts/programs. Source common.sh first.
# shellcheck shell=bash

[[ ${SIZE:-640x480} =~ ^([1-9][0-9]*)x([1-9][0-9]*)$ ]] || die "SIZE must look like 640x480"
# shellcheck disable=SC2034 # The launchers read them.
width=${BASH_REMATCH[1]} height=${BASH_REMATCH[2]}

# Debian keeps games in a folder that is often not on PATH.
PATH=$PATH:/usr/games

# Runs a program in an empty home, so that saved settings neither reach it nor are overwritten.
launch() {
    command -v "$1" >/dev/null || die "$1 is not installed; scripts/test installs what it uses"
    home=$(mktemp -d)
    trap 'kill "${program-}" 2>/dev/null && wait; rm -rf "$home"' EXIT
    env -u XDG_CONFIG_HOME -u XDG_DATA_HOME -u XDG_CACHE_HOME HOME="$home" "$@" &
    program=$!
    local status=0
    wait "$program" || status=$?
    program=
    exit "$status"
}
