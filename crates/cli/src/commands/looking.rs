//! Commands that show versions, files and changes.

use std::path::PathBuf;

use clap::Args;
use sheaf_core::{Archive, Entry, Error, ErrorCode, Hit, HitKind, Kind, RelPath, Result, Version};

use super::copies::warn_of_copies;
use crate::flags::OneVersion;
use crate::run::Run;
use crate::show;

/// Up to this size a file is proved right before any of it is printed.
const CHECK_FIRST_BYTES: u64 = 64 << 20;

#[derive(Args)]
pub struct Status {
    /// The archive
    archive: PathBuf,
    /// A folder, a file or an archive [default: the linked folder]
    #[arg(long, value_name = "SOURCE")]
    from: Option<PathBuf>,
    /// List the ignored paths, instead of counting them
    #[arg(long)]
    ignored: bool,
}

impl Status {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let archive = run.open(&self.archive)?;
        note_unsaved_content(&archive, run);
        warn_of_copies(&archive, run)?;
        if let Some(restore) =
            sheaf_core::link(archive.path(), &run.context).and_then(|link| link.interrupted_restore)
        {
            let number =
                |id: &str| archive.resolve(id).map_or(id.into(), |version| version.number.to_string());
            let (target, before) = (number(&restore.target), number(&restore.before));
            run.console.warn(format_args!(
                "a restore was interrupted: restore version {target} to finish it, or {before} to undo it"
            ));
        }
        let status = run.work(|_, job| sheaf_core::status(&archive, self.from.as_deref(), job))?;
        show::warn_of_skipped(run.console, &status.skipped, self.ignored);
        if status.versions_vanished {
            run.console.warn("the archive has lost versions since this folder was saved, as if an older copy had been put back");
        }
        show::warn_if_behind(run.console, status.behind);
        run.console.report(&status, |status| match status.changes.as_slice() {
            [] => vec![format!("No unsaved changes in {}", status.source.display())],
            changes => changes.iter().map(show::change).collect(),
        })
    }
}

fn note_unsaved_content(archive: &Archive, run: &Run<'_>) {
    if archive.has_unsaved_content() {
        run.console
            .warn("the archive's content/ has changes that no version has; the next save keeps them as one");
    }
}

#[derive(Args)]
pub struct Log {
    /// The archive
    archive: PathBuf,
    /// Only the versions that changed this file or folder, through renames
    path: Option<RelPath>,
}

impl Log {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let archive = run.open(&self.archive)?;
        note_unsaved_content(&archive, run);
        let Some(path) = &self.path else {
            let versions: Vec<&Version> = archive.versions().iter().rev().collect();
            let line = |version: &&Version| {
                version_line(&archive, version, &version.counts.map(show::counts).unwrap_or_default())
            };
            return run.console.report(&versions, |versions| versions.iter().map(line).collect());
        };
        let mut events = run.work(|_, job| sheaf_core::file_history(&archive, path, None, job))?;
        if events.is_empty() {
            return Err(Error::new(ErrorCode::NotFound, "is not in this archive's history").at(path.as_str()));
        }
        events.dedup_by_key(|event| event.version.number);
        let versions: Vec<&Version> = events.iter().map(|event| &event.version).collect();
        let lines =
            events.iter().map(|event| version_line(&archive, &event.version, &show::change(&event.change)));
        run.console.report(&versions, |_| lines.collect())
    }
}

fn version_line(archive: &Archive, version: &Version, changes: &str) -> String {
    let mark = if archive.head().is_some_and(|head| head.number == version.number) { '*' } else { ' ' };
    let previous = (version.number as usize).checked_sub(2).and_then(|index| archive.versions().get(index));
    let fork =
        version.parent.as_ref().filter(|parent| previous.is_none_or(|previous| previous.id != **parent));
    let fork =
        fork.and_then(|parent| archive.resolve(parent).ok()).map(|parent| format!("after {}", parent.number));
    let names: String =
        version.refs.iter().chain(&version.tags).chain(&fork).map(|name| format!(" [{name}]")).collect();
    let (id, time) =
        (version.id.chars().take(8).collect::<String>(), show::local_time(version.timestamp.parse().ok()));
    let message = version.message.lines().next().unwrap_or_default();
    let manner = if version.automatic { " (automatic)" } else { "" };
    format!(
        "{mark}{:>4}  {id:8}  {time}  {}  {message}{manner}{names}  {changes}",
        version.number, version.author
    )
    .trim_end()
    .into()
}

#[derive(Args)]
pub struct Ls {
    #[command(flatten)]
    version: OneVersion,
    /// Also show modes, sizes and times
    #[arg(short, long)]
    long: bool,
    /// Instead list the files that are gone, each with the last version that has it
    #[arg(long, conflicts_with_all = ["at", "long"])]
    deleted: bool,
}

