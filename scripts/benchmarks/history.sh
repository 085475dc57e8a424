# shellcheck shell=bash
# The cost of a growing history.

edits=0

# Adds a line to the next of a hundred files in turn.
edit() {
    [ -f edited ] || find p/django/db -name '*.py' -size +0 | sort | sed -n 1,100p >edited
    edits=$((edits + 1))
    echo "# edit $edits" >>"$(sed -n "$((edits % 100 + 1))p" edited)"
}

# grow_to VERSIONS: commits to compact.jcf, and makes full.jcf from it in format 1.0.0.
grow_to() {
    while [ $((edits + 1)) -lt "$1" ]; do
        edit
        quietly "${sheaf:?}" commit compact.jcf
    done
    cp compact.jcf full.jcf
    quietly "$sheaf" link full.jcf p
    timed "write 1.0.0, $1 versions" "$sheaf" compact --undo full.jcf
    git_commit
}

git_commit() {
    quietly sh -c 'git add -A && git commit -q --allow-empty -m edit'
}

commit_in_turn() {
    for _ in $(seq "${runs:?}"); do
        edit
        timed "git at $1" sh -c 'git add -A && git commit -q -m edit'
        timed "sheaf at $1" "$sheaf" commit full.jcf
        timed "compact at $1" "$sheaf" commit compact.jcf
        # What the disk alone asks of any save that rewrites the archive.
        timed "cp, sync and mv of 1.0.0 at $1" sh -c 'cp full.jcf next && sync next && mv next copy'
    done
    show "git at $1" "sheaf at $1" "compact at $1" "cp, sync and mv of 1.0.0 at $1"
}

bench_commit() {
    heading "Commit one edited file, by the number of versions"
    django 4.2 p
    export GIT_DIR=$PWD/git GIT_WORK_TREE=$PWD/p
    quietly git init
    quietly git config gc.auto 0
    quietly "$sheaf" create p -o compact.jcf --compact
    grow_to 1
    commit_in_turn 2
    against "sheaf at 2" "git at 2" 1.5
    grow_to 100
    commit_in_turn 100
    against "sheaf at 100" "git at 100" 1.5
    grow_to 1000
    local before
    before=$(stat -c %s compact.jcf)
    commit_in_turn 1000
    against "compact at 1000" "git at 1000" 1
    target "KB added by a compact commit" "$(ratio $(($(stat -c %s compact.jcf) - before)) $((runs * 1000)))" 2
    figure "MB in 1.0.0" "$(megabytes full.jcf)"
    figure "MB compact" "$(megabytes compact.jcf)"
    unset GIT_DIR GIT_WORK_TREE

    heading "Extract from 1,000 versions in 1.0.0"
    for run in $(seq "$runs"); do
        timed newest "$sheaf" extract full.jcf -o "newest-$run"
        timed oldest "$sheaf" extract full.jcf -o "oldest-$run" --at 1
    done
    timed "verify" "$sheaf" verify full.jcf
    show newest oldest verify "write 1.0.0, 1000 versions"
    against oldest newest 2
    cat times/{*"sheaf at"*,write*,oldest,verify} >times/all
    target "peak MB of any of these" "$(peak_megabytes all)" 300
}

bench_size() {
    heading "Size of ten Django releases, in MB"
    export GIT_DIR=$PWD/git GIT_WORK_TREE=$PWD/p
    mkdir p
    quietly git init
    quietly restic init -r restic
    quietly borg init -e none borg
    for version in 4.0 4.1 4.2 4.2.1 4.2.2 4.2.3 4.2.4 4.2.5 5.0 5.1; do
        django "$version" p
        if [ -f all.jcf ]; then quietly "$sheaf" commit all.jcf; else quietly "$sheaf" create p -o all.jcf; fi
        zip -qr "$version.zip" p
        quietly restic backup -r restic p
        quietly borg create -C zstd "borg::$version" p
        git_commit
    done
    quietly git gc --aggressive
    unset GIT_DIR GIT_WORK_TREE
    figure "ten ZIPs" "$(megabytes ./*.zip)"
    figure restic "$(megabytes restic)"
    figure "borg, zstd" "$(megabytes borg)"
    figure "git, after gc --aggressive" "$(megabytes git)"
    target sheaf "$(megabytes all.jcf)" 20
    quietly "$sheaf" compact all.jcf
    target "sheaf, compact" "$(megabytes all.jcf)" 13
}
