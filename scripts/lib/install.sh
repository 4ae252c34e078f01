# Installs what a fresh Debian or Ubuntu machine lacks. Source common.sh first.
# shellcheck shell=bash

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        die "there is no sudo; run this as root, then try again: $*"
    fi
}

# need_packages NAME[=VERSION]...: the version counts only if the package is missing.
need_packages() {
    if ! command -v apt-get >/dev/null; then
        say "there is no apt here, so going on as if the equivalents of these were installed: $*"
        return
    fi
    local package missing=()
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status} ' "${package%%=*}" 2>/dev/null) =~ (^| )installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    say "installing ${missing[*]}"
    # One dead third-party source must not stop an install that does not need it.
    as_root apt-get update -q || say "apt-get update failed; trying the lists already here"
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -q -y --no-install-recommends "${missing[@]}"
}

# Prints the first of a package's names that apt knows, or else the last.
first_known_package() {
    local name
    for name; do
        [[ $(apt-cache show "$name" 2>/dev/null) ]] && break
    done
    echo "$name"
}

has_rust() {
    local version
    version=$(cargo --version 2>/dev/null) || return 1
    version=${version#cargo }
    printf '%s\n' "$1" "${version%%[ -]*}" | sort --check=quiet --version-sort
}

# Leaves a recent enough cargo on PATH, without changing the user's default toolchain or profile.
need_rust() {
    local oldest
    oldest=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' "${project:?}/Cargo.toml")
    need_packages gcc libc6-dev
    has_rust "$oldest" && return
    PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
    has_rust "$oldest" && return
    say "installing Rust with rustup, since there is no cargo $oldest or newer"
    if command -v rustup >/dev/null; then
        rustup toolchain install stable --profile minimal --no-self-update
    else
        need_packages ca-certificates curl
        curl --proto '=https' --fail --silent --show-error https://sh.rustup.rs |
            sh -s -- -y --profile minimal --no-modify-path
    fi
    export RUSTUP_TOOLCHAIN=stable
    hash -r
    has_rust "$oldest" || die "could not install Rust $oldest or newer"
}

need_mesa() { need_packages libgl1 libegl1 libegl-mesa0 libglx-mesa0 libgl1-mesa-dri; }

need_snap() {
    need_mesa
    need_packages gcc libc6-dev libx11-dev libxcb1-dev xvfb imagemagick
}

# All that it takes to build and run the tests of `cargo test`.
need_test_tools() {
    need_snap
    need_packages binutils libgl-dev libegl-dev libglu1-mesa-dev xauth x11-utils \
        mesa-utils xscreensaver-gl{,-extra} quakespasm openarena xdotool glmark2-data \
        ffmpeg groff-base assimp-utils librsvg2-bin poppler-utils python3-venv glslang-tools time apitrace \
        weston libxkbcommon-x11-0 libxcursor1 libxi6 libwayland-dev libopengl-dev libglx-dev libgles2 xfonts-base \
        "$(first_known_package libglut-dev freeglut3-dev)"
    command -v npm >/dev/null || need_packages nodejs npm
    need_rust
}
