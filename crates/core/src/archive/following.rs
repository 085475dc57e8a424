//! Keeps a tree readable after a save has replaced its archive, since the file is closed by then.

use std::io::{self, Read};
use std::sync::{Arc, OnceLock};

use crate::model::{Contents, Entry, Error, ErrorCode, Reader, Result};

/// Opens the contents of whatever archive is at the path now.
pub(super) type Reopen = Arc<dyn Fn() -> Result<Arc<dyn Contents>> + Send + Sync>;

/// Contents that are found by hash, so that any later state of the archive gives the same bytes.
pub(super) struct Following {
    contents: Arc<dyn Contents>,
    reopen: Reopen,
    successor: OnceLock<Box<Self>>,
}

impl Following {
    pub fn new(contents: Arc<dyn Contents>, reopen: Reopen) -> Self {
        Self { contents, reopen, successor: OnceLock::new() }
    }

    /// The next state's contents, if the failure means that there is one.
    fn successor(&self, failure: Error) -> Result<&Self> {
        if failure.code() != ErrorCode::ChangedMeanwhile {
            return Err(failure);
        }
        if let Some(successor) = self.successor.get() {
            return Ok(successor);
        }
        // Not inside `get_or_init`: opening uses the thread pool, whose threads may be waiting here.
        let contents = (self.reopen)().map_err(|_| failure)?;
        Ok(self.successor.get_or_init(|| Box::new(Self::new(contents, self.reopen.clone()))))
    }

    fn open_at(&self, entry: &Entry, position: u64) -> Result<Reader<'_>> {
        let opened = self.contents.open(entry).and_then(|mut reader| {
            io::copy(&mut reader.by_ref().take(position), &mut io::sink())?;
            Ok(reader)
        });
        match opened {
            Ok(reader) => Ok(Box::new(Resuming { source: self, entry: entry.clone(), reader, position })),
            Err(failure) => self.successor(failure)?.open_at(entry, position),
        }
    }
}

impl Contents for Following {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        self.successor.get().map_or(self, Box::as_ref).open_at(entry, 0)
    }
}

/// Goes on in the next state, from where it was.
struct Resuming<'a> {
    source: &'a Following,
    entry: Entry,
    reader: Reader<'a>,
    position: u64,
}

impl Read for Resuming<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match self.reader.read(buffer) {
            Ok(count) => count,
            Err(failure) => {
                let successor = self.source.successor(failure.into())?;
                self.reader = successor.open_at(&self.entry, self.position)?;
                self.reader.read(buffer)?
            }
        };
        self.position += count as u64;
        Ok(count)
    }
}
