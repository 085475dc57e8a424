//! What the command does for the formats other than JCF.

use crate::place::{Place, Said};

#[test]
fn commas_separate_globs_unless_they_are_part_of_one() {
    let place = Place::new();
    for name in ["tests/t.py", "build/b.py", "a.py", "Smith", "Smith, Ann.txt", "x,y.txt", "c.md", "d.rst"] {
        place.write(&format!("p/{name}"), "1");
    }
    let mut create =
        place.sheaf("create p -o a.jcf --exclude tests,build --exclude x,y.txt --exclude *.{md,rst}");
    assert!(create.args(["--exclude", "Smith, Ann.txt"]).status().unwrap().success());
    assert_eq!(place.run("ls a.jcf", 0).out.split_whitespace().collect::<Vec<_>>(), ["Smith", "a.py"]);
}

#[test]
fn a_docbase_counts_the_files_that_are_no_documents() {
    let place = Place::new();
    for number in 0..30 {
        place.write(&format!("p/{number}.py"), "1");
    }
    place.write("p/read.md", "1");
    place.run("create p -o a.docbase.json", 0);
    let said = place.run("status a.docbase.json", 0).err;
    assert_eq!(said, "warning: 30 paths are left out, each not a document (--ignored lists them)\n");
    assert_eq!(place.run("status a.docbase.json --ignored", 0).err.lines().count(), 30);
}

#[test]
fn a_password_comes_from_the_environment() {
    let place = Place::new();
    place.write("a.zip", include_bytes!("../../../../tests/samples/password.zip"));
    assert_eq!(place.run("ls a.zip", 0).out.trim(), "Załącznik.txt");
    assert!(place.run("extract a.zip -o o", 1).err.contains("SHEAF_PASSWORD"));
    let with = |password, code| {
        Said::by(place.sheaf("extract a.zip -o o --code-page 852").env("SHEAF_PASSWORD", password), code).err
    };
    assert!(with("barley", 1).contains("the password is wrong"));
    assert_eq!(
        (with("wheat", 0), place.read("o/Załącznik.txt")),
        (String::new(), b"A sealed letter.\n".into())
    );
}
