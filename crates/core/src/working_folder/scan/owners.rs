use std::fs::Metadata;
use std::sync::{Arc, Mutex, PoisonError};

use crate::model::{Owner, Special};

/// Owners by user and group id, since looking a name up is slow.
#[derive(Default)]
pub(super) struct Owners(Mutex<foldhash::HashMap<(u32, u32), Arc<Owner>>>);

impl Owners {
    pub fn of(&self, metadata: &Metadata) -> Option<Arc<Owner>> {
        let (uid, gid) = system::ids(metadata)?;
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let owner = known.entry((uid, gid)).or_insert_with(|| {
            let (user, group) = system::names(uid, gid);
            Arc::new(Owner { uid: Some(uid), gid: Some(gid), user, group })
        });
        Some(owner.clone())
    }
}

pub(super) use system::special;

#[cfg(unix)]
mod system {
    use std::os::unix::fs::{FileTypeExt, MetadataExt};

    use super::{Metadata, Special};

    pub fn ids(metadata: &Metadata) -> Option<(u32, u32)> {
        Some((metadata.uid(), metadata.gid()))
    }

    pub fn names(uid: u32, gid: u32) -> (Option<String>, Option<String>) {
        let user = uzers::get_user_by_uid(uid).and_then(|user| user.name().to_str().map(String::from));
        (user, uzers::get_group_by_gid(gid).and_then(|group| group.name().to_str().map(String::from)))
    }

    pub fn special(metadata: &Metadata) -> Option<Special> {
        let kind = metadata.file_type();
        let sorts = [
            (kind.is_fifo(), Special::Pipe),
            (kind.is_socket(), Special::Socket),
            (kind.is_block_device(), Special::BlockDevice),
            (kind.is_char_device(), Special::CharacterDevice),
        ];
        sorts.into_iter().find_map(|(is, sort)| is.then_some(sort))
    }
}

#[cfg(not(unix))]
mod system {
    use super::{Metadata, Special};

    pub fn ids(_: &Metadata) -> Option<(u32, u32)> {
        None
    }

    pub fn names(_: u32, _: u32) -> (Option<String>, Option<String>) {
        (None, None)
    }

    pub fn special(_: &Metadata) -> Option<Special> {
        None
    }
}
