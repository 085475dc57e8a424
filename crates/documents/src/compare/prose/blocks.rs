//! The redline of a list of paragraphs, tables and pictures.

use foldhash::HashMap;

use super::groups::{groups, new_blocks, old_blocks};
use super::outline::Outline;
use super::words::{self, Breaks};
use crate::compare::lineup::{Pair, Step, align, pair_replacements};
use crate::compare::marked::{Mark, MarkedCell, MarkedRow, Passage, PassageBody};
use crate::compare::tally::Tally;
use crate::model::{Block, Paragraph, Picture, Table, TableCell};

/// Marks changes, and counts them as it goes.
pub struct Redliner {
    pub tally: Tally,
    pub breaks: Breaks,
    moves: usize,
}

pub fn references(blocks: &[Block]) -> Vec<&Block> {
    blocks.iter().collect()
}

impl Redliner {
    pub fn new() -> Self {
        Self { tally: Tally::default(), breaks: Breaks::Written, moves: 0 }
    }

    /// Each newer block gives exactly one passage that is neither removed nor moved away, in order.
    pub fn blocks(&mut self, old: &[&Block], new: &[&Block]) -> Vec<Passage> {
        if old == new {
            return self.all(new, Mark::Same);
        }
        let outline = |blocks| Outline::new(each_alone(blocks));
        let steps = align(&outline(old), &outline(new));
        let steps = pair_replacements(steps, |pair| can_replace(old[pair.old], new[pair.new]));
        let move_numbers = self.number_moves(&steps);
        let mut passages = Vec::with_capacity(steps.len());
        for group in groups(&steps, old, new, self.breaks) {
            match steps[group] {
                [step @ (Step::MovedAway(pair) | Step::MovedHere(pair))] => {
                    let ends = self.end_of_move(step, old[pair.old], new[pair.new]).into_iter();
                    let move_number = move_numbers.get(&pair.new).copied();
                    passages.extend(ends.map(|passage| Passage { move_number, ..passage }));
                }
                ref steps => passages.extend(self.group(&old_blocks(steps, old), &new_blocks(steps, new))),
            }
        }
        passages
    }

    /// Blocks that moved together share a number.
    fn number_moves(&mut self, steps: &[Step]) -> HashMap<usize, usize> {
        let mut numbers = HashMap::default();
        let mut last: Option<Pair> = None;
        for step in steps {
            let Step::MovedHere(pair) = *step else { continue };
            if last.is_none_or(|last| last.old + 1 != pair.old || last.new + 1 != pair.new) {
                self.moves += 1;
            }
            numbers.insert(pair.new, self.moves);
            last = Some(pair);
        }
        numbers
    }

    fn end_of_move(&mut self, step: Step, old: &Block, new: &Block) -> Vec<Passage> {
        if matches!(step, Step::MovedAway(_)) {
            return vec![self.whole(old, Mark::MovedAway)];
        }
        self.tally.passages.moved += 1;
        let mut passages = self.group(&[old], &[new]);
        for passage in passages.iter_mut().filter(|passage| passage.mark != Mark::Removed) {
            passage.mark = Mark::MovedHere;
        }
        passages
    }

    fn group(&mut self, old: &[&Block], new: &[&Block]) -> Vec<Passage> {
        match (old, new) {
            _ if old == new => self.all(new, Mark::Same),
            ([Block::Table(old)], [Block::Table(new)]) => vec![self.table(old, new)],
            ([Block::Picture(old)], [Block::Picture(new)]) => vec![self.picture(old, new)],
            ([Block::Paragraph(_), ..], [Block::Paragraph(_), ..]) => {
                words::redline(&paragraphs(old), &paragraphs(new), self.breaks, &mut self.tally)
            }
            _ => [self.all(old, Mark::Removed), self.all(new, Mark::Added)].concat(),
        }
    }

    pub fn all(&mut self, blocks: &[&Block], mark: Mark) -> Vec<Passage> {
        blocks.iter().map(|block| self.whole(block, mark)).collect()
    }

    fn whole(&mut self, block: &Block, mark: Mark) -> Passage {
        self.tally.has_small_edits |= matches!(mark, Mark::Added | Mark::Removed);
        match block {
            Block::Paragraph(paragraph) => {
                match mark {
                    Mark::Added => self.tally.words.added += words::count(paragraph),
                    Mark::Removed => self.tally.words.removed += words::count(paragraph),
                    _ => {}
                }
                words::whole(paragraph, mark)
            }
            Block::Picture(picture) => {
                self.tally.pictures.added += usize::from(mark == Mark::Added);
                self.tally.pictures.removed += usize::from(mark == Mark::Removed);
                Passage::new(mark, picture_body(picture, None))
            }
            Block::Table(table) => {
                let within = if mark == Mark::MovedAway { Mark::Same } else { mark };
                let rows = table.rows.iter().map(|row| self.whole_row(row, within)).collect();
                Passage::new(mark, PassageBody::Table { rows })
            }
        }
    }

