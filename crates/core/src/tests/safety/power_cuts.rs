//! An archive that is extended in place survives a kill, a full disk and a power cut at any step.

use std::io;
use std::sync::mpsc;

use crate::disk::FLUSHES;
use crate::tests::sandbox::{Files, Sandbox};
use crate::tests::saving::extending::{beside_a_photo, from_a_pipe, noise};
use crate::*;

/// Smaller than any disk's, so that many headers lie across two.
const SECTOR_BYTES: usize = 64;

fn with_unsaved_changes(compact: bool) -> Sandbox {
    let sandbox = beside_a_photo(compact);
    sandbox.write("p/notes.txt", "two");
    sandbox.commit("a.jcf");
    sandbox.write("p/notes.txt", "three");
    sandbox.remove("p/small.jpg");
    sandbox.write("p/stored.zip", Sandbox::with_history("b.jcf", &[&[("other.txt", "1")]]).read("b.jcf"));
    sandbox
}

/// Saves, and gives the archive's bytes before each write step, in runs between two flushes. The
/// first of a run is on the disk for sure.
fn moments_of_a_save(sandbox: &Sandbox) -> Vec<Vec<Vec<u8>>> {
    let (sender, moments) = mpsc::channel();
    let archive = sandbox.at("a.jcf");
    let note = move || sender.send((FLUSHES.get(), std::fs::read(&archive)?)).map_err(io::Error::other);
    sandbox.try_commit("a.jcf", &Job::on_write_step(note)).unwrap();
    let moments: Vec<_> = moments.try_iter().collect();
    let runs = moments.chunk_by(|(first, _), (second, _)| first == second);
    runs.map(|run| run.iter().map(|(_, bytes)| bytes.clone()).collect()).collect()
}

/// What a disk may hold after a power cut: any length on the way, and each sector as of any moment.
fn after_a_power_cut(run: &[Vec<u8>], seed: u64) -> Vec<u8> {
    let longest = run.iter().map(Vec::len).max().unwrap();
    let shortest = run.iter().map(Vec::len).min().unwrap();
    let choices = noise(seed, longest);
    let lost = if seed.is_multiple_of(2) { 0 } else { usize::from(choices[1]) * (longest - shortest) / 255 };
    // A sector that never arrived reads as zeros, or on FAT as whatever was there.
    let mut bytes =
        if seed.is_multiple_of(3) { noise(!seed, longest - lost) } else { vec![0; longest - lost] };
    for (index, sector) in bytes.chunks_mut(SECTOR_BYTES).enumerate() {
        let moment = &run[usize::from(choices[index]) % run.len()];
        let arrived = moment.get(index * SECTOR_BYTES..).unwrap_or_default();
        let count = arrived.len().min(sector.len());
        sector[..count].copy_from_slice(&arrived[..count]);
    }
    bytes
}

/// A new place with only these bytes as its archive, and these files in its folder.
fn elsewhere(archive: &[u8], files: &Files) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.jcf", archive);
    std::fs::create_dir(sandbox.at("p/empty")).unwrap();
    for (name, bytes) in files {
        sandbox.write(&format!("p/{name}"), bytes);
    }
    sandbox
}

/// Checks every disk that the save could leave, and gives those that had a torn tail.
fn check_every_interruption(sandbox: &Sandbox, cuts_per_run: u64) -> Vec<Vec<u8>> {
    let old = sandbox.versions("a.jcf");
    let runs = moments_of_a_save(sandbox);
    let (new, files) = (sandbox.versions("a.jcf"), sandbox.folder("p"));
    let mut disks: Vec<Vec<u8>> = runs.concat();
    for run in &runs {
        disks.extend((0..cuts_per_run).map(|seed| after_a_power_cut(run, seed)));
    }
    disks.sort();
    disks.dedup();
    let mut torn = Vec::new();
    for disk in disks {
        let copy = elsewhere(&disk, &files);
        let found = copy.versions("a.jcf");
        assert!(found == old || found == new);
        assert_eq!(copy.faults("a.jcf"), [""; 0]);
        if copy.open("a.jcf").history().rewritable().unwrap().store.zip.length < disk.len() as u64 {
            torn.push(disk);
        }
        copy.write("p/later.txt", "after the restart");
        copy.commit("a.jcf");
        assert!(copy.versions("a.jcf").starts_with(&found));
        assert!(from_a_pipe(&copy.read("a.jcf")) == copy.folder("p"));
    }
    torn
}

#[test]
fn kills_and_torn_or_reordered_writes_leave_the_old_state_or_the_new() {
    for compact in [false, true] {
        let sandbox = with_unsaved_changes(compact);
        let torn = check_every_interruption(&sandbox, 8);
        assert!(torn.len() > 8);
        // The save that tidies up may be interrupted in its turn.
        let longest = torn.iter().max_by_key(|disk| disk.len()).unwrap();
        check_every_interruption(&elsewhere(longest, &sandbox.folder("p")), 3);
    }
}

#[test]
fn a_disk_that_fills_at_any_step_leaves_the_old_bytes_or_the_new_state() {
    for last_good_step in 0.. {
        let sandbox = with_unsaved_changes(false);
        let before = sandbox.read("a.jcf");
        let mut steps = 0;
        let job = Job::on_write_step(move || {
            steps += 1;
            if steps > last_good_step { Err(io::ErrorKind::StorageFull.into()) } else { Ok(()) }
        });
        if let Err(error) = sandbox.try_commit("a.jcf", &job) {
            assert!(error.message().contains("disk is full"), "{error}");
            assert!(sandbox.read("a.jcf") == before, "step {last_good_step}");
            continue;
        }
        assert_eq!(sandbox.versions("a.jcf").last(), Some(&sandbox.folder("p")));
        if job.take_warnings().is_empty() {
            return assert!(last_good_step > 8);
        }
        sandbox.commit("a.jcf");
        assert!(from_a_pipe(&sandbox.read("a.jcf")) == sandbox.folder("p"));
    }
}

#[test]
fn a_save_needs_no_room_for_a_second_copy() {
    let sandbox = beside_a_photo(false);
    sandbox.rename("p/photo.jpg", "p/renamed.jpg");
    let place = sandbox.at("");
    let job = Job::on_write_step(move || {
        let is_copy = |name: &str| name.starts_with(".sheaf-tmp-") && !name.ends_with(".lock");
        let has_copy =
            std::fs::read_dir(&place)?.flatten().any(|file| is_copy(&file.file_name().to_string_lossy()));
        if has_copy { Err(io::ErrorKind::StorageFull.into()) } else { Ok(()) }
    });
    sandbox.try_commit("a.jcf", &job).unwrap();
    assert!(job.take_warnings()[0].contains("unused space was not freed"));
    assert!(from_a_pipe(&sandbox.read("a.jcf")) == sandbox.folder("p"));
}
