//! `printf()`.

use super::positions;
use crate::base::chars;
use crate::base::error::{Result, bail, err};
use crate::engine::script::ast::Dialect;
use crate::engine::script::number::{format_general, parse_digits};
use crate::engine::script::value::{Describe, Style};
use crate::engine::script::{Value, operators, room};

/// No Float has more digits that mean anything.
const MOST_FLOAT_DIGITS: usize = 340;

#[derive(Default)]
struct Spec {
    left: bool,
    zero: bool,
    alternate: bool,
    /// What goes before a number that is not negative.
    sign: &'static str,
    width: usize,
    precision: Option<usize>,
    short: bool,
}

struct Formatter<'a> {
    format: &'a [u8],
    args: &'a [Value],
    /// The index of the argument to be used next.
    next: usize,
    dialect: Dialect,
    describe: Describe<'a>,
    out: Vec<u8>,
}

pub fn printf<'a>(
    format: &'a [u8],
    args: &'a [Value],
    dialect: Dialect,
    describe: Describe<'a>,
) -> Result<Vec<u8>> {
    let numbered = if format.contains(&b'$') { positions::check(format, args.len())? } else { None };
    let mut formatter = Formatter { format, args, next: 0, dialect, describe, out: Vec::new() };
    while let Some(byte) = formatter.byte() {
        if byte == b'%' { formatter.conversion()? } else { formatter.out.push(byte) }
    }
    if numbered.unwrap_or(formatter.next) < args.len() {
        bail!(767, "Too many arguments for printf()");
    }
    formatter.out.truncate(memchr::memchr(0, &formatter.out).unwrap_or(usize::MAX));
    Ok(formatter.out)
}

impl<'a> Formatter<'a> {
    fn byte(&mut self) -> Option<u8> {
        self.format.split_off_first().copied()
    }

    fn eat(&mut self, set: &[u8]) -> Option<u8> {
        self.format.first().filter(|byte| set.contains(byte)).and_then(|_| self.byte())
    }

