//! Linux and the BSDs: a desktop entry, the MIME types and icons, and a line in `mimeapps.list`.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::model::{Error, IoContext, Result};
use crate::user::own_files::save_file;

const ENTRY_ID: &str = "Sheaf.desktop";
const SECTION: &str = "[Default Applications]";
const KEY: &str = "application/x-jcf";

/// The package's own files, by their place in the data folder.
const FILES: [(&str, &str); 5] = [
    ("mime/packages/sheaf.xml", include_str!("../../../../../packaging/linux/sheaf-mime.xml")),
    ("applications/Sheaf.desktop", include_str!("../../../../../packaging/linux/Sheaf.desktop")),
    (
        "applications/zz-sheaf-folder.desktop",
        include_str!("../../../../../packaging/linux/zz-sheaf-folder.desktop"),
    ),
    ("icons/hicolor/scalable/apps/sheaf-desktop.svg", include_str!("../../../../../icons/icon.svg")),
    (
        "icons/hicolor/scalable/mimetypes/application-x-jcf.svg",
        include_str!("../../../../../icons/document.svg"),
    ),
];

pub(super) struct Places {
    data: PathBuf,
    defaults: PathBuf,
}

impl Places {
    pub fn of_user() -> Option<Self> {
        Some(Self { data: dirs::data_dir()?, defaults: dirs::config_dir()?.join("mimeapps.list") })
    }

    pub fn is_registered(&self) -> bool {
        let list = fs::read_to_string(&self.defaults).unwrap_or_default();
        self.data.join("applications").join(ENTRY_ID).exists() && with_default(&list, true) == list
    }

    pub fn set(&self, program: Option<&str>) -> Result<()> {
        let list = if self.defaults.exists() {
            fs::read_to_string(&self.defaults).at(&self.defaults)?
        } else {
            String::new()
        };
        for (name, text) in FILES {
            let file = self.data.join(name);
            match program {
                Some(program) => save_file(
                    &file,
                    text.replace("Exec=sheaf-desktop", &format!("Exec={}", quoted(program))).as_bytes(),
                )?,
                None if file.exists() => fs::remove_file(&file).at(&file)?,
                None => {}
            }
        }
        let changed = with_default(&list, program.is_some());
        if changed != list {
            save_file(&self.defaults, changed.as_bytes())?;
        }
        // Without this index no desktop knows the type. The other only fills "Open with" lists.
        let _ = self.refresh("update-desktop-database", "applications");
        self.refresh("update-mime-database", "mime")
    }

    fn refresh(&self, tool: &str, folder: &str) -> Result<()> {
        let folder = self.data.join(folder);
        if !folder.exists() || Command::new(tool).arg(&folder).output().is_ok_and(|run| run.status.success())
        {
            return Ok(());
        }
        Err(Error::invalid(format!("{tool} could not index it"))
            .at(&folder)
            .with_hint("Install shared-mime-info, and try again."))
    }
}

/// A program as the value of `Exec`. Quotes go on only where needed, since `xdg-open` may not read them.
pub(super) fn quoted(program: &str) -> String {
    let escape = |c: char| match c {
        '\\' => r"\\\\".into(),
        '"' | '`' | '$' => format!(r"\\{c}"),
        '%' => "%%".into(),
        _ => c.to_string(),
    };
    let escaped: String = program.chars().map(escape).collect();
    if program.contains(|c| " \"'\\><~|&;$*?#()`".contains(c)) { format!("\"{escaped}\"") } else { escaped }
}

/// Puts Sheaf first among the defaults for `.jcf`, or takes it out, so that the one before returns.
fn with_default(list: &str, wanted: bool) -> String {
    let mut lines: Vec<String> = list.lines().map(String::from).collect();
    let start = match lines.iter().position(|line| line.trim() == SECTION) {
        Some(heading) => heading + 1,
        None if wanted => {
            lines.push(SECTION.into());
            lines.len()
        }
        None => return list.into(),
    };
    let mut section = lines[start..].iter().take_while(|line| !line.starts_with('['));
    let at = section
        .position(|line| line.split_once('=').is_some_and(|(key, _)| key.trim() == KEY))
        .map(|at| start + at);
    let old = at.map(|at| lines.remove(at)).unwrap_or_default();
    let others = old
        .split_once('=')
        .unwrap_or_default()
        .1
        .split(';')
        .map(str::trim)
        .filter(|id| !id.is_empty() && *id != ENTRY_ID);
    let ids: String =
        wanted.then_some(ENTRY_ID).into_iter().chain(others).map(|id| format!("{id};")).collect();
    if !ids.is_empty() {
        lines.insert(at.unwrap_or(start), format!("{KEY}={ids}"));
    }
    lines.into_iter().map(|line| line + "\n").collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn undoing_brings_the_earlier_default_back() {
        let before = "[Added Associations]\napplication/x-jcf=a.desktop;\n[Default Applications]\ntext/plain=b.desktop\napplication/x-jcf=c.desktop;\n";
        let during = with_default(before, true);
        assert_eq!(during, before.replace("=c.desktop", "=Sheaf.desktop;c.desktop"));
        assert_eq!((with_default(&during, true), with_default(&during, false)), (during, before.into()));
        assert_eq!(with_default("", true), "[Default Applications]\napplication/x-jcf=Sheaf.desktop;\n");
    }

    #[test]
    fn a_programs_path_stays_one_word() {
        assert_eq!(quoted("/opt/é/sheaf-desktop"), "/opt/é/sheaf-desktop");
        assert_eq!(quoted("/my apps/$5 \"100%\""), r#""/my apps/\\$5 \\"100%%\\"""#);
    }
}
