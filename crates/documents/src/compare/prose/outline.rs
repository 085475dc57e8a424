//! Paragraphs, rows, cells, slides and pages, as lists that can be lined up by their words.

use unicode_segmentation::UnicodeSegmentation;

use crate::compare::lineup::{Bag, Feature, Items, hash_of};
use crate::model::{Block, Role};

/// Fewer words than this, turning up elsewhere, are a coincidence.
const WORDS_OF_A_MOVE: usize = 3;

/// A list whose items each hold blocks.
pub struct Outline<'a> {
    items: Vec<Vec<&'a Block>>,
    keys: Vec<u64>,
    has_moves: bool,
}

impl<'a> Outline<'a> {
    pub fn new(items: impl Iterator<Item = Vec<&'a Block>>) -> Self {
        let items: Vec<_> = items.collect();
        let key = |blocks: &Vec<&Block>| blocks.iter().fold(0, |key, block| hash_of((key, key_of(block))));
        Self { keys: items.iter().map(key).collect(), items, has_moves: true }
    }

    pub fn without_moves(self) -> Self {
        Self { has_moves: false, ..self }
    }
}

impl Items for Outline<'_> {
    fn keys(&self) -> &[u64] {
        &self.keys
    }

    fn bag(&self, index: usize) -> Bag {
        bag_of(&self.items[index])
    }

    fn can_move(&self, index: usize) -> bool {
        let is_notable = |block: &&Block| match block {
            Block::Paragraph(paragraph) if paragraph.role != Role::Heading => {
                paragraph.text().unicode_words().nth(WORDS_OF_A_MOVE - 1).is_some()
            }
            _ => true,
        };
        self.has_moves && (self.items[index].len() > 1 || self.items[index].iter().any(is_notable))
    }
}

/// The body, the notes, the comments and the margins are separate texts: nothing is an edit of another's.
fn zone(role: Role) -> Role {
    match role {
        Role::Footnote | Role::Comment | Role::Header | Role::Footer => role,
        _ => Role::Body,
    }
}

/// Equal for blocks that say the same, however they look.
fn key_of(block: &Block) -> u64 {
    match block {
        Block::Paragraph(paragraph) => hash_of((zone(paragraph.role), paragraph.text())),
        Block::Picture(picture) => hash_of(&picture.id),
        Block::Table(table) => {
            let blocks = table.rows.iter().flatten().flat_map(|cell| &cell.blocks);
            blocks.fold(1, |key, block| hash_of((key, key_of(block))))
        }
    }
}

pub fn bag_of(blocks: &[&Block]) -> Bag {
    let mut features = Vec::new();
    for block in blocks {
        add_words(block, &mut features);
    }
    features.into_iter().collect()
}

/// Words weigh by their length, since any two paragraphs share "the" and "of".
fn add_words(block: &Block, features: &mut Vec<Feature>) {
    match block {
        Block::Paragraph(paragraph) => {
            let zone = zone(paragraph.role);
            let feature = |word: &str| Feature { hash: hash_of((zone, word)), weight: word.len() };
            features.extend(paragraph.text().unicode_words().map(feature));
        }
        // Half alike, so that a picture in another's place replaces it, and one far away does not.
        Block::Picture(picture) => {
            features.extend([0, hash_of(&picture.id)].map(|hash| Feature { hash, weight: 1 }));
        }
        Block::Table(table) => {
            let first = features.len();
            for block in table.rows.iter().flatten().flat_map(|cell| &cell.blocks) {
                add_words(block, features);
            }
            for feature in &mut features[first..] {
                feature.hash = hash_of(feature.hash);
            }
        }
    }
}
