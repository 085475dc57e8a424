//! Forgetting takes only what was named.

use crate::tests::sandbox::{Sandbox, files, path};
use crate::*;

fn forget(sandbox: &Sandbox, name: &str) -> Cleaned {
    sandbox.clean("a.jcf", Cleanup::Forget { path: path(name) })
}

#[test]
fn a_file_that_left_a_folder_outlives_it() {
    let sandbox =
        Sandbox::with_history("a.jcf", &[&[("Inbox/thesis.txt", "words"), ("Inbox/video.mp4", "film")]]);
    sandbox.rename("p/Inbox/thesis.txt", "p/thesis.txt");
    sandbox.save("a.jcf");
    assert_eq!(forget(&sandbox, "Inbox").related, [path("thesis.txt")]);
    sandbox.write("p/thesis.txt", "more words");
    sandbox.save("a.jcf");
    let thesis = |text| files([("thesis.txt", text)]);
    assert_eq!(sandbox.versions("a.jcf"), [files([]), thesis("words"), thesis("more words")]);
}

#[test]
fn a_similar_file_is_offered_and_stays() {
    let invoice = |number| format!("{}Invoice {number}\n", "Terms and conditions apply to this.\n".repeat(5));
    let sandbox = Sandbox::with_history("a.jcf", &[&[("March.txt", &invoice(3))]]);
    sandbox.remove("p/March.txt");
    sandbox.write("p/April.txt", invoice(4));
    assert_eq!(sandbox.save("a.jcf").changes[0].kind, ChangeKind::Renamed);
    let cleaned = forget(&sandbox, "March.txt");
    assert_eq!((cleaned.forgotten, cleaned.related), (vec![path("March.txt")], vec![path("April.txt")]));
    assert_eq!(sandbox.newest("a.jcf"), files([("April.txt", &invoice(4))]));
}

#[test]
fn a_file_that_took_an_old_name_goes_on_being_saved() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("Untitled.txt", "a password")]]);
    sandbox.rename("p/Untitled.txt", "p/passwords.txt");
    sandbox.save("a.jcf");
    sandbox.write("p/Untitled.txt", "a novel");
    sandbox.save("a.jcf");
    forget(&sandbox, "passwords.txt");
    sandbox.write("p/Untitled.txt", "a longer novel");
    sandbox.save("a.jcf");
    let novel = |text| files([("Untitled.txt", text)]);
    assert_eq!(sandbox.versions("a.jcf"), [files([]), files([]), novel("a novel"), novel("a longer novel")]);
}
