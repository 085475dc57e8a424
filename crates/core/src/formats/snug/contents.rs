use std::io;

use foldhash::HashMap;

use super::envelope::Embedded;
use super::object::Object;
use super::store::Store;
use crate::model::{Contents, Entry, Reader, RelPath, Result};

/// Where each file of one manifest has its contents.
pub(crate) struct Objects {
    pub(super) by_path: HashMap<RelPath, Object>,
    pub(super) embedded: Embedded,
    pub(super) store: Store,
}

impl Objects {
    /// The files whose contents belong in a store, in no order.
    pub fn in_store(&self) -> impl Iterator<Item = (&RelPath, &Object)> {
        self.by_path.iter().filter(|(_, object)| !self.embedded.contains_key(object.hash()))
    }
}

impl Contents for Objects {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        let object = self.by_path.get(&entry.path).ok_or_else(|| io::Error::from(io::ErrorKind::NotFound))?;
        match self.embedded.get(object.hash()) {
            Some(bytes) => Ok(object.checked(bytes.as_slice())),
            None => self.store.open(object),
        }
    }
}
