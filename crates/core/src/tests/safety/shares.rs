//! No handle is open when an archive is replaced, and what was opened before can still be read.

use std::io::Read;

use crate::tests::sandbox::{Sandbox, WITH_CONTENTS, files};
use crate::*;

#[test]
fn a_tree_outlives_the_saves_that_replace_its_archive() {
    for name in WITH_CONTENTS {
        let sandbox = Sandbox::with_history(name, &[&[("a.txt", "first"), ("b.bin", "kept")]]);
        let tree = sandbox.open(name).tree(None, &sandbox.job).unwrap();
        for text in ["the second", "and the third"] {
            sandbox.write("p/a.txt", text);
            sandbox.commit(name);
            assert_eq!(tree.read(tree.get("a.txt").unwrap()).unwrap(), b"first", "{name}");
        }
    }
}

#[test]
fn a_file_that_is_half_read_is_finished_from_the_next_state() {
    let sandbox = Sandbox::new();
    let film: Vec<u8> = (0..100_000u32).flat_map(u32::to_le_bytes).collect();
    sandbox.write("p/film.mp4", &film);
    sandbox.create("a.jcf");
    let tree = sandbox.open("a.jcf").tree(None, &sandbox.job).unwrap();
    let mut reader = tree.open(&tree.entries()[0]).unwrap();
    let mut bytes = vec![0; 1000];
    reader.read_exact(&mut bytes).unwrap();
    sandbox.write("p/film.mp4", "cut");
    sandbox.commit("a.jcf");
    reader.read_to_end(&mut bytes).unwrap();
    assert!(bytes == film);
}

#[test]
fn a_stranger_in_the_place_of_the_archive_is_not_read_as_it() {
    for name in ["a.jcf", "a.zip"] {
        let sandbox = Sandbox::with_history(name, &[&[("a.txt", "ours")]]);
        let tree = sandbox.open(name).tree(None, &sandbox.job).unwrap();
        sandbox.write("p/a.txt", "other");
        let request = CreateRequest { force: true, ..sandbox.creation(name) };
        create(&request, &sandbox.context, &sandbox.job).unwrap();
        assert!(tree.read(&tree.entries()[0]).is_err(), "{name}");
        assert_eq!(sandbox.versions(name), [files([("a.txt", "other")])]);
    }
}

/// Linux only: it tells a process which files it has open, and that one of them was replaced.
#[cfg(target_os = "linux")]
#[test]
fn no_handle_is_left_on_a_replaced_archive() {
    for name in WITH_CONTENTS {
        let sandbox = Sandbox::with_history(name, &[&[("a.txt", "1")]]);
        let _shown = sandbox.open(name);
        let (_changed, _lock) =
            Archive::open_to_change(&sandbox.at(name), false, &sandbox.context, &sandbox.job).unwrap();
        disk::write_atomically(&sandbox.at(name), disk::WhenPresent::Replace, &sandbox.job, |_| Ok(()))
            .unwrap();
        let handles = std::fs::read_dir("/proc/self/fd").unwrap().flatten();
        let open: Vec<_> = handles.filter_map(|handle| std::fs::read_link(handle.path()).ok()).collect();
        assert!(!open.contains(&sandbox.at(&format!("{name} (deleted)"))), "{name}");
    }
}

/// Linux only: the list is written as that kernel stores it.
#[cfg(target_os = "linux")]
#[test]
fn a_save_keeps_the_access_list() {
    const NAME: &str = "system.posix_acl_access";
    let rule = |kind: u16, rights: u16, id: u32| {
        [&kind.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    };
    let (owner, user, group, mask, others) = (1, 2, 4, 0x10, 0x20);
    let list = [
        2u32.to_le_bytes().to_vec(),
        rule(owner, 6, u32::MAX),
        rule(user, 6, 65534),
        rule(group, 0, u32::MAX),
        rule(mask, 6, u32::MAX),
        rule(others, 0, u32::MAX),
    ]
    .concat();
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1")]]);
    match rustix::fs::setxattr(sandbox.at("a.jcf"), NAME, &list, rustix::fs::XattrFlags::empty()) {
        Err(rustix::io::Errno::OPNOTSUPP) => return eprintln!("skipped: this disk has no access lists"),
        outcome => outcome.unwrap(),
    }
    sandbox.write("p/a.txt", "2");
    sandbox.commit("a.jcf");
    let mut kept = [0; 256];
    let length = rustix::fs::getxattr(sandbox.at("a.jcf"), NAME, &mut kept[..]).unwrap();
    assert_eq!(kept[..length], list);
}
