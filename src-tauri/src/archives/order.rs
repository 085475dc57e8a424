//! The one order of every list of files: folders first, then by name as a person would sort them.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Each is lower than any byte of a name's key.
const END: u8 = 0;
const FOLDER: u8 = 1;
const FILE: u8 = 2;

/// Sorts whole paths as a tree with every folder open would show them.
pub fn path_key(path: &str, is_folder: bool) -> Vec<u8> {
    let mut key = Vec::with_capacity(path.len() * 2 + 8);
    let mut names = path.split('/').peekable();
    while let Some(name) = names.next() {
        key.push(if is_folder || names.peek().is_some() { FOLDER } else { FILE });
        // Without its extension first, so that "Report.doc" comes before "Report 2.doc".
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        push_folded(stem, &mut key);
        push_folded(extension, &mut key);
        // Folders whose names fold alike must not mix their files.
        key.extend(name.bytes().chain([END]));
    }
    key
}

/// Drops case and accents, and puts each number's length before it, so that 9 comes before 10.
fn push_folded(text: &str, key: &mut Vec<u8>) {
    let folded = if text.is_ascii() {
        text.to_ascii_lowercase()
    } else {
        text.nfd().filter(|c| !is_combining_mark(*c)).flat_map(char::to_lowercase).collect()
    };
    for run in folded.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run.iter().all(u8::is_ascii_digit) {
            let digits = &run[run.iter().take_while(|digit| **digit == b'0').count()..];
            key.extend([b'0', u8::try_from(digits.len()).unwrap_or(u8::MAX)]);
            key.extend(digits);
        } else {
            key.extend(run);
        }
    }
    key.push(END);
}

#[cfg(test)]
mod tests {
    use super::path_key;

    #[test]
    fn folders_come_first_and_case_accents_and_digits_sort_as_people_expect() {
        let sorted = [
            "Part 2/z.txt",
            "part 2/a.txt",
            "Part 10/notes/b.txt",
            "Part 10/a.txt",
            "apple.txt",
            "Ärger.txt",
            "Report.doc",
            "Report 2.doc",
            "report 009.doc",
            "Report 10.doc",
            "Zebra.txt",
        ];
        let mut paths = sorted;
        paths.reverse();
        paths.sort_by_key(|path| path_key(path, false));
        assert_eq!(paths, sorted);
    }
}
