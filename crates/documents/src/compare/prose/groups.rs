//! Finds the paragraphs that were split or joined, so that their words do not count as gone and new.

use std::ops::Range;

use super::outline::bag_of;
use super::words::Breaks;
use crate::compare::lineup::{Bag, Step};
use crate::model::Block;

/// Each try costs as much as the group is long.
const MOST_NEIGHBOURS: usize = 24;

/// Cuts `steps` into runs that are to be compared as one flow of words. Most are one step long.
pub fn groups(steps: &[Step], old: &[&Block], new: &[&Block], breaks: Breaks) -> Vec<Range<usize>> {
    let texts = Texts { steps, old, new };
    let mut groups: Vec<Range<usize>> = Vec::new();
    let mut at = 0;
    while at < steps.len() {
        let mut group = at..at + 1;
        if breaks == Breaks::Guessed && texts.is_changed_prose(at) {
            // Where a page ends says nothing about the words, so all changed neighbours flow together.
            group.end = (at..steps.len()).find(|&next| !texts.is_changed_prose(next)).unwrap_or(steps.len());
        } else if matches!(steps[at], Step::Kept(_)) && texts.is_changed_prose(at) {
            while groups.last().is_some_and(|last| last.len() == 1) && texts.takes(&group, group.start - 1) {
                groups.pop();
                group.start -= 1;
            }
            while group.end < steps.len() && texts.takes(&group, group.end) {
                group.end += 1;
            }
        }
        at = group.end;
        groups.push(group);
    }
    groups
}

pub fn old_blocks<'a>(steps: &[Step], old: &[&'a Block]) -> Vec<&'a Block> {
    steps.iter().filter_map(|step| step.old_index()).map(|index| old[index]).collect()
}

pub fn new_blocks<'a>(steps: &[Step], new: &[&'a Block]) -> Vec<&'a Block> {
    steps.iter().filter_map(|step| step.new_index()).map(|index| new[index]).collect()
}

struct Texts<'a> {
    steps: &'a [Step],
    old: &'a [&'a Block],
    new: &'a [&'a Block],
}

impl Texts<'_> {
    fn is_changed_prose(&self, at: usize) -> bool {
        let is_prose = |block: &Block| matches!(block, Block::Paragraph(_));
        match self.steps[at] {
            Step::Kept(pair) => {
                let (old, new) = (self.old[pair.old], self.new[pair.new]);
                is_prose(old) && is_prose(new) && old != new
            }
            Step::Removed(index) => is_prose(self.old[index]),
            Step::Added(index) => is_prose(self.new[index]),
            Step::MovedAway(_) | Step::MovedHere(_) => false,
        }
    }

    /// Whether most words of the paragraph that came or went at `neighbour` went or came in `group`.
    fn takes(&self, group: &Range<usize>, neighbour: usize) -> bool {
        let is_loose = matches!(self.steps[neighbour], Step::Removed(_) | Step::Added(_));
        if !is_loose || !self.is_changed_prose(neighbour) || group.len() > MOST_NEIGHBOURS {
            return false;
        }
        let (old, new) = self.bags(group.clone());
        let (more_old, more_new) = self.bags(group.start.min(neighbour)..group.end.max(neighbour + 1));
        let gained = more_old.shared_weight(&more_new) - old.shared_weight(&new);
        let its_weight = more_old.weight() + more_new.weight() - old.weight() - new.weight();
        2 * gained > its_weight
    }

    fn bags(&self, group: Range<usize>) -> (Bag, Bag) {
        let steps = &self.steps[group];
        (bag_of(&old_blocks(steps, self.old)), bag_of(&new_blocks(steps, self.new)))
    }
}
