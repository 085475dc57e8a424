# shellcheck shell=bash
# What a second copy sends to a bucket. The S3 server is the tests' own, so a test does the work.

bench_bucket() {
    heading "Second copy in a bucket: 2 GB of photos and 20,000 notes"
    HOME=${real_home:?} quietly cargo test --locked --manifest-path "${project:?}/Cargo.toml" --workspace --lib \
        one_line_beside_two_gigabytes -- --ignored --nocapture
    local saved rewritten
    read -r saved rewritten < <(sed -n 's/.*sent: //p' "${work:?}/output")
    target "MB sent after one line changed" "$(ratio "$saved" 1000000)" 20
    target "MB sent after the archive was rewritten" "$(ratio "$rewritten" 1000000)" 20
}
