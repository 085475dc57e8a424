//! Decides which contents a history needs as blobs.

use foldhash::{HashMap, HashSet};

use crate::formats::jcf::history::History;
use crate::model::Digest;

/// The longest run of patches that a restore has to apply.
const PATCHES_IN_A_ROW: u32 = 50;

/// The blobs that bring back every version, given what is in `content/`, the patches that exist as
/// `(target, base)`, and what can still be had at all.
pub(super) fn needed_blobs(
    history: &History,
    in_content: &HashSet<Digest>,
    patches: &[(Digest, Digest)],
    obtainable: impl Fn(&Digest) -> bool,
) -> Vec<Digest> {
    let mut wanted = checkpoints_and_departures(history);
    wanted.retain(|hash| !in_content.contains(hash) && obtainable(hash));
    let mut blobs: Vec<Digest> = wanted.iter().copied().collect();
    blobs.sort_unstable();

    // Other branches, and patches whose base is lost, can leave more out of reach.
    let mut by_base: HashMap<Digest, Vec<Digest>> = HashMap::default();
    patches.iter().for_each(|&(target, base)| by_base.entry(base).or_default().push(target));
    let mut reached = HashSet::default();
    let mut reach = |start: Digest| {
        let (is_new, mut next) = (!reached.contains(&start), vec![start]);
        while let Some(hash) = next.pop() {
            if reached.insert(hash) {
                next.extend(by_base.remove(&hash).unwrap_or_default());
            }
        }
        is_new
    };
    for &hash in in_content.iter().chain(&wanted) {
        reach(hash);
    }
    let newest_first = history.all_states().filter_map(|state| state.entry.hash);
    blobs.extend(newest_first.filter(|hash| !in_content.contains(hash) && obtainable(hash) && reach(*hash)));
    blobs
}

/// A reader that walks back from the head knows only what it has passed. So contents are a blob
/// unless a patch gives them at the point where they last left.
fn checkpoints_and_departures(history: &History) -> HashSet<Digest> {
    let on_lineage: HashSet<usize> = history.lineage(history.head).collect();
    let (mut blobs, mut runs) = (HashSet::default(), HashMap::<&str, u32>::default());
    let mut last_departures: HashMap<Digest, (usize, bool)> = HashMap::default();
    for (index, record) in history.records.iter().enumerate().filter(|(_, record)| record.parent.is_some()) {
        for step in record.steps() {
            let Some((inode, older)) =
                step.before.and_then(|state| state.inode.as_deref().zip(state.entry.hash))
            else {
                continue;
            };
            if step.after.is_some_and(|after| after.entry.hash == Some(older)) {
                continue;
            }
            let patched = step.after.is_some() && record.deltas[step.delta].patched;
            let run = runs.entry(inode).or_default();
            *run = if patched { *run + 1 } else { 0 };
            if *run >= PATCHES_IN_A_ROW {
                blobs.insert(older);
                *run = 0;
            }
            if on_lineage.contains(&index) {
                let departure = last_departures.entry(older).or_default();
                *departure = (*departure).max((index, patched));
            }
        }
    }
    blobs.extend(last_departures.into_iter().filter(|(_, (_, patched))| !patched).map(|(hash, _)| hash));
    blobs
}
