# shellcheck shell=sh
# Sourced by the other scripts, from the project's root: finds what is missing, and installs what it can.

missing=

# need PACKAGES COMMAND...: Debian's PACKAGES are missing unless COMMAND succeeds.
need() {
    packages=$1
    shift
    "$@" >/dev/null 2>&1 || missing="$missing $packages"
}

need_program() {
    need "$1" command -v "$2"
}

need_toolchains() {
    command -v cargo >/dev/null || {
        echo "Sheaf needs Rust: see https://rustup.rs" >&2
        exit 1
    }
    if ! command -v npm >/dev/null ||
        ! node -e 'const [a, b] = process.versions.node.split("."); process.exit(a > 20 || (a == 20 && b >= 19) ? 0 : 1)'; then
        echo "Sheaf needs Node.js 20.19 or later, with npm: see https://nodejs.org" >&2
        exit 1
    fi
}

need_to_build() {
    need_toolchains
    [ "$(uname)" = Linux ] || return 0
    need_program build-essential cc
    need_program pkg-config pkg-config
    need libwebkit2gtk-4.1-dev pkg-config --exists webkit2gtk-4.1
    need libdbus-1-dev pkg-config --exists dbus-1
}

need_to_drive_the_window() {
    need_program webkit2gtk-driver WebKitWebDriver
    need_program xvfb Xvfb
    need_program xdotool xdotool
    need_program xclip xclip
    need_program libglib2.0-bin gio
    need_program shared-mime-info update-mime-database
    need_program x11-utils xwininfo
    need_program dbus dbus-daemon
    need_program imagemagick import
    need "python3-gi gir1.2-gtk-3.0" /usr/bin/python3 -c 'import gi; gi.require_version("Gtk", "3.0")'
    need fonts-dejavu-core sh -c 'fc-list | grep -q .'
}

need_to_test_for_windows() {
    need_program gcc-mingw-w64-x86-64-win32 x86_64-w64-mingw32-gcc
    need_program "wine wine64" wine
    # Without it, Linux now and then puts a heap where Windows has its shared data, and the program does not start.
    need wine64-preloader dpkg --status wine64-preloader
}

install_missing() {
    [ -n "$missing" ] || return 0
    as_root=
    [ "$(id -u)" = 0 ] || as_root=sudo
    if ! command -v apt-get >/dev/null || { [ -n "$as_root" ] && ! command -v sudo >/dev/null; }; then
        echo "Please install these first (the names are Debian's):$missing" >&2
        exit 1
    fi
    echo "Installing${as_root:+ through sudo}:$missing" >&2
    $as_root apt-get update -qq
    # shellcheck disable=SC2086 # One word for each package.
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
    missing=
}
