//! Whatever is done to a history, every version that remains comes back byte for byte.

use proptest::prelude::*;

use crate::formats::testing::seeded;
use crate::tests::sandbox::{Files, Sandbox, path};
use crate::*;

const ARCHIVE: &str = "a.jcf";
const NAMES: [&str; 7] = ["a.txt", "b.txt", "1", "src/日本.rs", "src/deep/😀 x.md", "logo.png", "src_x"];

#[derive(Clone, Debug)]
enum Edit {
    Write(usize, Vec<u8>),
    Splice(usize, usize, String),
    Rename(usize, usize),
    Copy(usize, usize),
    Delete(usize),
    Revert(usize),
}

#[derive(Clone, Debug)]
enum Step {
    Commit(Vec<Edit>),
    Restore(usize),
    Tag(usize),
    Fork(usize),
    Switch(usize),
    Drop(usize),
    KeepLast(u32),
    Forget(usize),
    Gc,
    Compact(bool),
    Checksum,
    Rezip,
}

fn step() -> impl Strategy<Value = Step> {
    let (name, any_index) = (|| 0..NAMES.len(), || 0..100usize);
    let text = || "(line|😀|é|%41|\\+| |\r\n|\n){0,30}";
    let edit = prop_oneof![
        3 => (name(), text()).prop_map(|(name, text)| Edit::Write(name, text.into())),
        1 => (name(), prop::collection::vec(any::<u8>(), 0..200)).prop_map(|(name, bytes)| Edit::Write(name, bytes)),
        5 => (name(), any_index(), text()).prop_map(|(name, at, text)| Edit::Splice(name, at, text)),
        2 => (name(), name()).prop_map(|(from, to)| Edit::Rename(from, to)),
        1 => (name(), name()).prop_map(|(from, to)| Edit::Copy(from, to)),
        1 => name().prop_map(Edit::Delete),
        2 => any_index().prop_map(Edit::Revert),
    ];
    prop_oneof![
        16 => prop::collection::vec(edit, 1..5).prop_map(Step::Commit),
        2 => any_index().prop_map(Step::Restore),
        1 => any_index().prop_map(Step::Tag),
        2 => any_index().prop_map(Step::Fork),
        2 => any_index().prop_map(Step::Switch),
        2 => any_index().prop_map(Step::Drop),
        1 => (2..6u32).prop_map(Step::KeepLast),
        1 => name().prop_map(Step::Forget),
        1 => Just(Step::Gc),
        1 => any::<bool>().prop_map(Step::Compact),
        1 => Just(Step::Checksum),
        1 => Just(Step::Rezip),
    ]
}

/// An archive, and what each of its versions must hold.
struct Model {
    sandbox: Sandbox,
    expected: Vec<(String, Files)>,
    names_given: usize,
}

impl Model {
    fn pick(&self, index: usize) -> (String, Files) {
        self.expected[index % self.expected.len()].clone()
    }

    fn edit(&self, edit: &Edit) {
        let folder = self.sandbox.folder("p");
        let write = |name: &str, bytes: &[u8]| self.sandbox.write(&format!("p/{name}"), bytes);
        let held = |name: &usize| folder.get(NAMES[*name]);
        match edit {
            Edit::Write(name, bytes) => write(NAMES[*name], bytes),
            Edit::Splice(name, at, text) => {
                let mut old = String::from_utf8_lossy(held(name).map_or(&[], Vec::as_slice)).into_owned();
                old.insert_str(old.floor_char_boundary(*at), text);
                write(NAMES[*name], old.as_bytes());
            }
            Edit::Rename(from, to) if held(from).is_some() => {
                self.sandbox.rename(&format!("p/{}", NAMES[*from]), &format!("p/{}", NAMES[*to]))
            }
            Edit::Copy(from, to) => held(from).into_iter().for_each(|bytes| write(NAMES[*to], bytes)),
            Edit::Delete(name) if held(name).is_some() => self.sandbox.remove(&format!("p/{}", NAMES[*name])),
            Edit::Revert(version) => {
                self.pick(*version).1.iter().for_each(|(name, bytes)| write(name, bytes))
            }
            _ => {}
        }
    }

