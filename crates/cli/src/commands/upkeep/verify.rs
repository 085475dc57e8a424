//! Commands that report on an archive as a whole, and mend it.

use std::path::PathBuf;

use clap::Args;
use sheaf_core::{Error, ErrorCode, Finding, Result};

use crate::run::Run;
use crate::show::{self, counted, size};

#[derive(Args)]
pub struct Verify {
    /// The archive
    archive: PathBuf,
}

impl Verify {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let archive = run.open(&self.archive)?;
        let verified = run.work(|_, job| sheaf_core::verify(&archive, job))?;
        let errors = verified.findings.iter().filter(|finding| finding.is_error).count();
        let line = |finding: &Finding| {
            let versions = match finding.versions.as_slice() {
                [] => String::new(),
                [one] => format!(" (version {one})"),
                several => format!(" (versions {})", show::ranges(several)),
            };
            format!("{}: {}{versions}", if finding.is_error { "bad" } else { "note" }, finding.message)
        };
        run.console.report(&verified, |verified| {
            let good = format!(
                "Good: {}, {} read back.",
                counted(verified.versions, "version"),
                counted(verified.files, "file")
            );
            verified.findings.iter().map(line).chain((errors == 0).then_some(good)).collect()
        })?;
        let failure =
            Error::new(ErrorCode::Damaged, format!("has {}", counted(errors, "fault"))).at(&self.archive);
        match errors {
            0 => Ok(()),
            _ if archive.format() == sheaf_core::Format::Jcf => {
                Err(failure.with_hint("`sheaf repair` saves what is good into a new archive."))
            }
            _ => Err(failure),
        }
    }
}

#[derive(Args)]
pub struct Info {
    /// The archive
    archive: PathBuf,
}

impl Info {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let archive = run.open(&self.archive)?;
        let info = run.work(|_, job| sheaf_core::info(&archive, job))?;
        let summary = &info.summary;
        if summary.over_history_limit {
            run.console
                .warn("the history is larger than the limit set for it; `sheaf thin` would free space");
        }
        if let Some(compact_bytes) = info.compact_bytes {
            run.console.note(format_args!(
                "note: `sheaf compact` would shrink this archive: {} -> about {}. \
                 Only Sheaf then reads its history; any ZIP program still gives the newest files.",
                size(summary.archive_bytes),
                size(compact_bytes)
            ));
        } else if summary.suggest_compact {
            run.console
                .note("note: the manifest is a large share of this file; `sheaf compact` would shrink it");
        }
        let link = sheaf_core::link(archive.path(), &run.context);
        let share = |bytes| if bytes == 0 { String::new() } else { size(bytes) };
        let rows = [
            ("Format", format!("{} {}", summary.format, summary.format_version)),
            ("Password", if summary.has_password { "yes".into() } else { String::new() }),
            ("Description", summary.description.clone()),
            ("Author", summary.author.clone()),
            ("Tags", summary.tags.join(", ")),
            ("Linked folder", link.map(|link| link.folder.display().to_string()).unwrap_or_default()),
            ("Current ref", summary.current_ref.clone().unwrap_or_default()),
            ("Versions", summary.versions.to_string()),
            ("Files", format!("{} ({})", summary.files, size(summary.bytes))),
            ("Size", size(summary.archive_bytes)),
            ("  newest version", share(info.newest_bytes)),
            ("  history", share(info.history_bytes)),
            ("  manifest", share(info.manifest_bytes)),
            ("  other", share(info.other_bytes)),
        ];
        let rows = rows
            .into_iter()
            .filter(|(_, value)| !value.is_empty())
            .map(|(name, value)| format!("{name:18}{}", value.trim_end()));
        let largest = info.largest.iter().map(|file| {
            format!(
                "{:>10}  {}{}",
                size(file.size),
                file.path,
                if file.in_newest { "" } else { "  (history only)" }
            )
        });
        run.console.report(&info, |_| rows.chain(["Largest files".into()]).chain(largest).collect())
    }
}

#[derive(Args)]
pub struct Repair {
    /// The damaged JCF or ZIP; it is left untouched
    archive: PathBuf,
    /// Another copy to mend from, or the folder or bucket that has it [default: the second copy]
    #[arg(long, value_name = "OTHER")]
    with: Option<PathBuf>,
    /// The new archive
    #[arg(short, long, value_name = "ARCHIVE")]
    output: PathBuf,
    /// Replace an existing file
    #[arg(long)]
    force: bool,
}

impl Repair {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let repaired = run.work(|context, job| {
            sheaf_core::repair_with(
                &self.archive,
                self.with.as_deref(),
                &self.output,
                self.force,
                context,
                job,
            )
        })?;
        repaired.notes.iter().for_each(|note| run.console.warn(note));
        repaired
            .lost
            .iter()
            .for_each(|lost| run.console.note(format_args!("lost: {}: {}", lost.path, lost.detail)));
        run.console.report(&repaired, |repaired| {
            let (versions, files) = (counted(repaired.versions, "version"), counted(repaired.files, "file"));
            vec![format!("Wrote {}: {versions}, {files} in the newest.", repaired.output.display())]
        })
    }
}
