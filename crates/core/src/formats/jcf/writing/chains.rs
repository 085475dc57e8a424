//! Decides which earlier contents need a new piece, and against what, so that no chain grows long.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};

use crate::formats::jcf::history::{History, Piece, Record, States};
use crate::model::{Digest, Entry};

/// The bytes that rebuilding one file may pass through memory, which takes well under a second.
const CHAIN_WORK: u64 = 1000 << 20;
/// What any link counts for, which bounds what one bad piece can cost: 200 versions of one file.
pub(super) const LINK_WORK: u64 = CHAIN_WORK / 200;
/// A new link's work is only estimated, so a chain may turn out a little longer than planned.
const TOLERATED_WORK: u64 = CHAIN_WORK + CHAIN_WORK / 4;
/// How many of a version's deleted files are tried against a similar one that it adds.
const GUESSES: usize = 16;

/// Contents that need a piece or a blob.
pub(super) struct Wanted {
    pub file: Entry,
    pub base: Option<Entry>,
}

fn work_of(piece: &Piece) -> u64 {
    piece.unpacked.max(LINK_WORK)
}

/// Which contents can be rebuilt, and with how much work.
pub(super) struct Chains<'a> {
    pieces: &'a [Piece],
    /// Indexes into `pieces`.
    by_base: HashMap<Digest, Vec<usize>>,
    work: HashMap<Digest, u64>,
    /// The pieces through which something is reached.
    pub used: HashSet<usize>,
}

impl<'a> Chains<'a> {
    /// `whole` are the contents that the new archive holds as they are.
    pub fn new(pieces: &'a [Piece], whole: impl Iterator<Item = Digest>) -> Self {
        let mut by_base: HashMap<Digest, Vec<usize>> = HashMap::default();
        for (index, piece) in pieces.iter().enumerate() {
            by_base.entry(piece.base).or_default().push(index);
        }
        let work: HashMap<Digest, u64> = whole.chain([Digest::of(&[])]).map(|hash| (hash, 0)).collect();
        let starts = work.keys().copied().filter(|hash| by_base.contains_key(hash)).collect();
        let mut chains = Self { pieces, by_base, work, used: HashSet::default() };
        chains.spread(starts);
        chains
    }

    pub fn reaches(&self, hash: &Digest) -> bool {
        self.work.contains_key(hash)
    }

    fn spread(&mut self, mut next: VecDeque<Digest>) {
        let empty = Digest::of(&[]);
        while let Some(base) = next.pop_front() {
            for &index in self.by_base.get(&base).into_iter().flatten() {
                let piece = &self.pieces[index];
                let work = if base == empty { 0 } else { self.work[&base].saturating_add(work_of(piece)) };
                if work <= TOLERATED_WORK && !self.work.contains_key(&piece.contents) {
                    self.work.insert(piece.contents, work);
                    self.used.insert(index);
                    next.push_back(piece.contents);
                }
            }
        }
    }

    /// The longest chain that hangs on these contents alone.
    fn work_behind(&self, hash: Digest) -> u64 {
        let (mut seen, mut longest) = (HashSet::from_iter([hash]), 0);
        let mut next = VecDeque::from([(hash, 0u64)]);
        while let Some((base, work)) = next.pop_front() {
            longest = longest.max(work);
            for piece in self.by_base.get(&base).into_iter().flatten().map(|&index| &self.pieces[index]) {
                if !self.reaches(&piece.contents) && seen.insert(piece.contents) {
                    next.push_back((piece.contents, work.saturating_add(work_of(piece))));
                }
            }
        }
        longest
    }

    /// Takes `file` as stored from now on: against `base`, or whole if the chain would be too long.
    fn add(&mut self, file: &Entry, hash: Digest, base: Option<&Entry>) -> Wanted {
        let base_work = base.and_then(|base| self.work.get(&base.hash?));
        let work = base_work.map(|work| work + estimated_work(file));
        let work = work.filter(|work| work.saturating_add(self.work_behind(hash)) <= CHAIN_WORK);
        self.work.insert(hash, work.unwrap_or(0));
        self.spread(VecDeque::from([hash]));
        Wanted { file: file.clone(), base: work.and(base.cloned()) }
    }

    /// Newest first, so that each base is reached before what is stored against it.
    pub fn plan(
        &mut self,
        history: &History,
        head: &States,
        can_read: impl Fn(&Digest) -> bool,
    ) -> Vec<Wanted> {
        let mut wanted = Vec::new();
        for record in history.records.iter().rev() {
            let states = record.deltas.iter().flat_map(|delta| delta.before.iter().chain(&delta.after));
            if !states.filter_map(|state| state.entry.hash).any(|hash| self.lacks(&hash, &can_read)) {
                continue;
            }
            let mut guesses = 0;
            for step in record.steps() {
                for (state, neighbour) in [(step.after, step.before), (step.before, step.after)] {
                    let Some(file) = state.map(|state| &state.entry) else { continue };
                    let Some(hash) = file.hash.filter(|hash| self.lacks(hash, &can_read)) else {
                        continue;
                    };
                    let newest = head.get(&file.path).map(|state| &**state);
                    let mut bases = neighbour.into_iter().chain(newest).map(|state| &state.entry);
                    let mut base = bases.find(|base| self.can_be_base(base));
                    if base.is_none() && guesses < GUESSES {
                        guesses += 1;
                        base = likely_successor(file, record).filter(|base| self.can_be_base(base));
                    }
                    wanted.push(self.add(file, hash, base));
                }
            }
        }
        wanted
    }

    fn lacks(&self, hash: &Digest, can_read: impl Fn(&Digest) -> bool) -> bool {
        !self.reaches(hash) && can_read(hash)
    }

    fn can_be_base(&self, file: &Entry) -> bool {
        file.size > 0 && file.hash.is_some_and(|hash| self.reaches(&hash))
    }
}

/// A document grows when it is opened up. A file that goes by chunks is never in memory.
fn estimated_work(file: &Entry) -> u64 {
    if file.size > 8 << 20 { LINK_WORK } else { LINK_WORK.max(2 * file.size) }
}

/// "Thesis 3.docx" goes and "Thesis 4.docx" comes: the new file of the same type and nearest size.
fn likely_successor<'r>(gone: &Entry, record: &'r Record) -> Option<&'r Entry> {
    let extension = gone.path.extension();
    let added = record.deltas.iter().filter(|delta| delta.before.is_none());
    added
        .filter_map(|delta| Some(&delta.after.as_ref()?.entry))
        .filter(|file| file.size.abs_diff(gone.size) <= gone.size / 2 && file.path.extension() == extension)
        .min_by_key(|file| file.size.abs_diff(gone.size))
}
