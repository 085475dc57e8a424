//! Checks the archive as a save goes, and mends it while good copies still exist.

use std::collections::BTreeSet;
use std::io;
use std::sync::Arc;

use foldhash::HashSet;
use rayon::prelude::*;

use super::draft::Draft;
use crate::formats::container::{Member, ZipReader, sound_reading};
use crate::formats::jcf::contents::{Store, named_edges};
use crate::formats::jcf::history::{History, State, States};
use crate::formats::jcf::layout::{CONTENT, Role, pack_name};
use crate::formats::jcf::manifest::index::seal_of;
use crate::formats::jcf::reading::Jcf;
use crate::model::{Digest, ErrorCode, Job, Result, Tree};

/// Every save checks all of an archive below this size.
pub(super) const SMALL_ARCHIVE_BYTES: u64 = 64_000_000;
/// How much of a larger one each save unpacks, beyond what it builds on.
const SHARE_BYTES: u64 = 24 << 20;

/// A check of `base`, before it is saved with this history and head.
struct Check<'a> {
    base: &'a Jcf,
    history: &'a History,
    head: &'a States,
    awaited: Option<&'a History>,
    spares: &'a [Tree],
    job: &'a Job,
}

struct Outcome {
    /// Avoids the damaged members, and has what good copies replace.
    store: Store,
    mended: BTreeSet<String>,
    damaged: BTreeSet<String>,
}

impl Outcome {
    fn tell(&self, job: &Job) {
        for name in &self.damaged {
            job.warn(format!(
                "{name}: what the archive holds of it is damaged, and no good copy was found; \
                 verify the archive to see which versions are affected"
            ));
        }
        for name in &self.mended {
            job.warn(format!("{name}: it was damaged in the archive, and is now mended from a good copy"));
        }
    }
}

impl Jcf {
    /// Whether writing the archive again would mend anything. If not, it tells of any damage.
    pub fn can_be_mended(&self, spare: &Tree, job: &Job) -> Result<bool> {
        if !self.store.encrypted.is_empty() || self.checksum_fails {
            return Ok(false);
        }
        if !self.misdescribed.is_empty() {
            return Ok(true);
        }
        let awaited = self.awaited(job);
        let check = Check {
            base: self,
            history: &self.history,
            head: &self.head,
            awaited: awaited.as_ref(),
            spares: std::slice::from_ref(spare),
            job,
        };
        let Some(outcome) = check.run()? else { return Ok(false) };
        if outcome.mended.is_empty() {
            outcome.tell(job);
        }
        Ok(!outcome.mended.is_empty())
    }
}

impl Draft<'_> {
    pub(super) fn check_and_mend(&mut self) -> Result<()> {
        let Some(base) = self.base else { return Ok(()) };
        self.is_sound = base.is_salvaged || base.store.zip.length < SMALL_ARCHIVE_BYTES;
        let check = Check {
            base,
            history: &self.history,
            head: &self.head,
            awaited: self.awaited.as_ref(),
            spares: &self.spares,
            job: self.job,
        };
        let Some(outcome) = check.run()? else { return Ok(()) };
        outcome.tell(self.job);
        self.is_sound &= outcome.damaged.is_empty();
        self.put_back_awaited(&outcome.store);
        self.sources.store = Some(Arc::new(outcome.store));
        Ok(())
    }

    fn put_back_awaited(&mut self, store: &Store) {
        let Some(awaited) = &self.awaited else { return };
        let has_returned = |state: &State| state.entry.hash.is_some_and(|hash| store.has(&hash));
        if let Some(returned) = awaited.only_states(has_returned) {
            self.awaited = awaited.only_states(|state| !has_returned(state));
            self.history.put_back(&returned);
            self.head = self.history.states(self.history.head);
        }
    }
}

