use crate::read_markdown;

#[test]
fn markdown_keeps_its_structure_and_its_html_stays_text() {
    let text = "# Tides\n\n**High** <img src=x> [water](a.md)\n\n3. Spring\n   - Moon\n4. Neap\n\n| a | b |\n|---|---|\n| 1 | 2 |\n\n> Quoted\n";
    assert_eq!(read_markdown(text).unwrap().to_text(), text.replace("   - ", "  - "));
}
