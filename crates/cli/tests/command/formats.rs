//! What the command does for the formats other than JCF.

use crate::place::Place;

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
