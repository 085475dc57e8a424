use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::model::{Error, ErrorCode, Result};

/// How often the user is asked before the work fails.
const ATTEMPTS: usize = 3;

type Ask = Box<dyn FnMut(&Error) -> Option<String> + Send>;
type Choose = Arc<dyn Fn(&Path) -> Result<String> + Send + Sync>;

/// What opens a protected archive: the passwords given so far, and a way to ask for another.
///
/// Clones share both, so a password that is added later reaches an archive that is already open.
#[derive(Clone, Default)]
pub struct Password {
    known: Arc<Mutex<Vec<String>>>,
    ask: Arc<Mutex<Option<Ask>>>,
    choose: Option<Choose>,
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

    /// Sets where a new `.jcf.age` gets its password. This holds for this value and its later clones.
    /// `choose` gets the archive's path, and is called again if the work starts again.
    pub fn choose_with(&mut self, choose: impl Fn(&Path) -> Result<String> + Send + Sync + 'static) {
        self.choose = Some(Arc::new(choose));
    }

    /// The password for a new archive. None of the known ones will do: it may be another's, or mistyped.
    pub(crate) fn choose(&self, archive: &Path) -> Result<String> {
        let chosen = self.choose.as_ref().map(|choose| choose(archive)).transpose()?;
        let Some(password) = chosen.filter(|password| !password.is_empty()) else {
            return Err(Error::invalid("cannot be written without a password")
                .at(archive)
                .with_hint("Type one when Sheaf asks, or give it to the command in SHEAF_PASSWORD."));
        };
        self.add(&password);
        Ok(password)
    }

    /// The same passwords, for work that nobody is waiting for.
    pub(crate) fn without_asking(&self) -> Self {
        Self { known: self.known.clone(), ..Self::default() }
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
