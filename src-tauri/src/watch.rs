//! Notices changes on disk, and reports them once things have gone quiet.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use notify::{EventKind, RecursiveMode, Watcher};

/// How often to look where the system cannot watch, as when it has run out of watches.
const FALLBACK_INTERVAL: Duration = Duration::from_secs(10);

pub struct Plan {
    /// Watched with all that is in it.
    pub folder: Option<PathBuf>,
    /// Watched through its folder, because saving replaces the file.
    pub file: Option<PathBuf>,
    /// How long nothing must happen before a report.
    pub quiet: Duration,
    /// How long a folder that never goes quiet may hold a report back.
    pub patience: Duration,
}

enum Signal {
    Changed,
    Stop,
}

/// Watches until it is dropped.
pub struct Watch(Sender<Signal>);

impl Watch {
    /// Also reports once at the start, for whatever changed before the watching began.
    pub fn start(plan: Plan, report: impl Fn() + Send + 'static) -> Self {
        let (sender, signals) = mpsc::channel();
        let changes = sender.clone();
        std::thread::spawn(move || {
            let mut watcher = watch(&plan, changes.clone());
            while wait_for_quiet(&plan, &signals) {
                report();
                let heard = match watcher {
                    Ok(_) => signals.recv().map_err(RecvTimeoutError::from),
                    Err(_) => signals.recv_timeout(FALLBACK_INTERVAL),
                };
                match heard {
                    Ok(Signal::Changed) if plan.folder.as_deref().is_none_or(Path::is_dir) => {}
                    // The folder is gone or was never watched: its return must be looked for.
                    Ok(Signal::Changed) | Err(RecvTimeoutError::Timeout) => {
                        watcher = watch(&plan, changes.clone());
                    }
                    Ok(Signal::Stop) | Err(RecvTimeoutError::Disconnected) => return,
                }
            }
        });
        Self(sender)
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.0.send(Signal::Stop);
    }
}

fn watch(plan: &Plan, changes: Sender<Signal>) -> notify::Result<notify::RecommendedWatcher> {
    let (folder, file) = (plan.folder.clone(), plan.file.clone());
    let matters = move |path: &PathBuf| {
        let inside = folder.as_ref().and_then(|folder| path.strip_prefix(folder).ok());
        Some(path) == file.as_ref() || inside.is_some_and(|path| path.iter().all(|part| part != ".git"))
    };
    let handler = move |event: notify::Result<notify::Event>| {
        // Reading the folder raises access events, which must not set off another reading.
        let changed = event.map_or(true, |event| {
            event.need_rescan()
                || !matches!(event.kind, EventKind::Access(_)) && event.paths.iter().any(&matters)
        });
        if changed {
            let _ = changes.send(Signal::Changed);
        }
    };
    let config = notify::Config::default().with_follow_symlinks(false);
    let mut watcher = notify::RecommendedWatcher::new(handler, config)?;
    if let Some(parent) = plan.file.as_deref().and_then(Path::parent) {
        watcher.watch(parent, RecursiveMode::NonRecursive)?;
    }
    if let Some(folder) = &plan.folder {
        watcher.watch(folder, RecursiveMode::Recursive)?;
    }
    Ok(watcher)
}

/// False if the watch was stopped meanwhile.
fn wait_for_quiet(plan: &Plan, signals: &Receiver<Signal>) -> bool {
    let start = Instant::now();
    while let Some(left) = plan.patience.checked_sub(start.elapsed()) {
        match signals.recv_timeout(plan.quiet.min(left)) {
            Ok(Signal::Changed) => {}
            Err(RecvTimeoutError::Timeout) => break,
            Ok(Signal::Stop) | Err(RecvTimeoutError::Disconnected) => return false,
        }
    }
    true
}
