use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::{Deserialize, Serialize};

use crate::model::{Entry, Error, RelPath, Result, SkipReason, Skipped, Tree};

/// Later files win, as later lines do.
pub(super) const IGNORE_FILES: [&str; 2] = [".gitignore", ".sheafignore"];

/// Which paths to take. Globs are written as in `.gitignore`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default)]
#[non_exhaustive]
pub struct Filter {
    /// Also take `.git` and what the folder's ignore files exclude.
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
            for glob in globs {
                builder.add_line(None, glob.strip_prefix("./").map_or(glob, |_| &glob[1..]))?;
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
        let matches =
            |globs: &Gitignore| globs.matched_path_or_any_parents(path.as_str(), is_directory).is_ignore();
        if matches(&self.exclude) {
            Some("excluded")
        } else {
            (!is_directory && !self.include.is_empty() && !matches(&self.include)).then_some("not included")
        }
    }

    pub fn includes(&self, entry: &Entry) -> bool {
        self.include.is_empty()
            || self.include.matched_path_or_any_parents(entry.path.as_str(), entry.is_directory()).is_ignore()
    }
}

/// The ignore files that govern one folder, nearest first.
#[derive(Clone, Default)]
pub(crate) struct IgnoreRules(Option<Arc<Level>>);

struct Level {
    /// The length of the folder's path with its slash.
    prefix: usize,
    rules: Gitignore,
    above: IgnoreRules,
}

impl IgnoreRules {
    /// Adds the text of an ignore file in `folder`. Like git, it passes over a line that it cannot parse.
    pub(super) fn with_file(&self, folder: Option<&RelPath>, text: &[u8]) -> Self {
        let mut builder = GitignoreBuilder::new(".");
        for line in String::from_utf8_lossy(text).trim_start_matches('\u{feff}').lines() {
            let _ = builder.add_line(None, line);
        }
        let prefix = folder.map_or(0, |folder| folder.as_str().len() + 1);
        builder.build().map_or_else(
            |_| self.clone(),
            |rules| Self(Some(Arc::new(Level { prefix, rules, above: self.clone() }))),
        )
    }

    pub(super) fn refusal(&self, path: &RelPath, is_directory: bool) -> Option<String> {
        if path.name() == ".git" {
            return Some("git's own data".into());
        }
        let levels = std::iter::successors(self.0.as_deref(), |level| level.above.0.as_deref());
        let mut verdicts =
            levels.map(|level| level.rules.matched(&path.as_str()[level.prefix..], is_directory));
        let verdict = verdicts.find(|verdict| !verdict.is_none()).filter(ignore::Match::is_ignore)?;
        Some(format!("ignored by the rule {}", verdict.inner()?.original()))
    }

    /// The paths of `tree` that the ignore files inside `rulebook` would leave out.
    pub(crate) fn ignored_by(rulebook: &Tree, tree: &Tree) -> foldhash::HashSet<RelPath> {
        let rules_in = |folder: Option<&RelPath>, above: &Self| {
            let files = IGNORE_FILES
                .iter()
                .filter_map(|name| rulebook.get(RelPath::under(folder, name).ok()?.as_str()));
            files
                .filter_map(|file| rulebook.read(file).ok())
                .fold(above.clone(), |rules, text| rules.with_file(folder, &text))
        };
        let mut by_folder = foldhash::HashMap::from_iter([("", rules_in(None, &Self::default()))]);
        let mut ignored = foldhash::HashSet::default();
        for entry in tree.entries() {
            let rules = by_folder.get(entry.path.ancestors().next().unwrap_or_default());
            match rules.filter(|rules| rules.refusal(&entry.path, entry.is_directory()).is_none()) {
                Some(rules) if entry.is_directory() => {
                    drop(by_folder.insert(entry.path.as_str(), rules_in(Some(&entry.path), rules)))
                }
                Some(_) => {}
                None => drop(ignored.insert(entry.path.clone())),
            }
        }
        ignored
    }
}
