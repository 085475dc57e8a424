#![no_main]

use std::io::{Cursor, Write};

use sheaf_documents::{Format, read};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

/// Packs the parts here, or nearly every input would fail a checksum.
fn package(bytes: &[u8]) -> Option<Vec<u8>> {
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for part in bytes.split(|byte| *byte == 0xff) {
        let Some(line_end) = part.iter().position(|byte| *byte == b'\n') else { continue };
        writer.start_file(String::from_utf8_lossy(&part[..line_end]), options).ok()?;
        writer.write_all(&part[line_end + 1..]).ok()?;
    }
    Some(writer.finish().ok()?.into_inner())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(Ok(document)) = package(bytes).map(|file| read(Format::Docx, &file)) {
        let text = document.to_text() + &document.to_plain_text();
        assert!(text.chars().all(|letter| !letter.is_control() || "\n\t".contains(letter)));
    }
});
