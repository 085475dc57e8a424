//! Files that programs make for themselves, and that nobody wants back.

const OF_FILE_MANAGERS: [&str; 3] = [".DS_Store", "Thumbs.db", "ehthumbs.db"];

/// How the names of lock, swap and temporary files start and end.
const STARTS_AND_ENDS: [(&str, &str); 10] = [
    // Microsoft Office
    ("~$", ""),
    ("~", ".tmp"),
    ("~", ".TMP"),
    // LibreOffice
    (".~lock.", "#"),
    // Vim
    (".", ".swp"),
    (".", ".swo"),
    (".", ".swn"),
    (".", ".swx"),
    // Emacs
    (".#", ""),
    // Kate
    (".", ".kate-swp"),
];

/// Whether a file of this name is a lock, a swap file or a file manager's cache.
pub(crate) fn is_litter(name: &str) -> bool {
    let fits = |(start, end): &(&str, &str)| name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end));
    STARTS_AND_ENDS.iter().any(fits) || OF_FILE_MANAGERS.iter().any(|known| known.eq_ignore_ascii_case(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn locks_are_litter_and_work_with_a_similar_name_is_not() {
        for name in ["~$Plan.docx", "~WRL0005.tmp", ".~lock.Sums.ods#", ".a.txt.swp", ".#a", "thumbs.db"] {
            assert!(is_litter(name), "{name}");
        }
        for name in ["~draft.docx", "data.tmp", "part.swp", "$5.xlsx", ".swp", "notes.txt~", "#1 hit#"] {
            assert!(!is_litter(name), "{name}");
        }
    }
}
