use crate::model::RelPath;

/// The document types of the specification.
pub(super) fn is_document(path: &RelPath) -> bool {
    matches!(path.extension().as_str(), "md" | "bl" | "txt" | "rst")
}

/// A file's language, by its name; "text" where that says nothing.
pub(crate) fn language_of(path: &RelPath) -> &'static str {
    match path.extension().as_str() {
        "py" | "pyi" => "python",
        "ts" | "tsx" | "mts" | "cts" => "typescript",
        "js" | "jsx" | "mjs" | "cjs" => "javascript",
        "java" => "java",
        "cpp" | "cc" | "cxx" | "hpp" | "hh" => "cpp",
        "c" | "h" => "c",
        "go" => "go",
        "rs" => "rust",
        "rb" => "ruby",
        "php" => "php",
        "html" | "htm" => "html",
        "css" => "css",
        "json" => "json",
        "yaml" | "yml" => "yaml",
        "sh" | "bash" => "bash",
        "bat" | "cmd" => "batch",
        "md" | "bl" | "markdown" => "markdown",
        "rst" => "restructuredtext",
        "cs" => "csharp",
        "kt" | "kts" => "kotlin",
        "swift" => "swift",
        "dart" => "dart",
        "scala" => "scala",
        "lua" => "lua",
        "pl" | "pm" => "perl",
        "r" => "r",
        "sql" => "sql",
        "ps1" => "powershell",
        "scss" => "scss",
        "svelte" => "svelte",
        "vue" => "vue",
        "toml" => "toml",
        "ini" => "ini",
        "xml" | "svg" => "xml",
        "po" | "pot" => "gettext",
        "tex" => "latex",
        _ => match path.name() {
            "Makefile" => "makefile",
            "Dockerfile" => "dockerfile",
            _ => "text",
        },
    }
}
