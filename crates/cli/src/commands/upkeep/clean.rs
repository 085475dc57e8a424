//! Commands that shrink a history.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use sheaf_core::{Amendment, Cleaned, Cleanup, RelPath, Result};

use crate::run::Run;
use crate::show::{counted, size};

#[derive(Args)]
pub struct Gc {
    /// The archive
    archive: PathBuf,
    /// Do not ask first
    #[arg(short, long)]
    yes: bool,
    /// Only print the plan
    #[arg(long, conflicts_with = "yes")]
    dry_run: bool,
}

impl Gc {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        self.clean(Cleanup::Gc, run)
    }

    fn clean(&self, mut cleanup: Cleanup, run: &Run<'_>) -> Result<()> {
        let clean = |cleanup: &Cleanup, dry_run| {
            run.work(|context, job| sheaf_core::clean(&self.archive, cleanup, dry_run, context, job))
        };
        if !self.yes {
            let plan = clean(&cleanup, true)?;
            let does_nothing = plan.dropped_versions.is_empty()
                && plan.forgotten.is_empty()
                && plan.bytes_after + METADATA_NOISE >= plan.bytes_before;
            if self.dry_run || does_nothing {
                return run.console.report(&plan, |plan| {
                    if does_nothing { vec!["There is nothing to remove.".into()] } else { lines(plan, true) }
                });
            }
            lines(&plan, true).into_iter().for_each(|line| run.console.note(line));
            run.console.confirm("This cannot be undone. Go on?")?;
            // Exactly what was agreed to, even if a version was saved while the question was open.
            if !plan.dropped_versions.is_empty() {
                cleanup = Cleanup::Drop {
                    versions: plan.dropped_versions.into_iter().map(|version| version.id).collect(),
                };
            }
        }
        run.console.report(&clean(&cleanup, false)?, |cleaned| lines(cleaned, false))
    }
}

/// A new time in the manifest packs to a few bytes more or less; any entry takes more than this.
const METADATA_NOISE: u64 = 64;

fn lines(cleaned: &Cleaned, is_plan: bool) -> Vec<String> {
    let [drop, remove, free] =
        if is_plan { ["Would drop", "Would remove", "Would free"] } else { ["Dropped", "Removed", "Freed"] };
    let dropped = cleaned
        .dropped_versions
        .iter()
        .map(|version| format!("{drop} version {}: {}", version.number, version.message));
    let forgotten = cleaned.forgotten.iter().map(|path| format!("{remove} {path} from all history"));
    let changed = (cleaned.affected_versions > 0)
        .then(|| format!("That is in {}.", counted(cleaned.affected_versions, "version")));
    let (before, after) = (cleaned.bytes_before, cleaned.bytes_after);
    let space =
        format!("{free} {} ({} -> {}).", size(before.saturating_sub(after)), size(before), size(after));
    let related = (cleaned.related.iter()).map(|path| {
        format!(
            "{path} stays, though it was copied or renamed to or from that. Forget it too if you mean it."
        )
    });
    dropped.chain(forgotten).chain(changed).chain([space]).chain(related).collect()
}

#[derive(Args)]
#[command(group(ArgGroup::new("which").required(true)))]
pub struct Thin {
    #[command(flatten)]
    shared: Gc,
    /// The versions to drop
    #[arg(group = "which", value_name = "VERSION")]
    versions: Vec<String>,
    /// Instead keep the last N, the tagged ones and those that a ref names
    #[arg(long, group = "which", value_name = "N")]
    keep_last: Option<u32>,
    /// Instead thin the automatic ones: all of the last day stay, then one an hour for a week, one a day
    /// for three months, and one a week
    #[arg(long, group = "which")]
    by_age: bool,
}

impl Thin {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let cleanup = match self.keep_last {
            Some(count) => Cleanup::KeepLast { count },
            None if self.by_age => Cleanup::ByAge,
            None => Cleanup::Drop { versions: self.versions },
        };
        self.shared.clean(cleanup, run)
    }
}

#[derive(Args)]
pub struct Forget {
    #[command(flatten)]
    shared: Gc,
    /// The file or folder, by any name that it has had
    path: RelPath,
}

impl Forget {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        self.shared.clean(Cleanup::Forget { path: self.path }, run)
    }
}

#[derive(Args)]
pub struct Compact {
    /// The archive
    archive: PathBuf,
    /// Go back to format 1.0.0, which other programs read
    #[arg(long)]
    undo: bool,
}

impl Compact {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let before = run.open(&self.archive)?.summary().archive_bytes;
        run.amend(&self.archive, &Amendment::Compact { enabled: !self.undo })?;
        run.console.report(&run.open(&self.archive)?.summary(), |after| {
            vec![format!(
                "Now JCF {} ({} -> {}).",
                after.format_version,
                size(before),
                size(after.archive_bytes)
            )]
        })
    }
}
