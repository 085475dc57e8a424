//! Prints changes as a unified diff that `git apply` takes.

use std::io::{self, Write};

use imara_diff::{Algorithm, Diff, Hunk, InternedInput};
use sha1::{Digest as _, Sha1};

use crate::model::{Change, Entry, Job, Kind, RelPath, Result, Tree, limits};

const CONTEXT_LINES: u32 = 3;
const BASE85: &[u8; 85] =
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~";

/// One side of a change. It has no bytes where they are unchanged, too large or not in the archive.
struct Side<'a> {
    entry: &'a Entry,
    bytes: Option<Vec<u8>>,
}

/// Writes `changes` between two trees. With `binary`, binary files are written in full, as git needs
/// them; without, they are only named.
pub fn unified_diff(
    old: &Tree,
    new: &Tree,
    changes: &[Change],
    binary: bool,
    out: &mut dyn Write,
    job: &Job,
) -> Result<()> {
    for change in changes {
        job.check()?;
        let same =
            change.old.as_ref().zip(change.new.as_ref()).is_some_and(|(old, new)| old.same_contents(new));
        match (side(old, &change.old, same)?, side(new, &change.new, same)?) {
            (Some(old), Some(new)) if old.entry.kind != new.entry.kind => {
                write_file(Some(old), None, false, binary, out)?;
                write_file(None, Some(new), false, binary, out)?;
            }
            (old, new) => write_file(old, new, same, binary, out)?,
        }
    }
    Ok(())
}

fn side<'a>(tree: &Tree, entry: &'a Option<Entry>, unchanged: bool) -> Result<Option<Side<'a>>> {
    let Some(entry) = entry.as_ref().filter(|entry| matches!(entry.kind, Kind::File | Kind::Symlink)) else {
        return Ok(None);
    };
    let bytes = match entry.kind {
        _ if unchanged || entry.size > limits::WHOLE_FILE_BYTES => None,
        Kind::Symlink => entry.target.clone().map(String::into_bytes),
        _ => match tree.read(entry) {
            Err(error) if error.code() == crate::model::ErrorCode::Unsupported => None,
            outcome => Some(outcome?),
        },
    };
    Ok(Some(Side { entry, bytes }))
}

fn git_mode(side: &Side<'_>) -> &'static str {
    match side.entry.mode {
        _ if side.entry.kind == Kind::Symlink => "120000",
        Some(mode) if mode & 0o100 != 0 => "100755",
        _ => "100644",
    }
}

fn quoted(prefix: &str, path: &RelPath) -> String {
    let needs_escape = |c: char| c.is_control() || c == '"' || c == '\\';
    if !path.as_str().contains(needs_escape) {
        return format!("{prefix}{path}");
    }
    let escape = |c: char| match needs_escape(c) {
        true => c.to_string().bytes().map(|byte| format!("\\{byte:03o}")).collect(),
        false => c.to_string(),
    };
    format!("\"{prefix}{}\"", path.as_str().chars().map(escape).collect::<String>())
}

fn write_file(
    old: Option<Side<'_>>,
    new: Option<Side<'_>>,
    same: bool,
    binary: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (Some(first), Some(last)) = (old.as_ref().or(new.as_ref()), new.as_ref().or(old.as_ref())) else {
        return Ok(());
    };
    let (from, to) = (&first.entry.path, &last.entry.path);
    let modes_differ = first.entry.mode.and(last.entry.mode).is_some() && git_mode(first) != git_mode(last);
    if same && from == to && !modes_differ {
        return Ok(());
    }
    writeln!(out, "diff --git {} {}", quoted("a/", from), quoted("b/", to))?;
    match (&old, &new) {
        (None, _) => writeln!(out, "new file mode {}", git_mode(last))?,
        (_, None) => writeln!(out, "deleted file mode {}", git_mode(first))?,
        _ if modes_differ => writeln!(out, "old mode {}\nnew mode {}", git_mode(first), git_mode(last))?,
        _ => {}
    }
    if from != to {
        writeln!(out, "rename from {}\nrename to {}", quoted("", from), quoted("", to))?;
    }
    if same {
        return Ok(());
    }
    let name = |side: &Option<Side<'_>>, prefix| {
        side.as_ref().map_or("/dev/null".into(), |side| quoted(prefix, &side.entry.path))
    };
    let (old_name, new_name) = (name(&old, "a/"), name(&new, "b/"));
    fn bytes<'a>(side: &'a Option<Side<'_>>) -> Option<&'a [u8]> {
        side.as_ref().map_or(Some(&[]), |side| side.bytes.as_deref())
    }
    let is_text = |bytes: &[u8]| bytes.len() as u64 <= limits::TEXT_BYTES && !bytes.contains(&0);
    match (bytes(&old), bytes(&new)) {
        (Some([]), Some([])) => Ok(()),
        (Some(before), Some(after)) if is_text(before) && is_text(after) => {
            let tab = |name: &str| if name.contains(' ') { "\t" } else { "" };
            writeln!(out, "--- {old_name}{}\n+++ {new_name}{}", tab(&old_name), tab(&new_name))?;
            write_hunks(before, after, out)
        }
        (Some(before), Some(after)) if binary => {
            let id =
                |side: &Option<Side<'_>>, bytes| if side.is_some() { blob_id(bytes) } else { "0".repeat(40) };
            writeln!(out, "index {}..{}\nGIT binary patch", id(&old, before), id(&new, after))?;
            write_literal(after, out)
        }
        _ => writeln!(out, "Binary files {old_name} and {new_name} differ"),
    }
}

