# Each way to install inkgl.
# shellcheck shell=bash

# restyles_glxgears COMMAND
restyles_glxgears() {
    snap_quietly 5 bare.png glxgears
    snap_quietly 5 original.png "$1" run --style original -- glxgears
    snap_quietly 5 cartoon.png "$1" run -- glxgears
    identical original.png bare.png
    # The black background turns to paper, and ink is all that stays dark.
    local ink
    ink=$(ink_pixels cartoon.png)
    ((ink > 1000 && ink < $(ink_pixels bare.png) / 3)) || die "$ink pixels are dark"
}

# Each target adds a minute of building.
hide_32_bit_rust_targets() {
    cat >narrowed-rustc <<SCRIPT
#!/bin/sh
[ "\$2 \${4%%-*}" != 'target-libdir i686' ] || exec echo '$PWD/absent/i686/lib'
exec '$(command -v rustc)' "\$@"
SCRIPT
    chmod +x narrowed-rustc
    export RUSTC=$PWD/narrowed-rustc
}

# Leaves bin/inkgl, which is built once for all checks.
install_with_cargo() {
    [[ -e ${work:?}/cargo/bin/inkgl ]] || cargo_install_from_git "$work/cargo"
    cp -r "$work/cargo/bin" .
}

# cargo_install_from_git ROOT
cargo_install_from_git() {
    local name=inkgl-${PWD##*/} fetched=${CARGO_HOME:-$HOME/.cargo}/git
    mkdir "$name"
    # The working copy, with what is not yet committed.
    git -C "${project:?}" ls-files -z --cached --others --exclude-standard |
        tar -C "$project" --null --files-from=- --ignore-failed-read -c | tar -C "$name" -x
    git -C "$name" init --quiet
    git -C "$name" add --all
    git -C "$name" -c user.name=test -c user.email=test@example.invalid commit --quiet -m Test
    hide_32_bit_rust_targets
    cargo install --locked --git "file://$PWD/$name" --root "$1" inkgl
    rm -rf "$name" "$fetched"/{db,checkouts}/"$name"-* \
        "${target_dir:?}"/release/build/inkgl-*/out/shims
}

cargo_install_from_git_needs_no_checkout() {
    install_with_cargo
    restyles_glxgears "$PWD/bin/inkgl"
    local shim
    shim=$(bin/inkgl lib)
    [[ $shim == "$XDG_CACHE_HOME"/* ]]
    # A damaged copy is mended, and a cache that cannot be made is passed over.
    cp "$shim" whole
    truncate --size=4096 "$shim"
    cmp whole "$(bin/inkgl lib)"
    cmp whole "$(XDG_CACHE_HOME=/dev/null bin/inkgl lib)"
    bin/inkgl install game
    cmp whole game/libGL.so.1
    cp whole bin/libinkgl.so
    [[ $(bin/inkgl lib) -ef bin/libinkgl.so ]]
}

cargo_install_carries_the_shim_for_windows() {
    has_rust_target "${rust_target[win64]:?}" || skip "rustup has no target for Windows"
    install_with_cargo
    enter_game win64
    PATH=$PWD/bin:$PATH
    add_shim
    play cartoon
    looks_like cartoon cartoon.ppm
}

the_deb_installs_and_goes_again() {
    ! dpkg-query --status inkgl &>/dev/null || skip "a package called inkgl is installed already"
    trap 'as_root dpkg --purge inkgl' EXIT
    # Container images leave manuals out.
    as_root dpkg --path-include='*' --install "${release:?}"/inkgl_*.deb
    restyles_glxgears /usr/bin/inkgl
    [[ $(/usr/bin/inkgl lib) == /usr/lib/inkgl/libinkgl.so ]]
    diff -r /usr/lib/inkgl "${work:?}/prefix/lib/inkgl"
    zcat /usr/share/man/man1/inkgl.1.gz >manual
    mentions manual .TH replay
    bash -c 'source /usr/share/bash-completion/completions/inkgl && complete -p inkgl'
    mentions /usr/share/zsh/vendor-completions/_inkgl '#compdef inkgl'
    mentions /usr/share/fish/vendor_completions.d/inkgl.fish 'complete -c inkgl'
    mentions /usr/share/doc/inkgl/LICENSE-THIRD-PARTY zstd-sys 'Redistribution and use'
    as_root dpkg --purge inkgl
    [[ ! -e /usr/bin/inkgl && ! -e /usr/lib/inkgl ]]
}

# As a player does it, with no command.
the_zip_works_when_copied_by_hand() {
    (cd "$release" && sha256sum --check SHA256SUMS)
    enter_game "$1"
    unzip -q "$release"/inkgl-*.zip
    cp inkgl-*/"$1"/opengl32.dll inkgl-*/inkgl.toml .
    WINEDLLOVERRIDES+=';opengl32=n,b' play cartoon
    looks_like cartoon cartoon.ppm
    [[ ! -e inkgl.log ]]
}

the_linux_shims_need_only_an_old_glibc() {
    check_glibc "${work:?}"/prefix/lib/inkgl/{,linux32/}libinkgl.so
}

check the_linux_shims_need_only_an_old_glibc
check the_zip_works_when_copied_by_hand win64
check the_zip_works_when_copied_by_hand win32
check the_deb_installs_and_goes_again
check cargo_install_from_git_needs_no_checkout
check cargo_install_carries_the_shim_for_windows
