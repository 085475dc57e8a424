//! Documents and text in other encodings: printed, compared, searched, and given to a model.

use super::sandbox::Sandbox;
use crate::*;

const CUT: &str = "PK\x03\x04\0cut short";

fn rtf(text: &str) -> String {
    format!("{{\\rtf1\\ansi {text}\\par}}")
}

fn last_changes(sandbox: &Sandbox) -> String {
    let (archive, job, mut out) = (sandbox.open("a.jcf"), &sandbox.job, Vec::new());
    let (old, new) = (archive.tree(Some("1"), job).unwrap(), archive.tree(None, job).unwrap());
    readable_diff(&old, &new, &compare(&old, &new, job).unwrap(), &mut out, job).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn each_file_is_compared_in_its_own_way_and_a_broken_one_stops_nothing() {
    let sandbox = Sandbox::new();
    let save = |bird: &str, price: &str| {
        sandbox.write("p/a.docx", format!("{CUT}{bird}"));
        sandbox.write("p/b.rtf", rtf(&format!("The {bird} waits.")));
        sandbox.write("p/c.csv", format!("Item;Price\npen;{price}\n"));
        sandbox.write(
            "p/d.txt",
            formats::text::tests::utf16(&format!("\u{feff}one\r\n{bird}\r\n"), u16::to_le_bytes),
        );
        sandbox.write("p/e.bin", format!("\0{bird}"));
    };
    save("heron", "1,50");
    sandbox.write("p/f.txt", b"un bon caf\xe9 noir, s'il vous pla\xeet\r\n");
    sandbox.create("a.jcf");
    save("kingfisher", "1,75");
    sandbox.write("p/f.txt", "un bon café noir, s'il vous plaît\n");
    sandbox.commit("a.jcf");

    let shown = last_changes(&sandbox);
    let (broken, rest) = shown.split_once("\n\n").unwrap();
    assert!(broken.starts_with("=== a.docx (edited)\nNot compared: it is damaged"), "{broken}");
    assert_eq!(
        rest,
        "=== b.rtf (edited, +1 −1 words)\nThe [-heron-]{+kingfisher+} waits.\n\n\
         === c.csv (edited, 1 cell)\nB2: 1,50 → 1,75\n\n\
         === d.txt (edited)\n@@ -1,2 +1,2 @@\n one\n-heron\n+kingfisher\n\n\
         === e.bin (edited)\nNot compared: it is neither text nor a document that Sheaf reads.\n\n\
         === f.txt (edited)\nOnly its encoding or its line ends changed.\n"
    );
}

#[test]
fn an_empty_message_tells_how_much_of_a_document_changed() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("Chapter 1.rtf", &rtf("The heron waits."))]]);
    let message_after = |contents: &str| {
        sandbox.write("p/Chapter 1.rtf", contents);
        sandbox.commit("a.jcf").version.unwrap().message
    };
    assert_eq!(message_after(&rtf("The grey crane waits.")), "Edit Chapter 1.rtf (+2 −1 words)");
    assert_eq!(message_after(&rtf("The {\\b grey} crane waits.")), "Edit Chapter 1.rtf (formatting)");
    assert_eq!(message_after(CUT), "Edit Chapter 1.rtf");
}

#[test]
fn search_reads_the_words_and_names_every_version_that_has_them() {
    let (with, bold, without) =
        (rtf("A grey heron isn\\rquote t shy."), rtf("A {\\b grey} heron isn\\rquote t shy."), rtf("Gone."));
    let steps: [&[(&str, &str)]; 6] = [
        &[("a.rtf", &without), ("cut.docx", CUT)],
        &[("a.rtf", &with)],
        &[("b.txt", "unrelated")],
        &[("a.rtf", &without)],
        &[("a.rtf", &bold)],
        &[("a.rtf", &without)],
    ];
    for name in ["a.jcf", "a.snug"] {
        let sandbox = Sandbox::with_history(name, &steps);
        let find = |query| search(&sandbox.open(name), query, true, &sandbox.job).unwrap();
        let found = find("GREY heron isn't");
        let [hit] = &found.hits[..] else { panic!("{name}: {:?}", found.hits) };
        assert_eq!(
            (hit.number, &hit.versions[..], &*hit.excerpt),
            (5, &[2, 3, 5][..], "A grey heron isn’t shy.")
        );
        assert_eq!(found.skipped.iter().map(|file| &*file.path).collect::<Vec<_>>(), ["cut.docx"]);
        assert!(find("ansi").hits.is_empty(), "markup is not text");
    }
}

#[test]
fn names_are_announced_before_any_file_is_read() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("heron.txt", "a heron")]]);
    let mut announced = Vec::new();
    let mut note = |found: &Found| announced.push(found.hits.iter().map(|hit| hit.kind).collect::<Vec<_>>());
    let found = search_announced(&sandbox.open("a.jcf"), "heron", true, &mut note, &sandbox.job).unwrap();
    assert_eq!((announced, found.hits.len()), (vec![vec![HitKind::Name]], 2));
}

#[test]
fn a_prompt_has_the_words_of_documents_and_their_changes() {
    let steps: [&[(&str, &str)]; 2] = [
        &[
            ("in/a.rtf", &rtf("The heron waits.")),
            ("cut.docx", CUT),
            ("node_modules/b.rtf", &rtf("A manual.")),
        ],
        &[("in/a.rtf", &rtf("The crane waits."))],
    ];
    let sandbox = Sandbox::with_history("a.jcf", &steps);
    let ask = |since: Option<&str>| {
        let request = PromptRequest { since: since.map(String::from), ..Default::default() };
        prompt(&sandbox.open("a.jcf"), &request, &sandbox.job).unwrap()
    };
    let whole = ask(None);
    let text = &whole.parts[0].text;
    assert!(
        text.contains("The crane waits.") && !text.contains("\\par") && !text.contains("manual"),
        "{text}"
    );
    assert!(whole.skipped.iter().any(|file| file.path == "cut.docx" && file.detail.contains("damaged")));
    assert!(ask(Some("1")).parts[0].text.contains("-The heron waits.\n+The crane waits.\n"));
}
