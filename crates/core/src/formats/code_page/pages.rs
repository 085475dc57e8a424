use encoding_rs::{
    BIG5_INIT, EUC_JP_INIT, EUC_KR_INIT, Encoding, GBK_INIT, IBM866_INIT, KOI8_U_INIT, SHIFT_JIS_INIT,
    UTF_8_INIT, WINDOWS_874_INIT, WINDOWS_1250_INIT, WINDOWS_1251_INIT, WINDOWS_1252_INIT, WINDOWS_1253_INIT,
    WINDOWS_1254_INIT, WINDOWS_1255_INIT, WINDOWS_1256_INIT, WINDOWS_1257_INIT,
};
use oem_cp::code_table::{DECODING_TABLE_CP_MAP, ENCODING_TABLE_CP_MAP};

use super::languages::{self, Language};
use crate::model::{Error, Result};

enum Table {
    Dos(u16),
    Web(&'static Encoding),
}

pub(crate) struct CodePage {
    /// As the user types it.
    pub name: &'static str,
    /// The languages that it is for, in words.
    pub label: &'static str,
    pub(super) languages: &'static [Language],
    /// How much less often than the commonest it is met in ZIPs, as a natural logarithm.
    pub(super) rarity: f64,
    table: Table,
}

const fn page(
    name: &'static str,
    label: &'static str,
    languages: &'static [Language],
    rarity: f64,
    table: Table,
) -> CodePage {
    CodePage { name, label, languages, rarity, table }
}

/// Windows writes a ZIP's names in its DOS code page. Only some other archivers use its newer ones.
pub(crate) static CODE_PAGES: [CodePage; 25] = [
    page("cp850", "Western European", languages::WESTERN, 0.0, Table::Dos(850)),
    page("cp437", "United States", languages::WESTERN, 0.5, Table::Dos(437)),
    page("cp852", "Central European", languages::CENTRAL, 1.0, Table::Dos(852)),
    page("cp857", "Turkish", languages::TURKISH, 2.0, Table::Dos(857)),
    page("cp775", "Baltic", languages::BALTIC, 3.0, Table::Dos(775)),
    page("cp866", "Cyrillic", languages::CYRILLIC, 1.0, Table::Web(&IBM866_INIT)),
    page("cp737", "Greek", languages::GREEK, 2.0, Table::Dos(737)),
    page("cp862", "Hebrew", languages::HEBREW, 2.0, Table::Dos(862)),
    page("cp720", "Arabic", languages::ARABIC, 2.0, Table::Dos(720)),
    page("cp874", "Thai", languages::THAI, 3.0, Table::Web(&WINDOWS_874_INIT)),
    page("cp932", "Japanese", languages::JAPANESE, 0.5, Table::Web(&SHIFT_JIS_INIT)),
    page("cp936", "Simplified Chinese", languages::SIMPLIFIED_CHINESE, 0.0, Table::Web(&GBK_INIT)),
    page("cp949", "Korean", languages::KOREAN, 1.5, Table::Web(&EUC_KR_INIT)),
    page("cp950", "Traditional Chinese", languages::TRADITIONAL_CHINESE, 1.5, Table::Web(&BIG5_INIT)),
    page("cp1252", "Western European (Windows)", languages::WESTERN, 3.0, Table::Web(&WINDOWS_1252_INIT)),
    page("cp1250", "Central European (Windows)", languages::CENTRAL, 4.0, Table::Web(&WINDOWS_1250_INIT)),
    page("cp1254", "Turkish (Windows)", languages::TURKISH, 5.0, Table::Web(&WINDOWS_1254_INIT)),
    page("cp1257", "Baltic (Windows)", languages::BALTIC, 6.0, Table::Web(&WINDOWS_1257_INIT)),
    page("cp1251", "Cyrillic (Windows)", languages::CYRILLIC, 4.0, Table::Web(&WINDOWS_1251_INIT)),
    page("cp1253", "Greek (Windows)", languages::GREEK, 5.0, Table::Web(&WINDOWS_1253_INIT)),
    page("cp1255", "Hebrew (Windows)", languages::HEBREW, 5.0, Table::Web(&WINDOWS_1255_INIT)),
    page("cp1256", "Arabic (Windows)", languages::ARABIC, 5.0, Table::Web(&WINDOWS_1256_INIT)),
    page("koi8", "Cyrillic (Unix)", languages::CYRILLIC, 6.0, Table::Web(&KOI8_U_INIT)),
    page("euc-jp", "Japanese (Unix)", languages::JAPANESE, 5.0, Table::Web(&EUC_JP_INIT)),
    page("utf-8", "Unicode", languages::WESTERN, 6.0, Table::Web(&UTF_8_INIT)),
];

impl std::fmt::Debug for CodePage {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.name)
    }
}

impl CodePage {
    /// Finds one by its name, its number, or a label such as "gbk" or "Shift_JIS".
    pub fn named(name: &str) -> Result<&'static Self> {
        let lower = name.trim().to_ascii_lowercase();
        let encoding = Encoding::for_label(lower.as_bytes());
        let is_meant = |page: &&Self| {
            page.name == lower
                || page.name.strip_prefix("cp") == Some(&lower)
                || encoding.is_some() && page.encoding() == encoding
        };
        CODE_PAGES.iter().find(is_meant).ok_or_else(|| {
            let known: Vec<_> =
                CODE_PAGES.iter().map(|page| format!("{} ({})", page.name, page.label)).collect();
            Error::invalid(format!("there is no code page “{name}”"))
                .with_hint(format!("Choose one of {}.", known.join(", ")))
        })
    }

    pub(super) fn encoding(&self) -> Option<&'static Encoding> {
        match self.table {
            Table::Dos(_) => None,
            Table::Web(encoding) => Some(encoding),
        }
    }

    /// Bytes that mean nothing in it become U+FFFD.
    pub fn decode(&self, bytes: &[u8]) -> String {
        match self.table {
            Table::Dos(number) => match DECODING_TABLE_CP_MAP.get(&number) {
                Some(table) => table.decode_string_lossy(bytes),
                None => String::from_utf8_lossy(bytes).into_owned(),
            },
            Table::Web(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
        }
    }

    /// Gives nothing if it lacks one of the characters.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        match self.table {
            Table::Dos(number) => oem_cp::encode_string_checked(text, ENCODING_TABLE_CP_MAP.get(&number)?),
            Table::Web(encoding) => {
                let (bytes, _, lacks_some) = encoding.encode(text);
                (!lacks_some).then(|| bytes.into_owned())
            }
        }
    }
}
