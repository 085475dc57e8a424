//! Lines up two lists of paragraphs, rows, columns or slides: what stayed, moved, came and went.

use std::hash::Hash;
use std::ops::Range;

use foldhash::HashMap;
use imara_diff::{Algorithm, Diff, InternedInput, Interner};

use super::likeness::Bag;
use super::pairing::{self, Pair};

/// The least likeness, of 100, at which an item far from its old place counts as the same one.
const ALIKE_AFAR: usize = 70;

/// A list to be lined up with another.
pub trait Items {
    /// One for each item; equal for equal items.
    fn keys(&self) -> &[u64];
    fn bag(&self, index: usize) -> Bag;
    /// A short item that turns up elsewhere, such as "Yes", is a coincidence and not a move.
    fn can_move(&self, index: usize) -> bool;
}

/// What became of one item. A kept or moved one may have been edited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Kept(Pair),
    Removed(usize),
    Added(usize),
    MovedAway(Pair),
    MovedHere(Pair),
}

impl Step {
    /// The item of the older list that stands at this step.
    pub fn old_index(self) -> Option<usize> {
        match self {
            Self::Kept(Pair { old, .. }) | Self::MovedAway(Pair { old, .. }) | Self::Removed(old) => {
                Some(old)
            }
            Self::Added(_) | Self::MovedHere(_) => None,
        }
    }

    /// The item of the newer list that stands at this step.
    pub fn new_index(self) -> Option<usize> {
        match self {
            Self::Kept(Pair { new, .. }) | Self::MovedHere(Pair { new, .. }) | Self::Added(new) => Some(new),
            Self::Removed(_) | Self::MovedAway(_) => None,
        }
    }
}

/// A stretch of an older list that became a stretch of a newer one. Either may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

/// The stretches in which two lists differ.
pub fn differences<T: Hash + Eq>(old: impl Iterator<Item = T>, new: impl Iterator<Item = T>) -> Vec<Stretch> {
    let mut input = InternedInput { before: Vec::new(), after: Vec::new(), interner: Interner::new(0) };
    input.update_before(old);
    input.update_after(new);
    let mut diff = Diff::compute(Algorithm::Myers, &input);
    diff.postprocess_no_heuristic(&input);
    let widen = |range: Range<u32>| range.start as usize..range.end as usize;
    diff.hunks().map(|hunk| Stretch { old: widen(hunk.before), new: widen(hunk.after) }).collect()
}

/// Every item of both lists, in reading order; what went comes before what came in its place.
pub fn align(old: &impl Items, new: &impl Items) -> Vec<Step> {
    let stretches = differences(old.keys().iter(), new.keys().iter());
    let mut partners = Partners::outside(&stretches, old.keys().len(), new.keys().len());
    partners.pair_equal_moves(old, new);
    for stretch in &stretches {
        let loose = partners.loose_in(stretch);
        if loose.old.is_empty() || loose.new.is_empty() {
            continue;
        }
        for pair in pairing::in_order(&bags(old, &loose.old), &bags(new, &loose.new)) {
            partners.join(loose.resolve(pair), false);
        }
    }
    partners.pair_edited_moves(old, new);
    partners.steps()
}

fn bags(items: &impl Items, indices: &[usize]) -> Vec<Bag> {
    indices.iter().map(|&index| items.bag(index)).collect()
}

#[derive(Clone, Copy)]
struct Partner {
    pair: Pair,
    has_moved: bool,
}

struct Partners {
    of_old: Vec<Option<Partner>>,
    of_new: Vec<Option<Partner>>,
}

/// Items that have no partner yet.
struct Loose {
    old: Vec<usize>,
    new: Vec<usize>,
}

impl Loose {
    fn resolve(&self, pair: Pair) -> Pair {
        Pair { old: self.old[pair.old], new: self.new[pair.new] }
    }
}

