# shellcheck shell=bash
# The benchmark's inputs and downloaded peers.

# django VERSION FOLDER: unzips that release's wheel.
django() {
    local wheels=${downloads:?}/django-$1
    [ -d "$wheels" ] ||
        HOME=${real_home:?} quietly python3 -m pip download --no-deps --python-version 3.11 "django==$1" -d "$wheels"
    rm -rf "$2"
    unzip -q "$wheels"/*.whl -d "$2"
}

install_repomix() {
    [ -x "$downloads/node_modules/.bin/repomix" ] || HOME=$real_home quietly npm install --prefix "$downloads" repomix
}

# copies COUNT FOLDER: Django's Python files, many times over and each a little different.
copies() {
    [ -d django ] || django 4.2 django
    python3 - "$1" "$2" <<'END'
import pathlib, sys
sources = [path.read_bytes()[:3000] for path in sorted(pathlib.Path("django").rglob("*.py"))]
for index in range(int(sys.argv[1])):
    path = pathlib.Path(sys.argv[2], f"{index // 5000}/{index // 50}/{index}.py")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(sources[index % len(sources)] + b"# %d\n" % index)
END
}

# large_file MEGABYTES FILE: Django as a tar file, repeated, which deflates to about a fifth.
large_file() {
    [ -d django ] || django 4.2 django
    tar -cf django.tar django
    { while cat django.tar; do :; done || true; } | head -c "$1"000000 >"$2"
}