    fn run(&mut self, step: &Step) {
        self.names_given += 1;
        let (sandbox, name) = (&self.sandbox, format!("name-{}", self.names_given));
        let (archive, at) = (sandbox.open(ARCHIVE), sandbox.at(ARCHIVE));
        let switch_to = |name: &str| {
            let id = &sandbox.open(ARCHIVE).resolve(name).unwrap().id.clone();
            switch(&at, name, false, &sandbox.context, &sandbox.job).unwrap();
            assert_eq!(
                Some(&sandbox.folder("p")),
                self.expected.iter().find(|(known, _)| known == id).map(|(_, files)| files)
            );
        };
        let mut cleaned = Cleaned::default();
        let mut saved = None;
        match step {
            Step::Commit(edits) => {
                edits.iter().for_each(|edit| self.edit(edit));
                saved = sandbox.commit(ARCHIVE).version;
            }
            Step::Restore(version) => {
                saved = sandbox.restore(ARCHIVE, &self.pick(*version).0).version;
                assert_eq!(sandbox.folder("p"), self.pick(*version).1);
            }
            Step::Tag(version) => {
                sandbox.amend(ARCHIVE, Amendment::Tag { version: self.pick(*version).0, name })
            }
            Step::Fork(version) => {
                sandbox.amend(
                    ARCHIVE,
                    Amendment::CreateRef { name: name.clone(), version: self.pick(*version).0 },
                );
                switch_to(&name);
            }
            Step::Switch(which) => archive
                .versions()
                .iter()
                .flat_map(|version| &version.refs)
                .cycle()
                .nth(*which)
                .into_iter()
                .for_each(|name| switch_to(name)),
            Step::Drop(version) => {
                let version = archive.resolve(&self.pick(*version).0).unwrap();
                let outcome = clean(
                    &at,
                    &Cleanup::Drop { versions: vec![version.id.clone()] },
                    false,
                    &sandbox.context,
                    &sandbox.job,
                );
                assert_eq!(
                    outcome.is_ok(),
                    version.refs.is_empty() && version.id != archive.head().unwrap().id,
                    "{outcome:?}"
                );
                cleaned = outcome.unwrap_or_default();
            }
            Step::KeepLast(count) => {
                cleaned = sandbox.clean(ARCHIVE, Cleanup::KeepLast { count: *count });
                assert!(cleaned.dropped_versions.iter().all(|version| version.tags.is_empty()));
            }
            Step::Forget(name) if self.expected.iter().any(|(_, files)| files.contains_key(NAMES[*name])) => {
                self.forget(NAMES[*name])
            }
            Step::Forget(_) | Step::Gc => drop(sandbox.clean(ARCHIVE, Cleanup::Gc)),
            Step::Compact(enabled) => sandbox.amend(ARCHIVE, Amendment::Compact { enabled: *enabled }),
            Step::Checksum => sandbox.amend(ARCHIVE, Amendment::Checksum { enabled: true }),
            Step::Rezip => {
                sandbox.rezip(ARCHIVE, |members| members.retain(|name, _| !name.starts_with(".store/sheaf/")))
            }
        }
        self.expected.extend(saved.map(|version| (version.id, self.sandbox.folder("p"))));
        self.expected.retain(|(id, _)| cleaned.dropped_versions.iter().all(|dropped| dropped.id != *id));
    }

    /// The file goes from every version; under its other names, only where it was that file.
    fn forget(&mut self, name: &str) {
        let sandbox = &self.sandbox;
        let forgotten = sandbox.clean(ARCHIVE, Cleanup::Forget { path: path(name) }).forgotten;
        for ((_, expected), found) in self.expected.iter_mut().zip(sandbox.versions(ARCHIVE)) {
            expected.retain(|file, _| {
                file != name && (found.contains_key(file) || !forgotten.contains(&path(file)))
            });
        }
        let head =
            formats::testing::contents_of(&sandbox.open(ARCHIVE).tree(None, &sandbox.job).unwrap()).unwrap();
        sandbox
            .folder("p")
            .keys()
            .filter(|file| !head.contains_key(*file))
            .for_each(|file| sandbox.remove(&format!("p/{file}")));
        set_link(&sandbox.at(ARCHIVE), Some((&sandbox.at("p"), &Filter::default())), &sandbox.context)
            .unwrap();
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn every_remaining_version_comes_back(steps in prop::collection::vec(step(), 1..24)) {
        let sandbox = Sandbox::with_history(ARCHIVE, &[&[("a.txt", "one\r\ntwo 😀\n"), ("keep", "always here")]]);
        let expected = vec![(sandbox.open(ARCHIVE).versions()[0].id.clone(), sandbox.folder("p"))];
        let mut model = Model { sandbox, expected, names_given: 0 };
        for step in &steps {
            model.run(step);
            let (ids, trees): (Vec<_>, Vec<_>) = model.expected.iter().cloned().unzip();
            prop_assert_eq!(model.sandbox.open(ARCHIVE).versions().iter().map(|version| version.id.clone()).collect::<Vec<_>>(), ids);
            prop_assert_eq!(model.sandbox.versions(ARCHIVE), trees, "after {:?}", step);
            prop_assert_eq!(model.sandbox.faults(ARCHIVE), Vec::<String>::new(), "after {:?}", step);
        }
    }
}