pub(super) fn write_hunks(before: &[u8], after: &[u8], out: &mut dyn Write) -> io::Result<()> {
    let input = InternedInput::new(before, after);
    let mut diff = Diff::compute(Algorithm::Histogram, &input);
    diff.postprocess_lines(&input);
    let hunks: Vec<Hunk> = diff.hunks().collect();
    for group in hunks.chunk_by(|a, b| b.before.start - a.before.end <= 2 * CONTEXT_LINES) {
        let (Some(first), Some(last)) = (group.first(), group.last()) else { continue };
        let (lead, trail) = (
            first.before.start.min(CONTEXT_LINES),
            (input.before.len() as u32 - last.before.end).min(CONTEXT_LINES),
        );
        let range = |start: u32, end: u32| {
            format!("{},{}", start - lead + u32::from(end + trail > start - lead), end + trail + lead - start)
        };
        writeln!(
            out,
            "@@ -{} +{} @@",
            range(first.before.start, last.before.end),
            range(first.after.start, last.after.end)
        )?;
        let mut print = |sign: u8, lines: &[imara_diff::Token], range: std::ops::Range<u32>| {
            lines[range.start as usize..range.end as usize].iter().try_for_each(|&token| {
                let line = input.interner[token];
                let ending: &[u8] =
                    if line.ends_with(b"\n") { b"" } else { b"\n\\ No newline at end of file\n" };
                [&[sign], line, ending].iter().try_for_each(|part| out.write_all(part))
            })
        };
        let mut kept_from = first.before.start - lead;
        for hunk in group {
            print(b' ', &input.before, kept_from..hunk.before.start)?;
            print(b'-', &input.before, hunk.before.clone())?;
            print(b'+', &input.after, hunk.after.clone())?;
            kept_from = hunk.before.end;
        }
        print(b' ', &input.before, kept_from..kept_from + trail)?;
    }
    Ok(())
}

fn blob_id(bytes: &[u8]) -> String {
    hex::encode(Sha1::new().chain_update(format!("blob {}\0", bytes.len())).chain_update(bytes).finalize())
}

/// Git's form: zlib, in lines of up to 52 bytes in base 85, each led by a letter for its length.
fn write_literal(bytes: &[u8], out: &mut dyn Write) -> io::Result<()> {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes)?;
    writeln!(out, "literal {}", bytes.len())?;
    for chunk in packer.finish()?.chunks(52) {
        let mut line = vec![BASE85[9 + chunk.len()]];
        for group in chunk.chunks(4) {
            let value =
                (0..4).fold(0, |value: u32, at| value << 8 | u32::from(group.get(at).copied().unwrap_or(0)));
            line.extend((0..5).rev().map(|place| BASE85[(value / 85u32.pow(place) % 85) as usize]));
        }
        line.push(b'\n');
        out.write_all(&line)?;
    }
    writeln!(out)
}
