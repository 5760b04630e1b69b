//! Numbers, strings, blobs, lists and dictionaries as they are written.

use bstr::ByteSlice;

use super::{Parser, is_name_byte};
use crate::base::error::{Error, Result, bail, err};
use crate::base::{chars, key};
use crate::engine::script::ast::Expr;
use crate::engine::script::number::{Notation, parse_digits, parse_float, parse_number_with};
use crate::engine::script::value::Value;

impl Parser<'_> {
    pub(super) fn number(&mut self, after_dot: bool) -> Result<Expr> {
        let modern = self.vim9() || self.reader.version >= 4;
        if !after_dot && let Some(len) = float_len(self.rest(), modern) {
            let mut digits = self.take(len).to_vec();
            digits.retain(|&c| c != b'\'');
            return Ok(Expr::Const(Value::Float(parse_float(&digits).0)));
        }
        let (number, len) =
            parse_number_with(self.rest(), if modern { Notation::Modern } else { Notation::Legacy });
        if self.peek(len).is_ascii_alphanumeric() {
            return Err(self.invalid_expression());
        }
        self.bump(len);
        Ok(Expr::Const(Value::Number(number)))
    }

    pub(super) fn blob(&mut self) -> Result<Expr> {
        self.bump(2);
        let mut bytes = Vec::new();
        while self.peek(0).is_ascii_hexdigit() {
            if !self.peek(1).is_ascii_hexdigit() {
                bail!(973, "Blob literal should have an even number of hex characters");
            }
            bytes.push(parse_digits(&self.take(2), 16, false).0 as u8);
            if self.peek(1).is_ascii_hexdigit() {
                self.eat(".");
            }
        }
        Ok(Expr::Blob(bytes))
    }

    pub(super) fn string(&mut self) -> Result<Expr> {
        let quote = self.peek(0);
        let (text, len) = unquote(&self.rest()[1..], quote, false);
        if self.peek(len + 1) != quote {
            return Err(self.missing_quote(quote));
        }
        self.bump(len + 2);
        Ok(Expr::Const(text.into()))
    }

    fn missing_quote(&self, quote: u8) -> Error {
        match quote {
            b'"' => err!(114, "Missing double quote: {}", self.here()),
            _ => err!(115, "Missing single quote: {}", self.here()),
        }
    }

    pub(super) fn interpolated(&mut self) -> Result<Expr> {
        let quote = self.peek(1);
        self.bump(2);
        let parts = self.interpolation(quote)?;
        if self.peek(0) != quote {
            return Err(self.missing_quote(quote));
        }
        self.bump(1);
        Ok(parts)
    }

    /// Text with `{expr}` in it, up to a quote, or up to the end if `quote` is 0.
    pub(super) fn interpolation(&mut self, quote: u8) -> Result<Expr> {
        let (start, mut parts) = (self.mark(), Vec::new());
        let whole = || start.text[start.at..].as_bstr();
        loop {
            let (text, len) = unquote(self.rest(), quote, true);
            parts.push(Expr::Const(text.into()));
            self.bump(len);
            if self.sees("}") {
                bail!(1278, "Stray '}}' without a matching '{{': {}", whole());
            }
            if !self.eat("{") {
                return Ok(Expr::Interpolated(parts));
            }
            self.skip_blanks();
            if self.rest().is_empty() {
                bail!(1279, "Missing '}}': {}", whole());
            }
            if self.sees("}") {
                return Err(self.invalid_expression());
            }
            parts.push(self.expression()?);
            self.skip_blanks();
            if !self.eat("}") {
                bail!(1279, "Missing '}}': {}", whole());
            }
        }
    }

    pub(super) fn list(&mut self) -> Result<Expr> {
        self.bump(1);
        let mut items = Vec::new();
        loop {
            self.skip_gap();
            match self.peek(0) {
                b']' => break,
                0 => {
                    while self.in_def() && self.reader.advance() {}
                    bail!(697, "Missing end of List ']': ")
                }
                b',' if self.in_def() => bail!(1068, "No white space allowed before ',': {}", self.here()),
                _ => items.push(self.expression()?),
            }
            if !self.separator(",")? {
                self.skip_gap();
                match self.peek(0) {
                    b']' => {}
                    0 if self.in_def() => {}
                    b',' => bail!(1068, "No white space allowed before ',': {}", self.here()),
                    _ => bail!(696, "Missing comma in List: {}", self.here()),
                }
            }
        }
        self.bump(1);
        Ok(Expr::List(items))
    }

    pub(super) fn dict(&mut self) -> Result<Expr> {
        let literal_keys = self.eat("#") || self.vim9();
        self.bump(1);
        let mut entries = Vec::new();
        loop {
            self.skip_gap();
            let key = match self.peek(0) {
                b'}' => break,
                0 => {
                    while self.in_def() && self.reader.advance() {}
                    bail!(723, "Missing end of Dictionary '}}': ")
                }
                _ if literal_keys => self.literal_key()?,
                _ => self.expression()?,
            };
            if !self.separator(":")? {
                bail!(720, "Missing colon in Dictionary: {}", self.here());
            }
            self.skip_gap();
            if self.in_def() && self.rest().is_empty() {
                while self.reader.advance() {}
                bail!(723, "Missing end of Dictionary '}}': ");
            }
            entries.push((key, self.expression()?));
            if !self.separator(",")? {
                self.skip_gap();
                match self.peek(0) {
                    b'}' => {}
                    0 if self.in_def() => {}
                    b',' => bail!(1068, "No white space allowed before ',': {}", self.here()),
                    _ => bail!(722, "Missing comma in Dictionary: {}", self.here()),
                }
            }
        }
        self.bump(1);
        Ok(Expr::Dict(entries))
    }

    fn literal_key(&mut self) -> Result<Expr> {
        if self.vim9() && matches!(self.peek(0), b'"' | b'\'') {
            return self.string();
        }
        if self.vim9() && self.eat("[") {
            self.skip_gap();
            let key = self.expression()?;
            self.skip_gap();
            return if self.eat("]") {
                Ok(key)
            } else {
                Err(err!(1139, "Missing matching bracket after dict key"))
            };
        }
        match self.take_while(|c| is_name_byte(c) || c == b'-') {
            key if !key.is_empty() => Ok(Expr::Const(key.into())),
            _ => Err(self.by_dialect(err!(1014, "Invalid key: {}", self.here()), self.invalid_expression())),
        }
    }
}

