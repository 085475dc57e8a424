//! Paths that reach Sheaf from outside: arguments, a second launch, the system's open event and drops.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{OnceLock, mpsc};
use std::time::{Duration, Instant};

use tauri::plugin::TauriPlugin;
use tauri::{AppHandle, DragDropEvent, Manager, Url, Wry};

use crate::archives::ReadAhead;
use crate::drag_out::copies::is_copy;
use crate::events::Event;
use crate::lock::locked;
use crate::places::{archive_format, tidy};
use crate::shell::Shell;
use crate::window;

/// Some systems report one drop twice, within this time.
const REPEATED_DROP: Duration = Duration::from_millis(300);

/// Reads a launch's arguments: paths relative to `folder`, and `file://` URLs.
pub fn paths_in(arguments: impl Iterator<Item = OsString>, folder: &Path) -> Vec<PathBuf> {
    let from_url =
        |text: &str| Url::parse(text).ok().filter(|url| url.scheme() == "file")?.to_file_path().ok();
    arguments
        .filter(|argument| !argument.as_encoded_bytes().starts_with(b"-") || folder.join(argument).exists())
        .map(|argument| argument.to_str().and_then(from_url).unwrap_or_else(|| folder.join(argument)))
        .collect()
}

/// Takes in this launch's arguments. Plugins start in order and before the window, so after the one
/// for a single instance this runs only in the process that stays.
pub fn at_launch() -> TauriPlugin<Wry> {
    let setup = |app: &AppHandle, _| {
        let paths = paths_in(std::env::args_os().skip(1), &std::env::current_dir().unwrap_or_default());
        // Of several, the last is the one on show.
        if let Some(path) = paths.last().filter(|_| paths.iter().all(|path| archive_format(path).is_some())) {
            let its_app = app.clone();
            let ahead = ReadAhead::start(tidy(path), move || its_app.state::<Shell>().context());
            *locked(&app.state::<Shell>().archives.read_ahead) = Some(ahead);
        }
        app.state::<Shell>().inbox.pass_or_keep(paths);
        Ok(())
    };
    tauri::plugin::Builder::new("launch").setup(setup).build()
}

/// Raises the window and opens `paths` in it, as soon as its page is ready.
pub fn open(app: &AppHandle, paths: Vec<PathBuf>) {
    window::show(app);
    let Some(paths) = app.state::<Shell>().inbox.pass_or_keep(paths) else { return };
    let app = app.clone();
    std::thread::spawn(move || {
        Event::Open { places: app.state::<Shell>().places.grant_all(&paths) }.send(&app)
    });
}

/// Passes a drag on to one thread, which keeps the events in order while it looks at the files.
pub fn drag(app: &AppHandle, event: DragDropEvent) {
    static DRAGS: OnceLock<mpsc::Sender<DragDropEvent>> = OnceLock::new();
    let start = || {
        let (sender, receiver) = mpsc::channel();
        let app = app.clone();
        std::thread::spawn(move || report_drags(&app, receiver));
        sender
    };
    let _ = DRAGS.get_or_init(start).send(event);
}

fn report_drags(app: &AppHandle, drags: mpsc::Receiver<DragDropEvent>) {
    let places = &app.state::<Shell>().inner().places;
    let mut echoes = Echoes::default();
    for drag in drags.into_iter().filter(|drag| !echoes.is_echo(drag, Instant::now())) {
        match drag {
            // Files on their way out of this very window.
            DragDropEvent::Enter { paths, .. } | DragDropEvent::Drop { paths, .. }
                if paths.iter().any(|path| is_copy(path)) => {}
            DragDropEvent::Enter { paths, .. } => {
                Event::DragEnter { places: places.grant_all(&paths) }.send(app)
            }
            DragDropEvent::Leave => Event::DragLeave.send(app),
            DragDropEvent::Drop { paths, .. } => Event::Drop { places: places.grant_all(&paths) }.send(app),
            _ => {}
        }
    }
}

#[derive(Default)]
struct Echoes {
    last_drop: Option<Instant>,
}

impl Echoes {
    /// A drop that ends a new drag is never an echo: the page would wait for it for ever.
    fn is_echo(&mut self, drag: &DragDropEvent, now: Instant) -> bool {
        match drag {
            DragDropEvent::Drop { .. } => {
                self.last_drop.replace(now).is_some_and(|last| now - last < REPEATED_DROP)
            }
            DragDropEvent::Enter { .. } => {
                self.last_drop = None;
                false
            }
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(unix)]
    fn arguments_become_absolute_paths() {
        let arguments = ["a b.jcf", "/x/履歴.jcf", "file:///x/my%20r%C3%A9sum%C3%A9.jcf", "-psn_0_1", "c:d"];
        assert_eq!(
            paths_in(arguments.into_iter().map(Into::into), Path::new("/here")),
            ["/here/a b.jcf", "/x/履歴.jcf", "/x/my résumé.jcf", "/here/c:d"].map(PathBuf::from)
        );
    }

    #[test]
    fn one_drag_makes_one_drop_however_soon_the_next_follows() {
        let position = tauri::PhysicalPosition::default();
        let enter = DragDropEvent::Enter { paths: vec!["a".into()], position };
        let drop = DragDropEvent::Drop { paths: vec!["a".into()], position };
        let (mut echoes, now) = (Echoes::default(), Instant::now());
        let verdicts = [&enter, &drop, &drop, &enter, &drop].map(|drag| echoes.is_echo(drag, now));
        assert_eq!(verdicts, [false, false, true, false, false]);
        assert!(!echoes.is_echo(&drop, now + REPEATED_DROP));
    }
}
