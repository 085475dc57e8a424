//! Keeps the second copies current, on a thread of its own, so that a slow upload holds up no save.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Sender, SyncSender};
use std::time::Duration;

use super::event::SaverNews;
use super::memory::release_freed_memory;
use super::worker::Shared;
use crate::model::Job;
use crate::operations::copies::keeper::CopyKeeper;
use crate::operations::copies::second_copy::archives_with_second_copies;

/// The longest wait between two looks at the archives' sizes and times.
const INTERVAL: Duration = Duration::from_secs(20);

/// Its thread ends when this is dropped.
pub(super) struct Copier {
    hints: SyncSender<()>,
    job: Job,
}

impl Copier {
    /// Tends the `chosen` archives, or with none, all that have a second copy.
    pub fn start(chosen: Vec<PathBuf>, shared: Arc<Shared>, alive: Sender<()>) -> Self {
        let (hints, received) = mpsc::sync_channel(1);
        let job = Job::new();
        let its_job = job.clone();
        std::thread::spawn(move || {
            let interval = shared.quiet.min(INTERVAL);
            let mut keeper = CopyKeeper::new(interval);
            while its_job.check().is_ok() {
                tend_all(&mut keeper, &chosen, &shared, &its_job);
                let _ = received.recv_timeout(interval);
            }
            drop(alive);
        });
        Self { hints, job }
    }

    pub fn wake(&self) {
        let _ = self.hints.try_send(());
    }
}

impl Drop for Copier {
    fn drop(&mut self) {
        self.job.cancel();
    }
}

fn tend_all(keeper: &mut CopyKeeper, chosen: &[PathBuf], shared: &Shared, job: &Job) {
    let archives = match chosen {
        [] => archives_with_second_copies(&shared.context),
        chosen => chosen.to_vec(),
    };
    for archive in archives {
        if shared.is_paused.load(Relaxed) || job.check().is_err() {
            return;
        }
        if let Some(message) = keeper.tend(&archive, &shared.context, job) {
            shared.tell(&archive, SaverNews::Warned { message });
        }
        // Whatever else is wrong with an archive, those who open it are told.
        job.take_warnings();
        release_freed_memory();
    }
}
