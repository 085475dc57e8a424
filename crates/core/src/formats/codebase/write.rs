use std::collections::BTreeMap;
use std::io::{self, Seek, Write};

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD;
use md5::{Digest as _, Md5};
use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Value, json};

use super::language::language_of;
use super::layout::{GENERATOR, GZIP_PREFIX, Mode, contents_limit};
use crate::formats::bounded::too_large;
use crate::formats::container::deflate;
use crate::model::{Entry, Job, Label, RelPath, Result, Tree};

const VERSION: &str = "2.0";
/// How much text is compressed at a time.
const BATCH_BYTES: u64 = 32 << 20;
/// How much of the packed files is held in memory until the totals before them are known.
const SPOOL_BYTES: usize = 64 << 20;

/// A file's row in the index.
#[derive(Serialize)]
struct Row<'a> {
    p: &'a RelPath,
    l: &'static str,
    h: String,
    s: u64,
    cs: u64,
    loc: usize,
    ratio: f64,
}

/// One file as a bundle holds it.
pub(crate) struct Packed<'a> {
    /// Its object in `files`.
    pub json: String,
    row: Row<'a>,
}

impl<'a> Packed<'a> {
    pub fn new(path: &'a RelPath, text: &[u8]) -> Result<Self> {
        Ok(Self::from_base64(path, text, &STANDARD.encode(deflate::gzip(text)?)))
    }

    /// For text that is compressed already.
    pub fn from_base64(path: &'a RelPath, text: &[u8], stored: &str) -> Self {
        let (language, hash) = (language_of(path), hex::encode(Md5::digest(text)));
        let quoted = Value::from(path.as_str());
        let json = format!(r#"{{"p":{quoted},"l":"{language}","h":"{hash}","c":"{GZIP_PREFIX}{stored}"}}"#);
        let line_starts = [0].into_iter().chain(memchr::memchr_iter(b'\n', text).map(|end| end + 1));
        let has_text = |start: &usize| {
            let mut line = text[*start..].iter().take_while(|byte| **byte != b'\n');
            line.any(|byte| !byte.is_ascii_whitespace())
        };
        let loc = line_starts.filter(has_text).count();
        let (s, cs) = (text.len() as u64, stored.len() as u64);
        Self { json, row: Row { p: path, l: language, h: hash, s, cs, loc, ratio: ratio(s, cs) } }
    }

    /// Its lines that are not blank.
    pub fn lines(&self) -> u64 {
        self.row.loc as u64
    }
}

fn generator() -> String {
    format!("{GENERATOR} {}", env!("CARGO_PKG_VERSION"))
}

fn ratio(size: u64, stored: u64) -> f64 {
    if size == 0 { 0.0 } else { ((1.0 - stored as f64 / size as f64) * 10_000.0).round() / 100.0 }
}

struct Totals {
    files: usize,
    size: u64,
    stored: u64,
    languages: BTreeMap<&'static str, usize>,
}

impl Totals {
    fn of(rows: &[Row]) -> Self {
        let mut languages = BTreeMap::new();
        for row in rows {
            *languages.entry(row.l).or_default() += 1;
        }
        let (size, stored) = rows.iter().fold((0, 0), |(size, stored), row| (size + row.s, stored + row.cs));
        Self { files: rows.len(), size, stored, languages }
    }
}

/// What a bundle says of itself.
pub(crate) struct Heading<'a> {
    pub mode: Mode,
    pub normalized: bool,
    pub label: &'a Label,
    pub folder_name: &'a str,
}

