# shellcheck shell=bash
# The cost of one version, in each format and at each size.

bench_create() {
    heading "Create an archive of Django 4.2"
    django 4.2 p
    for _ in $(seq "${runs:?}"); do
        rm -rf a.jcf a.zip b.zip restic git home/.local
        quietly restic init -r restic
        timed sheaf "${sheaf:?}" create p -o a.jcf
        timed zip zip -qr -6 a.zip p
        timed 7zz 7zz a -tzip -mx3 b.zip p
        timed restic restic backup -r restic p
        GIT_DIR=$PWD/git GIT_WORK_TREE=$PWD/p timed git sh -c 'git init && git add -A && git -c gc.auto=0 commit -qm first'
    done
    show sheaf zip 7zz restic git
    against sheaf zip 0.5
    against sheaf 7zz 1
    target "size / zip's" "$(ratio "$(megabytes a.jcf)" "$(megabytes a.zip)")" 1.1
}

# Each run gets a new folder: ext4 is slow to reuse inodes that were freed moments ago.
bench_extract() {
    heading "Extract Django 4.2"
    django 4.2 p
    quietly "$sheaf" create p -o a.jcf
    zip -qr -6 a.zip p
    for run in $(seq "$runs"); do
        timed sheaf "$sheaf" extract a.jcf -o "sheaf-$run"
        timed unzip unzip -q a.zip -d "unzip-$run"
        timed "cp -r" cp -r p "cp-$run"
    done
    show sheaf unzip "cp -r"
    against sheaf unzip 0.7
}

bench_codebase() {
    heading "Bundle Django 4.2 with token counts"
    django 4.2 p
    install_repomix
    for _ in $(seq "$runs"); do
        timed sheaf "$sheaf" create p -o a.codebase.json --force
        GIT_CEILING_DIRECTORIES=$PWD timed repomix "${downloads:?}/node_modules/.bin/repomix" p -o repomix.xml --no-gitignore
    done
    show sheaf repomix
    against sheaf repomix 0.125
}

bench_babel() {
    heading "Babel, 100 MB of random bytes"
    HOME=${real_home:?} quietly cargo build --release --locked --manifest-path "${project:?}/Cargo.toml" \
        -p sheaf-core --example babel_baseline
    head -c 100000000 /dev/urandom >bytes
    for _ in 1 2 3; do
        timed encode "$sheaf" create bytes -o bytes.babel --force
        timed "num-bigint on one core" sh -c "'${release:?}/examples/babel_baseline' <bytes >baseline"
        timed decode "$sheaf" extract bytes.babel -o out --force
    done
    cmp bytes out/bytes
    show encode decode "num-bigint on one core"
    against encode "num-bigint on one core" 0.625
}

bench_large() {
    heading "One file of 5 GB"
    large_file 5000 large
    timed create "$sheaf" create large -o large.jcf
    RAYON_NUM_THREADS=1 timed "create on one thread" "$sheaf" create large -o large.jcf --force
    timed extract "$sheaf" extract large.jcf -o out
    cmp large out/large
    rm -r large large.jcf out
    show create "create on one thread" extract
    target "peak MB, create" "$(peak_megabytes create)" 200
    target "peak MB, extract" "$(peak_megabytes extract)" 200
}

bench_scaling() {
    heading "10,000 and 100,000 files"
    copies 10000 small
    copies 100000 large
    for format in jcf snug codebase.json ultra babel; do
        for run in 1 2 3 4 5; do
            for input in small large; do
                rm -rf home/.local
                timed "$format, $input" "$sheaf" create "$input" -o "$input.$format" --force --store "store-$input-$run"
            done
        done
        show "$format, large"
        against "$format, large" "$format, small" 12
    done
    echo "# edit" >>large/0/0/0.py
    timed "jcf commit, large" "$sheaf" commit large.jcf --from large
    timed "jcf extract, large" "$sheaf" extract large.jcf -o out
    timed "jcf verify, large" "$sheaf" verify large.jcf
    show "jcf "{commit,extract,verify}", large"
    cat times/*large >times/all
    target "peak MB of any of these" "$(peak_megabytes all)" 500
}
