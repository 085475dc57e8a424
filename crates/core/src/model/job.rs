use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::Serialize;

use super::{Error, ErrorCode, RelPath, Result};

/// How far a job has come.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, such as "Compressing".
    pub phase: String,
    /// Units of this phase that are done.
    pub done: u64,
    /// Units in this phase, or 0 where that is unknown.
    pub total: u64,
}

/// One piece of work's progress, warnings and cancel switch, shared by all its clones.
#[derive(Clone, Default)]
pub struct Job(Arc<Shared>);

#[derive(Default)]
struct Shared {
    cancelled: AtomicBool,
    finishing: AtomicU64,
    phase: Mutex<&'static str>,
    done: AtomicU64,
    total: AtomicU64,
    warnings: Mutex<Vec<String>>,
    #[cfg(test)]
    write_hook: Mutex<Option<WriteHook>>,
    #[cfg(test)]
    unreadable: Mutex<Vec<String>>,
}

#[cfg(test)]
type WriteHook = Box<dyn FnMut() -> std::io::Result<()> + Send>;

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Job {
    /// A job that has not started.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the work to stop, from any thread; it then fails with [`ErrorCode::Cancelled`].
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// The progress so far, for another thread to poll.
    pub fn progress(&self) -> Progress {
        let phase = (*locked(&self.0.phase)).to_owned();
        Progress { phase, done: self.0.done.load(Relaxed), total: self.0.total.load(Relaxed) }
    }

    /// Takes the warnings raised since the last call, each once.
    pub fn take_warnings(&self) -> Vec<String> {
        let mut warnings = std::mem::take(&mut *locked(&self.0.warnings));
        let mut seen = std::collections::HashSet::new();
        warnings.retain(|warning| seen.insert(warning.clone()));
        warnings
    }

    pub(crate) fn warn(&self, warning: impl Into<String>) {
        locked(&self.0.warnings).push(warning.into());
    }

    pub(crate) fn begin(&self, phase: &'static str, total: u64) {
        *locked(&self.0.phase) = phase;
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
    }

    /// Counts finished work, and fails once the job is cancelled.
    pub(crate) fn advance(&self, units: u64) -> Result<()> {
        self.0.done.fetch_add(units, Relaxed);
        self.check()
    }

    pub(crate) fn check(&self) -> Result<()> {
        match self.0.cancelled.load(Relaxed) && self.0.finishing.load(Relaxed) == 0 {
            true => Err(Error::new(ErrorCode::Cancelled, "cancelled")),
            false => Ok(()),
        }
    }

    /// Ignores cancelling while the result lives, for work that must not stop halfway.
    pub(crate) fn beyond_cancelling(&self) -> impl Drop + use<> {
        struct Finishing(Job);
        impl Drop for Finishing {
            fn drop(&mut self) {
                self.0.0.finishing.fetch_sub(1, Relaxed);
            }
        }
        self.0.finishing.fetch_add(1, Relaxed);
        Finishing(self.clone())
    }

    /// Precedes every change to the disk, so that tests can interrupt each in turn.
    pub(crate) fn write_step(&self) -> std::io::Result<()> {
        #[cfg(test)]
        if let Some(hook) = locked(&self.0.write_hook).as_mut() {
            hook()?;
        }
        Ok(())
    }

    /// Precedes every opening of a user's file, so that tests can deny some even to an administrator.
    pub(crate) fn read_step(&self, _path: &RelPath) -> std::io::Result<()> {
        #[cfg(test)]
        if locked(&self.0.unreadable).iter().any(|denied| denied == _path.as_str()) {
            return Err(std::io::ErrorKind::PermissionDenied.into());
        }
        Ok(())
    }

    #[cfg(test)]
    pub(crate) fn deny_reading(&self, paths: &[&str]) {
        *locked(&self.0.unreadable) = paths.iter().map(ToString::to_string).collect();
    }

    #[cfg(test)]
    pub(crate) fn on_write_step(hook: impl FnMut() -> std::io::Result<()> + Send + 'static) -> Self {
        let job = Self::new();
        *locked(&job.0.write_hook) = Some(Box::new(hook));
        job
    }
}
