# shellcheck shell=sh disable=SC2154 # The caller sets $place.
# Sourced by scripts/test-windows: runs cargo for Windows, with its output under $place.

triple=x86_64-pc-windows-gnu

# Unpacks Debian's compiler and its sources, which can build the standard library for any target.
unpack_debians_rust() {
    [ ! -e "$1/unpacked" ] || return 0
    rm -rf "$1"
    mkdir -p "$1"
    if ! apt-cache show rustc-web >/dev/null 2>&1; then
        echo "Please run \`rustup target add $triple\`, or on Debian 12 \`apt-get update\`." >&2
        exit 1
    fi
    library=$(apt-cache depends libstd-rust-web-dev | grep -o 'libstd-rust-web-[0-9.]*[0-9]')
    llvm=$(apt-cache depends "$library" | grep -o 'libllvm[0-9]*')
    (cd "$1" && apt-get download -qq rustc-web rust-web-src libstd-rust-web-dev "$library" "$llvm")
    for package in "$1"/*.deb; do dpkg-deb --extract "$package" "$1"; done
    touch "$1/unpacked"
}

cargo_for_windows() (
    verb=$1
    shift
    if [ ! -d "$(rustc --print target-libdir --target $triple)" ]; then
        tools=$place/tools
        unpack_debians_rust "$tools"
        LD_LIBRARY_PATH=$tools/usr/lib:$tools/usr/lib/$(cc -dumpmachine)
        export LD_LIBRARY_PATH RUSTC="$tools/usr/bin/rustc" RUSTC_BOOTSTRAP=1
        set -- -Zbuild-std "$@"
    fi
    export CARGO_TARGET_DIR="$place" CARGO_BUILD_BUILD_DIR="$place" CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
    cargo "$verb" --locked --target $triple "$@"
)
