//! Windows: a file type under the user's own part of the registry, set through `reg`.

use crate::model::{Error, ErrorCode, Result};
use crate::user::programs::windowless;

const CLASSES: &str = r"HKCU\Software\Classes";
const FILE_TYPE: &str = "Sheaf.Archive";

pub(super) fn is_registered() -> bool {
    let answer = windowless("reg").args(["query", &format!(r"{CLASSES}\.jcf"), "/ve"]).output();
    answer.is_ok_and(|answer| String::from_utf8_lossy(&answer.stdout).contains(FILE_TYPE))
}

pub(super) fn set(program: Option<&str>) -> Result<()> {
    for arguments in changes(program, is_registered()) {
        let run = windowless("reg").args(&arguments).output()?;
        if !run.status.success() && program.is_some() {
            return Err(Error::new(
                ErrorCode::Io,
                format!("the registry refused: {}", String::from_utf8_lossy(&run.stderr).trim()),
            ));
        }
    }
    Ok(())
}

/// The arguments of each `reg` command. Undoing leaves `.jcf` alone if another program has taken it.
fn changes(program: Option<&str>, is_registered: bool) -> Vec<Vec<String>> {
    let command = |verb: &str, key: &str, rest: &[&str]| {
        [verb, &format!(r"{CLASSES}\{key}")]
            .iter()
            .chain(rest)
            .chain(&["/f"])
            .map(ToString::to_string)
            .collect()
    };
    let Some(program) = program else {
        let extension = is_registered.then(|| command("delete", ".jcf", &["/ve"]));
        return extension.into_iter().chain([command("delete", FILE_TYPE, &[])]).collect();
    };
    let values = [
        (FILE_TYPE.into(), "Folder with its history".into()),
        (format!(r"{FILE_TYPE}\DefaultIcon"), format!("\"{program}\",0")),
        (format!(r"{FILE_TYPE}\shell\open\command"), format!("\"{program}\" \"%1\"")),
        (".jcf".into(), FILE_TYPE.into()),
    ];
    values.iter().map(|(key, value): &(String, String)| command("add", key, &["/ve", "/d", value])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_file_is_passed_quoted_and_undoing_spares_another_programs_claim() {
        let open = &changes(Some(r"C:\My Apps\sheaf-desktop.exe"), false)[2];
        assert_eq!(
            open[1..5],
            [
                r"HKCU\Software\Classes\Sheaf.Archive\shell\open\command",
                "/ve",
                "/d",
                r#""C:\My Apps\sheaf-desktop.exe" "%1""#
            ]
        );
        assert_eq!(changes(None, false), [["delete", r"HKCU\Software\Classes\Sheaf.Archive", "/f"]]);
        assert_eq!(changes(None, true)[0], ["delete", r"HKCU\Software\Classes\.jcf", "/ve", "/f"]);
    }
}
