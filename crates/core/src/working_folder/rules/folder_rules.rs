//! All the rules for one folder: the user's filter, its ignore files, and those of git around it.

use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};

use super::filter::{Filter, Globs};
use super::git_checkout::{Checkout, read_if_file};
use super::ignore_rules::{IgnoreRules, Origin, Owner};
use super::rule_text::{git_rules, sheaf_rules};
use crate::model::{Entry, Job, RelPath, Result, Tree, composed};

pub(crate) const GIT_IGNORE: &str = ".gitignore";
pub(crate) const SHEAF_IGNORE: &str = ".sheafignore";

pub(crate) struct Rules {
    root: PathBuf,
    takes_all: bool,
    globs: Globs,
    job: Job,
}

impl Rules {
    pub fn new(root: &Path, filter: &Filter, job: &Job) -> Result<Self> {
        Ok(Self { root: root.to_owned(), takes_all: filter.all, globs: filter.compile()?, job: job.clone() })
    }

    /// The rules that the root inherits, as part of a checkout whose top is higher up.
    pub fn around_root(&self) -> IgnoreRules {
        if self.takes_all {
            return IgnoreRules::default();
        }
        inherited_by(&self.root).unwrap_or_default()
    }

    /// The rules for what is in `folder`. `read` gives the text of an ignore file in it.
    pub fn inside(
        &self,
        folder: Option<&RelPath>,
        above: &IgnoreRules,
        has_git: bool,
        mut read: impl FnMut(&str) -> Option<Vec<u8>>,
    ) -> IgnoreRules {
        if self.takes_all {
            return IgnoreRules::default();
        }
        let mut rules = folder.map_or_else(|| above.clone(), |folder| above.entering(folder));
        let origin = Origin::of(folder);
        if has_git && let Some(checkout) = Checkout::at(&self.on_disk(folder)) {
            enter_checkout(&mut rules, &origin, checkout);
        }
        if let Some(text) = read(GIT_IGNORE) {
            rules.add(origin.clone(), Owner::Git, git_rules(&text));
        }
        if let Some(text) = read(SHEAF_IGNORE) {
            rules.add(origin, Owner::Sheaf, sheaf_rules(&text, &self.on_disk(folder), &self.job));
        }
        rules
    }

    /// Why a path is left out, given the rules inside its folder.
    pub fn refusal(&self, rules: &IgnoreRules, path: &RelPath, is_directory: bool) -> Option<String> {
        let by_files = if self.takes_all { None } else { rules.refusal(path, is_directory) };
        by_files.or_else(|| self.globs.refusal(path, is_directory).map(String::from))
    }

    /// Whether the filter's `include` takes an entry for its own sake.
    pub fn includes(&self, entry: &Entry) -> bool {
        self.globs.includes(entry)
    }

    /// Which of `entries` would be left out if the folder had the ignore files of `rulebook`.
    pub fn left_out_under<'a>(
        &self,
        rulebook: &Tree,
        entries: impl Iterator<Item = &'a Entry>,
    ) -> HashSet<RelPath> {
        let mut by_folder = HashMap::default();
        let mut left_out = HashSet::default();
        for entry in entries {
            let rules = self.by_rulebook(entry.path.parent(), rulebook, &mut by_folder);
            if rules.is_none_or(|rules| self.refusal(&rules, &entry.path, entry.is_directory()).is_some()) {
                left_out.insert(entry.path.clone());
            }
        }
        left_out
    }

    /// The rules inside a folder; none if the folder is left out whole.
    fn by_rulebook(
        &self,
        folder: Option<RelPath>,
        rulebook: &Tree,
        known: &mut HashMap<Option<RelPath>, Option<IgnoreRules>>,
    ) -> Option<IgnoreRules> {
        if let Some(rules) = known.get(&folder) {
            return rules.clone();
        }
        let above = match &folder {
            None => Some(self.around_root()),
            Some(folder) => self
                .by_rulebook(folder.parent(), rulebook, known)
                .filter(|above| self.refusal(above, folder, true).is_none()),
        };
        let read = |name: &str| {
            let file = rulebook.get(RelPath::under(folder.as_ref(), name).ok()?.as_str())?;
            rulebook.read(file).ok()
        };
        let rules = above.map(|above| self.inside(folder.as_ref(), &above, true, read));
        known.insert(folder, rules.clone());
        rules
    }

    fn on_disk(&self, folder: Option<&RelPath>) -> PathBuf {
        folder.map_or_else(|| self.root.clone(), |folder| folder.on_disk(&self.root))
    }
}

fn enter_checkout(rules: &mut IgnoreRules, top: &Origin, checkout: Checkout) {
    for text in checkout.exclusions() {
        rules.add(top.clone(), Owner::Git, git_rules(&text));
    }
    rules.set_checkout(top.clone(), checkout);
}

/// None outside a checkout, and for a folder that git ignores whole: its owner has asked for it by
/// name, and a home folder whose `.gitignore` is `*` must not empty every archive.
fn inherited_by(root: &Path) -> Option<IgnoreRules> {
    let (top, checkout) = root.ancestors().find_map(|folder| Some((folder, Checkout::at(folder)?)))?;
    let mut parents: Vec<&Path> =
        root.ancestors().skip(1).take_while(|above| above.starts_with(top)).collect();
    parents.reverse();
    let mut texts: Vec<(&Path, Vec<u8>)> =
        checkout.exclusions().into_iter().map(|text| (top, text)).collect();
    texts.extend(
        parents.into_iter().filter_map(|folder| Some((folder, read_if_file(&folder.join(GIT_IGNORE))?))),
    );

    let mut rules = IgnoreRules::default();
    let mut root_is_ignored = false;
    for (folder, text) in texts {
        let (lead, file) = (way_down(folder, root)?, git_rules(&text));
        let verdict = file.matched_path_or_any_parents(&lead, true);
        if !verdict.is_none() {
            root_is_ignored = verdict.is_ignore();
        }
        rules.add(Origin::Above(lead), Owner::Git, file);
    }
    rules.set_checkout(Origin::Above(way_down(top, root)?), checkout);
    (!root_is_ignored).then_some(rules)
}

/// The path from a folder to one below it, as git writes it.
fn way_down(from: &Path, to: &Path) -> Option<String> {
    let parts: Vec<&str> =
        to.strip_prefix(from).ok()?.iter().map(|part| part.to_str()).collect::<Option<_>>()?;
    (!parts.is_empty()).then(|| composed(&parts.join("/")).into_owned())
}
