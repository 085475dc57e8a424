//! Finds what should not be handed to others by accident. It warns; it cannot prove that there is none.

use std::io::Read;
use std::sync::LazyLock;

use rayon::prelude::*;
use regex::bytes::{Regex, RegexBuilder};
use serde::Serialize;

use crate::formats::text;
use crate::model::{Entry, Job, RelPath, Result, Tree, limits};

/// The most findings that are named in one file.
const PER_FILE: usize = 20;
const HEAD_BYTES: u64 = 8 << 10;

/// What each kind is called, and its shape.
const SHAPES: [(&str, &str); 16] = [
    (
        "a private key",
        r"-----BEGIN [A-Z0-9 ]{0,20}PRIVATE KEY(?: BLOCK)?-----(?:\s|\\[rn]|[\x22'+,]|[A-Za-z-]+: [^\n]*\n){1,40}[A-Za-z0-9+/]{20}",
    ),
    ("a private key", r"PuTTY-User-Key-File-\d: \w"),
    ("a private key", r"AGE-SECRET-KEY-1[0-9A-Z]{58}"),
    ("an AWS access key", r"\b(?:AKIA|ASIA)[A-Z0-9]{16}\b"),
    ("a GitHub token", r"\b(?:gh[pousr]_[A-Za-z0-9]{36,}|github_pat_\w{60,})"),
    ("a GitLab token", r"\bglpat-[\w-]{20,}"),
    ("a Slack token", r"\bxox[abeprs]-\d[\w-]{18,}"),
    ("a Slack webhook", r"hooks\.slack\.com/services/T\w+/B\w+/\w{20,}"),
    ("a Stripe key", r"\b[sr]k_live_[A-Za-z0-9]{20,}"),
    ("a Google API key", r"\bAIza[\w-]{35}"),
    ("an Anthropic key", r"\bsk-ant-[\w-]{32,}"),
    ("an OpenAI key", r"\bsk-(?:(?:proj|svcacct|admin)-[\w-]{40,}|[A-Za-z0-9]{48}\b)"),
    ("a Hugging Face token", r"\bhf_[A-Za-z0-9]{34}\b"),
    ("a package registry token", r"\b(?:npm_[A-Za-z0-9]{36}\b|pypi-AgE[\w-]{50,})"),
    ("a JSON Web Token", r"\beyJ[\w-]{10,}\.eyJ[\w-]{10,}\.[\w-]{20,}"),
    ("a password in a URL", r"://[\w.%+-]{0,64}:[\w.%+!~^=-]{8,128}@[\w.-]+"),
];

/// What examples put in place of a real value.
const PLACEHOLDERS: [&str; 5] = ["example", "xxxxxxxx", "password", "changeme", "@localhost"];

/// Something that looks like a secret. Its value is never given.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Secret {
    /// The file that it is in.
    pub path: RelPath,
    /// Its line, from 1; none where the file's name alone gives it away.
    pub line: Option<u32>,
    /// What it seems to be, such as "a private key".
    pub what: String,
}

/// Names the likely secrets of a tree, by path and line. A file that cannot be read is judged by its name.
pub fn find_secrets(tree: &Tree, job: &Job) -> Result<Vec<Secret>> {
    job.begin("Looking for secrets", tree.total_bytes());
    let in_file = |entry: &Entry| {
        let text = match text_of(tree, entry) {
            Err(error) if error.spoils_one_file() => String::new(),
            text => text?,
        };
        job.advance(entry.size).map(|()| secrets_in(&entry.path, &text))
    };
    let found: Vec<_> =
        tree.entries().par_iter().filter(|e| e.is_file()).map(in_file).collect::<Result<_>>()?;
    Ok(found.concat())
}

/// The text at the start of a file; none for a binary one.
fn text_of(tree: &Tree, entry: &Entry) -> Result<String> {
    let (mut reader, mut bytes) = (tree.open(entry)?, Vec::new());
    reader.by_ref().take(HEAD_BYTES).read_to_end(&mut bytes)?;
    if text::starts_as_binary(&bytes) {
        return Ok(String::new());
    }
    reader.take(limits::TEXT_BYTES).read_to_end(&mut bytes)?;
    Ok(text::decode_lossy(&bytes).into_owned())
}

