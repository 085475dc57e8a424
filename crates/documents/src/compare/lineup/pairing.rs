//! Pairs what was edited with what it was before, among items that are not equal.

use foldhash::HashMap;

use super::likeness::Bag;

/// The least likeness, of 100, at which one item counts as an edit of another.
const ALIKE: usize = 40;
/// Trying every pair is quadratic, so it gets this many steps for each stretch.
const MOST_STEPS: usize = 2_000_000;
/// How far ahead a partner is looked for, in a stretch too long for trying every pair.
const LOOK_AHEAD: usize = 8;

/// The positions of one item in an older and a newer list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pair {
    pub old: usize,
    pub new: usize,
}

impl Pair {
    fn after(self, start: Self) -> Self {
        Self { old: start.old + self.old, new: start.new + self.new }
    }
}

/// Pairs of items that are alike, in an order that both lists have.
pub fn in_order(old: &[Bag], new: &[Bag]) -> Vec<Pair> {
    if is_short(old, new) {
        return best_of_all(old, new);
    }
    let end = Pair { old: old.len(), new: new.len() };
    let mut pairs = Vec::new();
    let mut start = Pair { old: 0, new: 0 };
    for anchor in longest_in_order(&by_rare_features(old, new, ALIKE)).into_iter().chain([end]) {
        let (old, new) = (&old[start.old..anchor.old], &new[start.new..anchor.new]);
        let between = if is_short(old, new) { best_of_all(old, new) } else { best_nearby(old, new) };
        pairs.extend(between.into_iter().map(|pair| pair.after(start)));
        pairs.push(anchor);
        start = Pair { old: anchor.old + 1, new: anchor.new + 1 };
    }
    pairs.pop();
    pairs
}

fn is_short(old: &[Bag], new: &[Bag]) -> bool {
    let size = |bags: &[Bag]| bags.iter().map(|bag| bag.features().len() + 1).sum::<usize>();
    size(old).saturating_mul(new.len()).max(size(new).saturating_mul(old.len())) <= MOST_STEPS
}

/// The pairs whose likenesses have the highest sum.
fn best_of_all(old: &[Bag], new: &[Bag]) -> Vec<Pair> {
    // The best sum for what follows each two positions.
    let mut best = vec![vec![0; new.len() + 1]; old.len() + 1];
    for (o, before) in old.iter().enumerate().rev() {
        for (n, after) in new.iter().enumerate().rev() {
            let likeness = before.likeness(after);
            let paired = if likeness >= ALIKE { likeness + best[o + 1][n + 1] } else { 0 };
            best[o][n] = paired.max(best[o + 1][n]).max(best[o][n + 1]);
        }
    }
    let mut pairs = Vec::new();
    let (mut o, mut n) = (0, 0);
    while o < old.len() && n < new.len() {
        let likeness = old[o].likeness(&new[n]);
        if likeness >= ALIKE && best[o][n] == likeness + best[o + 1][n + 1] {
            pairs.push(Pair { old: o, new: n });
            (o, n) = (o + 1, n + 1);
        } else if best[o][n] == best[o + 1][n] {
            o += 1;
        } else {
            n += 1;
        }
    }
    pairs
}

/// Walks both lists together, and skips a few items of one where that gives a better pair.
fn best_nearby(old: &[Bag], new: &[Bag]) -> Vec<Pair> {
    let mut pairs = Vec::new();
    let mut at = Pair { old: 0, new: 0 };
    while at.old < old.len() && at.new < new.len() {
        let mut best = None;
        let mut to_beat = ALIKE - 1;
        for skip in 0..LOOK_AHEAD {
            for pair in [Pair { old: skip, new: 0 }.after(at), Pair { old: 0, new: skip }.after(at)] {
                let (Some(before), Some(after)) = (old.get(pair.old), new.get(pair.new)) else { continue };
                let likeness = before.likeness(after);
                if likeness > to_beat {
                    (best, to_beat) = (Some(pair), likeness);
                }
            }
        }
        pairs.extend(best);
        at = Pair { old: 1, new: 1 }.after(best.unwrap_or(at));
    }
    pairs
}

/// Pairs, in any order, of items that are alike and share something that no other item has.
/// They are sorted by the newer position, and no item is in two.
pub fn by_rare_features(old: &[Bag], new: &[Bag], least_likeness: usize) -> Vec<Pair> {
    let (old_owners, new_owners) = (sole_owners(old), sole_owners(new));
    let mut is_taken = vec![false; old.len()];
    let mut pairs = Vec::new();
    for (position, bag) in new.iter().enumerate() {
        let mut votes: Vec<usize> = bag
            .features()
            .iter()
            .filter(|feature| new_owners.get(&feature.hash) == Some(&Some(position)))
            .filter_map(|feature| *old_owners.get(&feature.hash)?)
            .collect();
        votes.sort_unstable();
        let Some(&[winner, ..]) = votes.chunk_by(|a, b| a == b).max_by_key(|run| run.len()) else { continue };
        if !is_taken[winner] && old[winner].likeness(bag) >= least_likeness {
            is_taken[winner] = true;
            pairs.push(Pair { old: winner, new: position });
        }
    }
    pairs
}

/// For each feature, the item that has it, unless several do.
fn sole_owners(bags: &[Bag]) -> HashMap<u64, Option<usize>> {
    let mut owners = HashMap::default();
    for (position, bag) in bags.iter().enumerate() {
        for feature in bag.features() {
            let owner = owners.entry(feature.hash).or_insert(Some(position));
            if *owner != Some(position) {
                *owner = None;
            }
        }
    }
    owners
}

/// The most of `pairs` whose older positions rise too.
fn longest_in_order(pairs: &[Pair]) -> Vec<Pair> {
    // For each length, the pair that ends a chain of that length soonest.
    let mut ends: Vec<usize> = Vec::new();
    let mut previous = Vec::with_capacity(pairs.len());
    for (index, pair) in pairs.iter().enumerate() {
        let length = ends.partition_point(|&end| pairs[end].old < pair.old);
        previous.push(ends[..length].last().copied());
        match ends.get_mut(length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let chain = std::iter::successors(ends.last().copied(), |&index| previous[index]);
    let mut chain: Vec<Pair> = chain.map(|index| pairs[index]).collect();
    chain.reverse();
    chain
}