impl Ls {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        if self.deleted {
            return list_deleted(&run.open(&self.version.archive)?, run);
        }
        let line = |entry: &Entry| {
            let name = match &entry.target {
                Some(target) => format!("{} -> {target}", entry.path),
                None => format!("{}{}", entry.path, if entry.kind == Kind::Directory { "/" } else { "" }),
            };
            if !self.long {
                return name;
            }
            let mode = entry.mode.map_or("-".into(), |mode| format!("{mode:o}"));
            let time = show::local_time(entry.modified().and_then(|time| time.try_into().ok()));
            format!("{mode:>4} {:>12}  {time}  {name}", entry.size)
        };
        run.console.report(self.version.tree(run)?.entries(), |entries| entries.iter().map(line).collect())
    }
}

fn list_deleted(archive: &Archive, run: &Run<'_>) -> Result<()> {
    let files = run.work(|_, job| sheaf_core::deleted_files(archive, job))?;
    let line = |file: &sheaf_core::DeletedFile| {
        format!("{:>4}  {}  {}", file.number, show::local_time(file.deleted.parse().ok()), file.path)
    };
    run.console.report(&files, |files| files.iter().map(line).collect())
}

#[derive(Args)]
pub struct Cat {
    #[command(flatten)]
    version: OneVersion,
    /// The file
    path: RelPath,
    /// Print a document's words, or text in any encoding, as UTF-8
    #[arg(long)]
    readable: bool,
}

impl Cat {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let (tree, path) = (self.version.tree(run)?, self.path.as_str());
        let entry = tree
            .find(&self.path)
            .ok_or_else(|| Error::new(ErrorCode::NotFound, "is not in this version").at(path))?;
        if self.readable {
            let text = sheaf_core::readable_text(&tree, entry)?;
            return run.console.contents(|out| Ok(out.write_all(text.as_bytes())?));
        }
        run.console.contents(|out| match entry.size <= CHECK_FIRST_BYTES {
            true => Ok(out.write_all(&tree.read(entry)?)?),
            false => std::io::copy(&mut tree.open(entry)?, out)
                .map(drop)
                .map_err(|error| Error::from(error).at(path)),
        })
    }
}

#[derive(Args)]
pub struct Diff {
    /// The archive; alone, it gives the linked folder's unsaved changes, or else the newest version's
    archive: PathBuf,
    /// The version to start from
    old: Option<String>,
    /// The version to arrive at [default: the newest]
    new: Option<String>,
    /// Compare for people, not for git: documents by word, cell and slide, and text in any encoding
    #[arg(long)]
    readable: bool,
}

impl Diff {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let archive = run.open(&self.archive)?;
        let (old, new, changes) = run.work(|context, job| {
            let newest = archive.tree(self.new.as_deref(), job)?;
            if self.old.is_none() && sheaf_core::link(archive.path(), context).is_some() {
                let status = sheaf_core::status(&archive, None, job)?;
                return Ok((newest, status.tree, status.changes));
            }
            let before_newest = if archive.has_unsaved_content() {
                archive.head().map(|head| &head.id)
            } else {
                archive.head().and_then(|head| head.parent.as_ref())
            };
            let old = self
                .old
                .as_ref()
                .or(before_newest)
                .map(|name| archive.tree(Some(name), job))
                .transpose()?
                .unwrap_or_default();
            let changes = sheaf_core::compare(&old, &newest, job)?;
            Ok((old, newest, changes))
        })?;
        if run.console.json {
            return run.console.report(&changes, |_| Vec::new());
        }
        if self.readable {
            return run.console.contents(|out| {
                run.work(|_, job| sheaf_core::readable_diff(&old, &new, &changes, out, job))
            });
        }
        let binary = !run.console.is_terminal();
        run.console.contents(|out| {
            run.work(|_, job| sheaf_core::unified_diff(&old, &new, &changes, binary, out, job))
        })
    }
}

#[derive(Args)]
pub struct Search {
    /// The archive
    archive: PathBuf,
    /// What to find, in any case
    query: String,
    /// Also look inside text files and documents
    #[arg(long)]
    text: bool,
}

impl Search {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let archive = run.open(&self.archive)?;
        let found = run.work(|_, job| sheaf_core::search(&archive, &self.query, self.text, job))?;
        if found.truncated {
            run.console.warn(format_args!("only the first {} matches are shown", found.hits.len()));
        }
        for file in &found.skipped {
            run.console.warn(format_args!("{} was not searched: {}", file.path, file.detail));
        }
        run.console.report(&found, |found| found.hits.iter().map(hit_line).collect())
    }
}

fn hit_line(hit: &Hit) -> String {
    let place = match (&hit.path, hit.line) {
        (Some(path), Some(line)) => format!("{path}:{line}: "),
        (Some(path), None) if hit.kind == HitKind::Text => format!("{path}: "),
        _ => String::new(),
    };
    let deleted = if hit.deleted { "  (deleted since)" } else { "" };
    format!("{:>4}  {place}{}{deleted}", hit.number, hit.excerpt)
}
