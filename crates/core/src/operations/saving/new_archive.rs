//! What creating and converting share: a new archive from trees, with its losses told first.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::gather::Histories;
use super::losses::{kept_of_trees, losses, with_facts_of};
use crate::archive::{AfterWriting, Archive, Identity, Target, note_new_archive};
use crate::disk::{WhenPresent, WriteLock};
use crate::formats::{Format, Holds, WriteOptions, codebase, has_encrypted_name};
use crate::model::{Error, IoContext, Job, Label, Result, Skipped, Tree, counted};
use crate::operations::prompting::secrets::{Secret, find_secrets};
use crate::operations::prompting::tokens::{self, Tally, TokenTotals};
use crate::user::{Context, PASSWORD_NOT_KEPT, is_private};

/// A new archive, or in a dry run the one that would be written.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Written {
    /// Where it is.
    #[serde(serialize_with = "crate::model::shown_path")]
    #[cfg_attr(feature = "ts", ts(type = "string"))]
    pub output: PathBuf,
    /// Its format.
    pub format: Format,
    /// How many files its newest version has.
    pub files: u64,
    /// Their size.
    pub bytes: u64,
    /// The archive's size; 0 in a dry run.
    pub archive_bytes: u64,
    /// How many versions it has.
    pub versions: u32,
    /// The paths that are left out or altered.
    pub skipped: Vec<Skipped>,
    /// What else the format cannot hold, in sentences.
    pub losses: Vec<String>,
    /// What looks secret, in a format that is meant to be sent to others.
    pub secrets: Vec<Secret>,
    /// What a Codebase or Docbase costs a model; none in a dry run.
    pub tokens: Option<TokenTotals>,
}

/// Hears what a new archive will hold and lose, before any of it is written.
pub(super) type Announce<'a> = &'a dyn Fn(&Written);

pub(super) struct NewArchive<'a> {
    pub target: Target<'a>,
    pub report: Written,
    /// Whether a bundle takes `node_modules` and its like.
    pub all: bool,
    /// What the source has besides its trees.
    pub source_has: Holds,
    /// That of the archive, once `write` has made it.
    pub identity: Identity,
    /// The histories that stand before some of the versions that are written.
    pub histories: Histories,
    dry_run: bool,
    announce: Announce<'a>,
    _lock: Option<WriteLock>,
}

impl<'a> NewArchive<'a> {
    pub fn new(
        path: &'a Path,
        options: WriteOptions,
        force: bool,
        dry_run: bool,
        announce: Announce<'a>,
        context: &'a Context,
        job: &'a Job,
    ) -> Result<Self> {
        let format = Format::from_name(path).ok_or_else(|| {
            Error::invalid("its name does not say which format to write").at(path).with_hint(
                "End it in .jcf, .jcf.age, .codebase.json, .docbase.json, .snug, .ultra, .babel or .zip.",
            )
        })?;
        let index = format.bundle_mode().map(|_| codebase::index_path(path));
        let mut present =
            [path].into_iter().chain(index.as_deref()).filter(|path| path.symlink_metadata().is_ok());
        let versions_there = versions_at(path, context);
        if let Some(present) = present.find(|present| !force || present.is_dir()) {
            return Err(already_there(present, versions_there));
        }
        let needs_password = has_encrypted_name(path) && !dry_run;
        let password = needs_password.then(|| context.password.choose(path)).transpose()?;
        let lock = (!dry_run).then(|| WriteLock::take(path, job)).transpose()?;
        if format.bundle_mode().is_some() && !dry_run {
            rayon::spawn(tokens::load);
        }
        let when_present = if force { WhenPresent::Replace } else { WhenPresent::Refuse };
        let replaced = match versions_there {
            0 if path.is_file() && is_private(path) => {
                Some("It replaces an encrypted archive, whose history is dropped.".into())
            }
            0 => None,
            count => Some(format!(
                "It replaces an archive, whose history is dropped: {}.",
                counted(count, "version")
            )),
        };
        let report = Written {
            output: path.to_owned(),
            format,
            files: 0,
            bytes: 0,
            archive_bytes: 0,
            versions: 1,
            skipped: Vec::new(),
            losses: replaced.into_iter().collect(),
            secrets: Vec::new(),
            tokens: None,
        };
        Ok(Self {
            target: Target { path, format, options, password, when_present, context, job },
            report,
            all: false,
            source_has: Holds::NOTHING,
            histories: Histories::default(),
            identity: Identity::default(),
            dry_run,
            announce,
            _lock: lock,
        })
    }

