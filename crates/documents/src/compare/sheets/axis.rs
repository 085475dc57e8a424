//! The rows, or the columns, of two sheets in one list, with the blank ones put back.

use std::ops::Range;

use crate::compare::grid::GridLine;
use crate::compare::lineup::Step;
use crate::compare::marked::Mark;

/// The most blank lines that are kept in a row: a sheet may have one cell at A1 and one at XFD1048576.
const MOST_BLANKS: u32 = 8;

pub struct Axis {
    pub lines: Vec<GridLine>,
    /// The lines that both sheets have, by their older index.
    shared: Vec<Shared>,
}

#[derive(Clone, Copy)]
struct Shared {
    old: u32,
    new: u32,
}

impl Axis {
    /// `steps` line up the used lines, whose indices are `old` and `new`.
    pub fn new(steps: &[Step], old: &[u32], new: &[u32]) -> Self {
        let mut lines = Vec::with_capacity(steps.len());
        let mut gap = Gap { old: 0..0, new: 0..0, steps: &[], used_old: old, used_new: new };
        for run in steps.split_inclusive(|step| matches!(step, Step::Kept(_))) {
            if let [loose @ .., Step::Kept(pair)] = run {
                let (old, new) = (old[pair.old], new[pair.new]);
                (gap.old.end, gap.new.end, gap.steps) = (old, new, loose);
                gap.fill(true, &mut lines);
                lines.push(GridLine { mark: Mark::Same, old: Some(old), new: Some(new) });
                (gap.old.start, gap.new.start) = (old.saturating_add(1), new.saturating_add(1));
            } else {
                let end = |used: &[u32]| used.last().map_or(0, |last| last.saturating_add(1));
                (gap.old.end, gap.new.end, gap.steps) = (end(old), end(new), run);
                gap.fill(false, &mut lines);
            }
        }
        let both = |line: &GridLine| Some(Shared { old: line.old?, new: line.new? });
        let mut shared: Vec<Shared> = lines.iter().filter_map(both).collect();
        shared.sort_unstable_by_key(|line| line.old);
        Self { lines, shared }
    }

    /// Whether a spreadsheet program would itself rewrite a reference to line `old` as one to `new`.
    pub fn carries(&self, old: u32, new: u32) -> bool {
        let next = match self.shared.binary_search_by_key(&old, |line| line.old) {
            Ok(found) => return self.shared[found].new == new,
            Err(next) => next,
        };
        // A blank line shifts with a neighbour. A range that ended on a deleted line ends on a neighbour.
        let shift = |old: u32, new: u32| i64::from(new) - i64::from(old);
        let mut neighbours = self.shared[next.saturating_sub(1)..].iter().take(2);
        neighbours.any(|line| line.new == new || shift(line.old, line.new) == shift(old, new))
    }
}

/// What lies between two lines that stayed.
struct Gap<'a> {
    old: Range<u32>,
    new: Range<u32>,
    steps: &'a [Step],
    used_old: &'a [u32],
    used_new: &'a [u32],
}

impl Gap<'_> {
    /// A gap that `is_closed` has a line after it. Beyond the last line, blank ones neither come nor go.
    fn fill(&self, is_closed: bool, lines: &mut Vec<GridLine>) {
        let has_moves = self.steps.iter().any(|step| matches!(step, Step::MovedAway(_) | Step::MovedHere(_)));
        if self.old.len() == self.new.len() && !has_moves {
            return self.pair_by_place(lines);
        }
        let old_blanks = self.old.len() - self.steps.iter().filter_map(|step| step.old_index()).count();
        let new_blanks = self.new.len() - self.steps.iter().filter_map(|step| step.new_index()).count();
        let fewer_blanks = if is_closed { old_blanks.saturating_sub(new_blanks) } else { 0 };
        let mut more_blanks = if is_closed { new_blanks.saturating_sub(old_blanks) } else { 0 };

        let gone = self.steps.iter().filter(|step| matches!(step, Step::Removed(_)));
        let mut gone: Vec<u32> = gone.filter_map(|step| Some(self.used_old[step.old_index()?])).collect();
        let blanks = self.old.clone().filter(|index| self.used_old.binary_search(index).is_err());
        gone.extend(blanks.take(fewer_blanks.min(MOST_BLANKS as usize)));
        gone.sort_unstable();
        lines.extend(gone.into_iter().map(|old| GridLine { mark: Mark::Removed, old: Some(old), new: None }));

        let mut come = self.steps.iter().filter_map(|step| self.newer_line(*step)).peekable();
        for index in with_blanks(come.clone().map(|line| line.index()), self.new.clone()) {
            if let Some(line) = come.next_if(|line| line.new == Some(index)) {
                lines.push(line);
                continue;
            }
            let mark = if more_blanks > 0 { Mark::Added } else { Mark::Same };
            more_blanks = more_blanks.saturating_sub(1);
            lines.push(GridLine { mark, old: None, new: Some(index) });
        }
    }

    fn newer_line(&self, step: Step) -> Option<GridLine> {
        let new = Some(self.used_new[step.new_index()?]);
        match step {
            Step::MovedHere(pair) => {
                Some(GridLine { mark: Mark::MovedHere, old: Some(self.used_old[pair.old]), new })
            }
            _ => Some(GridLine { mark: Mark::Added, old: None, new }),
        }
    }

    /// Nothing around it shifted, so its cells were typed over, filled in or cleared.
    fn pair_by_place(&self, lines: &mut Vec<GridLine>) {
        let offset = |step: &Step| match *step {
            Step::Removed(index) => Some(self.used_old[index] - self.old.start),
            Step::Added(index) => Some(self.used_new[index] - self.new.start),
            _ => None,
        };
        let mut used: Vec<u32> = self.steps.iter().filter_map(offset).collect();
        used.sort_unstable();
        used.dedup();
        for offset in with_blanks(used.into_iter(), 0..self.new.len() as u32) {
            let (old, new) = (Some(self.old.start + offset), Some(self.new.start + offset));
            lines.push(GridLine { mark: Mark::Same, old, new });
        }
    }
}

/// The `used` indices, and the first few of each blank stretch of `range`.
fn with_blanks(used: impl Iterator<Item = u32>, range: Range<u32>) -> Vec<u32> {
    let mut indices = Vec::new();
    let mut next = range.start;
    for index in used {
        indices.extend((next..index).take(MOST_BLANKS as usize));
        indices.push(index);
        next = index.saturating_add(1);
    }
    indices.extend((next..range.end).take(MOST_BLANKS as usize));
    indices
}
