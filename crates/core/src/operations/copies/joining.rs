//! The files of the version that joins two copies.

use std::io::Cursor;
use std::sync::Arc;

use foldhash::HashMap;

use super::merge_text::merge_text;
use crate::model::{
    Contents, Digest, Entry, Error, Job, KeptTwice, Reader, RelPath, Result, Tree, limits, merge,
};

/// Where two copies parted, and where each is now.
pub(super) struct Sides {
    pub base: Tree,
    pub ours: Tree,
    pub theirs: Tree,
}

pub(super) struct Joined {
    pub tree: Tree,
    /// Texts that now have both sides' edits.
    pub merged: Vec<RelPath>,
    pub kept_twice: Vec<KeptTwice>,
    /// Files that one side deleted and the other edited.
    pub undeleted: Vec<RelPath>,
}

struct InMemory(HashMap<RelPath, String>);

impl Contents for InMemory {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        let text = self.0.get(&entry.path).ok_or_else(|| Error::invalid("is not a merged text"))?;
        Ok(Box::new(Cursor::new(text.as_bytes())))
    }
}

impl Sides {
    pub fn join(mut self, their_author: &str, job: &Job) -> Result<Joined> {
        self.follow_renames()?;
        let whole_files = merge(&self.base, &self.ours, &self.theirs, their_author)?;
        let (mut texts, mut kept_twice, mut copies) = (HashMap::default(), Vec::new(), Vec::new());
        for twice in whole_files.kept_twice {
            job.check()?;
            match self.merged_text(&twice.path)? {
                Some(text) => {
                    texts.insert(twice.path, text);
                    copies.push(twice.copy);
                }
                None => kept_twice.push(twice),
            }
        }
        let mut merged: Vec<RelPath> = texts.keys().cloned().collect();
        merged.sort();
        copies.sort();
        let tree = whole_files.tree.filtered(|entry| copies.binary_search(&entry.path).is_err());
        let tree = with_texts(&tree, texts)?;
        let is_deleted = |path: &str| self.ours.get(path).is_none() || self.theirs.get(path).is_none();
        let undeleted = self.base.files().map(|entry| &entry.path);
        let undeleted = undeleted
            .filter(|path| is_deleted(path.as_str()) && tree.get(path.as_str()).is_some_and(Entry::is_file));
        Ok(Joined { undeleted: undeleted.cloned().collect(), tree, merged, kept_twice })
    }

    /// A file that one side only renamed takes its new name on every side, so that the other's edit reaches it.
    fn follow_renames(&mut self) -> Result<()> {
        let by_us = renames(&self.base, &self.ours, &self.theirs);
        let by_them = renames(&self.base, &self.theirs, &self.ours);
        self.base = renamed(&renamed(&self.base, &by_us)?, &by_them)?;
        self.theirs = renamed(&self.theirs, &by_us)?;
        self.ours = renamed(&self.ours, &by_them)?;
        Ok(())
    }

    fn merged_text(&self, path: &RelPath) -> Result<Option<String>> {
        let (Some(base), Some(ours), Some(theirs)) =
            (text_in(&self.base, path)?, text_in(&self.ours, path)?, text_in(&self.theirs, path)?)
        else {
            return Ok(None);
        };
        Ok(merge_text(&base, &ours, &theirs))
    }
}

/// A text that cannot be read is not merged. Both files are then kept, and nothing is built on the damage.
fn text_in(tree: &Tree, path: &RelPath) -> Result<Option<String>> {
    let entry = tree.get(path.as_str()).filter(|entry| entry.is_file() && entry.size <= limits::TEXT_BYTES);
    match entry.map(|entry| tree.read(entry)) {
        Some(Ok(bytes)) => Ok(String::from_utf8(bytes).ok()),
        Some(Err(error)) if !error.spoils_one_file() => Err(error),
        _ => Ok(None),
    }
}

fn with_texts(tree: &Tree, texts: HashMap<RelPath, String>) -> Result<Tree> {
    let mut entries = Vec::new();
    for (path, text) in &texts {
        let mut entry = tree.require(path)?.clone();
        entry.size = text.len() as u64;
        entry.hash = Some(Digest::of(text.as_bytes()));
        entry.modified = Some(jiff::Timestamp::now());
        entries.push(entry);
    }
    let texts = Tree::new(entries, Arc::new(InMemory(texts)))?;
    Tree::assemble(tree.entries().iter().map(|entry| match texts.get(entry.path.as_str()) {
        Some(text) if text.is_file() => (entry.path.clone(), &texts, text),
        _ => (entry.path.clone(), tree, entry),
    }))
}

/// The files of `tree` that `other` has no path for, by their contents.
fn only_in<'a>(tree: &'a Tree, other: &Tree) -> HashMap<Digest, Vec<&'a Entry>> {
    let mut found: HashMap<Digest, Vec<&Entry>> = HashMap::default();
    for entry in tree.files().filter(|entry| entry.size > 0 && other.get(entry.path.as_str()).is_none()) {
        if let Some(hash) = entry.hash {
            found.entry(hash).or_default().push(entry);
        }
    }
    found
}

/// The new names that `renamer` gave to files which `editor` has edited. Only an unchanged file that can be
/// no other counts: a guess would put one document's edits into another.
fn renames(base: &Tree, renamer: &Tree, editor: &Tree) -> HashMap<RelPath, RelPath> {
    let came = only_in(renamer, base);
    let is_free = |path: &RelPath, tree: &Tree| {
        tree.get(path.as_str()).is_none()
            && path.ancestors().all(|folder| tree.get(folder).is_none_or(Entry::is_directory))
    };
    let mut renames = HashMap::default();
    for (hash, gone) in only_in(base, renamer) {
        if let ([old], Some([new])) = (gone.as_slice(), came.get(&hash).map(Vec::as_slice))
            && editor.get(old.path.as_str()).is_some_and(|now| now.is_file() && !now.same_contents(old))
            && is_free(&new.path, editor)
            && is_free(&new.path, base)
        {
            renames.insert(old.path.clone(), new.path.clone());
        }
    }
    renames
}

fn renamed(tree: &Tree, renames: &HashMap<RelPath, RelPath>) -> Result<Tree> {
    if renames.is_empty() {
        return Ok(tree.clone());
    }
    let name = |entry: &Entry| renames.get(&entry.path).unwrap_or(&entry.path).clone();
    Tree::assemble(tree.entries().iter().map(|entry| (name(entry), tree, entry)))
}
