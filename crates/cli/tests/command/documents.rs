//! A PDF is read by a second process of the command.

use crate::place::Place;

/// The reader finds the objects without a table of them.
fn pdf(entries: &str, content: &str) -> String {
    let font = "/Resources << /Font << /F << /Subtype /Type1 /BaseFont /Helvetica >> >> >>";
    let objects = [
        "<< /Type /Catalog /Pages 2 0 R >>".into(),
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>".into(),
        format!("<< /Type /Page /Parent 2 0 R /MediaBox [0 0 99 99] /Contents 4 0 R {font} >>"),
        format!("<< {entries} /Length {} >>\nstream\n{content}\nendstream", content.len()),
    ];
    let mut file = String::from("%PDF-1.7\n");
    for (index, object) in objects.iter().enumerate() {
        file += &format!("{} 0 obj\n{object}\nendobj\n", index + 1);
    }
    file + "trailer\n<< /Size 5 /Root 1 0 R >>\n%%EOF\n"
}

#[test]
fn a_pdf_is_printed_and_compared() {
    let place = Place::new();
    place.write("p/a.pdf", pdf("", "BT /F 9 Tf (The tide ebbs) Tj ET"));
    place.run("create p -o a.jcf", 0);
    place.write("p/a.pdf", pdf("", "BT /F 9 Tf (The tide rises) Tj ET"));
    place.run("commit a.jcf", 0);
    assert_eq!(place.run("cat a.jcf a.pdf --readable", 0).out, "## Page 1\n\nThe tide rises\n");
    assert!(place.run("diff a.jcf 1 2 --readable", 0).out.contains("The tide [-ebbs-]{+rises+}"));
}

#[test]
fn a_pdf_that_makes_its_parser_ask_for_terabytes_stops_nothing_else() {
    let rows = "<< /Predictor 12 /Columns 4000000000 /Colors 200 /BitsPerComponent 16 >>";
    let filters = format!("/Filter [/ASCIIHexDecode /FlateDecode] /DecodeParms [<< >> {rows}]");
    let place = Place::new();
    place.write("p/greedy.pdf", pdf(&filters, "7801010200fdff007100730072>"));
    place.write("p/good.pdf", pdf("", "BT /F 9 Tf (The tide ebbs) Tj ET"));
    place.run("create p -o a.jcf", 0);
    assert!(place.run("cat a.jcf greedy.pdf --readable", 1).err.contains("greedy.pdf"));
    let found = place.json("search a.jcf tide --text");
    assert_eq!(found["hits"][0]["path"], "good.pdf");
    assert_eq!(found["skipped"][0]["path"], "greedy.pdf");
}
