//! One Babel record, from standard input to standard output.

use std::io::Read;

use clap::Subcommand;
use sheaf_core::Result;

use crate::console::Console;

#[derive(Subcommand)]
pub enum Babel {
    /// Bytes to text; for more than a megabyte, `create` is far faster
    Encode,
    /// Text to bytes: one record, or all the pages of a .babel file
    Decode,
}

impl Babel {
    pub fn run(self, console: &Console) -> Result<()> {
        let mut input = Vec::new();
        std::io::stdin().read_to_end(&mut input)?;
        let output = match self {
            Self::Encode => sheaf_core::babel_encode(&input).into_bytes(),
            Self::Decode => match sheaf_core::decode_text(&input) {
                // As PowerShell saves what a command prints.
                Some(decoded) if decoded.encoding.starts_with("UTF-16") => {
                    sheaf_core::babel_decode(&decoded.text)?
                }
                _ => sheaf_core::babel_decode(&String::from_utf8_lossy(&input))?,
            },
        };
        console.contents(|out| Ok(out.write_all(&output)?))
    }
}
