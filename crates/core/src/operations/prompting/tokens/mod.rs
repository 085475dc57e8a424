//! Counts what text costs a model, in o200k tokens.

mod o200k;
mod short_words;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;
use serde::Serialize;

pub(crate) use self::o200k::{count, load};
use crate::formats::codebase::{self, Packed};
use crate::model::{Entry, Job, RelPath, Result, Skipped, Tree};

/// The tokens of one text file.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct FileTokens {
    /// Where it is in the tree.
    pub path: RelPath,
    /// Its language, or "text".
    pub language: String,
    /// Its length in bytes, as UTF-8.
    pub size: u64,
    /// Its lines that are not blank.
    pub lines: u64,
    /// The tokens of its text.
    pub plain: u64,
    /// The tokens of its entry in a Codebase bundle.
    pub bundled: u64,
}

/// The tokens of a tree's text files.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Tokens {
    /// Each text file, sorted by path.
    pub files: Vec<FileTokens>,
    /// The sum for plain text.
    pub plain: u64,
    /// The sum for a bundle.
    pub bundled: u64,
    /// What is not text, could not be read, or was counted after converting it to UTF-8.
    pub skipped: Vec<Skipped>,
}

/// The tokens of a new bundle's files.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TokenTotals {
    /// As plain text.
    pub plain: u64,
    /// As the bundle holds them.
    pub bundled: u64,
}

/// Counts files while a bundle is written, which spares reading it back.
#[derive(Default)]
pub(crate) struct Tally {
    plain: AtomicU64,
    bundled: AtomicU64,
}

impl Tally {
    pub fn add(&self, text: &[u8], packed: &Packed<'_>) {
        self.plain.fetch_add(count_bytes(text), Relaxed);
        self.bundled.fetch_add(count(&packed.json), Relaxed);
    }

    pub fn totals(self) -> TokenTotals {
        TokenTotals { plain: self.plain.into_inner(), bundled: self.bundled.into_inner() }
    }
}

fn count_bytes(text: &[u8]) -> u64 {
    str::from_utf8(text).map_or_else(|_| count(&String::from_utf8_lossy(text)), count)
}

/// Counts the tokens of every text file, as plain text and as a bundle holds it.
pub fn count_tokens(tree: &Tree, job: &Job) -> Result<Tokens> {
    let (projection, _) = rayon::join(|| codebase::readable_text(tree, true, job), load);
    let projection = projection?;
    let (texts, files) = (&projection.tree, projection.tree.files().collect::<Vec<_>>());
    job.begin("Counting tokens", texts.total_bytes());
    let of_file = |entry: &&Entry| {
        let bytes = texts.read(entry)?;
        let unaltered = tree.get(entry.path.as_str()).filter(|original| original.hash == entry.hash);
        let packed = match unaltered.and_then(|original| tree.gzip_base64(original)) {
            Some(stored) => Packed::from_base64(&entry.path, &bytes, stored),
            None => Packed::new(&entry.path, &bytes)?,
        };
        job.advance(entry.size)?;
        Ok(FileTokens {
            path: entry.path.clone(),
            language: codebase::language_of(&entry.path).to_owned(),
            size: entry.size,
            lines: packed.lines(),
            plain: count_bytes(&bytes),
            bundled: count(&packed.json),
        })
    };
    let files: Vec<_> = files.par_iter().map(of_file).collect::<Result<_>>()?;
    let sum = |tokens: fn(&FileTokens) -> u64| files.iter().map(tokens).sum();
    let (plain, bundled) = (sum(|file| file.plain), sum(|file| file.bundled));
    Ok(Tokens { files, plain, bundled, skipped: projection.skipped })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::testing::tree_of;

    #[test]
    fn text_files_are_counted_and_others_named() {
        let tree = tree_of(&[("a.py", b"hello world\n\n"), ("b.bin", b"\0"), ("c", b"")]);
        let tokens = count_tokens(&tree, &Job::new()).unwrap();
        let rows: Vec<_> =
            tokens.files.iter().map(|file| (&*file.language, file.lines, file.plain)).collect();
        assert_eq!(rows, [("python", 1, 3), ("text", 0, 0)]);
        assert_eq!((tokens.plain, tokens.skipped[0].path.as_str()), (3, "b.bin"));
        assert!(tokens.bundled > 60, "hashes and base64 cost far more than these few words");
    }
}