    /// Writes trees, oldest first; a format without history takes only the last. Gives that one as it
    /// was stored, where the format hashed it on the way.
    pub fn write(&mut self, versions: &[(Tree, Label)], name: &str, holds: Holds) -> Result<Option<Tree>> {
        let (format, job) = (self.target.format, self.target.job);
        let dropped = if holds.history { 0 } else { versions.len().saturating_sub(1) };
        let mut held = Vec::new();
        for (tree, label) in &versions[dropped..] {
            let projection = format.project(tree, self.target.options, self.all, job)?;
            self.report.skipped.extend(projection.skipped);
            held.push((projection.tree, label.clone()));
        }
        let (Some((tree, label)), Some((original, _))) = (held.last(), versions.last()) else {
            return Err(Error::invalid("there is nothing to put in it").at(self.target.path));
        };
        self.describe(tree, self.histories.count_with(held.len()));
        self.note_dropped_versions(dropped);
        self.note_losses(losses(with_facts_of(original, self.source_has), kept_of_trees(holds)));
        if format == Format::Snug {
            self.report
                .losses
                .push("The file alone holds no contents: they are kept in the Snug store.".into());
        }
        let is_bundle = format.bundle_mode().is_some();
        if is_bundle {
            self.report.secrets = find_secrets(tree, job)?;
        }
        self.announce();
        let mut stored = None;
        if !self.dry_run && holds.history {
            let (history, _) = self.target.write_jcf(None, AfterWriting::PutInPlace, |draft| {
                self.histories.write(&held, draft)?;
                stored = draft.head_tree();
                Ok(())
            })?;
            self.identity = Identity::of_history(&history);
        } else if !self.dry_run {
            let tally = Tally::default();
            self.target.write_single(
                tree,
                label,
                name,
                &|text, packed| tally.add(text, packed),
                || Ok(()),
            )?;
            self.identity = note_new_archive(self.target.path, self.target.context, job)?;
            self.report.tokens = is_bundle.then(|| tally.totals());
        }
        Ok(stored)
    }

    pub fn describe(&mut self, newest: &Tree, versions: usize) {
        (self.report.files, self.report.bytes) = (newest.files().count() as u64, newest.total_bytes());
        self.report.versions = versions as u32;
    }

    pub fn note_losses(&mut self, losses: Vec<String>) {
        for loss in losses {
            if !self.report.losses.contains(&loss) {
                self.report.losses.push(loss);
            }
        }
    }

    pub fn note_password_of(&mut self, source: &Archive) {
        if source.has_password() && !has_encrypted_name(self.target.path) {
            self.note_losses(vec![PASSWORD_NOT_KEPT.into()]);
        }
    }

    pub fn note_dropped_versions(&mut self, count: usize) {
        if count > 0 {
            self.report
                .losses
                .push(format!("The history is not kept: {} left behind.", counted(count, "other version")));
        }
    }

    /// For a source of which `count` versions are not taken.
    pub fn note_dropped_versions_of(&mut self, source: &Path, count: usize) {
        if count > 0 {
            let dropped = counted(count, "earlier version");
            self.report
                .losses
                .push(format!("The history of {} is not kept: {dropped} left behind.", source.display()));
        }
    }

    pub fn announce(&mut self) {
        self.report.skipped.sort();
        self.report.skipped.dedup();
        (self.announce)(&self.report);
    }

    pub fn finish(mut self) -> Result<Written> {
        if !self.dry_run {
            self.report.archive_bytes = std::fs::metadata(self.target.path).at(self.target.path)?.len();
        }
        Ok(self.report)
    }
}

/// How many versions the file at a path has; none if it is no archive.
fn versions_at(path: &Path, context: &Context) -> usize {
    Archive::open(path, &context.without_asking(), &Job::new()).map_or(0, |archive| archive.history().count())
}

fn already_there(path: &Path, versions: usize) -> Error {
    if versions == 0 {
        return Error::exists(path);
    }
    Error::exists(path).with_hint(format!(
        "Commit to it to add a version, or choose another name. Replacing it drops its {}.",
        counted(versions, "version")
    ))
}
