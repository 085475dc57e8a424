//! The contents that were last rebuilt. A version's neighbour is usually the next to be asked for.

use std::collections::VecDeque;
use std::sync::Arc;

use foldhash::HashMap;

use crate::formats::jcf::deltas::document;
use crate::model::{Digest, Result};

const MOST_BYTES: usize = 24 << 20;

/// A file in memory.
#[derive(Clone)]
pub(super) enum Form {
    Plain(Arc<Vec<u8>>),
    /// A ZIP-based document, opened up.
    Opened(Arc<Vec<u8>>),
}

impl Form {
    pub fn plain(&self) -> Result<Arc<Vec<u8>>> {
        match self {
            Self::Plain(bytes) => Ok(bytes.clone()),
            Self::Opened(opened) => document::close(opened).map(Arc::new),
        }
    }

    pub fn opened(&self) -> Arc<Vec<u8>> {
        match self {
            Self::Plain(bytes) => Arc::new(document::open_up(bytes)),
            Self::Opened(opened) => opened.clone(),
        }
    }

    fn length(&self) -> usize {
        let (Self::Plain(bytes) | Self::Opened(bytes)) = self;
        bytes.len()
    }
}

#[derive(Default)]
pub(super) struct Recent {
    forms: HashMap<Digest, Form>,
    oldest_first: VecDeque<Digest>,
    bytes: usize,
}

impl Recent {
    pub fn get(&self, hash: &Digest) -> Option<Form> {
        self.forms.get(hash).cloned()
    }

    pub fn add(&mut self, hash: Digest, form: Form) {
        if form.length() > MOST_BYTES || self.forms.contains_key(&hash) {
            return;
        }
        self.bytes += form.length();
        self.forms.insert(hash, form);
        self.oldest_first.push_back(hash);
        while self.bytes > MOST_BYTES
            && let Some(oldest) = self.oldest_first.pop_front()
        {
            self.bytes -= self.forms.remove(&oldest).map_or(0, |form| form.length());
        }
    }
}
