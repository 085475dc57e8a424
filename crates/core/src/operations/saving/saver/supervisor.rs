//! Keeps one worker for each folder that is to be saved.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::time::Duration;

use super::copier::Copier;
use super::event::{SaverEvent, SaverNews};
use super::memory::release_freed_memory;
use super::trouble;
use super::worker::{Shared, Worker};
use crate::archive::Archive;
use crate::disk::canonicalize;
use crate::model::{Error, ErrorCode, IoContext, Job, Result};
use crate::user::Context;
use crate::working_folder::{Watch, WatchPlan, link, linked_archives};

/// How often the links are read again, for what another program has changed in them.
const LINKS_INTERVAL: Duration = Duration::from_secs(20);
/// A folder that is never quiet is saved after this many quiet periods.
const PATIENCE: u32 = 10;
/// How often a folder that sends no events is scanned, unless the quiet period is longer.
const RESCAN: Duration = Duration::from_secs(300);
/// How long stopping waits for a cancelled save to clear up. A dead share would never answer.
const STOPPING: Duration = Duration::from_secs(8);

/// Which folders to save, and when.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SaverRequest {
    /// The archives; with none, all whose [`Keeping`](crate::Keeping) says so, now or later.
    pub archives: Vec<PathBuf>,
    /// How long a folder must be quiet before it is saved.
    pub quiet: Duration,
    /// Whether to start paused.
    pub paused: bool,
}

impl Default for SaverRequest {
    fn default() -> Self {
        Self { archives: Vec::new(), quiet: Duration::from_secs(120), paused: false }
    }
}

enum Order {
    ReadLinks,
    Resume,
    Stop,
}

/// Saves linked folders as they change and keeps second copies current, until it is dropped.
/// Any number can run at once.
pub struct Saver {
    orders: Sender<Order>,
    shared: Arc<Shared>,
    /// Disconnects when the last thread has ended.
    ended: Receiver<()>,
}

impl Saver {
    /// Catches up with each folder, then watches it. `report` is called on the saver's own threads.
    pub fn start(
        request: &SaverRequest,
        context: &Context,
        report: impl Fn(SaverEvent) + Send + Sync + 'static,
    ) -> Result<Self> {
        let chosen: Vec<Pair> =
            request.archives.iter().map(|archive| savable(archive, context)).collect::<Result<_>>()?;
        let shared = Arc::new(Shared {
            context: context.without_asking(),
            quiet: request.quiet,
            is_paused: AtomicBool::new(request.paused),
            report: Box::new(report),
        });
        let (orders, received) = mpsc::channel();
        let (alive, ended) = mpsc::channel();
        let to_copy = chosen.iter().map(|pair| pair.archive.clone()).collect();
        let copier = Copier::start(to_copy, shared.clone(), alive.clone());
        let supervisor =
            Supervisor { chosen, copier, shared: shared.clone(), watched: HashMap::new(), alive };
        std::thread::spawn(move || supervisor.run(&received));
        Ok(Self { orders, shared, ended })
    }

    /// Takes note at once of a link that has changed.
    pub fn refresh(&self) {
        let _ = self.orders.send(Order::ReadLinks);
    }

    /// Starts no save while paused, and catches up afterwards.
    pub fn set_paused(&self, paused: bool) {
        self.shared.is_paused.store(paused, Relaxed);
        if !paused {
            let _ = self.orders.send(Order::Resume);
        }
    }
}

impl Drop for Saver {
    fn drop(&mut self) {
        let _ = self.orders.send(Order::Stop);
        let _ = self.ended.recv_timeout(STOPPING);
    }
}

/// An archive and the folder that is saved into it.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    archive: PathBuf,
    folder: PathBuf,
}

fn savable(archive: &Path, context: &Context) -> Result<Pair> {
    // In any other format each version would be one more file.
    Archive::open(archive, context, &Job::new())?.history().rewritable()?;
    let Some(link) = link(archive, context) else {
        let error = Error::new(ErrorCode::NotLinked, "has no linked folder");
        return Err(error.at(archive).with_hint("Link one first."));
    };
    Ok(Pair { archive: canonicalize(archive).at(archive)?, folder: link.folder })
}

