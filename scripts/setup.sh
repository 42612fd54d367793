# Sourced by the other scripts: finds or installs the system packages, Rust and Python, and places the build folder.
# shellcheck shell=bash

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/dualvol/target}

# Installs those of the Debian packages that are missing. Other systems are left to their owners.
need_packages() {
    command -v dpkg-query >/dev/null || return 0
    local package missing=() as_root=()
    for package; do
        [[ $(dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|$'\n')installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    # One stale package source must not stop an install from the others.
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

has_rust() {
    local found
    found=$(cargo --version 2>/dev/null | cut -d' ' -f2) && [[ $found ]] && printf '%s\n' "$1" "$found" | sort -CV
}

# An older default toolchain is left as it is, and ours is installed beside it.
need_rust() {
    local version
    version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$checkout/Cargo.toml")
    has_rust "$version" && return
    PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
    has_rust "$version" && return
    if ! command -v rustup >/dev/null; then
        echo "Installing rustup" >&2
        need_packages curl ca-certificates
        curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs |
            sh -s -- -y --no-modify-path --profile minimal --default-toolchain "$version" >&2
    fi
    export RUSTUP_TOOLCHAIN=$version
    has_rust "$version" || rustup toolchain install --profile minimal "$version" >&2
}

# Enters a virtual environment that has these dependency groups of pyproject.toml.
need_python() {
    local home=$CARGO_TARGET_DIR/python python
    if [[ ! -x $home/bin/pip && ! -d $home/Scripts ]]; then
        python=$(command -v python3 || command -v python || true)
        if ! "${python:-false}" -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            need_packages python3 python3-venv
            python=/usr/bin/python3
        fi
        "$python" -c 'import sys; sys.exit("Python 3.11 or later is needed" if sys.version_info < (3, 11) else 0)'
        "$python" -m venv --clear "$home"
    fi
    # shellcheck source=/dev/null
    source "$home"/[bS]*/activate
    python -m pip install --quiet 'pip>=25.1' >&2
    (cd "$checkout" && python -m pip install --quiet "${@/#/--group=}" >&2)
}

# A linker, a Vulkan driver, and what a window loads when it opens.
need_packages gcc libc6-dev mesa-vulkan-drivers libvulkan1 \
    libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1 libxrandr2 libwayland-client0
need_rust
