# Builds the shim for 32-bit Linux and for Windows. Source common.sh and install.sh first.
# shellcheck shell=bash

target_dir=$(realpath -m "${CARGO_TARGET_DIR:-${project:?}/target}")

# The names are those of the folders that the shims are installed in.
declare -A rust_target=(
    [linux32]=i686-unknown-linux-gnu
    [win32]=i686-pc-windows-gnu
    [win64]=x86_64-pc-windows-gnu
)

# cross_built PLATFORM: where cross_build leaves the shim.
cross_built() {
    local file=inkgl.dll
    [[ $1 != linux32 ]] || file=libinkgl.so
    echo "$target_dir/${rust_target[$1]}/release/$file"
}

windows_command() { echo "$target_dir/${rust_target[win64]}/release/inkgl.exe"; }

# Builds inkgl.exe, and the 64-bit DLL with it.
build_windows_command() { INKGL_CARRY=0 also_built=inkgl cross_build win64; }

# cross_build PLATFORM...
cross_build() {
    local platform targets=()
    for platform; do
        need_c_compiler "$platform"
        targets+=("${rust_target[$platform]}")
    done
    local build=(build --release --locked --manifest-path "$project/Cargo.toml"
        --target-dir "$target_dir" -p inkgl-shim ${also_built:+-p "$also_built"} "${targets[@]/#/--target=}")
    if add_rust_targets "${targets[@]}"; then
        cargo "${build[@]}"
    else
        with_std_from_source "${build[@]}"
    fi
}

need_c_compiler() {
    case $1 in
    win32) need_packages gcc-mingw-w64-i686-win32 ;;
    win64) need_packages gcc-mingw-w64-x86-64-win32 ;;
    linux32)
        # The newest of these would bring a new C library for the whole machine with it.
        local version pinned=(libc6-i386 libc6-dev-i386 libc6-x32 libc6-dev-x32)
        version=$(dpkg-query -W -f '${Version}' libc6:amd64 2>/dev/null) || true
        need_packages gcc-multilib "${pinned[@]/%/=$version}"
        ;;
    esac
}

has_rust_target() { [[ -d $(rustc --print target-libdir --target "$1") ]]; }

add_rust_targets() {
    local target
    for target; do
        ! has_rust_target "$target" || continue
        # Behind a firewall, rustup may wait for minutes. So we remember that it failed.
        [[ ! -e $target_dir/no-rustup-targets ]] || return 1
        if ! timeout 30 rustup target add "$target"; then
            say "rustup could not add $target, so the standard library is built from source"
            mkdir -p "$target_dir"
            touch "$target_dir/no-rustup-targets"
            return 1
        fi
    done
}

# with_std_from_source CARGO_ARG...: runs Debian's cargo, which comes with the source.
with_std_from_source() (
    need_packages rustc-web cargo-web rust-web-src
    export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
    if [[ $* == *"${rust_target[win32]}"* ]]; then
        local objects=$target_dir/win32-startup
        build_startup_objects "$objects"
        # The path is relative, since Cargo splits the variable at spaces.
        cd "$project" || exit
        CARGO_TARGET_I686_PC_WINDOWS_GNU_RUSTFLAGS=-L$(realpath --relative-to=. "$objects")
        export CARGO_TARGET_I686_PC_WINDOWS_GNU_RUSTFLAGS
    fi
    /usr/bin/cargo "$@" -Zbuild-std
)

# 32-bit Windows needs these two to unwind, and Cargo does not build them.
build_startup_objects() {
    local name source
    source=$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library/rtstartup
    mkdir -p "$1"
    for name in rsbegin rsend; do
        /usr/bin/rustc --target "${rust_target[win32]}" --emit=obj -O -o "$1/$name.o" "$source/$name.rs"
    done
}
