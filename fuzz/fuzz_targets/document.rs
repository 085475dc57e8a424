#![no_main]

use sheaf_documents::{Format, read};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The first finds RTF, PDF and xls by their bytes.
    for format in [Format::Rtf, Format::Csv] {
        if let Ok(document) = read(format, bytes) {
            let text = document.to_text() + &document.to_plain_text();
            assert!(text.chars().all(|letter| !letter.is_control() || "\n\t".contains(letter)));
        }
    }
});
