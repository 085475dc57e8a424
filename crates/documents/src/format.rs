/// A format of documents that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Word, with its templates and macro-enabled files.
    Docx,
    /// OpenDocument text.
    Odt,
    /// Rich Text Format.
    Rtf,
    /// Excel, with its templates and macro-enabled files.
    Xlsx,
    /// Excel 97 to 2003.
    Xls,
    /// Excel's binary workbook.
    Xlsb,
    /// OpenDocument spreadsheet.
    Ods,
    /// Values separated by commas, semicolons, tabs or bars.
    Csv,
    /// Values separated by tabs.
    Tsv,
    /// PowerPoint, with its templates, shows and macro-enabled files.
    Pptx,
    /// OpenDocument presentation.
    Odp,
    /// Portable Document Format.
    Pdf,
}

impl Format {
    /// The format that a file's name or `/`-separated path announces, if it is a document's.
    pub fn of(path: &str) -> Option<Self> {
        let name = path.rsplit('/').next()?;
        // Office's lock files and macOS's resource forks borrow a document's name.
        if name.starts_with("~$") || name.starts_with("._") {
            return None;
        }
        let (_, extension) = name.rsplit_once('.')?;
        match extension.to_ascii_lowercase().as_str() {
            "docx" | "docm" | "dotx" | "dotm" => Some(Self::Docx),
            "odt" | "ott" => Some(Self::Odt),
            "rtf" => Some(Self::Rtf),
            "xlsx" | "xlsm" | "xltx" | "xltm" => Some(Self::Xlsx),
            "xls" => Some(Self::Xls),
            "xlsb" => Some(Self::Xlsb),
            "ods" | "ots" => Some(Self::Ods),
            "csv" => Some(Self::Csv),
            "tsv" => Some(Self::Tsv),
            "pptx" | "pptm" | "ppsx" | "ppsm" | "potx" | "potm" => Some(Self::Pptx),
            "odp" | "otp" => Some(Self::Odp),
            "pdf" => Some(Self::Pdf),
            _ => None,
        }
    }

    /// Whether files of this format are plain text, which can be searched and patched as they are.
    pub fn is_plain_text(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_tells_the_format() {
        assert_eq!(Format::of("Thesis/Chapter 1.DOCX"), Some(Format::Docx));
        assert_eq!(Format::of("a.b.xlsm"), Some(Format::Xlsx));
        for other in ["pdf", "a.pdf/notes", "a.doc", "Thesis/~$apter 1.docx", "._a.pdf"] {
            assert_eq!(Format::of(other), None, "{other}");
        }
    }
}