impl Partners {
    fn outside(stretches: &[Stretch], old_count: usize, new_count: usize) -> Self {
        let mut partners = Self { of_old: vec![None; old_count], of_new: vec![None; new_count] };
        let end = Stretch { old: old_count..old_count, new: new_count..new_count };
        let mut start = Pair { old: 0, new: 0 };
        for stretch in stretches.iter().chain([&end]) {
            for (old, new) in (start.old..stretch.old.start).zip(start.new..) {
                partners.join(Pair { old, new }, false);
            }
            start = Pair { old: stretch.old.end, new: stretch.new.end };
        }
        partners
    }

    fn join(&mut self, pair: Pair, has_moved: bool) {
        self.of_old[pair.old] = Some(Partner { pair, has_moved });
        self.of_new[pair.new] = Some(Partner { pair, has_moved });
    }

    fn loose_in(&self, stretch: &Stretch) -> Loose {
        Loose {
            old: stretch.old.clone().filter(|&index| self.of_old[index].is_none()).collect(),
            new: stretch.new.clone().filter(|&index| self.of_new[index].is_none()).collect(),
        }
    }

    fn movable(&self, old: &impl Items, new: &impl Items) -> Loose {
        let mut loose = self.loose_in(&Stretch { old: 0..self.of_old.len(), new: 0..self.of_new.len() });
        loose.old.retain(|&index| old.can_move(index));
        loose.new.retain(|&index| new.can_move(index));
        loose
    }

    fn pair_equal_moves(&mut self, old: &impl Items, new: &impl Items) {
        let loose = self.movable(old, new);
        let mut gone: HashMap<u64, Vec<usize>> = HashMap::default();
        for &index in loose.old.iter().rev() {
            gone.entry(old.keys()[index]).or_default().push(index);
        }
        for index in loose.new {
            if let Some(origin) = gone.get_mut(&new.keys()[index]).and_then(Vec::pop) {
                self.join(Pair { old: origin, new: index }, true);
            }
        }
    }

    fn pair_edited_moves(&mut self, old: &impl Items, new: &impl Items) {
        let loose = self.movable(old, new);
        if loose.old.is_empty() || loose.new.is_empty() {
            return;
        }
        for pair in pairing::by_rare_features(&bags(old, &loose.old), &bags(new, &loose.new), ALIKE_AFAR) {
            self.join(loose.resolve(pair), true);
        }
    }

    fn steps(&self) -> Vec<Step> {
        let mut steps = Vec::with_capacity(self.of_new.len());
        let (mut old, mut new) = (0, 0);
        loop {
            let step = match (self.of_old.get(old), self.of_new.get(new)) {
                (Some(None), _) => Step::Removed(old),
                (Some(Some(partner)), _) if partner.has_moved => Step::MovedAway(partner.pair),
                (_, Some(None)) => Step::Added(new),
                (_, Some(Some(partner))) if partner.has_moved => Step::MovedHere(partner.pair),
                (_, Some(Some(partner))) => Step::Kept(partner.pair),
                (_, None) => return steps,
            };
            old += usize::from(step.old_index().is_some());
            new += usize::from(step.new_index().is_some());
            steps.push(step);
        }
    }
}

/// Pairs what went with what came in its place, however unlike, where as many came as went.
pub fn pair_replacements(steps: Vec<Step>, fits: impl Fn(Pair) -> bool) -> Vec<Step> {
    let is_loose = |step: &Step| matches!(step, Step::Removed(_) | Step::Added(_));
    let mut paired = Vec::with_capacity(steps.len());
    for run in steps.chunk_by(|a, b| is_loose(a) && is_loose(b)) {
        let (gone, come) = run.split_at(run.len() / 2);
        let pair_up = |steps| match steps {
            (&Step::Removed(old), &Step::Added(new)) if fits(Pair { old, new }) => {
                Some(Step::Kept(Pair { old, new }))
            }
            _ => None,
        };
        match gone.iter().zip(come).map(pair_up).collect::<Option<Vec<Step>>>() {
            Some(pairs) if gone.len() == come.len() => paired.extend(pairs),
            _ => paired.extend(run),
        }
    }
    paired
}