    fn arg(&mut self) -> Result<&'a Value> {
        self.next += 1;
        self.args.get(self.next - 1).ok_or_else(|| err!(766, "Insufficient arguments for printf()"))
    }

    fn go_to(&mut self, position: Option<usize>) {
        self.next = position.map_or(self.next, |number| number.saturating_sub(1));
    }

    fn number(&mut self) -> Result<i64> {
        operators::number(self.arg()?, self.dialect)
    }

    /// A width or precision, written out or taken from the arguments.
    fn size(&mut self) -> Result<i64> {
        let (written, len) = parse_digits(self.format, 10, false);
        self.format = &self.format[len..];
        if len > 0 || self.eat(b"*").is_none() {
            return Ok(written.min(1 << 62) as i64);
        }
        let position = positions::position(&mut self.format);
        self.go_to(position);
        let size = self.number()?;
        position.map_or(Ok(()), |number| positions::check_size(size.max(0) as usize, number)).map(|()| size)
    }

    fn spec(&mut self) -> Result<Spec> {
        let mut spec = Spec::default();
        while let Some(flag) = self.eat(b"0-+ #'") {
            match flag {
                b'0' => spec.zero = true,
                b'-' => spec.left = true,
                b'+' => spec.sign = "+",
                b' ' if spec.sign.is_empty() => spec.sign = " ",
                b'#' => spec.alternate = true,
                _ => {}
            }
        }
        let width = self.size()?;
        (spec.left, spec.width) = (spec.left || width < 0, width.unsigned_abs() as usize);
        if self.eat(b".").is_some() {
            spec.precision = usize::try_from(self.size()?).ok();
        }
        while let Some(length) = self.eat(b"hlL") {
            spec.short = length == b'h';
        }
        Ok(spec)
    }

    fn conversion(&mut self) -> Result {
        let position = positions::position(&mut self.format);
        let mut spec = self.spec()?;
        self.go_to(position);
        match self.byte() {
            Some(b'%') => self.pad(&spec, "", b"%", 1)?,
            Some(b'c') => {
                let byte = self.number()? as u8;
                self.pad(&spec, "", &[byte], 1)?;
            }
            Some(b's') => {
                let text = self.arg()?.written(Style::Echo, self.dialect, self.describe)?;
                let text = &text[..spec.precision.map_or(text.len(), |most| most.min(text.len()))];
                self.pad(&spec, "", text, text.len())?;
            }
            Some(b'S') => {
                let text = self.arg()?.written(Style::Echo, self.dialect, self.describe)?;
                let (mut cells, mut end) = (0, 0);
                for (at, cluster) in chars::clusters(&text) {
                    let width = if cluster[0] < 128 { 1 } else { chars::cells(cluster) };
                    if spec.precision.is_some_and(|most| cells + width > most) {
                        break;
                    }
                    (cells, end) = (cells + width, at + cluster.len());
                }
                self.pad(&spec, "", &text[..end], cells)?;
            }
            Some(kind @ (b'd' | b'i' | b'D' | b'u' | b'U' | b'o' | b'O' | b'x' | b'X' | b'b' | b'B')) => {
                self.integer(&mut spec, kind)?;
            }
            Some(kind @ (b'f' | b'F' | b'e' | b'E' | b'g' | b'G')) => self.float(&mut spec, kind)?,
            other => self.out.extend(other),
        }
        Ok(())
    }

    fn integer(&mut self, spec: &mut Spec, kind: u8) -> Result {
        let number = self.number()?;
        let bits = if spec.short { u64::from(number as u16) } else { number as u64 };
        let signed = if spec.short { i64::from(number as i16) } else { number };
        let (prefix, mut digits) = match kind {
            b'd' | b'i' | b'D' => {
                (if signed < 0 { "-" } else { spec.sign }, signed.unsigned_abs().to_string())
            }
            b'u' | b'U' => ("", bits.to_string()),
            b'o' | b'O' => ("", format!("{}{bits:o}", if spec.alternate && bits > 0 { "0" } else { "" })),
            b'x' => ("0x", format!("{bits:x}")),
            b'X' => ("0X", format!("{bits:X}")),
            b'b' => ("0b", format!("{bits:b}")),
            _ => ("0B", format!("{bits:b}")),
        };
        let prefix = if prefix.len() == 2 && !(spec.alternate && bits > 0) { "" } else { prefix };
        if let Some(precision) = spec.precision {
            spec.zero = false;
            if precision == 0 && bits == 0 {
                digits.clear();
            }
        }
        let text = match spec.precision.unwrap_or(0).saturating_sub(digits.len()) {
            0 => digits.into_bytes(),
            zeros => room::joined(&[&room::repeated(b"0", zeros)?, digits.as_bytes()])?,
        };
        self.pad(spec, prefix, &text, text.len())
    }

    fn float(&mut self, spec: &mut Spec, kind: u8) -> Result {
        let value = match self.arg()? {
            Value::Float(float) => *float,
            Value::Number(number) => *number as f64,
            _ => bail!(807, "Expected Float argument for printf()"),
        };
        let (size, digits) = (value.abs(), spec.precision.map(|digits| digits.min(MOST_FLOAT_DIGITS)));
        let mut text = match (kind.to_ascii_lowercase(), digits.unwrap_or(6)) {
            _ if value.is_nan() => "nan".into(),
            (kind, _) if size.is_infinite() || kind == b'f' && size > 1e307 => "inf".into(),
            (b'f', digits) => format!("{size:.digits$}"),
            (b'e', digits) => {
                let text = format!("{size:.digits$e}");
                let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
                format!("{mantissa}e{:+03}", exponent.parse::<i32>().unwrap_or(0))
            }
            _ => format_general(size, digits),
        };
        if kind.is_ascii_uppercase() {
            text.make_ascii_uppercase();
        }
        spec.zero &= text.starts_with(|c: char| c.is_ascii_digit());
        let sign = if value.is_nan() {
            ""
        } else if value.is_sign_negative() {
            "-"
        } else {
            spec.sign
        };
        self.pad(spec, sign, text.as_bytes(), text.len())
    }

    /// Writes `prefix` and `text`, which is `size` wide, in a field.
    fn pad(&mut self, spec: &Spec, prefix: &str, text: &[u8], size: usize) -> Result {
        room::reserve(
            &mut self.out,
            spec.width.saturating_add(prefix.len() + text.len() + self.format.len()),
        )?;
        let out = &mut self.out;
        let fill = |out: &mut Vec<u8>, applies: bool, byte| {
            if applies {
                out.resize(out.len() + spec.width.saturating_sub(prefix.len() + size), byte);
            }
        };
        fill(out, !spec.left && !spec.zero, b' ');
        out.extend_from_slice(prefix.as_bytes());
        fill(out, !spec.left && spec.zero, b'0');
        out.extend_from_slice(text);
        fill(out, spec.left, b' ');
        Ok(())
    }
}
