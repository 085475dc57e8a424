# shellcheck shell=bash
# The cost of a small change beside many photos.

# megabytes_written COMMAND...: what the command sends to the disk.
megabytes_written() {
    sync
    quietly /usr/bin/time -f %O -o blocks "$@"
    ratio $(($(<blocks) * 512)) 1000000
}

bench_photos() {
    heading "Change one line beside 2 GB of photos"
    mkdir p
    for number in $(seq 400); do head -c 5000000 /dev/urandom >"p/IMG_$number.jpg"; done
    echo "first line" >p/notes.txt
    quietly "${sheaf:?}" create p -o p.jcf
    quietly restic init -r restic
    quietly restic backup -r restic p
    for run in $(seq "${runs:?}"); do
        echo "line $run" >>p/notes.txt
        timed restic restic backup -r restic p
        timed sheaf "$sheaf" commit p.jcf
    done
    show restic sheaf
    against sheaf restic 0.25
    echo "last line" >>p/notes.txt
    figure "MB written by restic" "$(megabytes_written restic backup -r restic p)"
    target "MB written by sheaf" "$(megabytes_written "$sheaf" commit p.jcf)" 5
}