struct Supervisor {
    /// Those that were asked for by name.
    chosen: Vec<Pair>,
    copier: Copier,
    shared: Arc<Shared>,
    watched: HashMap<Pair, Watched>,
    alive: Sender<()>,
}

impl Supervisor {
    fn run(mut self, orders: &Receiver<Order>) {
        self.follow_links();
        self.catch_up();
        loop {
            match orders.recv_timeout(LINKS_INTERVAL) {
                Ok(Order::ReadLinks) | Err(RecvTimeoutError::Timeout) => self.follow_links(),
                Ok(Order::Resume) => self.catch_up(),
                Ok(Order::Stop) | Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn catch_up(&self) {
        self.copier.wake();
        for watched in self.watched.values() {
            let _ = watched.hints.try_send(());
        }
    }

    fn follow_links(&mut self) {
        let wanted = self.wanted();
        for (pair, _) in self.watched.extract_if(|pair, _| !wanted.contains(pair)) {
            trouble::forget(&pair.archive, &self.shared.context);
            self.shared.tell(&pair.archive, SaverNews::Unwatched);
        }
        for pair in wanted {
            if !self.watched.contains_key(&pair) {
                self.shared.tell(&pair.archive, SaverNews::Watching);
                let watched = Watched::start(&pair, &self.shared, self.alive.clone());
                self.watched.insert(pair, watched);
            }
        }
    }

    fn wanted(&mut self) -> Vec<Pair> {
        let mut all = Vec::new();
        let mut automatic = Vec::new();
        for (archive, link) in linked_archives(&self.shared.context) {
            let pair = Pair { archive, folder: link.folder };
            if link.keeping.automatic == Some(true) {
                automatic.push(pair.clone());
            }
            all.push(pair);
        }
        if self.chosen.is_empty() {
            return automatic;
        }
        for chosen in &mut self.chosen {
            let relinked = all.iter().find(|pair| pair.archive == chosen.archive);
            let renamed = all.iter().find(|pair| pair.folder == chosen.folder && !chosen.archive.exists());
            if let Some(current) = relinked.or(renamed) {
                *chosen = current.clone();
            }
        }
        self.chosen.clone()
    }
}

/// A folder's watch and its worker, which both end when this is dropped.
struct Watched {
    _watch: Watch,
    hints: SyncSender<()>,
    job: Job,
}

impl Watched {
    fn start(pair: &Pair, shared: &Arc<Shared>, alive: Sender<()>) -> Self {
        // Hints that come during a save add up to one more visit.
        let (hints, received) = mpsc::sync_channel(1);
        let job = Job::new();
        let mut worker = Worker::new(pair.archive.clone(), pair.folder.clone(), shared.clone(), job.clone());
        std::thread::spawn(move || {
            for () in received {
                worker.visit();
                release_freed_memory();
            }
            drop(alive);
        });
        let patience = shared.quiet.saturating_mul(PATIENCE);
        let plan = WatchPlan {
            archive: pair.archive.clone(),
            folder: Some(pair.folder.clone()),
            quiet: shared.quiet,
            patience,
            rescan: patience.min(RESCAN).max(shared.quiet),
            listens: may_listen(&pair.archive) && may_listen(&pair.folder),
        };
        let from_watch = hints.clone();
        let watch = Watch::planned(plan, move || {
            let _ = from_watch.try_send(());
        });
        Self { _watch: watch, hints, job }
    }
}

impl Drop for Watched {
    fn drop(&mut self) {
        self.job.cancel();
    }
}

/// Windows will not eject a disk while a folder on it is watched, so other disks are only scanned.
fn may_listen(path: &Path) -> bool {
    !cfg!(windows) || std::env::var_os("SystemDrive").is_some_and(|drive| path.starts_with(drive))
}
