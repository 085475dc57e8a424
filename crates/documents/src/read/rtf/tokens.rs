//! Cuts RTF into braces, control words and text.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Open,
    Close,
    /// A control word such as `\fs24`, or a control symbol such as `\~`.
    Word {
        name: &'a str,
        number: Option<i32>,
    },
    /// Bytes in the code page of the font.
    Text(&'a [u8]),
    /// One such byte, written `\'e9`.
    Byte(u8),
    Binary(&'a [u8]),
}

pub(super) struct Tokens<'a> {
    rest: &'a [u8],
}

impl<'a> Tokens<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes }
    }

    fn take(&mut self, length: usize) -> &'a [u8] {
        let (taken, rest) = self.rest.split_at(length.min(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn take_while(&mut self, belongs: impl Fn(&u8) -> bool) -> &'a [u8] {
        self.take(self.rest.iter().position(|byte| !belongs(byte)).unwrap_or(self.rest.len()))
    }

    fn skip(&mut self, byte: u8) -> bool {
        let is_next = self.rest.first() == Some(&byte);
        self.take(usize::from(is_next));
        is_next
    }

    fn after_backslash(&mut self) -> Token<'a> {
        let name = as_text(self.take_while(u8::is_ascii_alphabetic));
        if name.is_empty() {
            return match self.take(1) {
                b"'" => Token::Byte(u8::from_str_radix(as_text(self.take(2)), 16).unwrap_or(b'?')),
                b"\r" | b"\n" => Token::Word { name: "par", number: None },
                escaped @ (b"\\" | b"{" | b"}") => Token::Text(escaped),
                symbol => Token::Word { name: as_text(symbol), number: None },
            };
        }
        let is_negative = matches!(self.rest, [b'-', b'0'..=b'9', ..]) && self.skip(b'-');
        let number = as_text(self.take_while(u8::is_ascii_digit)).parse::<i32>().ok();
        let number = number.map(|number| if is_negative { -number } else { number });
        self.skip(b' ');
        if name == "bin" {
            return Token::Binary(self.take(number.unwrap_or(0).max(0) as usize));
        }
        Token::Word { name, number }
    }
}

fn as_text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap_or_default()
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        self.take_while(|byte| matches!(byte, b'\r' | b'\n' | 0));
        let text = self.take_while(|byte| !matches!(byte, b'{' | b'}' | b'\\' | b'\r' | b'\n' | 0));
        if !text.is_empty() {
            return Some(Token::Text(text));
        }
        match self.take(1).first()? {
            b'{' => Some(Token::Open),
            b'}' => Some(Token::Close),
            _ => Some(self.after_backslash()),
        }
    }
}