/// Sees each file's text beside what the bundle holds for it, on any thread.
pub(crate) type OnPacked<'a> = &'a (dyn Fn(&[u8], &Packed<'_>) + Sync);

/// Writes a tree that [`project`](super::project) gave, as a main file and its index.
pub(crate) fn write(
    projected: &Tree,
    Heading { mode, normalized, label, folder_name }: Heading<'_>,
    main: &mut dyn Write,
    index: &mut dyn Write,
    on_packed: OnPacked<'_>,
    job: &Job,
) -> Result<()> {
    let mut spool = io::BufWriter::with_capacity(256 << 10, tempfile::spooled_tempfile(SPOOL_BYTES));
    let rows = pack_files(projected, &mut spool, on_packed, job)?;
    let totals = Totals::of(&rows);
    if totals.size > contents_limit(totals.stored) || totals.stored > 1800 << 20 {
        return Err(too_large("the text is too large for one bundle").with_hint("Leave some files out."));
    }
    let head = json!({
        "_protocol": {
            "version": VERSION,
            "format": format!("{}_compressed", mode.name()),
            "compression": "gzip+base64",
            "encoding": "utf-8",
        },
        "meta": {
            "source_directory": folder_name,
            "generated_at": label.timestamp(),
            "mode": mode.name(),
            "total_files": totals.files,
            "compression_stats": {
                "original_size_bytes": totals.size,
                "compressed_size_bytes": totals.stored,
                "compression_ratio_percent": ratio(totals.size, totals.stored),
            },
            "languages": totals.languages,
            "generator": generator(),
            "normalized": normalized,
            "author": label.author,
            "message": label.message,
        },
        "usage": {
            "decompression": "Each file's c is \"gz:\" and then the base64 of its gzipped UTF-8 text.",
            "python": "gzip.decompress(base64.b64decode(file[\"c\"][3:])).decode(\"utf-8\")",
            "command": "sheaf extract FILE -o FOLDER",
            "protocol_doc": "Files Compression Protocol 2.0, as described in Sheaf's docs/formats/codebase.md",
        },
    });
    write!(main, "{},\n  \"files\": [", left_open(&head))?;
    let mut spool = spool.into_inner().map_err(io::IntoInnerError::into_error)?;
    spool.rewind()?;
    io::copy(&mut spool, main)?;
    main.write_all(b"\n  ]\n}\n")?;
    Ok(write_index(&rows, &totals, mode, index)?)
}

/// An indented object without its closing brace, so that rows can follow one to a line.
fn left_open(object: &Value) -> String {
    let text = format!("{object:#}");
    text.strip_suffix("\n}").unwrap_or(&text).to_owned()
}

fn pack_files<'a>(
    tree: &'a Tree,
    out: &mut dyn Write,
    on_packed: OnPacked<'_>,
    job: &Job,
) -> Result<Vec<Row<'a>>> {
    job.begin("Compressing", tree.total_bytes());
    let (mut files, mut rows) = (tree.files().peekable(), Vec::new());
    while files.peek().is_some() {
        let (mut batch, mut bytes): (Vec<&Entry>, u64) = (Vec::new(), 0);
        while let Some(entry) = files.next_if(|_| bytes < BATCH_BYTES) {
            bytes += entry.size;
            batch.push(entry);
        }
        let pack = |entry: &&'a Entry| {
            let text = tree.read(entry)?;
            let packed = Packed::new(&entry.path, &text)?;
            on_packed(&text, &packed);
            job.advance(entry.size).map(|()| packed)
        };
        for packed in batch.par_iter().with_max_len(16).map(pack).collect::<Result<Vec<_>>>()? {
            write!(out, "{}\n    {}", if rows.is_empty() { "" } else { "," }, packed.json)?;
            rows.push(packed.row);
        }
    }
    Ok(rows)
}

fn write_index(rows: &[Row], totals: &Totals, mode: Mode, out: &mut dyn Write) -> io::Result<()> {
    let head = json!({
        "_index_version": VERSION,
        "generator": generator(),
        "mode": mode.name(),
        "summary": {
            "total_files": totals.files,
            "total_size_bytes": totals.size,
            "total_compressed_bytes": totals.stored,
            "average_compression_ratio": ratio(totals.size, totals.stored),
            "languages": totals.languages,
        },
    });
    let mut by_folder: BTreeMap<&str, Vec<&Row>> = BTreeMap::new();
    for row in rows {
        by_folder.entry(row.p.ancestors().next().unwrap_or(".")).or_default().push(row);
    }
    write!(out, "{},\n  \"by_directory\": {{", left_open(&head))?;
    for (number, (folder, rows)) in by_folder.into_iter().enumerate() {
        let (comma, folder) = (if number == 0 { "" } else { "," }, Value::from(folder));
        write!(out, "{comma}\n    {folder}: {{\"file_count\": {}, \"files\": [", rows.len())?;
        write_rows(rows, "      ", out)?;
        out.write_all(b"\n    ]}")?;
    }
    out.write_all(b"\n  },\n  \"all_files\": [")?;
    write_rows(rows, "    ", out)?;
    out.write_all(b"\n  ]\n}\n")
}

fn write_rows<'a>(
    rows: impl IntoIterator<Item = &'a Row<'a>>,
    indent: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (number, row) in rows.into_iter().enumerate() {
        write!(out, "{}\n{indent}{}", if number == 0 { "" } else { "," }, serde_json::to_string(row)?)?;
    }
    Ok(())
}
