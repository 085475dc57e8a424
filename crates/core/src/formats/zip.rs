//! Plain ZIP, as a source and a target.

use std::sync::Arc;

use foldhash::HashMap;

use super::container::{ZipReader, ZipWriter, deflate, pack_files};
use crate::disk::Replacement;
use crate::model::{Contents, Entry, Error, Job, Reader, RelPath, Result, Tree};

struct Members {
    zip: ZipReader,
    by_path: HashMap<RelPath, usize>,
}

impl Contents for Members {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        let member = self.by_path.get(&entry.path).and_then(|&index| self.zip.members.get(index));
        self.zip.stream(member.ok_or_else(|| Error::damaged("is not in the ZIP"))?)
    }
}

pub(crate) fn read(zip: ZipReader) -> Result<Tree> {
    let (mut entries, mut by_path) = (Vec::new(), HashMap::default());
    for (index, member) in zip.members.iter().enumerate() {
        if !matches!(member.name.as_str(), "/" | "./") {
            let path = RelPath::new(&member.name)?;
            by_path.insert(path.clone(), index);
            entries.push(zip.entry(member, path)?);
        }
    }
    Tree::new(entries, Arc::new(Members { zip, by_path }))
}

pub(crate) fn write(tree: &Tree, out: &mut Replacement, job: &Job) -> Result<()> {
    job.begin("Compressing", tree.total_bytes());
    let mut zip = ZipWriter::new(out);
    for entry in tree.entries().iter().filter(|entry| !entry.is_file()) {
        zip.add_folder_or_link("", entry)?;
    }
    let files: Vec<_> = tree.files().map(|entry| (entry.path.to_string(), tree, entry)).collect();
    pack_files(&mut zip, &files, deflate::DEFAULT_LEVEL, job)?;
    zip.finish().map(drop)
}
