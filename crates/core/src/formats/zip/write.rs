use crate::disk::Replacement;
use crate::formats::container::{ZipWriter, deflate, pack_files};
use crate::model::{Job, Result, Tree};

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
