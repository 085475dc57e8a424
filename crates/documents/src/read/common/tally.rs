use super::digest::Digest;
use super::limits::{MAX_BYTES, too_many_bytes};
use crate::error::Result;
use crate::model::{Content, Document};

/// What a reader adds up beside the content.
#[derive(Default)]
pub(crate) struct Tally {
    pub formatting: Digest,
    /// Added to in any order, since moving a slide or a paragraph changes no object.
    pub objects: Digest,
    pub details: Digest,
    model_bytes: usize,
}

impl Tally {
    /// Counts memory that the model takes. A few bytes of a file can ask for a long text a million times.
    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        self.model_bytes = self.model_bytes.saturating_add(bytes);
        if self.model_bytes > MAX_BYTES {
            return Err(too_many_bytes("its words and cells take"));
        }
        Ok(())
    }

    pub fn refund(&mut self, bytes: usize) {
        self.model_bytes = self.model_bytes.saturating_sub(bytes);
    }

    pub fn spent(&self) -> usize {
        self.model_bytes
    }

    pub fn into_document(self, content: Content) -> Document {
        Document {
            content,
            formatting: self.formatting.finish(),
            objects: self.objects.finish(),
            details: self.details.finish(),
        }
    }
}
