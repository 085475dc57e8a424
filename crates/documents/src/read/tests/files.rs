//! Small documents, made from their markup.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use crate::{Content, Format, Sheet, read};

pub const PNG: &[u8] = b"\x89PNG\r\n\x1a\n a picture";

pub fn text_of(format: Format, bytes: &[u8]) -> String {
    read(format, bytes).unwrap().to_text()
}

pub fn sheets_of(format: Format, bytes: &[u8]) -> Vec<Sheet> {
    let Content::Sheets(sheets) = read(format, bytes).unwrap().content else { panic!("not a spreadsheet") };
    sheets
}

/// Each cell as `B2 text =formula`.
pub fn cells_of(sheet: &Sheet) -> Vec<String> {
    let mut cells = Vec::new();
    for row in &sheet.rows {
        for cell in &row.cells {
            let formula = cell.formula.as_deref().unwrap_or_default();
            cells.push(format!("{} {} {formula}", cell.address(row.index), cell.text).trim().to_owned());
        }
    }
    cells
}

/// The parts of a ZIP file.
#[derive(Clone, Default)]
pub struct Parts(pub Vec<(String, Vec<u8>)>);

impl Parts {
    pub fn with(mut self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        self.0.retain(|(other, _)| other != name);
        self.0.push((name.into(), bytes.as_ref().into()));
        self
    }

    /// Adds the relations of `part`, as kinds and targets. Their ids are `r1`, `r2` and so on.
    pub fn relating(self, part: &str, relations: &[(&str, &str)]) -> Self {
        let mut xml = String::from("<Relationships>");
        for (index, (kind, target)) in relations.iter().enumerate() {
            let mode = if *kind == "hyperlink" { r#"TargetMode="External""# } else { "" };
            xml += &format!(
                r#"<Relationship Id="r{}" Type="urn:any/{kind}" Target="{target}" {mode}/>"#,
                index + 1
            );
        }
        let (folder, name) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
        self.with(&format!("{folder}_rels/{name}.rels"), xml + "</Relationships>")
    }

    pub fn zip(&self) -> Vec<u8> {
        let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes) in &self.0 {
            writer.start_file(name, SimpleFileOptions::default()).unwrap();
            writer.write_all(bytes).unwrap();
        }
        writer.finish().unwrap().into_inner()
    }
}

pub fn office(main_part: &str, xml: impl AsRef<[u8]>) -> Parts {
    Parts::default().relating("", &[("officeDocument", main_part)]).with(main_part, xml)
}

pub fn docx(body: &str) -> Parts {
    office("word/main.xml", format!("<w:document><w:body>{body}</w:body></w:document>"))
}

pub fn open_document(kind: &str, styles: &str, body: &str) -> Parts {
    let styles = format!("<office:automatic-styles>{styles}</office:automatic-styles>");
    let body = format!("<office:body><office:{kind}>{body}</office:{kind}></office:body>");
    Parts::default()
        .with("content.xml", format!("<office:document-content>{styles}{body}</office:document-content>"))
}

pub fn compound_file(stream: &str, bytes: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    file.create_stream(stream).unwrap().write_all(bytes).unwrap();
    file.into_inner().into_inner()
}

pub fn pdf_stream(entries: &str, content: &str) -> String {
    format!("<< {entries} /Length {} >>\nstream\n{content}\nendstream", content.len())
}

/// A PDF of one page, which has the font `/F` and may draw objects 5 and 6, the first of `more`, as `/X5`, `/X6`.
pub fn pdf(content: &str, page_entries: &str, more: &[String]) -> Vec<u8> {
    let font = "<< /Subtype /Type1 /BaseFont /Helvetica /Encoding << /Differences [1 /fi /acute] >> >>";
    let resources = format!("<< /Font << /F {font} >> /XObject << /X5 5 0 R /X6 6 0 R >> >>");
    let page = format!("/Parent 2 0 R /MediaBox [0 0 595 842] /Contents 4 0 R /Resources {resources}");
    let usual = [
        "<< /Type /Catalog /Pages 2 0 R >>".into(),
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>".into(),
        format!("<< /Type /Page {page} {page_entries} >>"),
        pdf_stream("", content),
    ];
    let size = usual.len() + more.len() + 1;
    let mut file = String::from("%PDF-1.7\n");
    let mut table = format!("xref\n0 {size}\n0000000000 65535 f \n");
    for (index, object) in usual.iter().chain(more).enumerate() {
        table += &format!("{:010} 00000 n \n", file.len());
        file += &format!("{} 0 obj\n{object}\nendobj\n", index + 1);
    }
    format!("{file}{table}trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{}\n%%EOF\n", file.len()).into()
}
