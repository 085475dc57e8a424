use super::files::text_of;
use crate::{Format, read_pictures};

pub const REPORT: &str = r#"{\rtf1\ansi{\fonttbl{\f0 Times;}}{\stylesheet{\s1\b heading 1;}}{\info{\title Unseen}}
{\header\pard Draft\par}{\*\unknown Unseen}
\pard\s1\b Tides\par
\pard\plain{\b High} wa
ter{\super\chftn}{\footnote\pard{\super\chftn} Twice} {\deleted never }at {\field{\*\fldinst{HYPERLINK "https://example.org"}}{\fldrslt noon}}
{\*\atnauthor Editor}\chatn{\*\annotation\pard Sure?}\par
{\listtext 1.\tab}\pard\ls1 Spring\par{\listtext\'b7\tab}\pard\ls1\ilvl1 Moon\par
\trowd\pard\intbl Brest\cell 6 m\cell\row
\pard{\*\shppict{\pict{\*\picprop{\sp{\sn a}{\sv 1}}}\pngblip 8950
4e47}}{\nonshppict{\pict\wmetafile8 00}}{\shp{\*\shpinst{\sp{\sn a}{\sv 1}}{\shptxt Boxed\par}}{\shprslt Boxed}}\par}"#;

#[test]
fn a_text_is_read_with_all_its_parts() {
    let expected = [
        "# Tides",
        "**High** water[^1] at [noon](https://example.org)",
        "1. Spring\n  - Moon",
        "| Brest | 6 m |\n|---|---|",
        "[picture]",
        "> Boxed",
        "[^1]: Twice",
        "Comment by Editor: Sure?",
        "Header: Draft\n",
    ];
    assert_eq!(text_of(Format::Rtf, REPORT.as_bytes()), expected.join("\n\n"));
    assert_eq!(read_pictures(Format::Rtf, REPORT.as_bytes()).unwrap()[0].bytes, b"\x89PNG");
}

#[test]
fn letters_follow_the_code_page_of_their_font() {
    let file = br"{\rtf1\ansicpg1251{\fonttbl{\f1\fcharset128 Mincho;}{\f2\fcharset2 Symbol;}}\'e4\'e0 {\f1\'8a\'43} {\f2 a}
 \u233\'3f{\uc0\u-10179\u-8704}\u8364?5 \{\\\}\bin1 }}";
    assert_eq!(text_of(Format::Rtf, file), "да 海 α é😀€5 {\\}\n");
}