impl Check<'_> {
    /// Gives none if nothing is damaged or missing.
    fn run(&self) -> Result<Option<Outcome>> {
        let (base, suspects) = (self.base, self.suspects()?);
        let is_missing = |state: &State| state.entry.hash.is_some_and(|hash| !base.store.has(&hash));
        if suspects.is_empty() && self.awaited.is_none() && !base.history.all_states().any(is_missing) {
            return Ok(None);
        }
        let mut store = self.store_without(&suspects)?;
        let wanted = self.awaited.into_iter().chain([&base.history]).flat_map(History::all_states);
        let found = store.add_spares(wanted.map(|state| &state.entry), self.spares, self.job)?;
        let mut mended: BTreeSet<String> = found.iter().map(|entry| entry.path.to_string()).collect();
        let mut damaged = BTreeSet::new();
        for index in suspects {
            let names = if self.is_made_good(&store, index) { &mut mended } else { &mut damaged };
            names.insert(self.name_for_user(&store.zip.members[index]));
        }
        Ok(Some(Outcome { store, mended, damaged }))
    }

    fn store_without(&self, suspects: &[usize]) -> Result<Store> {
        let (mut zip, mut damaged) = (self.base.store.zip.try_clone()?, HashSet::default());
        for &index in suspects {
            match sound_reading(&zip, index)? {
                Some(reading) => zip.members[index] = reading,
                None => drop(damaged.insert(index)),
            }
        }
        let mut store = self.base.store.without(zip, damaged);
        if let Some(awaited) = self.awaited {
            store.add_edges(&named_edges(awaited, &store.zip));
        }
        Ok(store)
    }

    /// The members that fail their check.
    fn suspects(&self) -> Result<Vec<usize>> {
        let (base, zip) = (self.base, &self.base.store.zip);
        if base.is_salvaged {
            return Ok(Vec::new());
        }
        let mut chosen: Vec<usize> = Vec::new();
        if zip.length >= SMALL_ARCHIVE_BYTES {
            chosen = self.built_on();
            chosen.extend(share_in_turn(zip, base.history.records.len() as u64));
            chosen.sort_unstable();
            chosen.dedup();
        } else if base.seal.is_none() || base.seal != seal_of(zip)? {
            // A huge manifest is left to its parts' own checksums.
            let is_cheap = |member: &Member| {
                Role::of(&member.name) != Role::Structure || member.size < SMALL_ARCHIVE_BYTES
            };
            chosen.extend((0..zip.members.len()).filter(|&index| is_cheap(&zip.members[index])));
        }
        failing(zip, &chosen, self.job)
    }

    /// The members whose contents leave `content/`, all others through which those can be had, and
    /// the pack that grows.
    fn built_on(&self) -> Vec<usize> {
        let store = &self.base.store;
        let mut moving: HashSet<Digest> = HashSet::default();
        for (path, file) in &store.content {
            if self.head.get(path).and_then(|state| state.entry.hash) != file.hash {
                moving.extend(file.hash);
            }
        }
        let mut members = store.members_behind(moving);
        let last_pack = self.base.history.packs.last().map(|pack| pack_name(pack.number));
        members.extend(store.zip.members.iter().position(|member| Some(&member.name) == last_pack.as_ref()));
        members
    }

    /// Whether all that a member held can still be had.
    fn is_made_good(&self, store: &Store, index: usize) -> bool {
        if !store.damaged.contains(&index) {
            return true;
        }
        let role = Role::of(&store.zip.members[index].name);
        let mut held: HashSet<Digest> = role.blob().into_iter().collect();
        held.extend(store.content.values().filter(|file| file.member == index).filter_map(|file| file.hash));
        held.extend(store.edges.iter().filter(|edge| edge.member == index).map(|edge| edge.target));
        let mut listed = self.history.all_states().filter_map(|state| state.entry.hash);
        role != Role::Unknown && !listed.any(|hash| held.contains(&hash) && !store.has(&hash))
    }

    fn name_for_user(&self, member: &Member) -> String {
        let blob = Role::of(&member.name).blob();
        match self.history.all_states().find(|state| blob.is_some() && state.entry.hash == blob) {
            Some(state) => state.entry.path.to_string(),
            None => member.name.strip_prefix(CONTENT).unwrap_or(&member.name).to_owned(),
        }
    }
}

/// One of the shares into which the members are divided. A member is never split, so some shares
/// are large and others empty.
fn share_in_turn(zip: &ZipReader, turn: u64) -> Vec<usize> {
    let mut members: Vec<usize> = (0..zip.members.len()).collect();
    members.retain(|&index| Role::of(&zip.members[index].name) != Role::Structure);
    // The order in the file changes from save to save.
    members.sort_unstable_by_key(|&index| &zip.members[index].name);
    let total = members.iter().map(|&index| zip.members[index].size).fold(0, u64::saturating_add);
    let share = turn % total.div_ceil(SHARE_BYTES).max(1);
    let mut start: u64 = 0;
    members.retain(|&index| {
        let is_due = start / SHARE_BYTES == share;
        start = start.saturating_add(zip.members[index].size);
        is_due
    });
    members
}

fn failing(zip: &ZipReader, chosen: &[usize], job: &Job) -> Result<Vec<usize>> {
    job.begin("Checking the archive", chosen.iter().map(|&index| zip.members[index].packed).sum());
    let failures = chosen.par_iter().filter_map(|&index| {
        let member = &zip.members[index];
        let read = zip.stream(member).and_then(|mut bytes| Ok(io::copy(&mut bytes, &mut io::sink())?));
        match read.and_then(|_| job.advance(member.packed)).err()? {
            error if error.code() == ErrorCode::Damaged => Some(Ok(index)),
            // Another program's entry, packed in a way that Sheaf only copies.
            error if error.spoils_one_file() => None,
            error => Some(Err(error)),
        }
    });
    failures.collect()
}
