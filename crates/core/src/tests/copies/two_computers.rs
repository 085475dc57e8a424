//! Two computers work apart and share an archive through a bucket, in any order. In the end both
//! must have the same versions and the same folder, with all that either ever saved.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;

use crate::bucket::test_server::Server;
use crate::formats::testing::seeded;
use crate::tests::sandbox::{Files, Sandbox};
use crate::*;

const NAMES: [&str; 3] = ["a.txt", "photo.jpg", "sub/c.txt"];
/// Each computer has a line of its own in it, so it must always merge.
const SHARED: &str = "shared.txt";

#[derive(Clone, Debug)]
enum Step {
    Write(usize),
    Delete(usize),
    EditOwnLine,
    Save,
    BackUp,
    Combine,
    Thin,
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        4 => (0..NAMES.len()).prop_map(Step::Write),
        1 => (0..NAMES.len()).prop_map(Step::Delete),
        2 => Just(Step::EditOwnLine),
        4 => Just(Step::Save),
        4 => Just(Step::BackUp),
        3 => Just(Step::Combine),
        1 => Just(Step::Thin),
    ]
}

struct Play {
    _server: Server,
    computers: [Sandbox; 2],
    /// Every version that was ever saved, by its id.
    saved: BTreeMap<String, Files>,
    thinned: BTreeSet<String>,
    /// What was written, and has since been neither overwritten nor deleted by a user who saw it.
    wanted: BTreeSet<Vec<u8>>,
    own_lines: [String; 2],
    turn: usize,
}

fn versions_of(computer: &Sandbox) -> BTreeMap<String, Files> {
    let archive = computer.open("a.jcf");
    archive.versions().iter().map(|version| version.id.clone()).zip(computer.versions("a.jcf")).collect()
}

impl Play {
    fn new() -> Self {
        let server = Server::new();
        let mut computers = [Sandbox::with_history("a.jcf", &[&[(SHARED, "0\n-\n1\n")]]), Sandbox::new()];
        for computer in &mut computers {
            server.admit(&mut computer.context);
        }
        let ([first, second], place) = (&computers, server.place("shared"));
        backup(&first.at("a.jcf"), Some(&place), &first.context, &first.job).unwrap();
        fetch(&place, &second.at("a.jcf"), &second.context, &second.job).unwrap();
        assert!(second.try_extract("a.jcf", "p", false).unwrap().linked);
        Self {
            _server: server,
            computers,
            saved: BTreeMap::new(),
            thinned: BTreeSet::new(),
            wanted: BTreeSet::new(),
            own_lines: ["0".into(), "1".into()],
            turn: 0,
        }
    }

    fn run(&mut self, which: usize, step: &Step) {
        self.turn += 1;
        let computer = &self.computers[which];
        let archive = computer.at("a.jcf");
        match *step {
            Step::Write(name) | Step::Delete(name) => {
                let name = format!("p/{}", NAMES[name]);
                if computer.at(&name).exists() {
                    self.wanted.remove(&computer.read(&name));
                    computer.remove(&name);
                }
                if matches!(step, Step::Write(_)) {
                    computer.write(&name, format!("text {}", self.turn));
                    self.wanted.insert(computer.read(&name));
                }
            }
            Step::EditOwnLine => {
                let name = format!("p/{SHARED}");
                let text = String::from_utf8(computer.read(&name)).unwrap();
                let mut lines: Vec<&str> = text.lines().collect();
                self.own_lines[which] = format!("line {}", self.turn);
                lines[which * 2] = &self.own_lines[which];
                computer.write(&name, lines.join("\n") + "\n");
            }
            Step::Save => drop(computer.save("a.jcf")),
            Step::BackUp => {
                if let Err(error) = backup(&archive, None, &computer.context, &computer.job) {
                    assert_eq!(error.code(), ErrorCode::CopyIsAhead, "{error}");
                }
            }
            Step::Combine => {
                let request = CombineRequest { archive, ..Default::default() };
                combine(&request, &computer.context, &computer.job).unwrap();
            }
            Step::Thin => {
                let dropped = computer.clean("a.jcf", Cleanup::KeepLast { count: 2 }).dropped_versions;
                self.thinned.extend(dropped.into_iter().map(|version| version.id));
            }
        }
        for (id, files) in versions_of(computer) {
            assert_eq!(*self.saved.entry(id).or_insert_with(|| files.clone()), files, "a version changed");
        }
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn both_end_with_the_same_versions(steps in prop::collection::vec((0..2usize, step()), 8..40)) {
        let mut play = Play::new();
        for (which, step) in &steps {
            play.run(*which, step);
        }
        for which in [0, 1, 0] {
            for step in [Step::Save, Step::Combine, Step::BackUp] {
                play.run(which, &step);
            }
        }
        let shared = format!("{}\n-\n{}\n", play.own_lines[0], play.own_lines[1]);
        let folder = play.computers[0].folder("p");
        prop_assert_eq!(&folder, &play.computers[1].folder("p"));
        prop_assert!(play.wanted.iter().all(|bytes| folder.values().any(|kept| kept == bytes)), "{:?}", folder);
        if play.thinned.is_empty() {
            prop_assert_eq!(&folder[SHARED], shared.as_bytes());
        }
        for computer in &play.computers {
            let versions = versions_of(computer);
            prop_assert!(play.saved.keys().all(|id| versions.contains_key(id) || play.thinned.contains(id)));
            prop_assert_eq!(computer.faults("a.jcf"), [""; 0]);
        }
    }
}
