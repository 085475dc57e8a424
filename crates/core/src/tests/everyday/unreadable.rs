//! One file never stops the rest.

use crate::tests::sandbox::{Sandbox, WITH_CONTENTS, files};
use crate::*;

fn unreadable(skipped: &[Skipped]) -> Vec<&str> {
    skipped
        .iter()
        .filter(|left| left.reason == SkipReason::Unreadable)
        .map(|left| left.path.as_str())
        .collect()
}

#[test]
fn a_new_archive_names_what_cannot_be_read_and_has_the_rest() {
    for name in WITH_CONTENTS {
        let sandbox = Sandbox::new();
        ["p/a.txt", "p/mail.txt", "p/closed/b.txt"].iter().for_each(|file| sandbox.write(file, "text"));
        sandbox.job.deny_reading(&["mail.txt", "closed"]);
        let plan = create(
            &CreateRequest { dry_run: true, ..sandbox.creation(name) },
            &sandbox.context,
            &sandbox.job,
        );
        assert_eq!(unreadable(&plan.unwrap().skipped), ["closed", "mail.txt"], "{name}");
        assert_eq!(unreadable(&sandbox.create(name).skipped), ["closed", "mail.txt"], "{name}");
        assert_eq!(sandbox.names(name), ["a.txt"], "{name}");
    }
}

#[test]
fn what_cannot_be_read_is_carried_through_a_save_and_left_by_a_restore() {
    for name in WITH_CONTENTS {
        let first = [("a.txt", "1"), ("mail.txt", "first"), ("closed/b.txt", "b")];
        let sandbox = Sandbox::with_history(name, &[&first, &[("mail.txt", "second")]]);
        sandbox.write("p/a.txt", "22");
        sandbox.write("p/mail.txt", "unsaved mail");
        sandbox.job.deny_reading(&["mail.txt", "closed"]);
        assert_eq!(unreadable(&sandbox.save(name).skipped), ["closed", "mail.txt"], "{name}");
        assert_eq!(
            sandbox.newest(name),
            files([("a.txt", "22"), ("mail.txt", "second"), ("closed/b.txt", "b")]),
            "{name}"
        );
        assert_eq!(unreadable(&sandbox.restore(name, "1").skipped), ["mail.txt"], "{name}");
        sandbox.job.deny_reading(&[]);
        sandbox.save(name);
        let after = files([("a.txt", "1"), ("mail.txt", "unsaved mail"), ("closed/b.txt", "b")]);
        assert_eq!((sandbox.newest(name), sandbox.folder("p")), (after.clone(), after), "{name}");
    }
}

#[test]
fn a_file_that_icloud_has_taken_away_is_not_deleted() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1"), ("Thesis.docx", "words")]]);
    sandbox.rename("p/Thesis.docx", "p/.Thesis.docx.icloud");
    let saved = sandbox.save("a.jcf");
    assert_eq!((unreadable(&saved.skipped), saved.changes.len()), (vec!["Thesis.docx"], 0));
}

#[test]
fn temporary_files_that_come_and_go_at_every_step_stop_no_save() {
    let sandbox = Sandbox::new();
    sandbox.write("p/a.txt", "stands still");
    sandbox.write("p/part0", "x");
    let (folder, mut turn) = (sandbox.at("p"), 0);
    let job = Job::on_write_step(move || {
        std::fs::remove_file(folder.join(format!("part{turn}")))?;
        turn += 1;
        std::fs::write(folder.join(format!("part{turn}")), "x")
    });
    create(&sandbox.creation("a.jcf"), &sandbox.context, &job).unwrap();
    assert_eq!(sandbox.newest("a.jcf")["a.txt"], b"stands still");
}

#[test]
fn a_growing_recording_stops_no_restore() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "old")], &[("a.txt", "new")]]);
    sandbox.write("p/recording.wav", "start");
    let recording = sandbox.at("p/recording.wav");
    let job = Job::on_write_step(move || {
        std::io::Write::write_all(&mut std::fs::File::options().append(true).open(&recording)?, b" more")
    });
    restore(&sandbox.restoration("a.jcf", "1"), &sandbox.context, &job).unwrap();
    assert!(sandbox.read("p/a.txt") == b"old" && sandbox.read("p/recording.wav").starts_with(b"start more"));
}

#[test]
fn a_name_that_the_disk_cannot_hold_is_never_saved_as_deleted() {
    let (sandbox, long) = (Sandbox::new(), "n".repeat(300));
    sandbox.write("a.zip", crate::tests::zips::zipped(&files([(&long, "page"), ("a.txt", "1")])));
    sandbox.convert("a.zip", "a.jcf");
    assert!(sandbox.try_extract("a.jcf", "usb", false).unwrap().linked);
    for text in ["2", "33"] {
        sandbox.write("usb/a.txt", text);
        assert_eq!(sandbox.save("a.jcf").skipped[0].path, long);
        assert_eq!(sandbox.newest("a.jcf"), files([(&long, "page"), ("a.txt", text)]));
        assert_eq!(sandbox.status("a.jcf").behind, 0);
        let restored = sandbox.restore("a.jcf", "1");
        assert!(restored.changes.iter().map(|change| change.path.as_str()).eq(["a.txt"]));
    }
}
