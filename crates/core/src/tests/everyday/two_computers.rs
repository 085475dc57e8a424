//! A user works on two computers that a sync program keeps in step, moves things about, restores
//! into other people's folders and has files that cannot be read. A model made of plain maps says
//! what the archive and each folder must hold after every step.

use std::collections::BTreeSet;

use proptest::prelude::*;

use crate::formats::testing::seeded;
use crate::tests::sandbox::{Files, Sandbox, files};
use crate::*;

const NAMES: [&str; 4] = ["a.txt", "b.txt", "sub/c.txt", "sub/d.txt"];
/// Never edited, so that no folder is ever empty.
const ALWAYS: (&str, &str) = ("always.txt", "here");

#[derive(Clone, Debug)]
enum Step {
    Write(usize),
    Delete(usize),
    Save,
    SaveWithUnreadable(usize),
    CatchUp,
    Restore(usize),
    RestoreToDesktop(usize),
    RenameArchive,
    MoveBoth,
    StrangerTakesTheName,
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        8 => (0..NAMES.len()).prop_map(Step::Write),
        2 => (0..NAMES.len()).prop_map(Step::Delete),
        6 => Just(Step::Save),
        2 => (0..NAMES.len()).prop_map(Step::SaveWithUnreadable),
        2 => Just(Step::CatchUp),
        2 => (0..100usize).prop_map(Step::Restore),
        1 => (0..100usize).prop_map(Step::RestoreToDesktop),
        1 => Just(Step::RenameArchive),
        1 => Just(Step::MoveBoth),
        1 => Just(Step::StrangerTakesTheName),
    ]
}

struct Computer {
    sandbox: Sandbox,
    /// The folder in which the archive and the working folder `p` lie.
    place: String,
    archive_name: String,
    /// What the folder must hold now, and what it held when it was last saved or restored.
    folder: Files,
    matched: Files,
}

impl Computer {
    fn archive(&self) -> String {
        format!("{}/{}", self.place, self.archive_name)
    }

    fn in_folder(&self, name: &str) -> String {
        format!("{}/p/{name}", self.place)
    }
}

struct Model {
    computers: [Computer; 2],
    versions: Vec<Files>,
    /// Makes every text and every name a new one.
    turn: usize,
}

impl Model {
    fn new() -> Self {
        let start = files([ALWAYS, (NAMES[0], "first")]);
        let first = Sandbox::with_history("a.jcf", &[&[ALWAYS, (NAMES[0], "first")]]);
        let second = Sandbox::new();
        second.write("a.jcf", first.read("a.jcf"));
        assert!(second.try_extract("a.jcf", "p", false).unwrap().linked);
        let computers = [first, second].map(|sandbox| Computer {
            sandbox,
            place: ".".into(),
            archive_name: "a.jcf".into(),
            folder: start.clone(),
            matched: start.clone(),
        });
        Self { computers, versions: vec![start], turn: 0 }
    }

    fn record(&mut self, tree: Files) {
        if self.versions.last() != Some(&tree) {
            self.versions.push(tree);
        }
    }

    /// Adds the changes of one computer's folder to the newest version.
    fn save(&mut self, which: usize, unreadable: Option<&str>) {
        let Computer { folder, matched, .. } = &mut self.computers[which];
        let newest = self.versions.last().unwrap();
        let mut merged = newest.clone();
        let names: BTreeSet<String> = folder.keys().chain(matched.keys()).cloned().collect();
        let taken: BTreeSet<String> = folder.keys().chain(newest.keys()).cloned().collect();
        for name in names.iter().filter(|name| Some(name.as_str()) != unreadable) {
            let (ours, before, theirs) = (folder.get(name), matched.remove(name), newest.get(name));
            let they_changed_it = theirs != before.as_ref() && theirs != ours;
            match ours {
                _ if ours == before.as_ref() => {}
                None if they_changed_it => {}
                None => drop(merged.remove(name)),
                Some(ours) => drop(merged.insert(name.clone(), ours.clone())),
            }
            if let Some(theirs) =
                theirs.filter(|_| they_changed_it && ours.is_some() && ours != before.as_ref())
            {
                let stem = name.strip_suffix(".txt").unwrap();
                let notes = std::iter::once(String::new()).chain((2..).map(|number| format!(" {number}")));
                let mut copies = notes.map(|number| format!("{stem} (from tester{number}).txt"));
                merged.insert(copies.find(|copy| !taken.contains(copy)).unwrap(), theirs.clone());
            }
            matched.extend(ours.map(|ours| (name.clone(), ours.clone())));
        }
        self.record(merged);
    }

    fn bring_into_folder(&mut self, which: usize, tree: Files) {
        self.computers[which].folder = tree.clone();
        self.computers[which].matched = tree.clone();
        self.record(tree);
    }

