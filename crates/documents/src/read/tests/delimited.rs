use super::files::{cells_of, sheets_of};
use crate::Format;

fn cells(bytes: impl AsRef<[u8]>) -> Vec<String> {
    cells_of(&sheets_of(Format::Csv, bytes.as_ref())[0])
}

#[test]
fn any_usual_separator_line_end_and_encoding_reads_the_same() {
    let expected = ["A1 Größe", "B1 Preis", "A2 Müller, Söhne; \"Köln\"", "B2 1.5"];
    for separator in [",", ";", "\t", "|"] {
        for end in ["\n", "\r\n", "\r", "\r\r\n"] {
            let text =
                format!("Größe{separator}Preis{end}\"Müller, Söhne; \"\"Köln\"\"\"{separator}1.5{end}");
            let marked = format!("\u{feff}{text}");
            assert_eq!(cells(&text), expected, "{text:?}");
            assert_eq!(cells(&marked), expected);
            assert_eq!(cells(encoding_rs::WINDOWS_1252.encode(&text).0), expected);
            assert_eq!(cells(marked.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), expected);
            assert_eq!(cells(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()), expected);
        }
    }
}

#[test]
fn a_decimal_comma_is_no_separator() {
    assert_eq!(cells("1,5;2,5\n3,5;4,5\n"), ["A1 1,5", "B1 2,5", "A2 3,5", "B2 4,5"]);
    assert_eq!(cells("Price\n1,5\n2\n"), ["A1 Price", "A2 1,5", "A3 2"]);
    assert_eq!(cells("sep=;\na,b\n"), ["A1 a,b"]);
}

#[test]
fn rows_have_the_numbers_that_a_spreadsheet_gives_them() {
    assert_eq!(cells("\nTitle\n\n\na,\"b\nc\"\n,d"), ["A2 Title", "A5 a", "B5 b\nc", "B6 d"]);
}

#[test]
fn a_tsv_is_cut_only_at_tabs() {
    assert_eq!(cells_of(&sheets_of(Format::Tsv, b"a,b\nc,d\n")[0]), ["A1 a,b", "A2 c,d"]);
}

#[test]
fn a_stray_byte_spoils_only_itself() {
    assert_eq!(
        cells(["Größe,Köln,Tromsø,".as_bytes(), b"\xe9"].concat()),
        ["A1 Größe", "B1 Köln", "C1 Tromsø", "D1 \u{fffd}"]
    );
    assert_eq!(cells(format!("{},b\0", "a".repeat(99)))[1], "B1 b\0");
}
