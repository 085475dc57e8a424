use num_bigint::BigUint;
use proptest::prelude::*;

use super::pages::PAGE_BYTES;
use super::record::Header;
use super::*;
use crate::formats::testing::{flipped, noise, seeded};
use crate::formats::text::tests::resaved;
use crate::model::{ErrorCode, Job, Result};

fn paged(bytes: &[u8]) -> String {
    let mut text = Vec::new();
    encode_pages(&mut &*bytes, &mut text, &Job::new()).unwrap();
    String::from_utf8(text).unwrap()
}

fn decoded(text: impl AsRef<[u8]>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    decode_pages(&mut text.as_ref(), &mut bytes, &Job::new()).map(|()| bytes)
}

fn wrapped(text: &str, width: usize) -> Vec<u8> {
    text.replace('\n', "").as_bytes().chunks(width).collect::<Vec<_>>().join(&b'\n')
}

fn any_bytes() -> impl Strategy<Value = Vec<u8>> {
    let length = prop_oneof![0..40usize, 0..3 * PAGE_BYTES, Just(PAGE_BYTES), Just(2 * PAGE_BYTES)];
    (length, 0..2 * PAGE_BYTES, prop_oneof![Just(0u8), Just(255)]).prop_map(|(length, run, byte)| {
        let mut bytes = noise(length);
        bytes.iter_mut().take(run.saturating_sub(PAGE_BYTES / 2)).for_each(|first| *first = byte);
        bytes
    })
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn bytes_come_back_from_a_record_and_from_pages(bytes in any_bytes(), width in 20..200usize) {
        prop_assert_eq!(&babel_decode(&babel_encode(&bytes)).unwrap(), &bytes);
        let text = paged(&bytes);
        prop_assert!(sniff(text.as_bytes()) && text.lines().all(|line| line.len() <= 3200));
        prop_assert_eq!(&decoded(&text).unwrap(), &bytes);
        prop_assert_eq!(&decoded(wrapped(&text, width)).unwrap(), &bytes);
        prop_assert_eq!(&babel_decode(&text).unwrap(), &bytes);
        let as_the_rfc_reads = |line: &str| Header::parse(line.as_bytes())?.decode(line.as_bytes());
        let line_by_line: Vec<u8> = text.lines().flat_map(|line| as_the_rfc_reads(line).unwrap()).collect();
        prop_assert_eq!(line_by_line, bytes);
    }

    #[test]
    fn a_body_is_the_number_in_base_29(bytes in any_bytes()) {
        prop_assume!(!bytes.is_empty());
        let digits = BigUint::from_bytes_be(&bytes).to_radix_be(29);
        let body: Vec<u8> = digits.into_iter().map(|digit| radix::ALPHABET[usize::from(digit)]).collect();
        prop_assert!(babel_encode(&bytes).as_bytes().ends_with(&body));
    }
}

#[test]
fn records_are_those_of_the_rfc() {
    for (bytes, text) in
        [(&b"hello"[..], "dbfbiz,xgj.hk"), (b"\x42", "dbbbcci"), (b"\x1a", "dbbbb "), (b"", "")]
    {
        assert_eq!(babel_encode(bytes), text);
    }
    for text in ["abfbiz,xgj.hk", "dbfb\r\niz,xgj.hk and more.\n", "z,xgj.hk"] {
        assert_eq!(babel_decode(text).unwrap(), b"hello", "{text}");
    }
}

#[test]
fn a_bad_record_says_what_is_wrong() {
    for (text, message) in [
        ("dbfbi\nz,X", "line 2, column 3: “X” is not in Babel's alphabet"),
        ("dbbbb", "is cut short: its body has 0 of 1 characters"),
        ("dbbbc,,", "holds 2 bytes, but claims 1"),
        ("dc", "is cut short in its byte length"),
        ("da", "has an empty byte length"),
    ] {
        assert_eq!(babel_decode(text).unwrap_err().message(), message);
    }
}

#[test]
fn a_claim_of_terabytes_is_refused() {
    assert_eq!(decoded("dj,,,,,,,,,bba").unwrap_err().code(), ErrorCode::TooLarge);
    assert_eq!(decoded("dfuaaaabba\n".repeat(50)).unwrap_err().code(), ErrorCode::TooLarge);
}

