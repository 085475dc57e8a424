//! Saves one folder, on a thread of its own, so that a share that hangs holds up no other.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::chores::do_chores;
use super::event::{SaverEvent, SaverNews};
use super::fingerprint::Fingerprint;
use super::trouble;
use crate::archive::Archive;
use crate::disk::{Stamp, WriteLock};
use crate::model::{Error, ErrorCode, Job, Result, SkipReason, Skipped, Version, counted};
use crate::operations::looking::sweeping::{may_be_sweeping, sweeping_versions};
use crate::operations::saving::commit::{CommitRequest, commit};
use crate::operations::saving::new_version::Committed;
use crate::user::Context;
use crate::working_folder::{link, update_keeping};

/// Programs save in several steps. A folder must look the same twice, this far apart.
const SETTLING: Duration = Duration::from_millis(500);
/// A folder that never does, such as one with a growing log, is saved after this many looks.
const MOST_LOOKS: u32 = 10;
/// The longest wait before the second try, after which a failure is told.
const GRACE: Duration = Duration::from_secs(15);
/// An edit can keep a file's size and time, so a fingerprint is trusted only for so long.
const FINGERPRINT_LIFE: Duration = Duration::from_secs(6 * 3600);

/// What all the workers of a saver have in common.
pub(super) struct Shared {
    pub context: Context,
    pub quiet: Duration,
    pub is_paused: AtomicBool,
    pub report: Box<dyn Fn(SaverEvent) + Send + Sync>,
}

impl Shared {
    pub fn tell(&self, archive: &Path, news: SaverNews) {
        (self.report)(SaverEvent { archive: archive.to_owned(), news });
    }
}

pub(super) struct Worker {
    archive: PathBuf,
    folder: PathBuf,
    shared: Arc<Shared>,
    job: Job,
    saved: Option<SavedFolder>,
    /// The kind of failure that has been told and is not over.
    failing: Option<ErrorCode>,
    warned: Vec<String>,
}

/// The folder as it was when all of it was last saved.
struct SavedFolder {
    fingerprint: Fingerprint,
    /// The archive that has it, once a save has found nothing to do. A stamp taken after a save
    /// that wrote could be that of a copy which has just replaced the archive.
    archive: Option<Stamp>,
    at: Instant,
}

impl Worker {
    pub fn new(archive: PathBuf, folder: PathBuf, shared: Arc<Shared>, job: Job) -> Self {
        Self { archive, folder, shared, job, saved: None, failing: None, warned: Vec::new() }
    }

    /// Saves the folder if it has changed, does the chores, and tells what came of it.
    pub fn visit(&mut self) {
        let mut outcome = self.save_and_do_chores();
        if outcome.is_err() && self.failing.is_none() {
            outcome = self.wait(self.shared.quiet.min(GRACE)).and_then(|()| self.save_and_do_chores());
        }
        for message in self.job.take_warnings() {
            if !self.warned.contains(&message) {
                self.warned.push(message.clone());
                self.shared.tell(&self.archive, SaverNews::Warned { message });
            }
        }
        match outcome {
            Ok(()) => self.note_success(),
            Err(error) if error.code() == ErrorCode::Cancelled => {}
            Err(error) => self.note_failure(error),
        }
    }

    fn save_and_do_chores(&mut self) -> Result<()> {
        self.check_running()?;
        let context = self.context();
        let mut left_out = None;
        let fingerprint = self.fingerprint();
        if !self.is_saved(fingerprint) {
            self.saved = None;
            let fingerprint = self.wait_until_settled(fingerprint)?;
            let stamp = self.archive_stamp();
            let committed = self.save(&context)?;
            left_out = unsaved_files(&committed.skipped);
            if left_out.is_none() {
                let archive = stamp.filter(|_| committed.version.is_none());
                self.saved = Some(SavedFolder { fingerprint, archive, at: Instant::now() });
            }
        }
        do_chores(&self.archive, &context, &self.job)?;
        left_out.map_or(Ok(()), Err)
    }

    /// All that the saver does to its archive, it does with this.
    fn context(&self) -> Context {
        self.shared.context.clone()
    }

    fn fingerprint(&self) -> Fingerprint {
        Fingerprint::of(&self.folder, &self.archive, &self.shared.context.data_folder)
    }

