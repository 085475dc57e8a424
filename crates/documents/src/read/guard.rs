//! Keeps a parser's faults from its caller.
//!
//! A thread contains a panic, and can be left behind. Only a process contains a stack overflow or a failed
//! allocation, and only a process can be stopped.

use std::io::{BufWriter, Read, Write};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::common::limits::{MAX_MEMORY, MAX_TIME, too_much_memory, too_slow};
use super::parser::Parser;
use crate::error::{Error, Result};
use crate::model::Document;

/// The first argument of a process that is to read a document.
const READER_FLAG: &str = "--internal-document-reader";
const EXIT_TOO_SLOW: i32 = 71;
const EXIT_TOO_MUCH_MEMORY: i32 = 72;
/// Room for the deepest nesting that is allowed, without optimisation too.
const STACK_BYTES: usize = 16 << 20;
const WATCH_INTERVAL: Duration = Duration::from_millis(10);
/// How much longer than the limit a caller waits, so that a reading process has ended itself by then.
const GRACE: Duration = Duration::from_secs(2);

static CAN_START_READERS: AtomicBool = AtomicBool::new(false);

/// Lets PDF and binary Excel files be read in a process of their own. Call it first thing in `main`.
///
/// The program is started again for each such file, and then this call reads it and exits. In a program
/// that does not call it, a library's stack overflow or giant allocation ends the program.
pub fn isolate_readers() {
    let mut arguments = std::env::args_os().skip(1);
    if arguments.next().is_none_or(|first| first != READER_FLAG) {
        CAN_START_READERS.store(true, Ordering::Relaxed);
        return;
    }
    let parser = arguments.next().and_then(|name| serde_json::from_str(name.to_str()?).ok());
    let is_done = parser.is_some_and(|parser| serve(parser).is_ok());
    std::process::exit(i32::from(!is_done));
}

fn serve(parser: Parser) -> std::io::Result<()> {
    thread::Builder::new().spawn(exit_past_limits)?;
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes)?;
    let outcome = on_thread_of_its_own(bytes, move |bytes| parser.parse(bytes));
    let mut output = BufWriter::new(std::io::stdout().lock());
    serde_json::to_writer(&mut output, &outcome)?;
    output.flush()
}

/// The process watches itself, so it also ends if the one that started it is gone.
fn exit_past_limits() {
    let start = Instant::now();
    while start.elapsed() < MAX_TIME {
        thread::sleep(WATCH_INTERVAL);
        if memory_stats::memory_stats().is_some_and(|usage| usage.physical_mem > MAX_MEMORY) {
            std::process::exit(EXIT_TOO_MUCH_MEMORY);
        }
    }
    std::process::exit(EXIT_TOO_SLOW);
}

/// Gives nothing if no such process can be started.
pub(super) fn in_process_of_its_own(parser: Parser, bytes: &[u8]) -> Option<Result<Document>> {
    if !CAN_START_READERS.load(Ordering::Relaxed) {
        return None;
    }
    let mut command = Command::new(own_program()?);
    command.arg(READER_FLAG).arg(serde_json::to_string(&parser).ok()?);
    #[cfg(windows)]
    {
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
    }
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
    if let Some(mut input) = child.stdin.take() {
        // It reads all before it writes. If it ends early, its exit code tells why.
        let _ = input.write_all(bytes);
    }
    let output = child.wait_with_output().ok()?;
    Some(match output.status.code() {
        Some(EXIT_TOO_SLOW) => Err(too_slow()),
        Some(EXIT_TOO_MUCH_MEMORY) => Err(too_much_memory()),
        _ => serde_json::from_slice(&output.stdout).unwrap_or_else(|_| Err(parser_failed())),
    })
}

fn own_program() -> Option<std::path::PathBuf> {
    // This is still the running program after an update has replaced its file.
    let running = std::path::Path::new("/proc/self/exe");
    if cfg!(target_os = "linux") && running.exists() {
        return Some(running.into());
    }
    std::env::current_exe().ok()
}

pub(super) fn on_thread_of_its_own<T: Send + 'static>(
    bytes: Vec<u8>,
    parse: impl FnOnce(&[u8]) -> Result<T> + Send + 'static,
) -> Result<T> {
    wait_at_most(MAX_TIME + GRACE, move || parse(&bytes))
}

fn wait_at_most<T: Send + 'static>(
    time: Duration,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let (sender, receiver) = mpsc::channel();
    let builder = thread::Builder::new().name("document reader".into()).stack_size(STACK_BYTES);
    let started = builder.spawn(move || drop(sender.send(work())));
    started.map_err(|_| Error::TooLarge("the computer is short of memory".into()))?;
    match receiver.recv_timeout(time) {
        Ok(outcome) => outcome,
        Err(RecvTimeoutError::Timeout) => Err(too_slow()),
        Err(RecvTimeoutError::Disconnected) => Err(parser_failed()),
    }
}

pub(super) fn parser_failed() -> Error {
    Error::Damaged("its reader gave up on it".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error() {
        assert_eq!(wait_at_most::<()>(MAX_TIME, || panic!("a parser's fault")), Err(parser_failed()));
    }

    #[test]
    fn work_that_does_not_end_is_left_behind() {
        let (_keep_waiting, never) = mpsc::channel::<()>();
        assert_eq!(
            wait_at_most(Duration::from_millis(10), move || Ok(never.recv().is_ok())),
            Err(too_slow())
        );
    }
}
