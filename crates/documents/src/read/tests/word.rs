use super::files::{PNG, Parts, docx, office, text_of};
use crate::{Block, Content, Format, read, read_pictures};

fn run(text: &str) -> String {
    format!("<w:r><w:t>{text}</w:t></w:r>")
}

fn paragraph(text: &str) -> String {
    format!("<w:p>{}</w:p>", run(text))
}

fn shown(body: &str) -> String {
    text_of(Format::Docx, &docx(body).zip())
}

/// A text with one of everything.
pub fn report() -> Parts {
    let item = |depth, text| {
        format!(
            r#"<w:p><w:pPr><w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="4"/></w:numPr></w:pPr>{}</w:p>"#,
            run(text)
        )
    };
    let text_box = format!("<w:txbxContent>{}</w:txbxContent>", paragraph("Boxed"));
    let body = [
        format!(r#"<w:p><w:pPr><w:pStyle w:val="Kapitel"/></w:pPr>{}</w:p>"#, run("Tides")),
        r#"<w:p><w:r><w:rPr><w:rStyle w:val="Stark"/></w:rPr><w:t>High</w:t></w:r><w:r><w:t> water</w:t>
           <w:footnoteReference w:id="7"/><w:t> at </w:t></w:r><w:hyperlink r:id="r7"><w:r><w:rPr><w:i/>
           <w:b w:val="0"/></w:rPr><w:t>noon</w:t></w:r></w:hyperlink></w:p>"#
            .into(),
        [item(0, "Spring"), item(1, "Full moon"), item(1, "New moon"), item(0, "Neap"), item(1, "Half")]
            .concat(),
        format!(
            r#"<w:tbl><w:tr><w:tc><w:tcPr><w:gridSpan w:val="2"/></w:tcPr>{}</w:tc></w:tr>
               <w:tr><w:tc>{}</w:tc><w:sdt><w:sdtContent><w:tc>{}</w:tc></w:sdtContent></w:sdt></w:tr></w:tbl>"#,
            paragraph("Ports"),
            paragraph("Brest"),
            paragraph("6 m")
        ),
        format!(
            r#"<w:p><w:r><mc:AlternateContent><mc:Choice><w:drawing>{text_box}</w:drawing></mc:Choice>
               <mc:Fallback><w:pict>{text_box}</w:pict></mc:Fallback></mc:AlternateContent>
               <w:drawing><wp:docPr descr="A pier"/><a:blip r:embed="r6"/></w:drawing></w:r></w:p>"#
        ),
        r#"<w:sectPr><w:headerReference r:id="r5"/><w:headerReference r:id="r5"/></w:sectPr>"#.into(),
    ];
    let styles = r#"<w:styles><w:style w:styleId="Kapitel"><w:basedOn w:val="berschrift2"/></w:style>
        <w:style w:styleId="berschrift2"><w:name w:val="heading 2"/><w:basedOn w:val="Kapitel"/><w:rPr><w:b/></w:rPr></w:style>
        <w:style w:styleId="Stark"><w:rPr><w:b/></w:rPr></w:style></w:styles>"#;
    let numbering = r#"<w:numbering><w:abstractNum w:abstractNumId="0">
        <w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="upperRoman"/><w:lvlText w:val="%1."/></w:lvl>
        <w:lvl w:ilvl="1"><w:start w:val="1"/><w:numFmt w:val="lowerLetter"/><w:lvlText w:val="%1.%2)"/></w:lvl>
        </w:abstractNum><w:num w:numId="4"><w:abstractNumId w:val="0"/></w:num></w:numbering>"#;
    let note = |id, text| format!(r#"<w:footnote w:id="{id}">{}</w:footnote>"#, paragraph(text));
    let relations = [
        ("styles", "s.xml"),
        ("numbering", "/word/n.xml"),
        ("footnotes", "../word/f.xml"),
        ("comments", "C.xml"),
        ("header", "h.xml"),
        ("image", "media/a%20pier.png"),
        ("hyperlink", "https://example.org/?a&amp;b"),
    ];
    docx(&body.concat())
        .relating("word/main.xml", &relations)
        .with("word/s.xml", styles)
        .with("word/n.xml", numbering)
        .with(
            "word/f.xml",
            format!("<w:footnotes>{}{}</w:footnotes>", note(6, "Unused"), note(7, "Twice a day")),
        )
        .with(
            "word/c.xml",
            format!(
                r#"<w:comments><w:comment w:author="Editor">{}</w:comment></w:comments>"#,
                paragraph("Sure?")
            ),
        )
        .with("word/h.xml", format!("<w:hdr>{}</w:hdr>", paragraph("Draft")))
        .with("word/media/a pier.png", PNG)
}

#[test]
fn a_text_is_read_with_all_its_parts() {
    let expected = [
        "## Tides",
        "**High** water[^1] at [*noon*](https://example.org/?a&b)",
        "I. Spring\n  I.a) Full moon\n  I.b) New moon\nII. Neap\n  II.a) Half",
        "| Ports |  |\n|---|---|\n| Brest | 6 m |",
        "> Boxed",
        "[picture: A pier]",
        "[^1]: Twice a day",
        "Comment by Editor: Sure?",
        "Header: Draft\n",
    ];
    assert_eq!(text_of(Format::Docx, &report().zip()), expected.join("\n\n"));
}

#[test]
fn tracked_changes_are_accepted() {
    let joined = format!("<w:p><w:pPr><w:rPr><w:del/></w:rPr></w:pPr>{}</w:p>", run("One "));
    let deleted = "<w:del><w:r><w:delText>old </w:delText></w:r></w:del>";
    let changes = format!(
        "<w:ins>{}</w:ins><w:moveFrom>{}</w:moveFrom><w:moveTo>{}</w:moveTo>",
        run("new "),
        run("gone "),
        run("line")
    );
    let row =
        format!("<w:tbl><w:tr><w:trPr><w:del/></w:trPr><w:tc>{}</w:tc></w:tr></w:tbl>", paragraph("row"));
    assert_eq!(shown(&format!("{joined}<w:p>{deleted}{changes}</w:p>{row}")), "One new line\n");
}

#[test]
fn where_runs_are_cut_is_no_change() {
    let whole = docx(&paragraph("Salt &amp; sand"));
    let proofed =
        r#"<w:r w:rsidR="1"><w:rPr><w:lang w:val="en"/></w:rPr><w:t>lt &#38; s</w:t></w:r><w:proofErr/>"#;
    let cut = docx(&format!("<w:p>{}{proofed}{}</w:p>", run("Sa"), run("<![CDATA[and]]>")));
    assert_eq!(read(Format::Docx, &cut.zip()), read(Format::Docx, &whole.zip()));
    assert_eq!(text_of(Format::Docx, &cut.zip()), "Salt & sand\n");
}

#[test]
fn emphasis_does_not_split_a_word() {
    let body = format!("<w:p><w:r><w:rPr><w:b/></w:rPr><w:t>Har</w:t></w:r>{}</w:p>", run("bour wall"));
    assert_eq!(shown(&body), "**Harbour** wall\n");
    assert_eq!(read(Format::Docx, &docx(&body).zip()).unwrap().to_plain_text(), "Harbour wall\n");
}

#[test]
fn a_field_shows_its_result() {
    let mark = |kind| format!(r#"<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>"#);
    let instruction = r#"<w:r><w:instrText> HYPERLINK "https://example.org" </w:instrText></w:r>"#;
    let field = [mark("begin"), instruction.into(), run("inner"), mark("separate"), run("here"), mark("end")]
        .concat();
    let unclosed = format!("<w:p>{}</w:p>{}", mark("begin"), paragraph("After"));
    assert_eq!(shown(&format!("<w:p>{field}</w:p>{unclosed}")), "[here](https://example.org)\n\nAfter\n");
}

#[test]
fn any_prefix_and_utf16_read_the_same() {
    let xml = r#"<document xmlns="http://purl.oclc.org/ooxml/wordprocessingml/main"><body><p><r><t>Ébbe</t></r></p></body></document>"#;
    let utf16: Vec<u8> = format!("\u{feff}{xml}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [xml.into(), format!("\u{feff}{xml}").into(), utf16] {
        assert_eq!(text_of(Format::Docx, &office("d.xml", bytes).zip()), "Ébbe\n");
    }
}

#[test]
fn digests_tell_what_the_words_do_not() {
    let red = r#"<w:p><w:r><w:rPr><w:color w:val="FF0000"/></w:rPr><w:t>Ebb</w:t></w:r></w:p>"#;
    let plain = read(Format::Docx, &docx(&paragraph("Ebb")).zip()).unwrap();
    let coloured = read(Format::Docx, &docx(red).zip()).unwrap();
    let charted =
        read(Format::Docx, &docx(&paragraph("Ebb")).with("word/charts/chart1.xml", "<c/>").zip()).unwrap();
    assert!(plain.content == coloured.content && plain.objects == coloured.objects);
    assert!(plain.formatting != coloured.formatting);
    assert!(plain.content == charted.content && plain.objects != charted.objects);
}

#[test]
fn a_picture_is_known_by_its_bytes() {
    let id_in = |parts: Parts| {
        let Content::Text(blocks) = read(Format::Docx, &parts.zip()).unwrap().content else { panic!() };
        blocks.into_iter().find_map(|block| if let Block::Picture(it) = block { Some(it.id) } else { None })
    };
    let files =
        read_pictures(Format::Docx, &report().with("word/media/b.png", "<svg onload=''/>").zip()).unwrap();
    assert_eq!(files.iter().map(|it| (it.media_type, &*it.bytes)).collect::<Vec<_>>(), [("image/png", PNG)]);
    assert_eq!(id_in(report()), Some(files[0].id.clone()));
    assert_ne!(id_in(report().with("word/media/a pier.png", b"\x89PNG another")), id_in(report()));
}