    fn is_saved(&self, fingerprint: Fingerprint) -> bool {
        let Some(saved) = &self.saved else { return false };
        // An older copy may have been put in the archive's place. One that is unplugged has lost nothing.
        let is_same_archive = self.archive_stamp().is_none_or(|stamp| Some(stamp) == saved.archive);
        is_same_archive && saved.fingerprint == fingerprint && saved.at.elapsed() < FINGERPRINT_LIFE
    }

    fn archive_stamp(&self) -> Option<Stamp> {
        self.archive.metadata().ok().map(|metadata| Stamp::at(&self.archive, &metadata))
    }

    fn wait_until_settled(&self, mut fingerprint: Fingerprint) -> Result<Fingerprint> {
        for _ in 0..MOST_LOOKS {
            self.wait(SETTLING)?;
            let before = std::mem::replace(&mut fingerprint, self.fingerprint());
            if fingerprint == before {
                break;
            }
        }
        Ok(fingerprint)
    }

    fn save(&self, context: &Context) -> Result<Committed> {
        self.refuse_half_restored(context)?;
        let request = CommitRequest { archive: self.archive.clone(), automatic: true, ..Default::default() };
        let committed = commit(&request, context, &self.job)?;
        if let Some(version) = committed.version.clone() {
            let sweeping = self.note_if_sweeping(&version, context)?;
            self.shared.tell(&self.archive, SaverNews::Saved { version, sweeping });
        }
        Ok(committed)
    }

    /// A half-restored folder is not the user's work.
    fn refuse_half_restored(&self, context: &Context) -> Result<()> {
        let is_half_restored =
            || link(&self.archive, context).is_some_and(|link| link.interrupted_restore.is_some());
        if !is_half_restored() {
            return Ok(());
        }
        // A restore that is still running holds the lock.
        let _lock = WriteLock::take(&self.archive, &self.job)?;
        if !is_half_restored() {
            return Ok(());
        }
        Err(Error::invalid("a restore was interrupted")
            .with_hint("Finish it or undo it, and saving goes on."))
    }

    fn note_if_sweeping(&self, version: &Version, context: &Context) -> Result<bool> {
        if !may_be_sweeping(version) {
            return Ok(false);
        }
        let archive = Archive::open(&self.archive, context, &self.job)?;
        if !sweeping_versions(&archive).iter().any(|sweeping| sweeping.id == version.id) {
            return Ok(false);
        }
        // Of several in a row, the version before the first is the one to go back to.
        update_keeping(&self.archive, context, |keeping| {
            keeping.before_sweeping = keeping.before_sweeping.take().or_else(|| version.parent.clone());
        })?;
        Ok(true)
    }

    fn note_success(&mut self) {
        let was_on_record = trouble::forget(&self.archive, &self.shared.context);
        if self.failing.take().is_some() || was_on_record {
            self.shared.tell(&self.archive, SaverNews::Recovered);
        }
    }

    fn note_failure(&mut self, mut error: Error) {
        // The passwords that were tried are other archives', so none of them is "wrong".
        if error.code() == ErrorCode::Encrypted {
            error = Error::new(ErrorCode::Encrypted, "cannot be saved without its password")
                .at(&self.archive)
                .with_hint("Open it, and let Sheaf remember the password.");
        }
        let is_repeat = trouble::remember(&self.archive, &error, &self.shared.context);
        if self.failing.replace(error.code()) != Some(error.code()) {
            self.shared.tell(&self.archive, SaverNews::Failed { error, is_repeat });
        }
    }

    fn check_running(&self) -> Result<()> {
        if self.shared.is_paused.load(Relaxed) {
            return Err(Error::new(ErrorCode::Cancelled, "paused"));
        }
        self.job.check()
    }

    fn wait(&self, time: Duration) -> Result<()> {
        let start = Instant::now();
        while start.elapsed() < time {
            self.check_running()?;
            std::thread::sleep(Duration::from_millis(50));
        }
        self.check_running()
    }
}

/// The files that were left out against the user's wish, as a failure.
fn unsaved_files(skipped: &[Skipped]) -> Option<Error> {
    let is_unsaved = |file: &&Skipped| matches!(file.reason, SkipReason::Unreadable | SkipReason::BadName);
    let mut unsaved = skipped.iter().filter(is_unsaved);
    let first = unsaved.next()?;
    let others = match unsaved.count() {
        0 => String::new(),
        count => format!(", and neither was anything at {}", counted(count, "other path")),
    };
    let message = format!("was not saved ({}){others}; the rest was", first.detail);
    Some(Error::new(ErrorCode::MissingContents, message).at(&first.path))
}
