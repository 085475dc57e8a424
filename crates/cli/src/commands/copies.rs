//! Commands for an archive's copies.

use std::path::PathBuf;

use clap::Args;
use sheaf_core::{Error, ErrorCode, Result};

use crate::run::Run;
use crate::show::size;

#[derive(Args)]
pub struct Backup {
    /// The archive
    archive: PathBuf,
    /// A folder, or s3://BUCKET/FOLDER [default: the last place given]
    place: Option<PathBuf>,
    /// Put the keys from the AWS variables in the system's keyring, for the background saver
    #[arg(long, requires = "place")]
    remember_keys: bool,
    /// Stop keeping a second copy; the copy stays where it is
    #[arg(long, conflicts_with = "place")]
    stop: bool,
}

impl Backup {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        if self.stop {
            let copy = sheaf_core::second_copy(&self.archive, &run.context);
            sheaf_core::stop_second_copy(&self.archive, &run.context)?;
            return run.console.report(&copy, |copy| match copy {
                Some(copy) => vec![format!("{} is no longer kept current.", copy.place)],
                None => vec!["It has no second copy.".into()],
            });
        }
        let done =
            run.work(|context, job| sheaf_core::backup(&self.archive, self.place.as_deref(), context, job));
        // Keys that reached the copy are good, and combining with it needs them too.
        let keys_work =
            done.as_ref().err().map(Error::code).is_none_or(|code| code == ErrorCode::CopyIsAhead);
        if let Some(place) = self.place.as_ref().filter(|_| self.remember_keys && keys_work) {
            sheaf_core::remember_bucket_keys(place, &run.context)?;
        }
        run.console.report(&done?, |done| match done.sent_bytes {
            0 => vec![format!("{} is up to date.", done.copy.place)],
            bytes => vec![format!("Copied to {} ({} sent).", done.copy.place, size(bytes))],
        })
    }
}

#[derive(Args)]
pub struct Fetch {
    /// Where the second copy is: a folder, or s3://BUCKET/FOLDER
    place: PathBuf,
    /// The new archive, or a folder for it
    #[arg(short, long, default_value = ".")]
    output: PathBuf,
}

impl Fetch {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let fetched = run.work(|context, job| sheaf_core::fetch(&self.place, &self.output, context, job))?;
        run.console.report(&fetched, |fetched| {
            vec![format!("Fetched {} ({}).", fetched.archive.display(), size(fetched.bytes))]
        })
    }
}
