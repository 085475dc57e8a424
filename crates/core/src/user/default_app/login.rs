//! Starts the window's program, without a window, whenever the user logs in.

use std::fs;
use std::path::Path;

use super::freedesktop::quoted;
use crate::model::{Error, ErrorCode, IoContext, Result};
use crate::user::own_files::save_file;

const FLAG: &str = "--background";

/// Has `program`, which is `sheaf-desktop`, run with `--background` at login; or with none, undoes that.
pub fn set_login_start(program: Option<&Path>) -> Result<()> {
    let program = program.map(plain_text).transpose()?;
    let homeless = || Error::new(ErrorCode::NotFound, "this user has no home folder");
    match std::env::consts::OS {
        #[cfg(windows)]
        "windows" => {
            super::windows::set_login_command(program.map(|program| format!("\"{program}\" {FLAG}")))
        }
        "macos" => {
            let agents = dirs::home_dir().ok_or_else(homeless)?.join("Library/LaunchAgents");
            set_file(&agents.join("app.sheaf.Sheaf.plist"), program.map(launch_agent))
        }
        _ => {
            let file = dirs::config_dir().ok_or_else(homeless)?.join("autostart/Sheaf.desktop");
            let existing = fs::read_to_string(&file).unwrap_or_default();
            set_file(&file, program.map(|program| desktop_entry(program, &existing)))
        }
    }
}

fn plain_text(program: &Path) -> Result<&str> {
    match program.to_str() {
        Some(text) if program.is_absolute() && !text.contains(char::is_control) => Ok(text),
        _ => Err(Error::invalid("this path cannot be registered").at(program)),
    }
}

fn set_file(file: &Path, text: Option<String>) -> Result<()> {
    let existing = fs::read_to_string(file).ok();
    match text {
        _ if text == existing => Ok(()),
        Some(text) => save_file(file, text.as_bytes()),
        None => fs::remove_file(file).at(file),
    }
}

/// An entry that starts the same program is left as it is: the user may have switched it off.
fn desktop_entry(program: &str, existing: &str) -> String {
    let exec = format!("Exec={} {FLAG}", quoted(program));
    if existing.lines().any(|line| line == exec) {
        return existing.into();
    }
    // With `TryExec`, the entry does nothing once Sheaf is uninstalled.
    format!(
        "[Desktop Entry]\nType=Application\nName=Sheaf\nComment=Saves versions of your folders\n\
         {exec}\nTryExec={}\nIcon=sheaf-desktop\nTerminal=false\n",
        program.replace('\\', r"\\")
    )
}

fn launch_agent(program: &str) -> String {
    let program = program.replace('&', "&amp;").replace('<', "&lt;");
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<plist version="1.0"><dict>
<key>Label</key><string>app.sheaf.Sheaf</string>
<key>ProgramArguments</key><array><string>{program}</string><string>{FLAG}</string></array>
<key>RunAtLoad</key><true/>
<key>AbandonProcessGroup</key><true/>
</dict></plist>
"#
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_that_was_switched_off_stays_off_and_a_moved_program_is_followed() {
        let entry = desktop_entry("/my apps/sheaf-desktop", "");
        assert!(entry.contains("\nExec=\"/my apps/sheaf-desktop\" --background\n"));
        let off = format!("{entry}Hidden=true\n");
        assert_eq!(desktop_entry("/my apps/sheaf-desktop", &off), off);
        assert!(
            desktop_entry("/bin/sheaf-desktop", &entry).contains("\nExec=/bin/sheaf-desktop --background\n")
        );
    }
}
