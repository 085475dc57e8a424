use serde::Serialize;

/// What a format can hold. Conversion's losses follow from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Holds {
    /// Earlier versions, inside the one file.
    pub history: bool,
    /// The bytes of files.
    pub contents: bool,
    /// Files that are not text.
    pub binary: bool,
    /// Unix permissions.
    pub modes: bool,
    /// Modification times.
    pub times: bool,
    /// Symbolic links.
    pub links: bool,
    /// Empty folders.
    pub folders: bool,
    /// Owners and groups.
    pub owners: bool,
    /// Their names, and not only their numbers.
    pub owner_names: bool,
    /// Each version's message, author and date.
    pub messages: bool,
    /// Tags on versions.
    pub tags: bool,
    /// Named refs.
    pub refs: bool,
    /// The archive's own description and tags.
    pub description: bool,
}

impl Holds {
    pub(crate) const NOTHING: Self = Self {
        history: false,
        contents: false,
        binary: false,
        modes: false,
        times: false,
        links: false,
        folders: false,
        owners: false,
        owner_names: false,
        messages: false,
        tags: false,
        refs: false,
        description: false,
    };
    pub(crate) const ONE_FILE: Self = Self { contents: true, binary: true, ..Self::NOTHING };
    pub(super) const FOLDER: Self =
        Self { modes: true, times: true, links: true, folders: true, ..Self::ONE_FILE };
}
