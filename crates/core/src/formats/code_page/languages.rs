//! What each language writes beyond ASCII.

use std::ops::RangeInclusive;

use encoding_rs::{BIG5_INIT, EUC_KR_INIT, Encoding, GBK_INIT, SHIFT_JIS_INIT};

pub(super) enum Script {
    /// A few more letters among the ASCII ones, the commonest first.
    Latin(&'static str),
    /// An alphabet of its own, the commonest letters first.
    Alphabet(&'static str),
    /// Thousands of signs. The national standards put the everyday ones in a range of their own.
    Signs { frequent: &'static str, standard: &'static Encoding, everyday: RangeInclusive<u16> },
}

pub(super) struct Language {
    /// How the locales that use it start.
    pub locales: &'static [&'static str],
    pub script: Script,
}

const fn latin(locales: &'static [&'static str], letters: &'static str) -> Language {
    Language { locales, script: Script::Latin(letters) }
}

const fn alphabet(locales: &'static [&'static str], letters: &'static str) -> Language {
    Language { locales, script: Script::Alphabet(letters) }
}

pub(super) static WESTERN: &[Language] = &[
    latin(&["fr"], "éèàêçôîâùûëïœ"),
    latin(&["de"], "üäöß"),
    latin(&["es", "ca", "gl"], "óíáéñúàèòçü"),
    latin(&["pt"], "ãçéáíóõêúâôà"),
    latin(&["it"], "àèùòéì"),
    latin(&["sv", "fi"], "äöåé"),
    latin(&["da", "nb", "nn", "no"], "øåæé"),
    latin(&["nl"], "ëéïèöü"),
    latin(&["is", "fo"], "ðáíóöþæúéýø"),
];

pub(super) static CENTRAL: &[Language] = &[
    latin(&["pl"], "łęąóżśćńź"),
    latin(&["cs"], "íáěéřýčžšůúňťóď"),
    latin(&["sk"], "áíčýžúéšťľôóňďäĺŕ"),
    latin(&["hu"], "éáóöőíüúű"),
    latin(&["hr", "sl", "bs"], "čšžćđ"),
    latin(&["ro"], "ăţşîâ"),
];

pub(super) static TURKISH: &[Language] = &[latin(&["tr", "az"], "ıüşçğöİâ")];

pub(super) static BALTIC: &[Language] =
    &[latin(&["lt"], "ėšųžąįūčę"), latin(&["lv"], "āēīšūņļžķģč"), latin(&["et"], "äõüöšž")];

pub(super) static CYRILLIC: &[Language] = &[
    alphabet(&["ru", "bg"], "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё"),
    alphabet(&["uk", "be"], "оаниівтерсклудмпязьбгчйхцжїюшєщфўґ"),
];

pub(super) static GREEK: &[Language] = &[alphabet(&["el"], "αοτιενρσκηπμυςλίόάέδγήωχθύφώβξζψϊ")];

pub(super) static HEBREW: &[Language] = &[alphabet(&["he"], "יוהלתרמאבשנעדקםחכפסטןצגזךףץ")];

pub(super) static ARABIC: &[Language] = &[alphabet(&["ar"], "اليمورتنةبدعسفهقكحأجصطشخإىضزذثغئءظآؤ")];

pub(super) static THAI: &[Language] =
    &[alphabet(&["th"], "านรอกเ่ง้มัยลวดีทติสะปบคหแพขจุใไชืู์็โึำผถซธศณษญภฟฐฉฝฤฮฏฎ๊ๆฯ")];

pub(super) static JAPANESE: &[Language] = &[Language {
    locales: &["ja"],
    script: Script::Signs {
        frequent: "のーンスルトイをにしたてでるいはリクラ年月日書表資料会報告新写真画",
        standard: &SHIFT_JIS_INIT,
        everyday: 0x829f..=0x9872,
    },
}];

pub(super) static SIMPLIFIED_CHINESE: &[Language] = &[Language {
    locales: &["zh-cn", "zh-sg", "zh-hans"],
    script: Script::Signs {
        frequent: "的一不中国人大年月日文件新建夹表图片书报告计划工作会议资料数据项目学生公司合同说明简历\
                   方案管理设用本副第章版信息名单照业务系统分析总结",
        standard: &GBK_INIT,
        everyday: 0xb0a1..=0xd7f9,
    },
}];

pub(super) static TRADITIONAL_CHINESE: &[Language] = &[Language {
    locales: &["zh-tw", "zh-hk", "zh-mo", "zh-hant"],
    script: Script::Signs {
        frequent: "的一不中國人大年月日文件新增夾表圖片書報告計畫工作會議資料數檔案學生公司合約說明履歷\
                   方管理設用本第章版訊名單照業務系統分析總結",
        standard: &BIG5_INIT,
        everyday: 0xa440..=0xc67e,
    },
}];

pub(super) static KOREAN: &[Language] = &[Language {
    locales: &["ko"],
    script: Script::Signs {
        frequent: "이다의는에을하한고가로기지사서은도를대정리자수시스일인있어구나제국과그해전부것적아연라\
                   성들상원여보장화주소동공조경계용위우게학만개면되관문유선중산치신회발비분생내방무와세니\
                   물등할실통었미모러업교체진재안야명민간며단당요년거마금된오본했법합식없각였결영행때데력\
                   반설터려속운양현차종말형음술석바입역임않작히및건질표외강두까백권트르직불호심따처타태출\
                   파천남람던점감저난후포또특최크달예같능변북드프래책김노함박배추환열평증매울품약집군향근\
                   알초온급목더료른론확준토록활련격월광판키청습험번절류규루복량많피새레응받령편록견획폴첨",
        standard: &EUC_KR_INIT,
        everyday: 0xb0a1..=0xc8fe,
    },
}];
