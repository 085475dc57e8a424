//! Counts the changes, and says them in a few words.

/// How many things of one kind came, went, moved and were edited.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Count {
    pub added: usize,
    pub removed: usize,
    pub moved: usize,
    pub edited: usize,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub words: Count,
    pub passages: Count,
    pub pictures: Count,
    pub cells: Count,
    pub rows: Count,
    pub columns: Count,
    pub sheets: Count,
    pub slides: Count,
    pub pages: Count,
    /// Changes that touch no word: punctuation, paragraph breaks, and empty rows of tables.
    pub has_small_edits: bool,
    pub has_new_links: bool,
    pub is_restyled: bool,
    /// What has no place to be marked in, as sentences.
    pub remarks: Vec<String>,
}

impl Tally {
    /// Such as "+120 −8 words" or "3 cells, +1 row". Empty if none of these changed.
    pub fn summary(&self) -> String {
        let phrases = [
            came_and_went(self.slides, "slide"),
            came_and_went(self.pages, "page"),
            came_and_went(self.sheets, "sheet"),
            (self.cells.edited > 0).then(|| counted(self.cells.edited, "cell")),
            came_and_went(self.rows, "row"),
            came_and_went(self.columns, "column"),
            came_and_went(self.words, "word"),
            moved(self.slides, "slide"),
            moved(self.sheets, "sheet"),
            moved(self.rows, "row"),
            moved(self.columns, "column"),
            moved(self.passages, "paragraph"),
        ];
        let mut phrases: Vec<String> = phrases.into_iter().flatten().collect();
        let pictures = self.pictures.added + self.pictures.removed + self.pictures.edited;
        if phrases.is_empty() && pictures > 0 {
            phrases.push(counted(pictures, "picture"));
        }
        if phrases.is_empty() && self.has_small_edits {
            phrases.push("small edits".into());
        }
        if phrases.is_empty() && self.has_new_links {
            phrases.push("links".into());
        }
        phrases.join(", ")
    }

    /// What the summary and the marked words may not make plain.
    pub fn notes(&self) -> Vec<String> {
        let Count { added, removed, edited, .. } = self.pictures;
        let mut notes = self.remarks.clone();
        for (count, deed) in [(edited, "replaced"), (added, "added"), (removed, "removed")] {
            match count {
                0 => {}
                1 => notes.push(format!("A picture was {deed}.")),
                _ => notes.push(format!("{count} pictures were {deed}.")),
            }
        }
        if self.has_new_links {
            notes.push("A link was changed.".into());
        }
        notes
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn came_and_went(count: Count, noun: &str) -> Option<String> {
    match (count.added, count.removed) {
        (0, 0) => None,
        (added, 0) => Some(format!("+{}", counted(added, noun))),
        (0, removed) => Some(format!("−{}", counted(removed, noun))),
        (added, removed) => Some(format!("+{added} −{removed} {noun}s")),
    }
}

fn moved(count: Count, noun: &str) -> Option<String> {
    (count.moved > 0).then(|| format!("{} moved", counted(count.moved, noun)))
}
