//! What people mean to leave out is left out, and what is not inside is named.

use crate::tests::sandbox::{Sandbox, files, path};
use crate::*;

const COMPOSED: &str = "Vertr\u{e4}ge";
const DECOMPOSED: &str = "Vertra\u{308}ge";

fn with_files(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    names.iter().for_each(|name| sandbox.write(&format!("p/{name}"), name));
    sandbox
}

#[test]
fn locks_are_counted_and_not_saved_nor_restored_but_extracted() {
    let sandbox = with_files(&["Plan.docx", "~$Plan.docx", "sub/Thumbs.db"]);
    assert_eq!(
        (sandbox.create("a.jcf").skipped.len(), sandbox.names("a.jcf")),
        (2, vec!["Plan.docx".into()])
    );
    let mut request = sandbox.creation("all.jcf");
    request.filter.all = true;
    assert_eq!(create(&request, &sandbox.context, &sandbox.job).unwrap().files, 3);
    sandbox.link_to("all.jcf", "p");
    sandbox.remove("p/~$Plan.docx");
    sandbox.restore("all.jcf", "1");
    assert!(!sandbox.at("p/~$Plan.docx").exists());
    assert_eq!(sandbox.try_extract("all.jcf", "o", false).unwrap().files, 1);
    let first = ExtractRequest { output: sandbox.at("first"), at: Some("1".into()), ..Default::default() };
    assert_eq!(extract(&sandbox.open("all.jcf"), &first, &sandbox.job).unwrap().files, 3);
}

#[test]
fn rules_work_in_any_encoding_any_unicode_form_and_with_backslashes() {
    let rules = format!("{COMPOSED}/\nPrivate\\Tax\n.\\top.txt\nScans\\*.pdf\n");
    for saved_as in crate::formats::text::tests::resaved(&rules) {
        let secret = format!("{DECOMPOSED}/lease.txt");
        let sandbox =
            with_files(&[&secret, "Private/Tax/return.pdf", "top.txt", "Scans/a.pdf", "Scans/top.txt"]);
        sandbox.write("p/.sheafignore", saved_as);
        sandbox.create("a.jcf");
        assert_eq!(sandbox.names("a.jcf"), [".sheafignore", "Scans/top.txt"]);
    }
}

#[test]
fn a_full_windows_path_that_is_not_in_the_folder_warns() {
    let sandbox = with_files(&["a.txt"]);
    sandbox.write("p/.sheafignore", "\"Q:\\Elsewhere\\Tax\"\n");
    sandbox.create("a.jcf");
    assert!(sandbox.warnings().contains("has no effect"));
}

#[test]
fn typed_paths_and_globs_match_across_unicode_forms() {
    let (stored, typed) = (format!("{DECOMPOSED}/a.txt"), path(&format!("{COMPOSED}/a.txt")));
    let sandbox = Sandbox::with_history("a.jcf", &[&[(&stored, "1"), ("b.txt", "b")]]);
    let (archive, context, job) = (&sandbox.at("a.jcf"), &sandbox.context, &sandbox.job);
    sandbox.write(&format!("p/{stored}"), "2");
    commit(
        &CommitRequest { archive: archive.clone(), only: vec![typed.clone()], ..Default::default() },
        context,
        job,
    )
    .unwrap();
    restore(
        &RestoreRequest { paths: vec![typed.clone()], ..sandbox.restoration("a.jcf", "1") },
        context,
        job,
    )
    .unwrap();
    assert_eq!(file_history(&sandbox.open("a.jcf"), &typed, None, job).unwrap().len(), 3);
    let request =
        ExtractRequest { output: sandbox.at("o"), paths: vec![path(COMPOSED)], ..Default::default() };
    assert_eq!(extract(&sandbox.open("a.jcf"), &request, job).unwrap().files, 1);
    let mut request = sandbox.creation("b.jcf");
    request.filter.exclude.push(COMPOSED.into());
    assert_eq!(create(&request, context, job).unwrap().files, 1);
    edit(archive, &Edit::Delete { paths: vec![typed] }, "", context, job).unwrap();
    assert_eq!(sandbox.clean("a.jcf", Cleanup::Forget { path: path(COMPOSED) }).affected_versions, 4);
}

