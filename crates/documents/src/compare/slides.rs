//! Compares two presentations, slide by slide.

use super::lineup::{Pair, Step, align, pair_replacements};
use super::marked::{Mark, MarkedSlide};
use super::prose::{Outline, Redliner, references};
use crate::model::{Block, Paragraph, Role, Slide, Span};

pub fn compare(old: &[Slide], new: &[Slide], redliner: &mut Redliner) -> Vec<MarkedSlide> {
    let (old, new) = (Deck::new(old), Deck::new(new));
    let mut slides = Vec::new();
    for step in pair_replacements(align(&old.outline(), &new.outline()), |_| true) {
        match step {
            Step::Kept(pair) => slides.push(kept(&old, &new, pair, redliner)),
            Step::Removed(index) => {
                redliner.tally.slides.removed += 1;
                slides.push(old.whole(index, Mark::Removed));
            }
            Step::Added(index) => {
                redliner.tally.slides.added += 1;
                slides.push(new.whole(index, Mark::Added));
            }
            Step::MovedAway(_) => {}
            Step::MovedHere(pair) => {
                redliner.tally.slides.moved += 1;
                let slide = kept(&old, &new, pair, redliner);
                slides.push(MarkedSlide { mark: Mark::MovedHere, moved_from: Some(pair.old + 1), ..slide });
            }
        }
    }
    slides
}

fn kept(old: &Deck<'_>, new: &Deck<'_>, pair: Pair, redliner: &mut Redliner) -> MarkedSlide {
    let (before, after, number) = (&old.slides[pair.old], &new.slides[pair.new], pair.new + 1);
    let passages = redliner.blocks(&old.face(pair.old), &new.face(pair.new));
    let notes = redliner.blocks(&references(&before.notes), &references(&after.notes));
    let mut mark = Mark::of_parts(passages.iter().chain(&notes).map(|passage| passage.mark));
    if before.hidden != after.hidden {
        let state = if after.hidden { "now hidden" } else { "no longer hidden" };
        redliner.tally.remarks.push(format!("Slide {number} is {state}."));
        mark = Mark::Edited;
    }
    MarkedSlide { mark, number, moved_from: None, hidden: after.hidden, passages, notes }
}

struct Deck<'a> {
    slides: &'a [Slide],
    titles: Vec<Option<Block>>,
}

impl<'a> Deck<'a> {
    fn new(slides: &'a [Slide]) -> Self {
        Self { slides, titles: slides.iter().map(title_of).collect() }
    }

    /// What the audience sees.
    fn face(&self, index: usize) -> Vec<&Block> {
        self.titles[index].iter().chain(&self.slides[index].blocks).collect()
    }

    fn outline(&self) -> Outline<'_> {
        Outline::new((0..self.slides.len()).map(|index| self.face(index)))
    }

    /// Its words are not counted: "+1 slide" says it all.
    fn whole(&self, index: usize, mark: Mark) -> MarkedSlide {
        let (slide, mut uncounted) = (&self.slides[index], Redliner::new());
        MarkedSlide {
            mark,
            number: index + 1,
            moved_from: None,
            hidden: slide.hidden,
            passages: uncounted.all(&self.face(index), mark),
            notes: uncounted.all(&references(&slide.notes), mark),
        }
    }
}

fn title_of(slide: &Slide) -> Option<Block> {
    let spans = vec![Span { text: slide.title.clone(), ..Span::default() }];
    let heading = Paragraph { role: Role::Heading, level: 1, spans, ..Paragraph::default() };
    (!slide.title.is_empty()).then_some(Block::Paragraph(heading))
}
