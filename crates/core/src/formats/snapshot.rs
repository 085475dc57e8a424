use crate::model::{Label, Skipped, Tree};

/// What a format without history reads into: one tree, and what the file says of it.
pub(crate) struct Snapshot {
    pub tree: Tree,
    /// Empty where the format has no room for it.
    pub label: Label,
    /// Doubts that do not stop the reading, such as a digest that does not match.
    pub warnings: Vec<String>,
}

/// A tree as a format would hold it, and what that costs.
pub(crate) struct Projection {
    pub tree: Tree,
    pub skipped: Vec<Skipped>,
}
