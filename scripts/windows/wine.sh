# shellcheck shell=sh disable=SC2154 # The caller sets $place.
# Sourced by scripts/test-windows: a new Wine of its own under $place, which needs no display.

start_wine() {
    # No .NET, no browser, and no entries in the user's menus.
    export WINEPREFIX="$place/wine" WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' LC_ALL=C.UTF-8
    unset DISPLAY WAYLAND_DISPLAY
    rm -rf "$WINEPREFIX"
    mkdir "$WINEPREFIX"
    # A server that stays up saves its start for every program that a test runs.
    wineserver --persistent
    wine wineboot --init >"$place/wineboot.log" 2>&1

    library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [ -e "$library" ] || x86_64-w64-mingw32-gcc -shared -o "$library" scripts/windows/bcryptprimitives.c -ladvapi32
}

stop_wine() {
    wineserver --kill || true
}
