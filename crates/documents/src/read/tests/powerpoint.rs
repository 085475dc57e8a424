use super::files::{PNG, Parts, office, text_of};
use crate::Format;

fn body(text: &str) -> String {
    format!("<p:txBody><a:p><a:r><a:t>{text}</a:t></a:r></a:p></p:txBody>")
}

fn shape(placeholder: &str, text: &str) -> String {
    format!("<p:sp><p:nvSpPr><p:nvPr>{placeholder}</p:nvPr></p:nvSpPr>{}</p:sp>", body(text))
}

pub fn talk() -> Parts {
    let slide = |attributes, shapes: &[String]| {
        format!("<p:sld {attributes}><p:cSld><p:spTree>{}</p:spTree></p:cSld></p:sld>", shapes.concat())
    };
    let opening = [
        shape(r#"<p:ph idx="1"/>"#, "Ropes"),
        shape(r#"<p:ph type="title"/>"#, "Knots"),
        shape(r#"<p:ph type="sldNum"/>"#, "1"),
        format!("<p:grpSp><p:grpSp>{}</p:grpSp></p:grpSp>", shape("", "Grouped")),
        format!(
            r#"<p:graphicFrame><a:tbl><a:tr><a:tc gridSpan="2">{}</a:tc><a:tc hMerge="1"/></a:tr></a:tbl></p:graphicFrame>"#,
            body("Bowline")
        ),
        r#"<p:pic><p:cNvPr descr="A hitch"/><a:blip r:embed="r2"/></p:pic><dgm:relIds r:dm="r3"/>"#.into(),
    ];
    let order = r#"<p:sldIdLst><p:sldId id="256" r:id="r2"/><p:sldId id="257" r:id="r1"/></p:sldIdLst>"#;
    office("ppt/p.xml", format!("<p:presentation>{order}</p:presentation>"))
        .relating("ppt/p.xml", &[("slide", "slide1.xml"), ("slide", "slide2.xml")])
        .relating("ppt/slide2.xml", &[("notesSlide", "n.xml"), ("image", "media/a.png"), ("diagramData", "d.xml")])
        .with("ppt/slide1.xml", slide(r#"show="0""#, &[shape("", "Spare")]))
        .with("ppt/slide2.xml", slide("", &opening))
        .with("ppt/n.xml", slide("", &[shape(r#"<p:ph type="body"/>"#, "Speak up")]))
        .with("ppt/d.xml", "<dgm:dataModel><dgm:pt><dgm:t><a:p><a:r><a:t>Step</a:t></a:r></a:p></dgm:t></dgm:pt></dgm:dataModel>")
        .with("ppt/media/a.png", PNG)
}

#[test]
fn slides_come_in_the_order_of_the_show() {
    let expected = [
        "## Slide 1: Knots",
        "- Ropes",
        "Grouped",
        "| Bowline |  |\n|---|---|",
        "[picture: A hitch]",
        "Step",
        "### Notes",
        "Speak up",
        "## Slide 2 (hidden)",
        "Spare\n",
    ];
    assert_eq!(text_of(Format::Pptx, &talk().zip()), expected.join("\n\n"));
}
