# shellcheck shell=bash
# Times commands, and prints the rows of the table.

export sheaf=${release:?}/sheaf runs=${BENCH_RUNS:-7} real_home=$HOME
downloads=$release/bench-downloads
work=$release/bench-work
mkdir -p "$downloads"
trap 'rm -rf "$work"' EXIT

export LC_ALL=C.UTF-8 RESTIC_PASSWORD=bench BORG_UNKNOWN_UNENCRYPTED_REPO_ACCESS_IS_OK=yes
export GIT_AUTHOR_NAME=bench GIT_AUTHOR_EMAIL=bench@example.org
export GIT_COMMITTER_NAME=bench GIT_COMMITTER_EMAIL=bench@example.org
unset XDG_CACHE_HOME XDG_CONFIG_HOME XDG_DATA_HOME SNUG_STORAGE

# An empty place and home, so that nothing of the user's is read or written.
fresh_folder() {
    cd "$release" || exit
    rm -rf "$work"
    mkdir -p "$work/home" "$work/times"
    export HOME=$work/home
    cd "$work" || exit
}

# quietly COMMAND...: shows the output only of a failure.
quietly() {
    "$@" >"$work/output" 2>&1 || {
        echo "failed: $*" && tail "$work/output" && exit 1
    } >&2
}

# timed NAME COMMAND...: adds one run's seconds and peak kilobytes to NAME. Earlier writes are flushed
# first, so that no program pays for another's.
timed() {
    local name=$1 start end
    shift
    sync
    start=$EPOCHREALTIME
    quietly /usr/bin/time -f %M -o "$work/peak" "$@"
    end=$EPOCHREALTIME
    echo "$((${end/./} - ${start/./}))e-6 $(<"$work/peak")" >>"$work/times/$name"
}

median() {
    sort -g "$work/times/$1" | awk '{ seconds[NR] = $1 } END { print seconds[int((NR + 1) / 2)] + 0 }'
}

slowest() {
    sort -g "$work/times/$1" | awk 'END { print $1 + 0 }'
}

peak_megabytes() {
    awk '$2 > peak { peak = $2 } END { print peak * 1.024 / 1000 }' "$work/times/$1"
}

ratio() {
    awk -v a="$1" -v b="$2" 'BEGIN { print a / b }'
}

megabytes() {
    ratio "$(du -sbc "$@" | tail -1 | cut -f1)" 1000000
}

heading() {
    printf '\n%s\n' "$1"
}

show() {
    for name in "$@"; do
        printf '  %-42s %8.3f s %6.0f MB peak\n' "$name" "$(median "$name")" "$(peak_megabytes "$name")"
    done
}

figure() {
    printf '  %-42s %8.2f\n' "$1" "$2"
}

# target WHAT VALUE LIMIT
target() {
    local verdict
    verdict=$(awk -v value="$2" -v limit="$3" 'BEGIN { print value <= limit ? "met" : "MISSED" }')
    printf '  %-42s %8.2f   at most %s: %s\n' "$1" "$2" "$3" "$verdict"
}

# against NAME PEER LIMIT
against() {
    target "$1 / $2" "$(ratio "$(median "$1")" "$(median "$2")")" "$3"
}
