//! Notices that a folder or its archive may have changed, and says so once things have gone quiet.
//!
//! The system's events are only hints. Shares send none, watches run out, and a watch dies with its
//! folder. So a report also comes now and then, after sleep, and when the folder or the archive returns.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant, SystemTime};

use notify::event::ModifyKind;
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use crate::disk::{Stamp, is_temporary};

/// How often to ask whether the folder and the archive are still there.
const TICK: Duration = Duration::from_secs(3);
/// A tick that comes this late means that the computer slept.
const SLEEP: Duration = Duration::from_secs(30);
/// The least time between reports where the system sends no events.
const LEAST_POLL: Duration = Duration::from_secs(10);

#[derive(Clone)]
pub(crate) struct WatchPlan {
    /// Watched through its folder, because saving replaces the file.
    pub archive: PathBuf,
    /// Watched with all that is in it.
    pub folder: Option<PathBuf>,
    /// How long nothing must happen before a report.
    pub quiet: Duration,
    /// How long a folder that never goes quiet may hold a report back.
    pub patience: Duration,
    /// The longest time without a report.
    pub rescan: Duration,
    /// Whether to ask the system for events at all.
    pub listens: bool,
}

enum Signal {
    Changed,
    /// The folder itself was deleted or renamed, which ends the system's watch on it.
    FolderLost,
    Stop,
}

/// Tells when an archive or its folder may have changed, until it is dropped.
pub struct Watch(Sender<Signal>);

impl Watch {
    /// Calls `report` on a thread of its own soon after each change, and once at the start.
    pub fn start(archive: &Path, folder: Option<&Path>, report: impl Fn() + Send + 'static) -> Self {
        let plan = WatchPlan {
            archive: archive.to_owned(),
            folder: folder.map(Path::to_owned),
            quiet: Duration::from_millis(200),
            patience: Duration::from_secs(2),
            rescan: Duration::MAX,
            listens: true,
        };
        Self::planned(plan, report)
    }

    pub(crate) fn planned(plan: WatchPlan, report: impl Fn() + Send + 'static) -> Self {
        let (sender, signals) = mpsc::channel();
        let events = sender.clone();
        std::thread::spawn(move || run(&plan, &events, &signals, report));
        Self(sender)
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.0.send(Signal::Stop);
    }
}

fn run(plan: &WatchPlan, events: &Sender<Signal>, signals: &Receiver<Signal>, report: impl Fn()) {
    let mut presence = Presence::of(plan);
    let mut listener = listen(plan, events);
    let mut activity = Some(Activity::starting_now());
    let mut last_report = Instant::now();
    let mut last_tick = SystemTime::now();
    loop {
        let wait = activity.map_or(TICK, |activity| activity.time_left(plan).min(TICK));
        let mut must_listen_again = false;
        match signals.recv_timeout(wait) {
            Ok(Signal::Changed) => Activity::note(&mut activity),
            Ok(Signal::FolderLost) => must_listen_again = true,
            Err(RecvTimeoutError::Timeout) => {}
            Ok(Signal::Stop) | Err(RecvTimeoutError::Disconnected) => return,
        }

        let since_tick = last_tick.elapsed().unwrap_or(SLEEP);
        if must_listen_again || since_tick >= TICK {
            let before = std::mem::replace(&mut presence, Presence::of(plan));
            if must_listen_again || since_tick >= SLEEP || presence != before {
                drop(listener);
                listener = listen(plan, events);
                Activity::note(&mut activity);
            }
            last_tick = SystemTime::now();
        }

        let rescan = if listener.is_some() { plan.rescan } else { plan.quiet.max(LEAST_POLL) };
        let is_due = match activity {
            Some(activity) => activity.time_left(plan).is_zero(),
            None => last_report.elapsed() >= rescan,
        };
        if is_due {
            listener = listener.or_else(|| listen(plan, events));
            report();
            activity = None;
            last_report = Instant::now();
        }
    }
}

/// Changes that have not been reported yet.
#[derive(Clone, Copy)]
struct Activity {
    first: Instant,
    latest: Instant,
}

impl Activity {
    fn starting_now() -> Self {
        Self { first: Instant::now(), latest: Instant::now() }
    }

    fn note(activity: &mut Option<Self>) {
        activity.get_or_insert_with(Self::starting_now).latest = Instant::now();
    }

    fn time_left(self, plan: &WatchPlan) -> Duration {
        let until_quiet = plan.quiet.saturating_sub(self.latest.elapsed());
        until_quiet.min(plan.patience.saturating_sub(self.first.elapsed()))
    }
}

/// Which folder is at the path, and whether the archive is. It holds nothing open.
#[derive(PartialEq)]
struct Presence {
    folder_inode: Option<u64>,
    folder_made: Option<SystemTime>,
    has_archive: bool,
}

impl Presence {
    fn of(plan: &WatchPlan) -> Self {
        let folder = plan.folder.as_ref().and_then(|folder| folder.metadata().ok());
        Self {
            folder_inode: folder.as_ref().map(|folder| Stamp::of(folder).inode),
            folder_made: folder.and_then(|folder| folder.created().ok()),
            has_archive: plan.archive.exists(),
        }
    }
}

/// `None` where the system cannot watch, as when the folder is gone or it has run out of watches.
fn listen(plan: &WatchPlan, events: &Sender<Signal>) -> Option<RecommendedWatcher> {
    if !plan.listens {
        return None;
    }
    let (its_plan, events) = (plan.clone(), events.clone());
    let handler = move |event: notify::Result<notify::Event>| {
        let signal = event.map_or(Some(Signal::Changed), |event| signal_for(&event, &its_plan));
        if let Some(signal) = signal {
            let _ = events.send(signal);
        }
    };
    let config = notify::Config::default().with_follow_symlinks(false);
    let mut watcher = RecommendedWatcher::new(handler, config).ok()?;
    watcher.watch(plan.archive.parent()?, RecursiveMode::NonRecursive).ok()?;
    if let Some(folder) = &plan.folder {
        watcher.watch(folder, RecursiveMode::Recursive).ok()?;
    }
    Some(watcher)
}

fn signal_for(event: &notify::Event, plan: &WatchPlan) -> Option<Signal> {
    // Reading the folder raises these, which must not set off another reading.
    if matches!(event.kind, EventKind::Access(_)) {
        return None;
    }
    let moves = matches!(event.kind, EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_)));
    if moves && plan.folder.as_ref().is_some_and(|folder| event.paths.contains(folder)) {
        return Some(Signal::FolderLost);
    }
    let matters = event.need_rescan() || event.paths.iter().any(|path| is_watched(path, plan));
    matters.then_some(Signal::Changed)
}

fn is_watched(path: &Path, plan: &WatchPlan) -> bool {
    match plan.folder.as_ref().and_then(|folder| path.strip_prefix(folder).ok()) {
        Some(inside) => inside.iter().all(|part| part != ".git" && !is_temporary(part)),
        None => path == plan.archive,
    }
}
