use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::model::{Error, ErrorCode, Result};

/// How often the user is asked before the work fails.
const ATTEMPTS: usize = 3;

type Ask = Box<dyn FnMut(&Error) -> Option<String> + Send>;

/// What opens a protected archive: the passwords given so far, and a way to ask for another.
///
/// Clones share both, so a password that is added later reaches an archive that is already open.
#[derive(Clone, Default)]
pub struct Password {
    known: Arc<Mutex<Vec<String>>>,
    ask: Arc<Mutex<Option<Ask>>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Password {
    /// Adds one to try, before the earlier ones. It is kept in memory only.
    pub fn add(&self, password: impl Into<String>) {
        let (password, mut known) = (password.into(), locked(&self.known));
        known.retain(|other| *other != password);
        known.insert(0, password);
    }

    /// Sets how to ask when none fits. `ask` gets the error that would otherwise end the work, may be
    /// called on any thread, and gives nothing to give up.
    pub fn ask_with(&self, ask: impl FnMut(&Error) -> Option<String> + Send + 'static) {
        *locked(&self.ask) = Some(Box::new(ask));
    }

    /// What `open` makes of the first password that fits; it gives nothing for one that does not.
    pub(crate) fn unlock<T>(
        &self,
        archive: &Path,
        mut open: impl FnMut(&str) -> Result<Option<T>>,
    ) -> Result<T> {
        // Held throughout, so that threads that meet the same lock ask only once.
        let mut asker = locked(&self.ask);
        let known = locked(&self.known).clone();
        for password in &known {
            if let Some(opened) = open(password)? {
                return Ok(opened);
            }
        }
        let mut refusal = if known.is_empty() { needed(archive) } else { wrong(archive) };
        for _ in 0..ATTEMPTS {
            let Some(password) = asker.as_mut().and_then(|ask| ask(&refusal)) else { break };
            self.add(&password);
            if let Some(opened) = open(&password)? {
                return Ok(opened);
            }
            refusal = wrong(archive);
        }
        *asker = None;
        Err(refusal)
    }
}

fn needed(archive: &Path) -> Error {
    Error::new(ErrorCode::Encrypted, "is encrypted, and needs a password")
        .at(archive)
        .with_hint("Type it when Sheaf asks, or give it to the command in SHEAF_PASSWORD.")
}

fn wrong(archive: &Path) -> Error {
    Error::new(ErrorCode::Encrypted, "the password is wrong")
        .at(archive)
        .with_hint("Capital letters and spaces count.")
}

/// Never shows a password.
impl fmt::Debug for Password {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Password").finish_non_exhaustive()
    }
}
