use hayro_syntax::object::Stream;
use hayro_syntax::{LoadPdfError, Pdf};
use memchr::memmem;

use super::annotations::add_annotations;
use super::interpreter::{Interpreter, Shared};
use super::paragraphs::paragraphs;
use crate::error::{Error, Result};
use crate::model::{Block, Content, Document, Page, Paragraph, Span};

pub(crate) fn read(bytes: &[u8]) -> Result<Document> {
    // The parser would make do with the pages that are left, and the others would pass for deleted.
    let end = memmem::rfind(bytes, b"%%EOF").max(memmem::rfind(bytes, b"startxref"));
    if end.is_none() || end < memmem::rfind(bytes, b"endobj") {
        return Err(Error::Damaged("it is cut short".into()));
    }
    let no_pages = || Error::Damaged("its pages cannot be found".into());
    let pdf = Pdf::new(bytes.to_vec()).map_err(|error| match error {
        LoadPdfError::Decryption(_) => Error::Password,
        LoadPdfError::Invalid => no_pages(),
    })?;
    if pdf.pages().is_empty() {
        return Err(no_pages());
    }
    let mut shared = Shared::new();
    let mut pages = Vec::new();
    for (index, page) in pdf.pages().iter().enumerate() {
        if page.page_stream().is_none() && page.raw().get::<Stream>("Contents").is_some() {
            return Err(Error::Damaged(format!("page {} cannot be unpacked", index + 1)));
        }
        pages.push(read_page(page, &mut shared)?);
    }
    Ok(shared.tally.into_document(Content::Pages(pages)))
}

fn read_page<'a>(page: &hayro_syntax::page::Page<'a>, shared: &mut Shared<'a>) -> Result<Page> {
    let mut interpreter = Interpreter::new(shared);
    interpreter.run(page.page_stream().unwrap_or_default(), page.resources())?;
    let Interpreter { lines, mut pictures, mut drawing, .. } = interpreter;

    let mut blocks = Vec::new();
    for text in paragraphs(&lines.finish()) {
        let spans = vec![Span { text, ..Span::default() }];
        blocks.push(Block::Paragraph(Paragraph { spans, ..Paragraph::default() }));
    }
    shared.tally.spend(size_of::<Page>() + blocks.len() * (size_of::<Block>() + size_of::<Span>()))?;
    blocks.append(&mut pictures);
    add_annotations(page.raw(), &mut blocks, &mut drawing, &mut shared.tally)?;
    drawing.add(page.rotation() as u8);
    shared.tally.formatting.add(drawing);

    let (width, height) = page.render_dimensions();
    Ok(Page { width: width.round() as u32, height: height.round() as u32, blocks, drawing: drawing.finish() })
}