/// The length of the Float at the start of `text`. `1.2.3` and `1.5x` are none.
fn float_len(text: &[u8], quotes: bool) -> Option<usize> {
    let digits = |from: usize| {
        Some(from + parse_digits(text.get(from..)?, 10, quotes && from == 0).1).filter(|&end| end > from)
    };
    let point = digits(0).unwrap_or(0);
    let mut end = digits(point + 1).filter(|_| text[point] == b'.')?;
    if matches!(text.get(end), Some(b'e' | b'E')) {
        end = digits(end + 1 + usize::from(matches!(text.get(end + 1), Some(b'-' | b'+'))))?;
    }
    text.get(end).is_none_or(|&c| !c.is_ascii_alphabetic() && c != b'.').then_some(end)
}

/// The value of a string up to its closing `quote`, or with `braces` up to a single `{` or `}`, and
/// the length of that text.
fn unquote(text: &[u8], quote: u8, braces: bool) -> (Vec<u8>, usize) {
    let (mut out, mut at) = (Vec::new(), 0);
    loop {
        at += match text[at..] {
            [c, next, ..] if c == next && (c == b'\'' && quote == c || braces && b"{}".contains(&c)) => {
                out.push(c);
                2
            }
            [b'\\', _, ..] if quote == b'"' => 1 + unescape(&text[at + 1..], &mut out),
            [c, ..] if c != quote && !(braces && b"{}".contains(&c)) => {
                out.push(c);
                1
            }
            _ => break,
        };
    }
    out.truncate(out.find_byte(0).unwrap_or(out.len()));
    (out, at)
}

/// Appends what a backslash and the start of `text` stand for, and tells how much of it that took.
fn unescape(text: &[u8], out: &mut Vec<u8>) -> usize {
    let digits = |from: usize, most: usize, radix| {
        parse_digits(&text[from..text.len().min(from + most)], radix, false)
    };
    let (byte, len) = match text[0] {
        b'b' => (8, 1),
        b'e' => (27, 1),
        b'f' => (12, 1),
        b'n' => (b'\n', 1),
        b'r' => (b'\r', 1),
        b't' => (b'\t', 1),
        b'0'..=b'7' => (digits(0, 3, 8).0 as u8, digits(0, 3, 8).1),
        b'x' | b'X' if digits(1, 2, 16).1 > 0 => (digits(1, 2, 16).0 as u8, 1 + digits(1, 2, 16).1),
        kind @ (b'u' | b'U') if digits(1, 1, 16).1 > 0 => {
            let (code, len) = digits(1, if kind == b'u' { 4 } else { 8 }, 16);
            chars::encode(code as u32, out);
            return 1 + len;
        }
        b'<' => match key::parse_bracketed(text) {
            Some((key, len)) => {
                key.write_bytes(out);
                return len;
            }
            None => (b'<', 1),
        },
        other => (other, 1),
    };
    out.push(byte);
    len
}
