//! Builds the front end before the shell embeds it, so that `cargo install` gives a whole app.

use std::error::Error;
use std::fs;
use std::process::Command;

const FRONT_END_SOURCES: [&str; 5] =
    ["package-lock.json", "ui/index.html", "ui/pdf-parts.ts", "ui/src", "ui/vite.config.ts"];
/// A copy of the lock file that `node_modules` was installed from.
const INSTALLED_LOCK: &str = "node_modules/.installed-lock.json";

fn main() -> Result<(), Box<dyn Error>> {
    for source in FRONT_END_SOURCES {
        println!("cargo::rerun-if-changed={source}");
    }
    println!("cargo::rerun-if-changed=src-tauri/capabilities");

    let lock = fs::read("package-lock.json")?;
    if fs::read(INSTALLED_LOCK).ok().as_ref() != Some(&lock) {
        npm(&["ci", "--include=dev", "--no-audit", "--no-fund"])?;
        fs::write(INSTALLED_LOCK, lock)?;
    }
    npm(&["run", "build"])?;

    tauri_build::try_build(
        tauri_build::Attributes::new().capabilities_path_pattern("src-tauri/capabilities/*.json"),
    )?;
    Ok(())
}

fn npm(arguments: &[&str]) -> Result<(), String> {
    let program = if cfg!(windows) { "npm.cmd" } else { "npm" };
    let status = Command::new(program).args(arguments).status().map_err(|error| {
        format!("building Sheaf's window needs Node.js 20.19 or later with npm, which did not start: {error}")
    })?;
    status.success().then_some(()).ok_or_else(|| format!("`npm {}` failed", arguments.join(" ")))
}
