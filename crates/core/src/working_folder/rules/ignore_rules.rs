//! The ignore files that govern one folder, and their verdict on a path in it.

use std::borrow::Cow;
use std::sync::Arc;

use ignore::Match;
use ignore::gitignore::Gitignore;

use super::git_checkout::Checkout;
use super::litter::is_litter;
use crate::model::{RelPath, composed};

/// Where an ignore file or a checkout's top lies, seen from the folder that is being saved.
#[derive(Clone)]
pub(super) enum Origin {
    /// In it. Paths start with this many bytes that the rules do not see.
    Inside(usize),
    /// Above it. The rules see this before every path.
    Above(String),
}

impl Origin {
    pub fn of(folder: Option<&RelPath>) -> Self {
        Self::Inside(folder.map_or(0, |folder| composed(folder.as_str()).len() + 1))
    }

    fn view<'a>(&self, path: &'a str) -> Cow<'a, str> {
        match self {
            Self::Inside(unseen) => Cow::Borrowed(path.get(*unseen..).unwrap_or_default()),
            Self::Above(lead) => Cow::Owned(format!("{lead}/{path}")),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    /// Its rules do not apply to what git tracks.
    Git,
    Sheaf,
}

struct Level {
    origin: Origin,
    owner: Owner,
    rules: Gitignore,
    above: Option<Arc<Level>>,
}

#[derive(Clone, Default)]
pub(crate) struct IgnoreRules {
    nearest: Option<Arc<Level>>,
    checkout: Option<(Origin, Arc<Checkout>)>,
    /// Why git ignores the whole folder, which is entered only for what it tracks.
    ignored_whole: Option<String>,
}

impl IgnoreRules {
    /// Adds a file whose rules beat all the earlier ones.
    pub(super) fn add(&mut self, origin: Origin, owner: Owner, rules: Gitignore) {
        self.nearest = Some(Arc::new(Level { origin, owner, rules, above: self.nearest.take() }));
    }

    pub(super) fn set_checkout(&mut self, top: Origin, checkout: Checkout) {
        self.checkout = Some((top, Arc::new(checkout)));
        self.ignored_whole = None;
    }

    /// The rules for what is in `folder`, before its own ignore files are added.
    pub(super) fn entering(&self, folder: &RelPath) -> Self {
        let ignored_whole = self.checkout.as_ref().and_then(|_| self.by_any_rule(folder, true));
        Self { ignored_whole, ..self.clone() }
    }

    /// Why a path is left out, if it is.
    pub(super) fn refusal(&self, path: &RelPath, is_directory: bool) -> Option<String> {
        if path.name() == ".git" {
            return Some("git's own data".into());
        }
        let why = self.by_any_rule(path, is_directory)?;
        let Some((top, checkout)) = &self.checkout else { return Some(why) };
        let path = composed(path.as_str());
        if !checkout.tracks(&top.view(&path)) {
            return Some(why);
        }
        match self.first_match(&path, is_directory, |level| level.owner == Owner::Sheaf) {
            Match::Ignore(why) => Some(why),
            _ => None,
        }
    }

    fn by_any_rule(&self, path: &RelPath, is_directory: bool) -> Option<String> {
        if self.ignored_whole.is_some() {
            return self.ignored_whole.clone();
        }
        match self.first_match(&composed(path.as_str()), is_directory, |_| true) {
            Match::Ignore(why) => Some(why),
            Match::None if !is_directory && is_litter(path.name()) => Some("a lock or temporary file".into()),
            _ => None,
        }
    }

    fn first_match(&self, path: &str, is_directory: bool, counts: impl Fn(&Level) -> bool) -> Match<String> {
        let levels = std::iter::successors(self.nearest.as_deref(), |level| level.above.as_deref());
        for level in levels.filter(|level| counts(level)) {
            let verdict = level.rules.matched(&*level.origin.view(path), is_directory);
            if !verdict.is_none() {
                return verdict.map(|rule| format!("ignored by the rule {}", rule.original()));
            }
        }
        Match::None
    }
}
