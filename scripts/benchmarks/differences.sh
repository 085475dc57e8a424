# shellcheck shell=bash
# The room that compact history takes for documents, a database and many small commits.

start_git() {
    export GIT_DIR=$PWD/git GIT_WORK_TREE=$PWD/p
    mkdir p
    quietly git init
}

# git_size: packs the repository as tightly as git can, and shows its size.
git_size() {
    quietly git gc --aggressive
    unset GIT_DIR GIT_WORK_TREE
    figure "git, after gc --aggressive" "$(megabytes git)"
}

bench_documents() {
    heading "97 saves of three generated Word theses, in MB"
    start_git
    quietly restic init -r restic
    quietly "${sheaf:?}" create p -o full.jcf
    quietly "$sheaf" create p -o compact.jcf --compact
    for drafts in 37 40 20; do
        python3 "${project:?}/scripts/benchmarks/theses.py" "$drafts" "$drafts" 1 "drafts-$drafts"
        for draft in "drafts-$drafts"/*; do
            cp "$draft" "p/Thesis $drafts.docx"
            quietly "$sheaf" commit full.jcf
            timed "save, compact" "$sheaf" commit compact.jcf
            quietly restic backup -r restic p
            git_commit
        done
    done
    figure "sheaf, 1.0.0" "$(megabytes full.jcf)"
    figure restic "$(megabytes restic)"
    git_size
    figure "sheaf, compact" "$(megabytes compact.jcf)"
    target "sheaf, compact / git" "$(ratio "$(megabytes compact.jcf)" "$(megabytes git)")" 0.65
    show "save, compact"
}

# Enough drafts for a chain of the greatest length.
bench_chain() {
    heading "160 saves of a generated Word thesis of about 5 MB"
    mkdir p
    python3 "$project/scripts/benchmarks/theses.py" 1 160 4 drafts
    quietly "$sheaf" create p -o compact.jcf --compact
    for draft in drafts/*; do
        mv "$draft" p/Thesis.docx
        timed save "$sheaf" commit compact.jcf
    done
    for version in $(seq 2 3 160); do
        timed "read an earlier draft" "$sheaf" cat compact.jcf --at "$version" Thesis.docx
    done
    figure "MB of the last draft" "$(megabytes p/Thesis.docx)"
    figure "MB of the archive" "$(megabytes compact.jcf)"
    show save "read an earlier draft"
    target "seconds for the slowest draft" "$(slowest "read an earlier draft")" 1
}

# sqlite STATEMENT: runs it on p/library.sqlite.
sqlite() {
    python3 -c 'import sqlite3, sys; sqlite3.connect("p/library.sqlite").executescript(sys.argv[1])' "$1"
}

bench_database() {
    heading "20 rows changed in a 45 MB SQLite file"
    mkdir p
    sqlite "create table notes(id integer primary key, picture, note);
        with recursive row(id) as (select 1 union all select id + 1 from row where id < 207000)
        insert into notes select id, randomblob(200), 'new' from row"
    quietly "$sheaf" create p -o compact.jcf --compact
    quietly restic init -r restic
    quietly restic backup -r restic p
    local before restic_before
    before=$(megabytes compact.jcf) restic_before=$(megabytes restic)
    for run in $(seq "${runs:?}"); do
        sqlite "update notes set note = 'edit $run' where id in (select id from notes order by random() limit 20)"
        timed "save, compact" "$sheaf" commit compact.jcf
        timed restic restic backup -r restic p
    done
    show "save, compact" restic
    figure "% of the file a save, restic" "$(percent_a_run "$restic_before" "$(megabytes restic)")"
    target "% of the file a save, compact" "$(percent_a_run "$before" "$(megabytes compact.jcf)")" 1
}

# percent_a_run BEFORE AFTER: the growth in MB, against the database's size.
percent_a_run() {
    awk -v before="$1" -v after="$2" -v runs="$runs" -v file="$(megabytes p/library.sqlite)" \
        'BEGIN { print (after - before) / runs / file * 100 }'
}

bench_project() {
    heading "914 generated commits of a small project, in MB"
    django 4.2 django
    start_git
    quietly git config gc.auto 0
    quietly "$sheaf" create p -o compact.jcf --compact
    # shellcheck disable=SC2016 # The inner shell expands these.
    quietly python3 "$project/scripts/benchmarks/commits.py" 914 django/django \
        sh -c '"$sheaf" commit compact.jcf --message="$0" && git add -A && git commit -q --allow-empty -m "$0"'
    git_size
    figure "sheaf, compact" "$(megabytes compact.jcf)"
    target "sheaf, compact / git" "$(ratio "$(megabytes compact.jcf)" "$(megabytes git)")" 1.25
}
