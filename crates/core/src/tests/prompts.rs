//! Archives as text for a model.

use super::sandbox::{Sandbox, path};
use crate::*;

fn prompted(sandbox: &Sandbox, archive: &str, request: PromptRequest) -> Result<Prompt> {
    prompt(&sandbox.open(archive), &request, &sandbox.job)
}

#[test]
fn a_version_is_its_tree_and_then_its_text() {
    let first = [("src/a.py", "x = 1\n"), ("src.md", "# T"), ("logo.png", "\0"), ("node_modules/i.js", "1")];
    let sandbox = Sandbox::with_history("a.jcf", &[&first, &[("src/a.py", "x = 2\n")]]);
    let given =
        prompted(&sandbox, "a.jcf", PromptRequest { at: Some("1".into()), ..Default::default() }).unwrap();
    let expected = "# p, version 1\n\n\
        ## Files\n\n```text\nlogo.png (not shown)\nsrc/\n  a.py\nsrc.md\n```\n\n\
        ## src/a.py\n\n```python\nx = 1\n```\n\n\
        ## src.md\n\n```markdown\n# T\n```\n\n";
    assert_eq!((given.parts[0].text.as_str(), given.files), (expected, 2));
    assert_eq!(given.tokens, bpe_openai::o200k_base().count(expected) as u64);
    assert_eq!(
        given.skipped.iter().map(|skipped| &skipped.path).collect::<Vec<_>>(),
        ["logo.png", "node_modules"]
    );

    let ticked =
        |name| prompted(&sandbox, "a.jcf", PromptRequest { paths: vec![path(name)], ..Default::default() });
    assert!(
        ticked("src").unwrap().parts[0]
            .text
            .ends_with("src/\n  a.py\n```\n\n## src/a.py\n\n```python\nx = 2\n```\n\n")
    );
    assert_eq!(ticked("lib").unwrap_err().code(), ErrorCode::NotFound);
}

#[test]
fn changes_are_listed_and_a_removed_secret_is_still_named() {
    let leaked = format!("key = {}{}\n", ["gh", "p_"].concat(), "Q7".repeat(18));
    let sandbox =
        Sandbox::with_history("a.snug", &[&[("conf", &leaked), ("gone", "bye\n"), ("same", "s\n")]]);
    sandbox.write("p/conf", "key = none\n");
    sandbox.write("p/new.rs", "fn main() {}\n");
    sandbox.remove("p/gone");
    sandbox.commit("a.snug");
    let given = prompted(&sandbox, "a.snug", PromptRequest { since: Some("1".into()), ..Default::default() })
        .unwrap();
    let text = &given.parts[0].text;
    assert!(text.contains("```text\nmodified conf\ndeleted gone\nadded new.rs\n```"), "{text}");
    assert!(
        text.contains(&format!("-{leaked}+key = none\n")) && text.ends_with("```rust\nfn main() {}\n```\n\n")
    );
    assert!(!text.contains("bye") && !text.contains("same"));
    assert_eq!((given.files, given.secrets[0].what.as_str()), (2, "a GitHub token, in the earlier version"));
}

#[test]
fn a_listing_gives_its_tree_and_lost_contents_are_an_error() {
    let sandbox = Sandbox::with_history("a.snug", &[&[("a.txt", "one")]]);
    sandbox.create("a.ultra");
    let given = prompted(&sandbox, "a.ultra", PromptRequest::default()).unwrap();
    assert_eq!(given.parts[0].text, "# p\n\n## Files\n\n```text\na.txt\n```\n\n");
    sandbox.remove("home/store");
    assert_eq!(prompted(&sandbox, "a.snug", PromptRequest::default()).unwrap_err().path(), Some("a.txt"));
}

#[test]
fn a_bundle_has_the_tokens_that_were_foretold() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.py", "print('hello')\n"), ("é.md", "# Título")]]);
    sandbox.create("a.codebase.json");
    let counted =
        |name| count_tokens(&sandbox.open(name).tree(None, &sandbox.job).unwrap(), &sandbox.job).unwrap();
    let bundle = String::from_utf8(sandbox.read("a.codebase.json")).unwrap();
    let rows = bundle
        .lines()
        .map(|line| line.trim().trim_end_matches(','))
        .filter(|line| line.starts_with("{\"p\""));
    let actual: u64 = rows.map(|row| bpe_openai::o200k_base().count(row) as u64).sum();
    assert_eq!([counted("a.jcf").bundled, counted("a.codebase.json").bundled], [actual; 2]);
}

#[test]
fn a_new_bundle_tells_the_tokens_that_reading_it_gives() {
    let long = "A line, long enough to be packed in pieces.\n".repeat(4000);
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.py", "x = 1\n"), ("é.md", &long), ("empty", "")]]);
    let told = sandbox.convert("a.jcf", "a.codebase.json").tokens.unwrap();
    for archive in ["a.jcf", "a.codebase.json"] {
        let tree = sandbox.open(archive).tree(None, &sandbox.job).unwrap();
        let read = count_tokens(&tree, &sandbox.job).unwrap();
        assert_eq!((told.plain, told.bundled, read.files.len()), (read.plain, read.bundled, 3));
    }
    assert!(sandbox.convert("a.jcf", "a.zip").tokens.is_none());
}
