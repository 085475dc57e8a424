//! All that reaches the terminal. Text from archives is made harmless on the way.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{OnceLock, mpsc};
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
use serde::Serialize;
use sheaf_core::{Error, ErrorCode, Job, Password, Result};

/// While this is set, Ctrl-C cancels the job, so that it can clear its temporary files.
static WORKING: AtomicBool = AtomicBool::new(false);

pub struct Console {
    pub json: bool,
    job: Job,
    /// Lets a line be printed above the progress bar.
    bars: MultiProgress,
    reported: Cell<bool>,
    warned: std::cell::RefCell<std::collections::HashSet<String>>,
}

/// Control characters can move the cursor, and direction marks can make one name read as another.
fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn escape_except<'a>(text: &'a str, allowed: &str) -> Cow<'a, str> {
    let must_escape = |c: char| is_unsafe(c) && !allowed.contains(c);
    if !text.contains(must_escape) {
        return text.into();
    }
    text.chars().map(|c| if must_escape(c) { c.escape_default().to_string() } else { c.into() }).collect()
}

fn escape_json(json: String) -> String {
    let must_escape = |c: char| is_unsafe(c) && c != '\n';
    if !json.contains(must_escape) {
        return json;
    }
    json.chars().map(|c| if must_escape(c) { format!("\\u{:04x}", c as u32) } else { c.into() }).collect()
}

/// Standard output. A reader that has had enough, such as `head`, ends the command quietly.
struct Output;

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout().write(bytes).inspect_err(end_if_unread)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush().inspect_err(end_if_unread)
    }
}

fn end_if_unread(error: &io::Error) {
    if error.kind() == io::ErrorKind::BrokenPipe {
        std::process::exit(0);
    }
}

impl Console {
    pub fn new(json: bool) -> Self {
        let job = Job::new();
        let to_cancel = job.clone();
        let _ = ctrlc::set_handler(move || match WORKING.swap(false, SeqCst) {
            true => to_cancel.cancel(),
            false => std::process::exit(130),
        });
        Self { json, job, bars: MultiProgress::new(), reported: Cell::new(false), warned: Default::default() }
    }

    /// Runs engine work with a progress bar on a terminal, then prints its warnings.
    pub fn work<T>(&self, work: impl FnOnce(&Job) -> Result<T>) -> Result<T> {
        WORKING.store(true, SeqCst);
        let outcome = std::thread::scope(|scope| {
            let (_running, ended) = mpsc::channel::<()>();
            if io::stderr().is_terminal() {
                let (job, bars) = (&self.job, &self.bars);
                scope.spawn(move || draw_progress(job, bars, &ended));
            }
            work(&self.job)
        });
        WORKING.store(false, SeqCst);
        for warning in self.job.take_warnings() {
            if self.warned.borrow_mut().insert(warning.clone()) {
                self.warn(warning);
            }
        }
        outcome
    }

    /// Runs `step` over and over, until Ctrl-C or a failure.
    pub fn until_interrupted(&self, mut step: impl FnMut() -> Result<()>) -> Result<()> {
        WORKING.store(true, SeqCst);
        while WORKING.load(SeqCst) {
            step()?;
        }
        Ok(())
    }

    /// Prints one line of a stream: `value` as JSON on request, and otherwise `line`.
    pub fn stream(&self, value: &impl Serialize, line: Option<String>) -> Result<()> {
        if self.json {
            let json = serde_json::to_string(value).map_err(io::Error::from)?;
            writeln!(Output, "{}", escape_json(json))?;
        } else if let Some(line) = line {
            writeln!(Output, "{}", escape_except(&line, ""))?;
        }
        Ok(())
    }

    /// Prints a report: `value` as JSON on request, and otherwise the lines that `show` makes of it.
    pub fn report<T: Serialize + ?Sized>(
        &self,
        value: &T,
        show: impl FnOnce(&T) -> Vec<String>,
    ) -> Result<()> {
        self.reported.set(true);
        let mut out = io::BufWriter::new(Output);
        if self.json {
            let json = serde_json::to_string_pretty(value).map_err(io::Error::from)?;
            writeln!(out, "{}", escape_json(json))?;
        } else {
            show(value).iter().try_for_each(|line| writeln!(out, "{}", escape_except(line, "")))?;
        }
        Ok(out.flush()?)
    }

    pub fn is_terminal(&self) -> bool {
        io::stdout().is_terminal()
    }

