//! Decides when the background saver brings each second copy up to date.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use jiff::{SignedDuration, Timestamp};

use super::backup::keep_second_copy_current;
use super::second_copy::Note;
use crate::disk::folder_of;
use crate::model::{ErrorCode, Job};
use crate::user::Context;

/// How often a current copy is looked at, in case it is gone or another computer has added to it.
const LOOK_AGAIN: Duration = Duration::from_secs(15 * 60);
const LONGEST_PAUSE: Duration = Duration::from_secs(5 * 60);
/// Each copy reads the whole archive, so it is followed by a rest this many times as long.
const REST: u32 = 5;
/// An unplugged disk is nothing unusual, until the copy has been out of reach for this long.
const PATIENCE: SignedDuration = SignedDuration::from_hours(7 * 24);

struct Turn {
    ended: Instant,
    /// How long nothing more is tried.
    pause: Duration,
    failures: u32,
    was_absent: bool,
    has_told_of_absence: bool,
}

pub(crate) struct CopyKeeper {
    /// The pause after a first failure. It doubles with each further one.
    first_pause: Duration,
    turns: HashMap<PathBuf, Turn>,
}

fn is_absent(note: &Note) -> bool {
    note.place().is_absolute() && !folder_of(note.place()).is_dir()
}

impl CopyKeeper {
    pub fn new(first_pause: Duration) -> Self {
        Self { first_pause, turns: HashMap::new() }
    }

    /// Copies the archive if that is due, and gives what the user should be told. It is cheap to call often.
    pub fn tend(&mut self, archive: &Path, context: &Context, job: &Job) -> Option<String> {
        let note = Note::read(archive, context);
        if !self.is_due(archive, note.as_ref()) {
            return None;
        }
        let started = Instant::now();
        let outcome = keep_second_copy_current(archive, context, job);
        let earlier = self.turns.remove(archive);
        let mut turn = Turn {
            ended: Instant::now(),
            pause: started.elapsed().saturating_mul(REST).min(LOOK_AGAIN),
            failures: 0,
            was_absent: note.as_ref().is_some_and(is_absent),
            has_told_of_absence: false,
        };
        let mut news = None;
        if let Err(error) = outcome {
            turn.failures = earlier.as_ref().map_or(0, |earlier| earlier.failures) + 1;
            turn.pause = turn
                .pause
                .max(self.first_pause.saturating_mul(1 << turn.failures.min(16)).min(LONGEST_PAUSE));
            let is_news = match error.code() {
                ErrorCode::Cancelled => false,
                ErrorCode::Unreachable => {
                    turn.has_told_of_absence = note.as_ref().is_some_and(is_long_ago);
                    turn.has_told_of_absence && !earlier.is_some_and(|earlier| earlier.has_told_of_absence)
                }
                _ => {
                    turn.failures == 1
                        || note.is_some_and(|note| note.failure() != Some(error.to_string().as_str()))
                }
            };
            news = is_news.then(|| format!("its second copy is not up to date: {error}"));
        }
        self.turns.insert(archive.to_owned(), turn);
        news
    }

    fn is_due(&self, archive: &Path, note: Option<&Note>) -> bool {
        let Some(turn) = self.turns.get(archive) else { return true };
        let waited = turn.ended.elapsed();
        match note {
            _ if waited >= LOOK_AGAIN => true,
            None => false,
            Some(note) if turn.was_absent => !is_absent(note),
            // Only combining helps, and that clears the mark.
            Some(note) if note.is_ahead() => false,
            Some(note) => waited >= turn.pause && (note.failure().is_some() || !note.is_current(archive)),
        }
    }
}

fn is_long_ago(note: &Note) -> bool {
    note.copied_at().is_some_and(|then| Timestamp::now().duration_since(then) > PATIENCE)
}
