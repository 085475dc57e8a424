use std::process::{Command, Stdio};

/// A program to run without the console that Windows would open for it.
pub(crate) fn windowless(program: &str) -> Command {
    let mut command = Command::new(program);
    #[cfg(windows)]
    {
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
    }
    command.stdin(Stdio::null());
    command
}
