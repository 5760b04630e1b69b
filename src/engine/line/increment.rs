//! Adding to the number or letter in a line: CTRL-A and CTRL-X.

use std::ops::Range;

use crate::base::bytes::Scan;
use crate::base::pos::ByteCol;

/// What 'nrformats' allows.
#[derive(Clone, Copy)]
pub struct Formats {
    alpha: bool,
    octal: bool,
    hex: bool,
    binary: bool,
    unsigned: bool,
    /// A dash is a sign only after white space.
    blank: bool,
}

impl Formats {
    pub fn new(option: &str) -> Formats {
        let [alpha, octal, hex, binary, unsigned, blank] =
            ["alpha", "octal", "hex", "bin", "unsigned", "blank"].map(|name| option.contains(name));
        Formats { alpha, octal, hex, binary, unsigned, blank }
    }

    /// The radix of the number that `text` starts with, and the length of its prefix.
    fn radix(self, text: &[u8]) -> (u32, usize) {
        let digits = text.upto(text.span(|byte| byte.is_ascii_digit()));
        match text {
            [b'0', b'x' | b'X', digit, ..] if self.hex && digit.is_ascii_hexdigit() => (16, 2),
            [b'0', b'b' | b'B', b'0' | b'1', ..] if self.binary => (2, 2),
            [b'0', b'0'..=b'7', ..] if self.octal && digits.iter().all(|&digit| digit < b'8') => (8, 1),
            _ => (10, 0),
        }
    }

    fn starts_item(self, byte: u8) -> bool {
        byte.is_ascii_digit() || self.alpha && byte.is_ascii_alphabetic()
    }
}

/// Changes the number at or after the cursor. Gives the bytes to replace, and their replacement.
pub fn at_cursor(
    line: &[u8],
    col: ByteCol,
    amount: i128,
    formats: Formats,
) -> Option<(Range<ByteCol>, Vec<u8>)> {
    let run_start = |end: usize, test: fn(&u8) -> bool| {
        line.upto(end).iter().rposition(|byte| !test(byte)).map_or(0, |at| at + 1)
    };
    let prefixed = |digits: usize, radix| {
        digits.checked_sub(2).filter(|&start| formats.radix(line.after(start)) == (radix, 2))
    };
    let in_hex = || prefixed(run_start(col + 1, u8::is_ascii_hexdigit), 16).or_else(|| prefixed(col + 1, 16));
    let in_binary = || prefixed(run_start(col + 1, u8::is_ascii_digit), 2);
    let start = in_hex().or_else(in_binary).or_else(|| {
        let first = col + line.after(col).iter().position(|&byte| formats.starts_item(byte))?;
        Some(if line[first].is_ascii_digit() { run_start(first, u8::is_ascii_digit) } else { first })
    })?;
    Some(change(line, start, amount, formats))
}

/// The same for the first number in a selected part of a line.
pub fn in_part(
    line: &[u8],
    part: Range<ByteCol>,
    amount: i128,
    formats: Formats,
) -> Option<(Range<ByteCol>, Vec<u8>)> {
    let text = line.between(part.start, part.end);
    let (changed, new) =
        change(text, text.iter().position(|&byte| formats.starts_item(byte))?, amount, formats);
    Some((part.start + changed.start..part.start + changed.end, new))
}

fn change(line: &[u8], start: ByteCol, amount: i128, formats: Formats) -> (Range<ByteCol>, Vec<u8>) {
    if let letter @ (b'a'..=b'z' | b'A'..=b'Z') = line[start] {
        let first = if letter.is_ascii_lowercase() { b'a' } else { b'A' };
        return (start..start + 1, vec![first + (i128::from(letter - first) + amount).clamp(0, 25) as u8]);
    }
    let (radix, prefix) = formats.radix(&line[start..]);
    let (digits, _) = line[start + prefix..].split_while(|byte| char::from(byte).is_digit(radix));
    let end = start + prefix + digits.len();
    let parsed = u64::from_str_radix(str::from_utf8(digits).unwrap_or_default(), radix);
    let is_hyphenated = matches!(line[..start], [.., before, b'-'] if !matches!(before, b' ' | b'\t'));
    let unsigned = formats.unsigned || formats.blank && is_hyphenated;
    let negative = radix == 10 && !unsigned && line[..start].ends_with(b"-");
    // A number that is too large becomes the largest there is.
    let sum =
        parsed.map_or(u64::MAX.into(), |value| i128::from(value) + if negative { -amount } else { amount });
    let (flips, value) = match u64::try_from(sum) {
        Ok(value) => (false, value),
        Err(_) if radix != 10 => (false, sum as u64),
        Err(_) if unsigned => (false, sum.clamp(0, u64::MAX.into()) as u64),
        Err(_) if sum < 0 => (true, sum.unsigned_abs() as u64),
        Err(_) => (true, !(sum as u64)),
    };
    let width = if line[start] == b'0' && (radix != 10 || !formats.octal) { digits.len() } else { 0 };
    let is_upper =
        line[start..end].iter().rfind(|byte| byte.is_ascii_alphabetic()).is_some_and(u8::is_ascii_uppercase);
    let number = match radix {
        2 => format!("{value:0width$b}"),
        8 => format!("{value:0width$o}"),
        16 if is_upper => format!("{value:0width$X}"),
        16 => format!("{value:0width$x}"),
        _ => format!("{}{value:0width$}", if negative != flips && value != 0 { "-" } else { "" }),
    };
    (start - usize::from(negative)..end, [&line[start..start + prefix], number.as_bytes()].concat())
}
