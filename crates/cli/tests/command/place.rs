use std::fs;
use std::path::PathBuf;
use std::process::Command;

use assert_cmd::assert::OutputAssertExt;
use serde_json::Value;

/// A temporary folder with a home of its own.
pub struct Place(tempfile::TempDir);

/// What a run printed.
pub struct Said {
    pub out: String,
    pub err: String,
}

impl Place {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// `a.jcf` with two versions of the folder `p`.
    pub fn with_history() -> Self {
        let place = Self::new();
        place.write("p/a.txt", "one\n");
        place.run("create p -o a.jcf -m first", 0);
        place.write("p/a.txt", "two\n");
        place.run("commit a.jcf", 0);
        place
    }

    pub fn at(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.at(name).parent().unwrap()).unwrap();
        fs::write(self.at(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.at(name)).unwrap()
    }

    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments.split_whitespace())
            .current_dir(self.at(""))
            .env("HOME", self.at("home"))
            .env("USER", "login");
        for name in ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "GIT_CONFIG_GLOBAL"] {
            command.env_remove(name);
        }
        command.env("SNUG_STORAGE", self.at("home/store"));
        command
    }

    pub fn sheaf(&self, arguments: &str) -> Command {
        self.program(env!("CARGO_BIN_EXE_sheaf"), arguments)
    }

    pub fn run(&self, arguments: &str, code: i32) -> Said {
        Said::by(&mut self.sheaf(arguments), code)
    }

    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"), 0).out).unwrap()
    }
}

impl Said {
    pub fn by(command: &mut Command, code: i32) -> Self {
        let output = command.output().unwrap().assert().code(code);
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { out: text(&output.get_output().stdout), err: text(&output.get_output().stderr) }
    }
}
