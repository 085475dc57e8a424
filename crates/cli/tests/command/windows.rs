//! Paths as people type them on Windows, and a file that another process holds.

use std::fs::File;
use std::os::windows::fs::OpenOptionsExt;

use crate::place::Place;

fn with_subfolder() -> Place {
    let place = Place::with_history();
    place.write("p/Sub/b.txt", "b\n");
    place.run("commit a.jcf", 0);
    place
}

#[test]
fn a_path_in_the_archive_takes_backslashes_and_any_case() {
    let place = with_subfolder();
    for typed in [r"Sub\b.txt", r".\sub\B.TXT", "SUB/b.txt"] {
        assert_eq!(place.run(&format!("cat a.jcf {typed}"), 0).out, "b\n");
    }
    place.run(r"extract a.jcf -o o sub\", 0);
    assert_eq!(place.read("o/Sub/b.txt"), b"b\n");
    place.run(r"mv a.jcf A.TXT sub\Moved.txt", 0);
    assert_eq!(
        place.run("ls a.jcf", 0).out.lines().filter(|line| line.ends_with(".txt")).collect::<Vec<_>>(),
        ["Sub/Moved.txt", "Sub/b.txt"]
    );
    assert!(place.run(r"cat a.jcf C:\p\a.txt", 2).err.contains("is absolute"));
    place.run(r"create p -o b.jcf --exclude sub\B.txt", 0);
    assert!(!place.run("ls b.jcf", 0).out.contains("b.txt"));
}

#[test]
fn an_archive_keeps_its_link_however_its_path_is_spelt() {
    let place = with_subfolder();
    let plain = place.at("a.jcf").display().to_string();
    for (number, spelling) in
        [plain.to_uppercase(), plain.replace('\\', "/"), format!(r"\\?\{plain}")].iter().enumerate()
    {
        place.write("p/a.txt", number.to_string());
        assert!(place.sheaf("commit").arg(spelling).output().unwrap().status.success(), "{spelling}");
    }
    assert_eq!(place.run("cat a.jcf a.txt", 0).out, "2");
}

#[test]
fn paths_may_be_longer_than_260_characters() {
    let (place, deep) = (Place::new(), "a-long-name-for-a-folder/".repeat(12));
    place.write(&format!("p/{deep}a.txt"), "1");
    place.write(&format!("{deep}beside.txt"), "");
    place.run(&format!("create p -o {deep}a.jcf"), 0);
    place.write(&format!("p/{deep}a.txt"), "2");
    place.run(&format!("commit {deep}a.jcf"), 0);
    place.run(&format!("restore {deep}a.jcf 1"), 0);
    assert_eq!(place.read(&format!("p/{deep}a.txt")), b"1");
}

#[test]
fn a_file_that_another_process_holds_is_named_and_nothing_changes() {
    let place = with_subfolder();
    let held = File::options().read(true).share_mode(0).open(place.at("p/a.txt")).unwrap();
    for command in ["restore a.jcf 1", "extract a.jcf --at 1 -o p --force"] {
        assert!(place.run(command, 1).err.contains("Close a.txt, then try again."), "{command}");
    }
    drop(held);
    assert_eq!((place.read("p/a.txt"), place.read("p/Sub/b.txt")), (b"two\n".into(), b"b\n".into()));
    place.run("restore a.jcf 1", 0);
    assert_eq!(place.read("p/a.txt"), b"one\n");
}
