use super::files::{Parts, compound_file, docx, open_document, pdf, text_of};
use super::{excel, open_document, powerpoint, rtf, word};
use crate::read::common::limits::MAX_DEPTH;
use crate::read::guard::parser_failed;
use crate::{Comparison, Error, Format, read};

fn reason(format: Format, bytes: &[u8]) -> String {
    read(format, bytes).unwrap_err().to_string()
}

#[test]
fn a_file_that_is_cut_short_is_damaged() {
    let files = [
        (Format::Docx, word::report().zip()),
        (Format::Ods, open_document::ods().zip()),
        (Format::Rtf, rtf::REPORT.into()),
        (Format::Xls, excel::xls()),
        (Format::Pdf, super::pdf::annotated()),
    ];
    for (format, bytes) in files {
        assert!(reason(format, &bytes[..bytes.len() / 2]).contains("cut short"), "{format:?}");
    }
    assert!(reason(Format::Docx, &docx("<w:p>").zip()).contains("word/main.xml is not well-formed"));
}

#[test]
fn a_password_is_named() {
    let manifest = "<manifest><file-entry><encryption-data/></file-entry></manifest>";
    let odt = Parts::default().with("content.xml", "?").with("META-INF/manifest.xml", manifest);
    let key = "x".repeat(32);
    let lock =
        format!("/ID [(a) (a)] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O ({key}) /U ({key}) >> /Root");
    let locked = String::from_utf8(pdf("", "", &[])).unwrap().replace("/Root", &lock);
    assert_eq!(read(Format::Docx, &compound_file("EncryptedPackage", b"?")), Err(Error::Password));
    assert_eq!(read(Format::Odt, &odt.zip()), Err(Error::Password));
    assert_eq!(read(Format::Pdf, locked.as_bytes()), Err(Error::Password));
}

#[test]
fn another_kind_of_file_is_named() {
    assert!(reason(Format::Docx, &compound_file("WordDocument", b"?")).contains("before 2007"));
    assert!(reason(Format::Xls, b"<html><table>").contains("a web page"));
    assert!(reason(Format::Csv, b"\x01\0\0\0\x02\0\0\0").contains("not text"));
}

#[test]
fn a_file_of_no_bytes_is_an_empty_document() {
    assert_eq!(text_of(Format::Docx, b""), "");
}

#[test]
fn nesting_is_read_up_to_its_limit() {
    let tables = |depth| {
        let (open, close) = ("<w:tbl><w:tr><w:tc>".repeat(depth), "</w:tc></w:tr></w:tbl>".repeat(depth));
        docx(&format!("{open}<w:p><w:r><w:t>Deep</w:t></w:r></w:p>{close}")).zip()
    };
    assert!(text_of(Format::Docx, &tables(MAX_DEPTH / 3 - 2)).contains("Deep"));
    assert!(reason(Format::Docx, &tables(10_000)).contains("nested more than 128 deep"));
    assert!(reason(Format::Rtf, format!("{{\\rtf1{}", "{".repeat(10_000)).as_bytes()).contains("nested"));
}

#[test]
fn a_part_is_not_unpacked_past_the_limit_or_past_its_stated_size() {
    let stating = |size: u32| {
        let mut file = docx("<w:p/>").zip();
        let entry = memchr::memmem::rfind(&file, b"PK\x01\x02").unwrap();
        file[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        file
    };
    assert!(reason(Format::Docx, &stating(1 << 30)).contains("unpacks to more than 256 MiB"));
    assert!(reason(Format::Docx, &stating(5)).contains("damaged"));
}

#[test]
fn a_cell_that_is_repeated_without_end_is_refused() {
    let row = r#"<table-row><table-cell number-columns-repeated="4000000000" value="1"/></table-row>"#;
    let file = open_document("spreadsheet", "", &format!("<table>{row}</table>"));
    assert!(reason(Format::Ods, &file.zip()).contains("more than 256 MiB"));
}

#[test]
fn entities_are_not_expanded_and_controls_are_not_printed() {
    let xml = r#"<!DOCTYPE d [<!ENTITY e "expanded">]><document><p><r><t>&e;</t><t> &#155;2J</t></r></p></document>"#;
    assert_eq!(text_of(Format::Docx, &docx("").with("word/main.xml", xml).zip()), "&e; 2J\n");
}

/// A xorshift generator, so that every run tries the same files.
struct Dice(u64);

impl Dice {
    fn below(&mut self, end: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % end as u64) as usize
    }

    /// Most changes keep the syntax, and so reach the code behind the parser.
    fn mutate(&mut self, bytes: &mut Vec<u8>) {
        const NUMBERS: [&str; 7] = ["0", "-1", "9", "65536", "4294967295", "1e308", "é"];
        let place = self.below(bytes.len());
        let digit = bytes[place..].iter().position(u8::is_ascii_digit).map(|offset| place + offset);
        match (self.below(4), digit) {
            (0 | 1, Some(digit)) => {
                drop(bytes.splice(digit..=digit, NUMBERS[self.below(NUMBERS.len())].bytes()))
            }
            (2, _) => bytes[place] = self.below(256) as u8,
            _ => bytes.insert(place, bytes[self.below(bytes.len())]),
        }
    }
}

fn assert_no_panic(format: Format, original: &[u8], mutated: &[u8], round: usize) {
    match read(format, mutated) {
        Ok(document) => {
            let comparison = Comparison::between(read(format, original).ok().as_ref(), Some(&document));
            drop((document.to_text(), document.to_plain_text(), comparison.to_string()));
        }
        Err(error) => assert_ne!(error, parser_failed(), "{format:?}, round {round}"),
    }
}

#[test]
fn no_mutation_makes_a_parser_panic() {
    let mut dice = Dice(0x5eaf);
    let packages = [
        word::report(),
        excel::workbook("", excel::VALUES),
        excel::xlsb(),
        powerpoint::talk(),
        open_document::odt(),
    ];
    let files = [
        (Format::Rtf, rtf::REPORT.into()),
        (Format::Csv, b"a;\"b\r\n1\";2,5\n\n3".to_vec()),
        (Format::Xls, excel::xls()),
        (Format::Pdf, super::pdf::annotated()),
    ];
    for round in 0..60 {
        for mut parts in packages.clone() {
            let original = parts.zip();
            let index = dice.below(parts.0.len());
            dice.mutate(&mut parts.0[index].1);
            assert_no_panic(Format::Docx, &original, &parts.zip(), round);
        }
        for (format, original) in &files {
            let mut bytes = original.clone();
            (0..3).for_each(|_| dice.mutate(&mut bytes));
            assert_no_panic(*format, original, &bytes, round);
        }
    }
}
