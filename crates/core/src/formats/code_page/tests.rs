use super::*;

fn read_back(page: &str, names: &[&str], locale: Option<&str>) -> Vec<String> {
    let page = CodePage::named(page).unwrap();
    let raw: Vec<Vec<u8>> = names.iter().map(|name| page.encode(name).unwrap()).collect();
    let guess = likeliest_first(&raw.iter().map(Vec::as_slice).collect::<Vec<_>>(), locale)[0];
    raw.iter().map(|name| guess.decode(name)).collect()
}

#[test]
fn one_ordinary_name_is_enough() {
    let cases = [
        ("cp850", "Relatório de informação.docx"),
        ("cp850", "Møde på søndag.txt"),
        ("cp850", "Anlage zu § 12.pdf"),
        ("cp850", "Facture n° 7 été.pdf"),
        ("cp437", "Größe ändern.txt"),
        ("cp852", "Załącznik do umowy część 2.pdf"),
        ("cp852", "Výroční zpráva září.doc"),
        ("cp857", "Başvuru kılavuzu.xlsx"),
        ("cp775", "Sąskaita už rugsėjį.pdf"),
        ("cp866", "Договор аренды.doc"),
        ("cp737", "Τιμολόγιο Μαρτίου.pdf"),
        ("cp862", "קורות חיים.doc"),
        ("cp720", "التقرير السنوي.doc"),
        ("cp874", "รายงานประจำปี.doc"),
        ("cp932", "見積書.xls"),
        ("gbk", "发票.pdf"),
        ("cp949", "보고서.hwp"),
        ("big5", "會議記錄.doc"),
        ("cp1252", "Présentation générale.ppt"),
        ("cp1251", "Договор аренды.doc"),
    ];
    let read: Vec<String> = cases.iter().flat_map(|(page, name)| read_back(page, &[name], None)).collect();
    assert_eq!(read, cases.map(|(_, name)| name));
}

#[test]
fn the_locale_settles_a_name_that_could_be_either() {
    assert_eq!(read_back("cp850", &["Køb.txt"], Some("da-DK")), ["Køb.txt"]);
    assert_eq!(read_back("cp852", &["Byť.txt"], Some("sk_SK")), ["Byť.txt"]);
    assert_eq!(read_back("cp857", &["Başvuru değeri.txt"], Some("tr-TR")), ["Başvuru değeri.txt"]);
    assert_eq!(read_back("cp775", &["Rīga.txt"], Some("lv")), ["Rīga.txt"]);
}

#[test]
fn clear_names_outweigh_the_locale() {
    let names = ["Договор аренды.doc", "Счёт.pdf"];
    assert_eq!(read_back("cp866", &names, Some("fr-FR")), names);
}

#[test]
fn an_unknown_code_page_is_refused_with_the_list() {
    assert_eq!(CodePage::named("852").unwrap().name, "cp852");
    assert_eq!(CodePage::named("Shift_JIS").unwrap().name, "cp932");
    assert!(CodePage::named("klingon").err().unwrap().hint().unwrap().contains("cp737 (Greek)"));
}
