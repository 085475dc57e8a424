//! Contents by hash, from the archive being rewritten or from the trees being added to it.

use std::sync::Arc;

use foldhash::HashMap;

use crate::formats::jcf::contents::{Store, missing};
use crate::model::{CheckedReader, Contents, Digest, Entry, Error, Reader, Result, Tree};

#[derive(Default)]
pub(super) struct ContentSources {
    pub store: Option<Arc<Store>>,
    pub added: HashMap<Digest, (Tree, Entry)>,
}

impl ContentSources {
    pub fn has(&self, hash: &Digest) -> bool {
        self.added.contains_key(hash) || self.store.as_ref().is_some_and(|store| store.has(hash))
    }

    pub fn stream(&self, hash: Digest) -> Result<Reader<'_>> {
        match (self.added.get(&hash), &self.store) {
            (Some((tree, entry)), _) => {
                Ok(Box::new(CheckedReader::with_error(tree.open(entry)?, hash, Error::changed_while_read)))
            }
            (None, Some(store)) => store.stream(hash),
            (None, None) => Err(missing()),
        }
    }

    /// The room that a file takes as a blob, as far as that is known.
    pub fn whole_length(&self, file: &Entry) -> u64 {
        let member = self.store.as_ref().and_then(|store| store.whole(&file.hash?));
        member.map_or(file.size, |member| member.packed)
    }
}

impl Contents for ContentSources {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        self.stream(entry.hash.ok_or_else(missing)?)
    }
}