#[cfg(unix)] // Wine has no git to compare with.
#[test]
fn in_a_checkout_the_files_are_those_that_git_lists() {
    for (index_version, hash) in [("2", "sha1"), ("4", "sha1"), ("3", "sha256")] {
        let names = [
            "kept.log",
            "noise.log",
            "name/a.txt",
            "{name,x}/a.txt",
            "private.txt",
            "build/kept.txt",
            "build/noise.txt",
        ];
        let sandbox = with_files(&names);
        sandbox.write(".gitignore", "*.log\n/p/build/\n");
        sandbox.write("p/.gitignore", "{name,x}/\n");
        let git = |arguments: &[&str]| {
            let output = std::process::Command::new("git")
                .args(arguments)
                .current_dir(sandbox.at("p"))
                .output()
                .unwrap();
            assert!(output.status.success(), "{output:?}");
            String::from_utf8(output.stdout).unwrap()
        };
        git(&["init", "--object-format", hash, ".."]);
        sandbox.write(".git/info/exclude", "private.txt\n");
        git(&["add", "--force", "kept.log"]);
        git(&["add", "--force", "--intent-to-add", "build/kept.txt"]);
        git(&["update-index", "--index-version", index_version]);
        let listed = git(&["ls-files", "--cached", "--others", "--exclude-standard"]);
        let mut listed: Vec<&str> = listed.lines().collect();
        listed.sort_unstable();
        sandbox.create("a.jcf");
        assert_eq!(sandbox.names("a.jcf"), listed);
        assert_eq!(listed, [".gitignore", "build/kept.txt", "kept.log", "name/a.txt"]);
    }
}

#[test]
fn a_checkout_that_ignores_the_whole_folder_does_not_empty_the_archive() {
    let sandbox = with_files(&["a.txt"]);
    sandbox.write(".git/HEAD", "");
    sandbox.write(".gitignore", "*\n");
    assert_eq!(sandbox.create("a.jcf").files, 1);
}

#[cfg(unix)] // Windows makes links only in Developer Mode.
#[test]
fn a_link_that_leads_outside_is_named() {
    let sandbox = with_files(&["a.txt"]);
    sandbox.write("Pictures/sea.jpg", "");
    std::os::unix::fs::symlink("../Pictures", sandbox.at("p/Holiday")).unwrap();
    std::os::unix::fs::symlink("a.txt", sandbox.at("p/inside")).unwrap();
    assert_eq!(
        sandbox.create("a.jcf").skipped.iter().map(|left| &left.path).collect::<Vec<_>>(),
        ["Holiday"]
    );
}

#[test]
fn numbered_files_that_are_not_its_history_are_ordinary_files() {
    let sandbox = with_files(&["a.txt"]);
    let own = crate::tests::zips::zipped(&files([("mine.txt", "mine")]));
    sandbox.write("p/report.v1.zip", &own);
    sandbox.create("p/report.zip");
    sandbox.write("p/a.txt", "edited");
    sandbox.save("p/report.zip");
    let names: Vec<Vec<String>> =
        sandbox.versions("p/report.zip").into_iter().map(|files| files.into_keys().collect()).collect();
    assert_eq!(
        (names, sandbox.read("p/report.v1.zip")),
        (vec![vec!["a.txt".into(), "report.v1.zip".into()]; 2], own.clone())
    );
    sandbox.write("theirs.zip", &own);
    sandbox.copy("p/report.zip", "theirs.v1.zip");
    assert_eq!(sandbox.versions("theirs.zip").len(), 1);
}

#[test]
fn a_replaced_archive_leaves_its_versions_behind_and_says_so() {
    for name in ["a.jcf", "a.snug"] {
        let sandbox = Sandbox::with_history(name, &[&[("a.txt", "1")], &[("a.txt", "22")]]);
        sandbox.write("p/a.txt", "333");
        let refused = create(&sandbox.creation(name), &sandbox.context, &sandbox.job).unwrap_err();
        assert!(refused.hint().unwrap().contains("2 versions"), "{name}");
        let written =
            create(&CreateRequest { force: true, ..sandbox.creation(name) }, &sandbox.context, &sandbox.job);
        assert!(written.unwrap().losses.concat().contains("2 versions"), "{name}");
        assert_eq!(sandbox.versions(name), [files([("a.txt", "333")])], "{name}");
    }
}
