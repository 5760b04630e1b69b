//! The rules for a `printf()` format that numbers its arguments, as in `%2$s`.

use std::collections::BTreeMap;

use bstr::ByteSlice;

use crate::base::bytes::Scan;
use crate::base::error::{Result, bail};

/// Takes a `12$`, if that is next, and gives the number.
pub fn position(format: &mut &[u8]) -> Option<usize> {
    let (number, rest) = format.split_number()?;
    *format = rest.strip_prefix(b"$")?;
    Some(number)
}

/// Refuses a position, a width or a precision that is too large, and names it as `written`.
pub fn check_size(size: usize, written: usize) -> Result {
    if size > 1 << 20 {
        bail!(1510, "Value too large: {written}");
    }
    Ok(())
}

/// What C would read for a conversion.
fn kind(length: &[u8], conversion: u8) -> Option<&'static str> {
    let by_length = |kinds: [&'static str; 3]| kinds[length.iter().filter(|c| **c == b'l').count().min(2)];
    Some(match conversion {
        b'd' | b'i' => by_length(["int", "long int", "long long int"]),
        b'u' | b'o' | b'x' | b'X' => {
            by_length(["unsigned int", "unsigned long int", "unsigned long long int"])
        }
        b'b' | b'B' => "unsigned long long int",
        b'D' => "long int",
        b'U' | b'O' => "unsigned long int",
        b'c' => "char",
        b's' | b'S' => "string",
        b'p' => "pointer",
        b'f' | b'F' | b'e' | b'E' | b'g' | b'G' => "float",
        _ => return None,
    })
}

#[derive(Clone, Copy)]
struct Use {
    kind: &'static str,
    is_width: bool,
}

/// Each use of an argument in `format`, with its number if it has one.
fn uses(whole: &[u8]) -> Result<Vec<(Option<usize>, Use)>> {
    let (mut format, mut uses) = (whole, Vec::new());
    while let Some((_, rest)) = format.split_once_str("%") {
        format = rest;
        let has_zero = format.starts_with(b"0");
        let number = position(&mut format);
        let mut is_valid = number.is_none() || !has_zero;
        format = format.split_while(|c| b"0-+ #'".contains(&c)).1;
        for lead in [&b""[..], b"."] {
            let Some(rest) = format.strip_prefix(lead) else { break };
            format = rest;
            match format.strip_prefix(b"*") {
                Some(rest) => {
                    format = rest;
                    uses.push((position(&mut format), Use { kind: "int", is_width: true }));
                    is_valid &= !format.at(0).is_ascii_digit();
                }
                None => format = format.split_while(|c| c.is_ascii_digit()).1,
            }
            is_valid &= !format.starts_with(b"$");
        }
        if number.is_some() {
            let spec = &rest[..rest.len() - format.len()];
            for (size, _) in spec.split(|c| !c.is_ascii_digit()).filter_map(|digits| digits.split_number()) {
                check_size(size, size)?;
            }
        }
        let (length, rest) = format.split_while(|c| b"hlL".contains(&c));
        match kind(length, rest.at(0)) {
            _ if !is_valid => bail!(1505, "Invalid format specifier: {}", whole.as_bstr()),
            Some(kind) => uses.push((number, Use { kind, is_width: false })),
            None if number.is_some() => {
                bail!(1500, "Cannot mix positional and non-positional arguments: {}", whole.as_bstr())
            }
            None => {}
        }
        format = rest.after(1);
    }
    Ok(uses)
}

/// Checks a format for `count` arguments. If it numbers them, gives how many it uses.
pub fn check(format: &[u8], count: usize) -> Result<Option<usize>> {
    let (uses, text) = (uses(format)?, format.as_bstr());
    if uses.iter().all(|it| it.0.is_none()) {
        return Ok(None);
    }
    let mut known = BTreeMap::new();
    for (number, new) in uses {
        let Some(number) = number else {
            bail!(1500, "Cannot mix positional and non-positional arguments: {text}")
        };
        match known.insert(number, new) {
            Some(old) if old.kind == new.kind => {}
            Some(old) if old.is_width || new.is_width => {
                bail!(
                    1502,
                    "Positional argument {number} used as field width reused as different type: {}/{}",
                    old.kind,
                    new.kind
                )
            }
            Some(old) => bail!(
                1504,
                "Positional argument {number} type used inconsistently: {}/{}",
                new.kind,
                old.kind
            ),
            None => {}
        }
    }
    for (number, wanted) in known.keys().zip(1..) {
        match *number {
            0 => bail!(1505, "Invalid format specifier: {text}"),
            number if number != wanted => {
                bail!(1501, "format argument {wanted} unused in $-style format: {text}")
            }
            number if number > count => bail!(1503, "Positional argument {number} out of bounds: {text}"),
            _ => {}
        }
    }
    Ok(Some(known.len()))
}
