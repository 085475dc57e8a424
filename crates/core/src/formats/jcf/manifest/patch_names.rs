//! Finds other programs' patches by their names.

use std::collections::BTreeMap;

use super::dialect::ListedVersion;
use crate::formats::container::ZipReader;
use crate::formats::jcf::layout::{DELTAS, path_hash};
use crate::model::RelPath;

/// Which version's id a patch is named after. The specification shows both.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Naming {
    #[default]
    Older,
    Newer,
}

#[derive(Default)]
pub(super) struct PatchNames {
    naming: Naming,
    members: BTreeMap<String, usize>,
}

impl PatchNames {
    pub fn new(zip: &ZipReader, naming: Naming) -> Self {
        let mut members = BTreeMap::new();
        for (index, member) in zip.members.iter().enumerate() {
            if member.name.starts_with(DELTAS) && member.name.ends_with(".patch") {
                members.insert(member.name.clone(), index);
            }
        }
        Self { naming, members }
    }

    pub fn count(&self) -> usize {
        self.members.len()
    }

    pub fn member(&self, name: &str) -> Option<usize> {
        self.members.get(name).copied()
    }

    /// How the names of a version's patches start, where it has any that must be found by name.
    pub fn prefix_of(&self, version: &ListedVersion) -> Option<String> {
        if version.written_by_sheaf {
            return None;
        }
        let id = match self.naming {
            Naming::Older => version.parent.as_ref()?,
            Naming::Newer => &version.id,
        };
        let prefix = format!("{DELTAS}{id}_");
        let (next_name, _) = self.members.range(prefix.clone()..).next()?;
        next_name.starts_with(&prefix).then_some(prefix)
    }

    /// The patch of a file that had any of these paths, in either spelling.
    pub fn find(&self, prefix: Option<&str>, paths: &[&RelPath]) -> Option<usize> {
        let prefix = prefix?;
        let mut spellings = paths.iter().flat_map(|path| [path_hash(path), path.as_str().replace('/', "_")]);
        spellings.find_map(|spelling| self.member(&format!("{prefix}{spelling}.patch")))
    }
}
