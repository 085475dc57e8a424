//! Windows: a file type and a start at login, in the user's own part of the registry and under the names
//! that the installer uses.

use std::io;

use windows_registry::{CURRENT_USER, Key};

use crate::model::{Error, ErrorCode, Result};

const CLASSES: &str = r"Software\Classes";
const EXTENSION: &str = ".jcf";
const FILE_TYPE: &str = "Sheaf.jcf";
/// What release 0.1.0 registered.
const OLD_FILE_TYPE: &str = "Sheaf.Archive";
/// The value that remembers which type the extension had before.
const EARLIER_TYPE: &str = "Sheaf.jcf_backup";
const RUN: &str = r"Software\Microsoft\Windows\CurrentVersion\Run";
/// The uninstaller removes the value that has the product's name.
const RUN_VALUE: &str = "Sheaf";

pub(super) fn is_registered() -> bool {
    CURRENT_USER.open(CLASSES).is_ok_and(|classes| is_ours(&type_of_extension(&classes)))
}

pub(super) fn set(program: Option<&str>) -> Result<()> {
    let change = || {
        let classes = CURRENT_USER.create(CLASSES)?;
        program.map_or_else(|| unregister(&classes), |program| register(&classes, program))
    };
    change().map_err(refused)?;
    tell_explorer();
    Ok(())
}

pub(super) fn set_login_command(command: Option<String>) -> Result<()> {
    set_run_value(RUN, command.as_deref()).map_err(refused)
}

fn set_run_value(key: &str, command: Option<&str>) -> io::Result<()> {
    let run = CURRENT_USER.create(key)?;
    match command {
        Some(command) => run.set_string(RUN_VALUE, command)?,
        None if run.get_type(RUN_VALUE).is_ok() => run.remove_value(RUN_VALUE)?,
        None => {}
    }
    Ok(())
}

fn refused(error: io::Error) -> Error {
    Error::new(ErrorCode::Io, format!("the registry refused: {error}"))
}

fn type_of_extension(classes: &Key) -> String {
    classes.open(EXTENSION).and_then(|extension| extension.get_string("")).unwrap_or_default()
}

fn is_ours(file_type: &str) -> bool {
    [FILE_TYPE, OLD_FILE_TYPE].contains(&file_type)
}

fn register(classes: &Key, program: &str) -> io::Result<()> {
    let file_type = classes.create(FILE_TYPE)?;
    file_type.set_string("", "Folder with its history")?;
    file_type.create("DefaultIcon")?.set_string("", format!("\"{program}\",0"))?;
    file_type.create(r"shell\open\command")?.set_string("", format!("\"{program}\" \"%1\""))?;

    let (extension, earlier) = (classes.create(EXTENSION)?, type_of_extension(classes));
    if !is_ours(&earlier) {
        extension.set_string(EARLIER_TYPE, earlier)?;
    }
    extension.set_string("", FILE_TYPE)?;
    let _ = classes.remove_tree(OLD_FILE_TYPE);
    Ok(())
}

/// Leaves the extension alone if another program has taken it since.
fn unregister(classes: &Key) -> io::Result<()> {
    if is_ours(&type_of_extension(classes)) {
        let extension = classes.create(EXTENSION)?;
        match extension.get_string(EARLIER_TYPE) {
            Ok(earlier) if !earlier.is_empty() && !is_ours(&earlier) => extension.set_string("", earlier)?,
            _ => extension.remove_value("")?,
        }
    }
    let _ =
        classes.options().write().open(EXTENSION).and_then(|extension| extension.remove_value(EARLIER_TYPE));
    for file_type in [FILE_TYPE, OLD_FILE_TYPE] {
        let _ = classes.remove_tree(file_type);
    }
    Ok(())
}

/// Without this, Explorer may go by the old association until the next login.
#[allow(unsafe_code, reason = "the standard library cannot notify the shell")]
fn tell_explorer() {
    use windows_sys::Win32::UI::Shell::{SHCNE_ASSOCCHANGED, SHCNF_IDLIST, SHChangeNotify};
    // SAFETY: this event takes no items, so both pointers must be null.
    unsafe { SHChangeNotify(SHCNE_ASSOCCHANGED as i32, SHCNF_IDLIST, std::ptr::null(), std::ptr::null()) };
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sheaf_becomes_the_default_as_the_installer_would_make_it_and_gives_way_again() {
        assert!(include_str!("../../../../../packaging/bundle.json").contains(&format!("\"{FILE_TYPE}\"")));
        let scratch = format!(r"Software\Sheaf test {}", std::process::id());
        let classes = CURRENT_USER.create(&scratch).unwrap();
        let claim = |file_type: &str| classes.create(EXTENSION).unwrap().set_string("", file_type).unwrap();

        claim("Other.Program");
        for _ in 0..2 {
            register(&classes, r"C:\My Apps\sheaf-desktop.exe").unwrap();
        }
        let command = classes.open(r"Sheaf.jcf\shell\open\command").unwrap().get_string("").unwrap();
        assert_eq!(command, r#""C:\My Apps\sheaf-desktop.exe" "%1""#);
        assert_eq!(type_of_extension(&classes), "Sheaf.jcf");
        unregister(&classes).unwrap();
        assert!(type_of_extension(&classes) == "Other.Program" && classes.open(FILE_TYPE).is_err());

        register(&classes, r"C:\sheaf-desktop.exe").unwrap();
        claim("Later.Program");
        unregister(&classes).unwrap();
        assert_eq!(type_of_extension(&classes), "Later.Program");

        claim(OLD_FILE_TYPE);
        unregister(&classes).unwrap();
        assert_eq!(type_of_extension(&classes), "");
        CURRENT_USER.remove_tree(scratch).unwrap();
    }

    #[test]
    fn the_start_at_login_is_set_and_can_be_taken_back_twice() {
        let scratch = format!(r"Software\Sheaf login test {}", std::process::id());
        let stored = || CURRENT_USER.open(&scratch).unwrap().get_string(RUN_VALUE).ok();
        for command in [Some(r#""C:\Мои\sheaf-desktop.exe" --background"#), None, None] {
            set_run_value(&scratch, command).unwrap();
            assert_eq!(stored().as_deref(), command);
        }
        CURRENT_USER.remove_tree(&scratch).unwrap();
    }
}