fn secrets_in(path: &RelPath, text: &str) -> Vec<Secret> {
    static PATTERNS: LazyLock<Vec<(&str, Regex)>> = LazyLock::new(|| {
        let compile = |shape| RegexBuilder::new(shape).unicode(false).build().ok();
        SHAPES.iter().filter_map(|(what, shape)| Some((*what, compile(shape)?))).collect()
    });
    let is_placeholder = |found: &[u8]| {
        let found = String::from_utf8_lossy(found).to_ascii_lowercase();
        PLACEHOLDERS.iter().any(|placeholder| found.contains(placeholder))
    };
    let mut places: Vec<(usize, &str)> = Vec::new();
    for (what, pattern) in PATTERNS.iter() {
        let real = pattern.find_iter(text.as_bytes()).filter(|found| !is_placeholder(found.as_bytes()));
        places.extend(real.take(PER_FILE).map(|found| (found.start(), *what)));
    }
    places.sort();
    let by_shape = places.into_iter().take(PER_FILE);
    let by_shape = by_shape.map(|(at, what)| (Some(text::line_at(text.as_bytes(), at) as u32), what));
    let all = by_name(path).map(|what| (None, what)).into_iter().chain(by_shape);
    let mut secrets: Vec<_> =
        all.map(|(line, what)| Secret { path: path.clone(), line, what: what.into() }).collect();
    secrets.dedup();
    secrets
}

fn by_name(path: &RelPath) -> Option<&'static str> {
    let (name, extension) = (path.name().to_ascii_lowercase(), path.extension());
    let is_template = matches!(extension.as_str(), "example" | "sample" | "template" | "dist");
    match name.as_str() {
        _ if is_template => None,
        ".env" => Some("an environment file"),
        _ if name.starts_with(".env.") || extension == "env" => Some("an environment file"),
        "id_rsa" | "id_dsa" | "id_ecdsa" | "id_ed25519" => Some("an SSH key file"),
        ".netrc" | "_netrc" | ".pgpass" | ".htpasswd" | ".git-credentials" | ".pypirc" => {
            Some("a password file")
        }
        "credentials" if path.as_str().ends_with(".aws/credentials") => Some("a password file"),
        _ if matches!(extension.as_str(), "p12" | "pfx" | "jks" | "keystore" | "kdbx") => Some("a key store"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::testing::tree_of;

    fn found(files: &[(&str, &[u8])]) -> Vec<String> {
        let secrets = find_secrets(&tree_of(files), &Job::new()).unwrap();
        secrets
            .iter()
            .map(|secret| format!("{}:{}: {}", secret.path, secret.line.unwrap_or(0), secret.what))
            .collect()
    }

    /// Made at run time, so that no scanner takes this file for a leak.
    fn token(prefix: &[&str], length: usize) -> String {
        prefix.concat() + &"Q7".repeat(length)[..length]
    }

    #[test]
    fn every_shape_is_found_on_its_line() {
        let tokens = [
            token(&["-----BEGIN RSA PRIVATE", " KEY-----\n"], 64),
            token(&["PuTTY-User-", "Key-File-3: ssh"], 0),
            token(&["AGE-SECRET", "-KEY-1"], 58),
            token(&["AK", "IA"], 16),
            token(&["gh", "p_"], 36),
            token(&["gl", "pat-"], 20),
            token(&["xo", "xb-1"], 30),
            token(&["hooks.slack", ".com/services/T1/B2/"], 24),
            token(&["sk_", "live_"], 24),
            token(&["AI", "za"], 35),
            token(&["sk-", "ant-"], 40),
            token(&["sk-", "proj-"], 48),
            token(&["h", "f_"], 34),
            token(&["np", "m_"], 36),
            token(&[&token(&["ey", "J"], 12), &token(&[".ey", "J"], 12), "."], 24),
            token(&["postgres:", "//app:"], 12) + "@db.internal",
        ];
        assert_eq!(tokens.len(), SHAPES.len());
        for (token, (what, _)) in tokens.iter().zip(SHAPES) {
            let text = format!("first\nkey = \"{token}\"\n");
            assert_eq!(found(&[("a.py", text.as_bytes())]), [format!("a.py:2: {what}")]);
        }
    }

    #[test]
    fn a_key_inside_json_or_utf16_is_found() {
        let key = token(&["{\"k\": \"-----BEGIN PRIVATE", " KEY-----\\n"], 64);
        let wide = text::tests::utf16(&key, u16::to_le_bytes);
        assert_eq!(
            found(&[("a", key.as_bytes()), ("b", &wide)]),
            ["a:1: a private key", "b:1: a private key"]
        );
    }

    #[test]
    fn names_give_files_away_but_templates_and_examples_do_not() {
        let examples = token(&["AK", "IA"], 9)
            + "EXAMPLE https://me:password@host "
            + "-----BEGIN PRIVATE"
            + " KEY-----";
        let files = [(".env", &b""[..]), ("a/.env.local", b""), (".env.example", b""), ("k.p12", b"\0")];
        let expected =
            [".env:0: an environment file", "a/.env.local:0: an environment file", "k.p12:0: a key store"];
        assert_eq!(found(&files), expected);
        assert_eq!(found(&[("environment.md", examples.as_bytes())]), [""; 0]);
    }
}
