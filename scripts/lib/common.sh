# Sourced by every script.
# shellcheck shell=bash
set -euo pipefail

project=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

say() { echo "${0##*/}: $*" >&2; }

die() {
    say "$@"
    exit 1
}

# Prints the comment that opens the script, and exits with the given status.
usage() {
    local text
    text=$(awk 'NR > 1 { if (!/^#/) exit; print substr($0, 3) }' "$0")
    if (($1)); then echo "$text" >&2; else echo "$text"; fi
    exit "$1"
}

is_count() { [[ $1 =~ ^[1-9][0-9]{0,8}$ ]]; }

# build_profile PROFILE: builds the command and the shim, and sets $inkgl to the command.
build_profile() {
    local target=${CARGO_TARGET_DIR:-$project/target}
    INKGL_CARRY=0 cargo build --profile "$1" --locked --manifest-path "$project/Cargo.toml" \
        --target-dir "$target" -p inkgl -p inkgl-shim
    # shellcheck disable=SC2034 # The caller reads it.
    inkgl=$target/$1/inkgl
}

# Builds the optimised command and shim, which are the ones that users get.
build_release() { build_profile release; }

# Keeps the caller's own settings out of a check.
forget_inkgl_settings() { unset INKGL_STYLE INKGL_SET INKGL_LEGACY INKGL_LOG; }

# build_grabber OUT.so
build_grabber() { cc -O2 -Wall -Wextra -shared -fPIC -o "$1" "$project"/scripts/grabber/*.c -ldl; }

# Runs scripts/snap, and shows the program's chatter only if it fails.
snap_quietly() {
    local chatter
    { chatter=$("$project/scripts/snap" "$@" 2>&1 >&3); } 3>&1 || die "$chatter"
}

case ${1-} in -h | --help) usage 0 ;; esac
