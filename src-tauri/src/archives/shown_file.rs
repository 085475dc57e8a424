//! One file, read as far as the preview can show it.

use std::io::Read;

use base64::Engine;
use serde::Serialize;
use sheaf_core::{Entry, Error, Kind, Result, Tree};
use ts_rs::TS;

use super::documents::DocumentForm;

/// How much of a file is read: all of a picture, and enough of a text to find where two differ.
const READ_BYTES: u64 = 24 << 20;
const FIRST_BYTES: usize = 512;

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct ShownFile {
    pub entry: Entry,
    /// With every line ending in `\n`.
    pub text: Option<String>,
    pub encoding: Option<String>,
    pub uses_crlf: bool,
    /// Whether `text` is less than the whole.
    pub partial: bool,
    /// A `data:` URL.
    pub picture: Option<String>,
    /// Whether it can be shown as a document, which is asked for apart.
    pub form: Option<DocumentForm>,
    pub first_bytes: Vec<u8>,
    /// Why the contents cannot be shown; the facts of `entry` still can.
    pub problem: Option<Error>,
}

impl ShownFile {
    pub fn read(tree: &Tree, entry: &Entry) -> Self {
        let (bytes, problem) = match read_start(tree, entry) {
            Ok(bytes) => (bytes, None),
            Err(error) => (None, Some(error)),
        };
        let partial = bytes.as_ref().is_some_and(|bytes| bytes.len() as u64 > READ_BYTES);
        let form = DocumentForm::of(entry);
        let decoded =
            bytes.as_deref().filter(|_| form != Some(DocumentForm::Packed)).and_then(sheaf_core::decode_text);
        let bytes = bytes.unwrap_or_default();
        let picture = picture_type(entry.path.name(), &bytes).filter(|_| !partial);
        Self {
            entry: entry.clone(),
            uses_crlf: decoded.as_ref().is_some_and(|decoded| decoded.text.contains("\r\n")),
            text: decoded.as_ref().map(|decoded| decoded.text.replace("\r\n", "\n").replace('\r', "\n")),
            encoding: decoded.map(|decoded| decoded.encoding),
            partial,
            picture: picture.map(|kind| {
                format!(
                    "data:image/{kind};base64,{}",
                    base64::engine::general_purpose::STANDARD.encode(&bytes)
                )
            }),
            form,
            first_bytes: bytes.iter().take(FIRST_BYTES).copied().collect(),
            problem,
        }
    }
}

fn read_start(tree: &Tree, entry: &Entry) -> Result<Option<Vec<u8>>> {
    if entry.kind != Kind::File {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    let is_packed = DocumentForm::of(entry) == Some(DocumentForm::Packed);
    let most = if is_packed { FIRST_BYTES as u64 } else { READ_BYTES + 1 };
    let read = tree.open(entry)?.take(most).read_to_end(&mut bytes);
    read.map_err(|error| Error::from(error).at(entry.path.as_str()))?;
    Ok(Some(bytes))
}

/// The page puts pictures in `<img>` alone, where an SVG can run no script and load nothing.
fn picture_type(name: &str, bytes: &[u8]) -> Option<&'static str> {
    let is_named = |extension: &str| name.to_ascii_lowercase().ends_with(extension);
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => Some("png"),
        [0xff, 0xd8, 0xff, ..] => Some("jpeg"),
        [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => Some("gif"),
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Some("webp"),
        [_, _, _, _, b'f', b't', b'y', b'p', b'a', b'v', b'i', b'f', ..] => Some("avif"),
        [b'B', b'M', ..] if is_named(".bmp") => Some("bmp"),
        [0, 0, 1, 0, ..] if is_named(".ico") => Some("x-icon"),
        [_, ..] if is_named(".svg") => Some("svg+xml"),
        _ => None,
    }
}
