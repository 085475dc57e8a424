//! Turns the documents in a tree into text files.

use std::sync::Arc;

use foldhash::HashMap;
use rayon::prelude::*;

use crate::model::{
    Contents, Digest, Entry, Error, ErrorCode, Job, Kind, Reader, RelPath, Result, SkipReason, Skipped, Tree,
};
use crate::operations::looking::readable::readable_text;

/// A tree in which each of `documents` holds its words. One that cannot be read is added to `skipped`.
pub(super) fn as_texts(
    tree: &Tree,
    documents: &[&Entry],
    skipped: &mut Vec<Skipped>,
    job: &Job,
) -> Result<Tree> {
    let read = |entry: &&Entry| job.check().and_then(|()| readable_text(tree, entry));
    let outcomes: Vec<Result<String>> = documents.par_iter().map(read).collect();
    let (mut entries, mut texts) = (Vec::new(), HashMap::default());
    for (Entry { path, .. }, outcome) in documents.iter().zip(outcomes) {
        match outcome {
            Ok(text) if text.trim().is_empty() => {
                skipped.push(Skipped::new(path, SkipReason::NotHeld, "a document with no text"));
            }
            Ok(text) => {
                let (size, hash) = (text.len() as u64, Some(Digest::of(text.as_bytes())));
                entries.push(Entry { size, hash, ..Entry::new(path.clone(), Kind::File) });
                texts.insert(path.clone(), text);
            }
            Err(error) if error.spoils_one_file() => {
                skipped.push(Skipped::new(path, SkipReason::Unreadable, error.message()));
            }
            Err(error) => return Err(error),
        }
    }
    Tree::new(entries, Arc::new(Texts(texts)))
}

struct Texts(HashMap<RelPath, String>);

impl Contents for Texts {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        let text = self.0.get(&entry.path).ok_or_else(|| Error::new(ErrorCode::NotFound, "has no text"))?;
        Ok(Box::new(text.as_bytes()))
    }
}
