use jiff::tz::TimeZone;

use crate::archive::AfterWriting;
use crate::operations::upkeep::by_age::thinned_by_age;
use crate::tests::sandbox::*;
use crate::*;

fn local(time: &str) -> jiff::Timestamp {
    TimeZone::system().to_timestamp(time.parse().unwrap()).unwrap()
}

/// Saves an edit and whatever else has changed, as the saver would.
fn save_automatically(sandbox: &Sandbox) {
    sandbox.write("p/notes", format!("edit {}", sandbox.open("a.jcf").versions().len()));
    let request = CommitRequest { archive: sandbox.at("a.jcf"), automatic: true, ..Default::default() };
    commit(&request, &sandbox.context, &sandbox.job).unwrap();
}

fn set_times(sandbox: &Sandbox, time_of: impl Fn(usize) -> String) {
    let archive = sandbox.open("a.jcf");
    let written = archive.as_target(&sandbox.job).write_jcf(
        Some(archive.history().rewritable().unwrap()),
        AfterWriting::PutInPlace,
        |draft| {
            for (index, record) in draft.history.records.iter_mut().enumerate() {
                record.label.time = Some(local(&time_of(index)));
                record.touch();
            }
            Ok(())
        },
    );
    written.unwrap();
}

/// Thins twice with every version in one hour long ago, and gives the numbers of those that stay.
fn survivors(sandbox: &Sandbox) -> Vec<u32> {
    set_times(sandbox, |index| format!("2015-03-04T10:{index:02}"));
    let before = sandbox.open("a.jcf").versions().to_vec();
    sandbox.clean("a.jcf", Cleanup::ByAge);
    assert!(sandbox.clean("a.jcf", Cleanup::ByAge).dropped_versions.is_empty());
    assert_eq!(sandbox.faults("a.jcf"), [""; 0]);
    let after = sandbox.open("a.jcf");
    before.iter().filter(|version| after.resolve(&version.id).is_ok()).map(|version| version.number).collect()
}

#[test]
fn the_last_of_each_hour_day_and_week_stays() {
    let stays = [
        ("2020-01-01T09:00", true),
        ("2020-01-06T09:00", false),
        ("2020-01-12T09:00", true),
        ("2020-01-13T09:00", true),
        ("2020-05-04T09:00", false),
        ("2020-05-04T17:00", true),
        ("2020-05-05T09:00", true),
        ("2020-06-27T09:10", false),
        ("2020-06-27T09:50", true),
        ("2020-06-27T10:05", true),
        ("2020-06-30T09:10", true),
        ("2020-06-30T09:11", true),
    ];
    let sandbox = Sandbox::with_history("a.jcf", &[&[("notes", "start")]]);
    stays[1..].iter().for_each(|_| save_automatically(&sandbox));
    set_times(&sandbox, |index| stays[index].0.into());
    let spare = thinned_by_age(&sandbox.open("a.jcf"), local("2020-06-30T12:00"), &sandbox.job).unwrap();
    for (index, (time, stays)) in stays.into_iter().enumerate() {
        assert_eq!(!spare.contains(&index), stays, "{time}");
    }
}

#[test]
fn a_name_a_tag_or_a_ref_keeps_a_version_in_either_form_of_the_archive() {
    for enabled in [false, true] {
        let sandbox = Sandbox::with_history("a.jcf", &[&[("notes", "start")], &[("notes", "by hand")]]);
        sandbox.amend("a.jcf", Amendment::Compact { enabled });
        (3..=9).for_each(|_| save_automatically(&sandbox));
        sandbox.amend("a.jcf", Amendment::Message { version: "4".into(), message: "Sent".into() });
        sandbox.amend("a.jcf", Amendment::Tag { version: "5".into(), name: "final".into() });
        sandbox.amend("a.jcf", Amendment::CreateRef { version: "7".into(), name: "idea".into() });
        assert_eq!(survivors(&sandbox), [1, 2, 4, 5, 7, 9]);
    }
}

#[test]
fn the_last_version_of_a_deleted_file_stays_even_if_its_name_is_used_again() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("notes", "start")]]);
    let steps =
        [Some("draft"), Some("the last of it"), None, None, Some("a stranger"), Some("edited"), None, None];
    for contents in steps {
        match contents {
            Some(contents) => sandbox.write("p/letter", contents),
            None => drop(std::fs::remove_file(sandbox.at("p/letter"))),
        }
        save_automatically(&sandbox);
    }
    assert_eq!(survivors(&sandbox), [1, 3, 4, 7, 9]);
    let deleted = deleted_files(&sandbox.open("a.jcf"), &sandbox.job).unwrap();
    assert_eq!(
        deleted.iter().map(|file| (file.path.as_str(), file.size)).collect::<Vec<_>>(),
        [("letter", 6)]
    );
}

#[test]
fn the_version_before_most_of_the_folder_was_rewritten_stays() {
    let names = ["a", "b", "c", "d", "e", "notes"];
    let sandbox = Sandbox::with_history("a.jcf", &[&names.map(|name| (name, name))]);
    (2..=3).for_each(|_| save_automatically(&sandbox));
    names.iter().for_each(|name| sandbox.write(&format!("p/{name}"), "scrambled"));
    (4..=6).for_each(|_| save_automatically(&sandbox));
    assert_eq!(survivors(&sandbox), [1, 3, 4, 6]);
}