    fn picture(&mut self, old: &Picture, new: &Picture) -> Passage {
        if old.id != new.id {
            self.tally.pictures.edited += 1;
            return Passage::new(Mark::Edited, picture_body(new, Some(old)));
        }
        if old.description == new.description {
            return Passage::new(Mark::Same, picture_body(new, None));
        }
        self.tally.remarks.push("The description of a picture was changed.".into());
        Passage::new(Mark::Edited, picture_body(new, None))
    }

    fn table(&mut self, old: &Table, new: &Table) -> Passage {
        let steps = align(&rows_of(old), &rows_of(new));
        let mut rows = Vec::new();
        for step in pair_replacements(steps, |_| true) {
            match step {
                Step::Kept(pair) => rows.push(self.row(&old.rows[pair.old], &new.rows[pair.new])),
                Step::Removed(index) => rows.push(self.whole_row(&old.rows[index], Mark::Removed)),
                Step::Added(index) => rows.push(self.whole_row(&new.rows[index], Mark::Added)),
                Step::MovedAway(_) => {}
                Step::MovedHere(pair) => {
                    self.tally.rows.moved += 1;
                    let row = self.row(&old.rows[pair.old], &new.rows[pair.new]);
                    rows.push(MarkedRow { mark: Mark::MovedHere, ..row });
                }
            }
        }
        Passage::new(Mark::of_parts(rows.iter().map(|row| row.mark)), PassageBody::Table { rows })
    }

    fn row(&mut self, old: &[TableCell], new: &[TableCell]) -> MarkedRow {
        let steps = if old.len() == new.len() {
            (0..new.len()).map(|index| Step::Kept(Pair { old: index, new: index })).collect()
        } else {
            pair_replacements(align(&cells_of(old), &cells_of(new)), |_| true)
        };
        let mut cells = Vec::new();
        for step in steps {
            match (step.old_index(), step.new_index()) {
                (Some(before), Some(after)) => cells.push(self.cell(&old[before], &new[after])),
                (Some(before), None) => cells.push(self.whole_cell(&old[before], Mark::Removed)),
                (None, Some(after)) => cells.push(self.whole_cell(&new[after], Mark::Added)),
                (None, None) => {}
            }
        }
        MarkedRow { mark: Mark::of_parts(cells.iter().map(|cell| cell.mark)), cells }
    }

    fn cell(&mut self, old: &TableCell, new: &TableCell) -> MarkedCell {
        self.tally.is_restyled |= old.columns != new.columns;
        let passages = self.blocks(&references(&old.blocks), &references(&new.blocks));
        let mark = Mark::of_parts(passages.iter().map(|passage| passage.mark));
        MarkedCell { mark, columns: new.columns, passages }
    }

    fn whole_row(&mut self, cells: &[TableCell], mark: Mark) -> MarkedRow {
        MarkedRow { mark, cells: cells.iter().map(|cell| self.whole_cell(cell, mark)).collect() }
    }

    fn whole_cell(&mut self, cell: &TableCell, mark: Mark) -> MarkedCell {
        self.tally.has_small_edits |= mark != Mark::Same;
        MarkedCell { mark, columns: cell.columns, passages: self.all(&references(&cell.blocks), mark) }
    }
}

fn each_alone<'a>(blocks: &'a [&'a Block]) -> impl Iterator<Item = Vec<&'a Block>> {
    blocks.iter().map(|block| vec![*block])
}

fn rows_of(table: &Table) -> Outline<'_> {
    Outline::new(table.rows.iter().map(|row| row.iter().flat_map(|cell| &cell.blocks).collect()))
}

fn cells_of(row: &[TableCell]) -> Outline<'_> {
    Outline::new(row.iter().map(|cell| references(&cell.blocks))).without_moves()
}

fn can_replace(old: &Block, new: &Block) -> bool {
    match (old, new) {
        (Block::Paragraph(old), Block::Paragraph(new)) => old.role == new.role,
        (Block::Table(_), Block::Table(_)) | (Block::Picture(_), Block::Picture(_)) => true,
        _ => false,
    }
}

fn paragraphs<'a>(blocks: &[&'a Block]) -> Vec<&'a Paragraph> {
    let paragraph = |block: &&'a Block| match block {
        Block::Paragraph(paragraph) => Some(paragraph),
        _ => None,
    };
    blocks.iter().filter_map(paragraph).collect()
}

fn picture_body(picture: &Picture, replaced: Option<&Picture>) -> PassageBody {
    PassageBody::Picture {
        id: picture.id.clone(),
        replaced: replaced.map(|old| old.id.clone()),
        description: picture.description.clone(),
    }
}
