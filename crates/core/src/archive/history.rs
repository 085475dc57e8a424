//! What the two kinds of history have in common: one inside the file, and numbered files beside it.

use super::findings::Verified;
use super::identity::{Identity, Mark};
use super::summary::{Shares, Summary};
use super::write::Target;
use crate::formats::jcf::Jcf;
use crate::formats::{Holds, WriteOptions};
use crate::model::{Change, Job, Label, RelPath, Result, Tree, Version};

/// What is to follow an archive's newest version.
pub(crate) struct VersionToSave<'a> {
    /// As the format would hold it. With none, only edits that were made inside the archive are saved.
    pub tree: Option<&'a Tree>,
    /// Where there may be good copies of what the archive has lost.
    pub spare: &'a Tree,
    pub label: Label,
    /// Renames that are known for sure, as `(from, to)`.
    pub moves: &'a [(RelPath, RelPath)],
    /// The name of the folder that it comes from, for a bundle's heading.
    pub folder_name: &'a str,
}

/// An archive's versions, each known by its index on the timeline.
pub(crate) trait VersionHistory: Send + Sync {
    fn count(&self) -> usize;

    /// The version that the next one will follow.
    fn head(&self) -> Option<usize>;

    fn parent(&self, index: usize) -> Option<usize>;

    fn id(&self, index: usize) -> String;

    fn index_of_id(&self, id: &str) -> Option<usize> {
        (0..self.count()).rev().find(|&index| self.id(index) == id)
    }

    /// The version that has this ref or tag.
    fn named(&self, name: &str) -> Option<usize>;

    fn identity(&self) -> Identity;

    /// The mark of the version that [`Self::save`] has just added.
    fn mark_of_saved(&self, version: &Version) -> Result<Mark>;

    fn versions(&self) -> Vec<Version>;

    fn label(&self, index: usize, job: &Job) -> Result<Label>;

    fn tree(&self, index: usize, job: &Job) -> Result<Tree>;

    /// The head's tree, with any edits that another program has made inside the archive.
    fn newest(&self) -> Result<Tree>;

    fn has_unsaved_content(&self) -> bool;

    fn changes(&self, index: usize, job: &Job) -> Result<Vec<Change>>;

    /// The cheapest tree through which a version's files can be read. It may list none of them.
    fn contents(&self, index: usize, job: &Job) -> Result<Tree>;

    fn holds(&self) -> Holds;

    /// The choices that it was written with, which a commit keeps.
    fn options(&self) -> WriteOptions;

    fn summary(&self) -> Summary;

    fn shares(&self) -> Shares;

    fn verify(&self, job: &Job) -> Result<Verified>;

    fn save(&self, next: VersionToSave<'_>, target: &Target<'_>) -> Result<Option<Version>>;

    /// The history itself, for work that rewrites it. Only one inside the file allows that.
    fn rewritable(&self) -> Result<&Jcf>;
}