#[test]
fn a_file_of_several_batches_comes_back() {
    for length in [2048 * PAGE_BYTES, 2048 * PAGE_BYTES + 1] {
        let mut bytes = vec![0; length];
        bytes.splice(length - 5000.., noise(5000));
        assert!(decoded(paged(&bytes)).unwrap() == bytes);
    }
}

#[test]
fn a_lost_swapped_or_foreign_page_is_named() {
    let (text, other) = (paged(&noise(3 * PAGE_BYTES)), paged(&[7; 3 * PAGE_BYTES]));
    let (pages, foreign): (Vec<_>, _) = (text.lines().collect(), other.lines().nth(1).unwrap());
    for (lines, message) in [
        (vec![pages[0], pages[1]], "is cut short: page 3 is missing"),
        (vec![pages[0], &pages[1][..99]], "is cut short in page 2"),
        (vec![pages[1], pages[0]], "page 1 is missing or out of order: page 2 stands in its place"),
        (vec![pages[0], foreign, pages[2]], "page 2 is altered: its checksum does not match"),
        (vec![&text, pages[0]], "has more text after page 3, which is the last"),
    ] {
        assert_eq!(decoded(lines.join("\n")).unwrap_err().message(), message);
    }
}

#[test]
fn no_changed_character_and_no_cut_passes_unnoticed() {
    let (bytes, job) = (noise(40), Job::new());
    let text = paged(&bytes);
    for damaged in flipped(text.as_bytes()) {
        assert!(decoded(&damaged).is_err(), "{}", String::from_utf8_lossy(&damaged));
    }
    let record = babel_encode(&bytes);
    for length in (0..text.len() - 1).filter(|length| *length != record.len()) {
        assert!(decoded(&text[..length]).is_err(), "{length}");
    }
    decode_pages(&mut record.as_bytes(), &mut Vec::new(), &job).unwrap();
    assert!(job.take_warnings()[0].contains("no page trailers"));
    let longer = paged(&noise(2 * PAGE_BYTES));
    decode_pages(&mut &longer.as_bytes()[..longer.find(",sheafpage,").unwrap()], &mut Vec::new(), &job)
        .unwrap();
    assert!(job.take_warnings()[0].ends_with("the start of a longer file"));
}

#[test]
fn pages_read_however_they_were_saved() {
    let bytes = noise(2000);
    let text = paged(&bytes);
    for saved in resaved(&text).into_iter().chain([text.replace('\n', "  \n\n  ").into()]) {
        assert!(sniff(&saved));
        assert_eq!(decoded(saved).unwrap(), bytes);
    }
}

#[test]
fn bare_records_read_padded_or_wrapped() {
    let bytes = noise(500);
    let text: String = bytes.chunks(200).map(|part| format!("{:400}\n", babel_encode(part))).collect();
    assert!(sniff(text.as_bytes()));
    assert_eq!(decoded(&text).unwrap(), bytes);
    assert_eq!(decoded(wrapped(&text, 80)).unwrap(), bytes);
    assert!(decoded(&text[..500]).unwrap_err().message().starts_with("record 2 is cut short"));
}

#[test]
fn prose_is_not_taken_for_babel() {
    for text in
        ["hello world\n", "a bad cab, a dab.\n", "abcd\n", "data\n", "", "Pages end in ,lastpage. OK?"]
    {
        assert!(!sniff(text.as_bytes()), "{text}");
    }
}

#[test]
fn decoding_a_text_gives_all_of_it_or_fails() {
    let bytes = noise(2 * PAGE_BYTES + 9);
    let records: String = bytes.chunks(300).map(|part| babel_encode(part) + "\n").collect();
    assert_eq!(babel_decode(&records).unwrap(), bytes);

    let text = paged(&bytes);
    let first_page = text.lines().next().unwrap();
    assert_eq!(babel_decode(first_page).unwrap_err().message(), "is cut short: page 2 is missing");
    let mut altered = paged(b"a short page").into_bytes();
    altered[12] = if altered[12] == b'a' { b'b' } else { b'a' };
    let error = babel_decode(str::from_utf8(&altered).unwrap()).unwrap_err();
    assert_eq!(error.message(), "page 1 is altered: its checksum does not match");
}
