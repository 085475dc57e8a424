//! Flushes a file while it is still being written, so that the disk works while the processor does,
//! and the last flush finds little to do.

use std::fs::File;
use std::io;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use crate::disk::flush::means_no_flush;

const STEP_BYTES: u64 = 1 << 20;

/// Dropping it waits for nothing.
#[derive(Default)]
pub(super) struct EarlyFlush {
    asked_at: u64,
    flusher: Option<Flusher>,
}

struct Flusher {
    requests: SyncSender<()>,
    thread: JoinHandle<io::Result<()>>,
}

impl Flusher {
    fn start(mut flush: impl FnMut() -> io::Result<()> + Send + 'static) -> io::Result<Self> {
        let (requests, asked) = sync_channel(1);
        let thread = thread::Builder::new().spawn(move || asked.iter().try_for_each(|()| flush()))?;
        Ok(Self { requests, thread })
    }

    /// A request that is waiting already covers this one too.
    fn ask(&self) {
        let _ = self.requests.try_send(());
    }

    fn finish(self) -> io::Result<()> {
        drop(self.requests);
        match self.thread.join().unwrap_or_else(|_| Err(io::ErrorKind::Other.into())) {
            Err(error) if means_no_flush(&error, false) => Ok(()),
            outcome => outcome,
        }
    }
}

impl EarlyFlush {
    /// Only Linux is known to gain: Windows lets a flush hold up the writes on the same handle, and
    /// macOS empties the drive's whole cache each time.
    pub fn keep_up_with(&mut self, file: &File, length: u64) {
        if !cfg!(target_os = "linux") || length.saturating_sub(self.asked_at) < STEP_BYTES {
            return;
        }
        self.asked_at = length;
        if self.flusher.is_none() {
            self.flusher = file.try_clone().and_then(|file| Flusher::start(move || file.sync_data())).ok();
        }
        self.flusher.iter().for_each(Flusher::ask);
    }

    /// Linux tells of a lost write once. If it told an early flush, the last flush would succeed.
    pub fn finish(self) -> io::Result<()> {
        self.flusher.map_or(Ok(()), Flusher::finish)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after_one_failure(kind: io::ErrorKind) -> io::Result<()> {
        let mut failure = Some(kind);
        let flusher = Flusher::start(move || failure.take().map_or(Ok(()), |kind| Err(kind.into()))).unwrap();
        for _ in 0..3 {
            flusher.ask();
        }
        EarlyFlush { asked_at: 0, flusher: Some(flusher) }.finish()
    }

    #[test]
    fn a_write_that_was_lost_early_fails_the_end() {
        let error = after_one_failure(io::ErrorKind::StorageFull).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::StorageFull);
    }

    #[test]
    fn a_disk_without_a_flush_does_not() {
        after_one_failure(io::ErrorKind::Unsupported).unwrap();
    }
}
