//! The files in a folder that are Sheaf's, which no save takes and no restore touches.

use std::path::Path;

use foldhash::HashMap;

use super::link::{link, linked_archives, real_path};
use crate::archive::{ArchiveProfile, files_of};
use crate::disk::folder_of;
use crate::formats::Format;
use crate::model::{RelPath, SkipReason, Skipped};

pub(crate) struct OwnFiles(HashMap<RelPath, SkipReason>);

impl OwnFiles {
    /// `root` is a real path.
    pub fn inside(root: &Path, archive: ArchiveProfile<'_>) -> Self {
        let context = archive.context;
        let mut own = Self(HashMap::default());
        for (other, _) in linked_archives(context) {
            if other.starts_with(root) && link(&other, context).is_some() {
                for file in files_of(&other, Format::from_name(&other).unwrap_or(Format::Jcf), context) {
                    own.add(root, &file, SkipReason::LinkedArchive);
                }
            }
        }
        // The archive may be named through a link, which is Sheaf's too.
        let as_named = real_path(folder_of(archive.path)).join(archive.path.file_name().unwrap_or_default());
        let mut files = vec![as_named, real_path(&context.data_folder)];
        let real = real_path(archive.path);
        if real.starts_with(root) {
            files.extend(files_of(&real, archive.format, context));
        }
        if archive.format == Format::Snug {
            files.push(real_path(&context.store));
        }
        files.iter().for_each(|file| own.add(root, file, SkipReason::OwnFile));
        own
    }

    fn add(&mut self, root: &Path, file: &Path, reason: SkipReason) {
        let Ok(inside) = file.strip_prefix(root) else { return };
        let parts: Vec<_> = inside.iter().map(|part| part.to_string_lossy()).collect();
        self.0.extend(RelPath::new(&parts.join("/")).map(|path| (path, reason)));
    }

    /// Why a path is left alone, if it is one of these.
    pub fn claim(&self, path: &RelPath) -> Option<Skipped> {
        let reason = *self.0.get(path)?;
        let detail = match reason {
            SkipReason::LinkedArchive => "another of your archives, which keeps its own history",
            _ => "Sheaf's own file",
        };
        Some(Skipped::new(path, reason, detail))
    }
}
