# Shared by the scripts that run `cargo test`. Source common.sh and install.sh first.
# shellcheck shell=bash

# Installs what is missing, builds the debug programs, and enters the project's folder.
prepare_for_tests() {
    need_test_tools
    # Cargo runs each package's tests in that package's folder.
    [[ -z ${QUAKE_BASEDIR-} ]] || QUAKE_BASEDIR=$(realpath "$QUAKE_BASEDIR")
    unset OPTIMISED_BUILD
    cd "${project:?}" || exit
    cargo build --workspace --locked
}

# Naming one package instead would change its dependencies' features, and build them all again.
cargo_test() { cargo test --workspace --locked "$@"; }
