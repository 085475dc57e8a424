//! Texts, spreadsheets, presentations and PDF files, shown and compared.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use serde::{Deserialize, Serialize};
use sheaf_core::{RelPath, Result};
use sheaf_documents::{Comparison, GridRow, GridSpot, Marked};
use ts_rs::TS;

use crate::archives::Span;
use crate::archives::documents::{DocumentFile, ReadDocument};
use crate::bridge::Call;
use crate::error::invalid;
use crate::places::PlaceId;

/// A larger document is compared when it is chosen, but not just for a few words in a list.
const SUMMARY_BYTES: u64 = 20 << 20;

#[derive(Deserialize, TS)]
pub struct FileInSpan {
    archive: PlaceId,
    span: Span,
    path: RelPath,
}

impl FileInSpan {
    fn after(&self, call: &Call) -> Result<Option<DocumentFile>> {
        Ok(DocumentFile::at(
            call.opened(self.archive)?.tree_after(&self.span, call.job())?,
            self.path.as_str(),
        ))
    }

    /// Under the name that it had then.
    fn before(&self, call: &Call) -> Result<Option<DocumentFile>> {
        let opened = call.opened(self.archive)?;
        let changes = opened.changes(&self.span, call.job())?;
        let change = changes.iter().find(|change| change.path == self.path);
        let Some(old) = change.and_then(|change| change.old.as_ref()) else { return Ok(None) };
        let tree = opened.tree_before(&self.span, call.job())?;
        Ok(tree.and_then(|tree| DocumentFile::at(tree, old.path.as_str())))
    }

    /// A deleted file is given as it was.
    fn last_state(&self, call: &Call) -> Result<DocumentFile> {
        match self.after(call)? {
            Some(file) => Ok(file),
            None => {
                self.before(call)?.ok_or_else(|| invalid("is not in this version").at(self.path.as_str()))
            }
        }
    }
}

#[derive(Deserialize, TS)]
pub struct DocumentRequest {
    file: FileInSpan,
    compare: bool,
    /// Text to find in a spreadsheet, whose cells the page does not have.
    find: Option<String>,
}

#[derive(Deserialize, Serialize, TS)]
pub struct DocumentId {
    archive: PlaceId,
    number: u32,
}

impl DocumentId {
    fn get(&self, call: &Call) -> Result<Arc<ReadDocument>> {
        call.opened(self.archive)?.documents.get(self.number)
    }
}

#[derive(Serialize, TS)]
pub struct ShownDocument {
    /// What to ask for its rows, pictures and bytes by.
    id: DocumentId,
    comparison: Arc<Comparison>,
    found: Option<FoundCell>,
}

#[derive(Serialize, TS)]
pub struct FoundCell {
    grid: usize,
    spot: GridSpot,
}

pub fn document(call: &Call, request: DocumentRequest) -> Result<ShownDocument> {
    let file = &request.file;
    let (number, comparison) = call.opened(file.archive)?.documents.keep(|| {
        if request.compare {
            return ReadDocument::compared(file.before(call)?, file.after(call)?);
        }
        ReadDocument::alone(file.last_state(call)?)
    })?;
    let found = request.find.and_then(|text| find_cell(&comparison, &text));
    Ok(ShownDocument { id: DocumentId { archive: file.archive, number }, comparison, found })
}

/// The first cell that holds the text, or else its first word, since a match may run over several cells.
fn find_cell(comparison: &Comparison, text: &str) -> Option<FoundCell> {
    let Marked::Sheets { grids } = &comparison.marked else { return None };
    let find = |wanted: &str| {
        let mut grids = grids.iter().enumerate();
        grids.find_map(|(grid, sheet)| Some(FoundCell { grid, spot: sheet.find(wanted)? }))
    };
    find(text).or_else(|| find(text.split([' ', ',', ';']).find(|word| !word.is_empty())?))
}

/// Such as "+120 −8 words". Empty where there is nothing to say, or the file cannot be read.
pub fn change_summary(call: &Call, file: FileInSpan) -> Result<String> {
    let (old, new) = (file.before(call)?, file.after(call)?);
    if let (Some(old), Some(new)) = (&old, &new)
        && let Some(shown) = call.opened(file.archive)?.documents.comparison_of(old, new)
    {
        return Ok(shown.summary.clone());
    }
    if old.iter().chain(&new).any(|side| side.size() > SUMMARY_BYTES) {
        return Ok(String::new());
    }
    Ok(ReadDocument::compared(old, new).map(|read| read.comparison.summary.clone()).unwrap_or_default())
}

#[derive(Deserialize, TS)]
pub struct GridRowsRequest {
    document: DocumentId,
    grid: usize,
    rows: Vec<usize>,
}

pub fn grid_rows(call: &Call, request: GridRowsRequest) -> Result<Vec<GridRow>> {
    let document = request.document.get(call)?;
    let Marked::Sheets { grids } = &document.comparison.marked else { return Err(invalid("has no sheets")) };
    let row = |index: &usize| grids.get(request.grid)?.rows.get(*index).cloned();
    request.rows.iter().map(row).collect::<Option<_>>().ok_or_else(|| invalid("has no such row"))
}

#[derive(Deserialize, TS)]
pub struct PictureRequest {
    document: DocumentId,
    id: String,
}

/// A `data:` URL, if it is of a kind that the page can draw.
pub fn document_picture(call: &Call, request: PictureRequest) -> Result<Option<String>> {
    let document = request.document.get(call)?;
    let picture = document.picture(&request.id);
    Ok(picture.map(|picture| format!("data:{};base64,{}", picture.media_type, BASE64.encode(&picture.bytes))))
}

#[derive(Deserialize, TS)]
pub struct BytesRequest {
    document: DocumentId,
    older: bool,
}

/// The file in base64, for the page to draw a PDF from.
pub fn document_bytes(call: &Call, request: BytesRequest) -> Result<String> {
    let document = request.document.get(call)?;
    let file = if request.older { &document.old } else { &document.new };
    Ok(BASE64.encode(file.as_ref().ok_or_else(|| invalid("has no such version"))?.bytes()?))
}
