# Sourced by the scripts that try another system from Debian. Each leaves its pictures in $results.
# shellcheck shell=bash

# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../setup.sh"
results=$CARGO_TARGET_DIR/systems/$(basename "$0")
rm -rf "$results"
mkdir -p "$results"

# Runs `cargo COMMAND` for a TARGET. Where rustup cannot add it, Debian's compiler builds its standard library.
cross() {
    local command=$1 target=$2
    local flags=(--locked --manifest-path "$checkout/Cargo.toml" --target "$target" --target-dir "$CARGO_TARGET_DIR/cross" "${@:3}")
    if rustup target add "$target" 2>/dev/null; then
        cargo "$command" "${flags[@]}"
    else
        need_packages rustc-web cargo-web rust-web-src
        RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo "$command" -Zbuild-std=std,panic_unwind "${flags[@]}"
    fi
}

# Waits until the window's probe FILE holds a PATTERN.
await() {
    local tries
    for ((tries = 0; tries < 600; tries++)); do
        grep -qs "$2" "$1" && return
        sleep 0.5
    done
    echo "waited in vain for $2" >&2
    return 1
}

# Fails unless a PICTURE has as many colours as a drawn mesh has.
require_drawn() {
    need_packages imagemagick
    (($(identify -format %k "$1") > 2000)) || { echo "$1 shows no mesh" >&2 && return 1; }
}
