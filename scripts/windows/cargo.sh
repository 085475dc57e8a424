# shellcheck shell=sh disable=SC2154 # The caller sets $place.
# Sourced by scripts/test-windows: runs cargo for Windows, with its output under $place.

triple=x86_64-pc-windows-gnu
tools=$place/tools

has_standard_library() {
    [ -d "$(rustc --print target-libdir --target $triple)" ]
}

# Debian's compiler comes with its sources, and so can build the standard library for any target.
unpack_debians_rust() (
    rm -rf "$tools"
    mkdir -p "$tools"
    cd "$tools" || exit
    library=$(apt-cache depends libstd-rust-web-dev | grep -o 'libstd-rust-web-[0-9.]*[0-9]')
    llvm=$(apt-cache depends "$library" | grep -o 'libllvm[0-9]*')
    apt-get download -qq rustc-web rust-web-src libstd-rust-web-dev "$library" "$llvm"
    for package in *.deb; do dpkg-deb --extract "$package" .; done
    rm ./*.deb
    touch unpacked
)

# Debian's comes first, since a machine that may only reach package registries cannot use rustup.
get_standard_library() {
    if has_standard_library || [ -e "$tools/unpacked" ]; then
        return
    elif apt-cache show rust-web-src 2>/dev/null | grep -q .; then
        unpack_debians_rust
    else
        rustup target add $triple
    fi
}

cargo_for_windows() (
    verb=$1
    shift
    if ! has_standard_library; then
        LD_LIBRARY_PATH=$tools/usr/lib:$tools/usr/lib/$(cc -dumpmachine)
        export LD_LIBRARY_PATH RUSTC="$tools/usr/bin/rustc" RUSTC_BOOTSTRAP=1
        set -- -Zbuild-std "$@"
    fi
    export CARGO_TARGET_DIR="$place" CARGO_BUILD_BUILD_DIR="$place"
    # Clippy never sees the code for Windows, so its warnings are errors here.
    export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUSTFLAGS=-Dwarnings CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
    cargo "$verb" --locked --target $triple "$@"
)
