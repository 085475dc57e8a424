use std::sync::LazyLock;

use regex::Regex;

use super::markdown;
use crate::formats::text;

/// Whether a file starts like a bundle of any version, or like an index.
pub(crate) fn sniff(head: &[u8]) -> bool {
    static SIGNS: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let signs = [
            r#""format"\s*:\s*"(?:code|doc)base_compressed""#,
            r#""_index_version"\s*:"#,
            r#""(?:all_)?files"\s*:\s*\[\s*\{\s*"[plhc]"\s*:\s*(?:"|null)"#,
            r#"^\{\s*"base"\s*:\s*"[^"]*"\s*,\s*"meta"\s*:"#,
        ];
        Regex::new(&signs.join("|")).ok()
    });
    let head = text::head_text(head);
    let head = head.trim_start();
    markdown::is_snapshot(head) || head.starts_with('{') && SIGNS.as_ref().is_some_and(|s| s.is_match(head))
}
