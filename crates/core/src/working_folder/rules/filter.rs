use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::{Deserialize, Serialize};

use super::rule_text::with_slashes;
use crate::model::{Entry, Error, RelPath, Result, SkipReason, Skipped, Tree, composed};

/// Which paths to take. Globs are written as in `.gitignore`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default)]
#[non_exhaustive]
pub struct Filter {
    /// Also take `.git`, lock and litter files, and what the folder's ignore files exclude.
    pub all: bool,
    /// Take only the files that match one of these, if there are any.
    pub include: Vec<String>,
    /// Leave out what matches one of these.
    pub exclude: Vec<String>,
}

pub(super) struct Globs {
    include: Gitignore,
    exclude: Gitignore,
}

impl Filter {
    pub(super) fn compile(&self) -> Result<Globs> {
        let compile = |globs: &[String]| {
            let mut builder = GitignoreBuilder::new(".");
            builder.case_insensitive(cfg!(windows))?;
            for glob in globs {
                let glob = composed(glob.strip_prefix("./").map_or(glob, |_| &glob[1..]));
                let as_written = builder.add_line(None, &glob).map(drop);
                match with_slashes(&glob) {
                    Some(windows_path) if builder.add_line(None, &windows_path).is_ok() => {}
                    _ => as_written?,
                }
            }
            builder.build()
        };
        let invalid = |error: ignore::Error| Error::invalid(error.to_string());
        Ok(Globs {
            include: compile(&self.include).map_err(invalid)?,
            exclude: compile(&self.exclude).map_err(invalid)?,
        })
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.compile().map(drop)
    }

    pub(crate) fn has_globs(&self) -> bool {
        !self.include.is_empty() || !self.exclude.is_empty()
    }

    /// The part of a tree that the globs take, and the files and links that they leave out.
    pub(crate) fn apply(&self, tree: &Tree) -> Result<(Tree, Vec<Skipped>)> {
        if !self.has_globs() {
            return Ok((tree.clone(), Vec::new()));
        }
        let globs = self.compile()?;
        let refusal = |entry: &Entry| globs.refusal(&entry.path, entry.is_directory());
        let skipped = tree.entries().iter().filter(|entry| !entry.is_directory());
        let skipped =
            skipped.filter_map(|entry| Some(Skipped::new(&entry.path, SkipReason::Ignored, refusal(entry)?)));
        Ok((tree.filtered(|entry| refusal(entry).is_none() && globs.includes(entry)), skipped.collect()))
    }
}

impl Globs {
    /// Why a path is left out. A folder that is not included may still hold files that are.
    pub fn refusal(&self, path: &RelPath, is_directory: bool) -> Option<&'static str> {
        if self.include.is_empty() && self.exclude.is_empty() {
            return None;
        }
        let matches = |globs: &Gitignore| {
            globs.matched_path_or_any_parents(&*composed(path.as_str()), is_directory).is_ignore()
        };
        if matches(&self.exclude) {
            Some("excluded")
        } else {
            (!is_directory && !self.include.is_empty() && !matches(&self.include)).then_some("not included")
        }
    }

    pub fn includes(&self, entry: &Entry) -> bool {
        self.include.is_empty()
            || self
                .include
                .matched_path_or_any_parents(&*composed(entry.path.as_str()), entry.is_directory())
                .is_ignore()
    }
}
