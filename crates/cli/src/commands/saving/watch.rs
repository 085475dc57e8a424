//! The saver, in a terminal.

use std::path::PathBuf;
use std::sync::mpsc;
use std::time::Duration;

use clap::Args;
use sheaf_core::{Error, ErrorCode, Result, Saver, SaverEvent, SaverNews, SaverRequest};

use crate::run::Run;
use crate::show;

/// How soon Ctrl+C is noticed.
const WAKE_EVERY: Duration = Duration::from_millis(250);

#[derive(Args)]
pub struct Watch {
    /// JCFs with linked folders [default: all that are set to save automatically]
    #[arg(value_name = "ARCHIVE")]
    archives: Vec<PathBuf>,
    /// How long a folder must be quiet before it is saved
    #[arg(long, value_name = "SECONDS", default_value = "120", value_parser = seconds)]
    quiet_for: Duration,
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    // With no wait at all, the folder would be scanned without end.
    time.map(|time| time.max(WAKE_EVERY)).ok_or("not a number of seconds")
}

impl Watch {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let links = sheaf_core::linked_archives(&run.context);
        let has_work = links.iter().any(|(_, link)| link.keeping.automatic == Some(true))
            || !sheaf_core::archives_with_second_copies(&run.context).is_empty();
        if self.archives.is_empty() && !has_work {
            let error = Error::new(ErrorCode::NotFound, "no archive is set to save automatically");
            return Err(error.with_hint("Name one, or run `sheaf link ARCHIVE --automatic true`."));
        }
        let mut request = SaverRequest::default();
        request.archives = self.archives;
        request.quiet = self.quiet_for;
        let (sender, events) = mpsc::channel();
        let saver = Saver::start(&request, &run.context, move |event| drop(sender.send(event)))?;
        run.console.until_interrupted(|| {
            events.recv_timeout(WAKE_EVERY).map_or(Ok(()), |event| tell(&event, run))
        })?;
        drop(saver);
        events.try_iter().try_for_each(|event| tell(&event, run))
    }
}

fn tell(event: &SaverEvent, run: &Run<'_>) -> Result<()> {
    let archive = event.archive.display();
    let news = match &event.news {
        SaverNews::Watching => Some("watching its folder".into()),
        SaverNews::Unwatched => Some("no longer watching its folder".into()),
        SaverNews::Recovered => Some("saving works again".into()),
        SaverNews::Saved { version, .. } => {
            Some(format!("saved version {}: {}", version.number, version.message))
        }
        _ => None,
    };
    let now = show::local_time(Some(jiff::Timestamp::now()));
    run.console.stream(event, news.map(|news| format!("{now}  {archive}: {news}")))?;
    match &event.news {
        SaverNews::Saved { version, sweeping: true, .. } => run.console.warn(format_args!(
            "{archive}: version {} deletes or rewrites most of the folder; the one before it has it as it was",
            version.number
        )),
        SaverNews::Failed { error, .. } => {
            run.console.warn(format_args!("{archive}: saving failed, and will be tried again: {error}"));
            error.hint().inspect(|hint| run.console.note(format_args!("hint: {hint}")));
        }
        SaverNews::Warned { message, .. } => run.console.warn(format_args!("{archive}: {message}")),
        _ => {}
    }
    Ok(())
}