    fn run(&mut self, which: usize, step: &Step) {
        self.turn += 1;
        let (turn, count) = (self.turn, self.versions.len());
        let computer = &mut self.computers[which];
        let archive = computer.archive();
        match *step {
            Step::Write(name) => {
                computer.sandbox.write(&computer.in_folder(NAMES[name]), format!("text {turn}"));
                computer.folder.insert(NAMES[name].into(), format!("text {turn}").into());
            }
            Step::Delete(name) => {
                if computer.folder.remove(NAMES[name]).is_some() {
                    computer.sandbox.remove(&computer.in_folder(NAMES[name]));
                    // The model knows no empty folders.
                    let _ = std::fs::remove_dir(computer.sandbox.at(&computer.in_folder("sub")));
                }
            }
            Step::Save => {
                computer.sandbox.save(&archive);
                self.save(which, None);
            }
            Step::SaveWithUnreadable(name) => {
                // Writing it anew keeps its remembered hash from standing in for a reading.
                computer.sandbox.write(&computer.in_folder(NAMES[name]), format!("locked {turn}"));
                computer.folder.insert(NAMES[name].into(), format!("locked {turn}").into());
                computer.sandbox.job.deny_reading(&[NAMES[name]]);
                computer.sandbox.save(&archive);
                computer.sandbox.job.deny_reading(&[]);
                self.save(which, Some(NAMES[name]));
            }
            Step::CatchUp => {
                computer.sandbox.catch_up(&archive);
                self.save(which, None);
                self.bring_into_folder(which, self.versions.last().unwrap().clone());
            }
            Step::Restore(version) => {
                let number = number_of(computer, &self.versions[version % count]);
                computer.sandbox.restore(&archive, &number);
                self.save(which, None);
                self.bring_into_folder(which, self.versions[version % count].clone());
            }
            Step::RestoreToDesktop(version) => {
                restore_to_desktop(computer, &self.versions[version % count], turn)
            }
            Step::RenameArchive | Step::StrangerTakesTheName => {
                computer.archive_name = format!("renamed {turn}.jcf");
                computer.sandbox.rename(&archive, &computer.archive());
                if matches!(step, Step::StrangerTakesTheName) {
                    let stranger = Sandbox::with_history("a.jcf", &[&[(NAMES[0], "mailed")], &[("x", "x")]]);
                    computer.sandbox.write(&archive, stranger.read("a.jcf"));
                    assert!(computer.sandbox.restore(&archive, "1").folder.is_none());
                    computer.sandbox.remove(&archive);
                }
            }
            Step::MoveBoth => {
                let folder = computer.in_folder("");
                computer.place = format!("place {turn}");
                computer.sandbox.rename(&archive, &computer.archive());
                computer.sandbox.rename(folder.trim_end_matches('/'), &format!("{}/p", computer.place));
                computer.sandbox.status(&computer.archive());
            }
        }
        let [from, to] = [which, 1 - which].map(|which| &self.computers[which]);
        to.sandbox.write(&to.archive(), from.sandbox.read(&from.archive()));
    }
}

fn number_of(computer: &Computer, version: &Files) -> String {
    let versions = computer.sandbox.versions(&computer.archive());
    (versions.iter().position(|saved| saved == version).unwrap() + 1).to_string()
}

fn restore_to_desktop(computer: &Computer, version: &Files, turn: usize) {
    let sandbox = &computer.sandbox;
    sandbox.write(&format!("Desktop/{}", NAMES[turn % NAMES.len()]), format!("private {turn}"));
    let before = sandbox.folder("Desktop");
    let request = sandbox.restoration(&computer.archive(), &number_of(computer, version));
    restore(&RestoreRequest { to: Some(sandbox.at("Desktop")), ..request }, &sandbox.context, &sandbox.job)
        .unwrap();
    let after = sandbox.folder("Desktop");
    assert!(version.iter().all(|(name, bytes)| after.get(name) == Some(bytes)));
    assert!(before.values().all(|bytes| after.values().any(|kept| kept == bytes)));
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn nobodys_work_is_lost_leaked_or_undone(steps in prop::collection::vec((0..2usize, step()), 1..30)) {
        let mut model = Model::new();
        for (which, step) in &steps {
            model.run(*which, step);
            let computer = &model.computers[*which];
            // A version that only adds or removes an empty folder looks like the one before it.
            let mut versions = computer.sandbox.versions(&computer.archive());
            versions.dedup();
            prop_assert_eq!(&versions, &model.versions, "after {:?}", step);
            prop_assert_eq!(&computer.sandbox.folder(&computer.in_folder("")), &computer.folder, "after {:?}", step);
        }
    }
}