    /// Prints the bytes of files: exactly into a pipe or a file, and as plain text onto a terminal.
    pub fn contents(&self, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        self.reported.set(true);
        let mut out = io::BufWriter::with_capacity(64 << 10, Output);
        if self.is_terminal() {
            let mut bytes = Vec::new();
            write(&mut bytes)?;
            out.write_all(
                escape_except(&String::from_utf8_lossy(&bytes).replace("\r\n", "\n"), "\n\t").as_bytes(),
            )?;
        } else {
            write(&mut out)?;
        }
        Ok(out.flush()?)
    }

    /// Prints a line to standard error.
    pub fn note(&self, line: impl Display) {
        let _ = self.bars.suspend(|| writeln!(io::stderr(), "{}", escape_except(&line.to_string(), "")));
    }

    pub fn warn(&self, warning: impl Display) {
        self.note(format_args!("warning: {warning}"));
    }

    /// Asks before something that cannot be undone. Anything but a yes is a no.
    pub fn confirm(&self, question: &str) -> Result<()> {
        let _ = write!(io::stderr(), "{question} [y/N] ");
        let mut answer = String::new();
        io::stdin().read_line(&mut answer)?;
        if !io::stdin().is_terminal() {
            self.note("");
        }
        match answer.trim().to_lowercase().as_str() {
            "y" | "yes" => Ok(()),
            _ => {
                Err(Error::new(ErrorCode::Cancelled, "nothing was changed")
                    .with_hint("Answer y, or pass --yes."))
            }
        }
    }

    /// Takes a password from the environment, or else has it asked for on the terminal when one is needed.
    pub fn supply(&self, password: &mut Password) {
        if let Some(given) = std::env::var("SHEAF_PASSWORD").ok().filter(|given| !given.is_empty()) {
            password.add(&given);
            return password.choose_with(move |_| Ok(given.clone()));
        }
        if io::stdin().is_terminal() && io::stderr().is_terminal() {
            let bars = self.bars.clone();
            password.ask_with(move |refusal| {
                let question = format!("{}\nPassword: ", escape_except(&refusal.to_string(), ""));
                bars.suspend(|| rpassword::prompt_password(question)).ok().filter(|typed| !typed.is_empty())
            });
            let (bars, chosen) = (self.bars.clone(), OnceLock::new());
            password.choose_with(move |archive| {
                chosen.get_or_init(|| bars.suspend(|| ask_twice(archive))).clone()
            });
        }
    }

    pub fn fail(&self, error: &Error) {
        if self.json && !self.reported.get() {
            let _ = self.report(&serde_json::json!({ "error": error }), |_| Vec::new());
        }
        // A list inside a message is indented, so that no name in it can pass for a line of Sheaf's.
        for (index, line) in error.to_string().split("\n  ").enumerate() {
            self.note(format_args!("{}{line}", if index == 0 { "error: " } else { "  " }));
        }
        error.hint().inspect(|hint| self.note(format_args!("hint: {hint}")));
    }
}

fn ask_twice(archive: &Path) -> Result<String> {
    let name = archive.display().to_string();
    let question = format!(
        "A lost password cannot be recovered, and nothing opens {} without it.\nNew password: ",
        escape_except(&name, "")
    );
    let typed = rpassword::prompt_password(question)?;
    if !typed.is_empty() && rpassword::prompt_password("The same again: ")? != typed {
        return Err(Error::new(ErrorCode::InvalidRequest, "the two passwords differ")
            .with_hint("Nothing was written."));
    }
    Ok(typed)
}

fn draw_progress(job: &Job, bars: &MultiProgress, ended: &mpsc::Receiver<()>) {
    let running_after =
        |pause| ended.recv_timeout(Duration::from_millis(pause)) == Err(mpsc::RecvTimeoutError::Timeout);
    if !running_after(300) {
        return;
    }
    let (bar, mut phase) = (bars.add(ProgressBar::new(0)), String::new());
    loop {
        let progress = job.progress();
        if progress.phase != phase {
            let template = if progress.total == 0 {
                "{spinner} {msg}"
            } else {
                "{msg} {wide_bar} {percent}% {eta} left"
            };
            bar.reset();
            bar.set_style(
                ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
            );
            bar.set_message(progress.phase.clone());
            phase = progress.phase;
        }
        bar.set_length(progress.total);
        bar.set_position(progress.done);
        bar.tick();
        if !running_after(100) {
            return bar.finish_and_clear();
        }
    }
}
