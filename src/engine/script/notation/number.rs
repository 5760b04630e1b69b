//! Numbers and floats to and from text.

/// Reads a number as a script does: a sign, then decimal, `0x`, `0b`, `0o` or a leading `0` for
/// octal. Gives the value, which saturates, and the bytes used, which is 0 if there is no number.
pub fn parse_number(text: &[u8]) -> (i64, usize) {
    parse_number_with(text, Notation::Legacy)
}

/// Which ways of writing a number are known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Legacy,
    /// `017` is decimal and `'` may stand between digits.
    Modern,
}

pub fn parse_number_with(text: &[u8], notation: Notation) -> (i64, usize) {
    let negative = text.first() == Some(&b'-');
    let body = &text[usize::from(negative)..];
    let is_digit = |radix| body.get(2).is_some_and(|&c| char::from(c).is_digit(radix));
    let (radix, prefix) = match body {
        [b'0', b'x' | b'X', ..] if is_digit(16) => (16, 2),
        [b'0', b'b' | b'B', ..] if is_digit(2) => (2, 2),
        [b'0', b'o' | b'O', ..] if is_digit(8) => (8, 2),
        [b'0', ..]
            if notation == Notation::Legacy
                && body.iter().take_while(|c| c.is_ascii_digit()).all(|&c| c < b'8') =>
        {
            (8, 0)
        }
        _ => (10, 0),
    };
    let (magnitude, len) = parse_digits(&body[prefix..], radix, notation == Notation::Modern);
    if len == 0 {
        return (0, 0);
    }
    (with_sign(magnitude, negative), usize::from(negative) + prefix + len)
}

/// The value and length of the digits at the start of `text`; `quotes` allows `1'000`.
pub fn parse_digits(text: &[u8], radix: u32, quotes: bool) -> (u64, usize) {
    let digit_at = |at: usize| text.get(at).and_then(|&c| char::from(c).to_digit(radix));
    let (mut value, mut len) = (0u64, 0);
    while let Some(digit) = digit_at(len) {
        value = value.saturating_mul(radix.into()).saturating_add(digit.into());
        len += 1;
        if quotes && text.get(len) == Some(&b'\'') && digit_at(len + 1).is_some() {
            len += 1;
        }
    }
    (value, len)
}

/// A magnitude as a Number, saturating.
pub fn with_sign(magnitude: u64, negative: bool) -> i64 {
    match (i64::try_from(magnitude), negative) {
        (Ok(n), true) => -n,
        (Ok(n), false) => n,
        (Err(_), true) => i64::MIN,
        (Err(_), false) => i64::MAX,
    }
}

/// Reads a float as `str2float()` does. Gives the value and the bytes used.
pub fn parse_float(text: &[u8]) -> (f64, usize) {
    let sign = usize::from(matches!(text.first(), Some(b'-' | b'+')));
    let signed = |value: f64| if text.first() == Some(&b'-') { -value } else { value };
    let is_word = |word: &[u8]| text.get(sign..sign + 3).is_some_and(|t| t.eq_ignore_ascii_case(word));
    if is_word(b"inf") {
        return (signed(f64::INFINITY), sign + 3);
    }
    if is_word(b"nan") {
        return (f64::NAN, sign + 3);
    }
    if let [b'0', b'x' | b'X', rest @ ..] = &text[sign..] {
        let (value, len) = parse_digits(rest, 16, false);
        if len > 0 {
            return (signed(value as f64), sign + 2 + len);
        }
    }
    let digits_end = |from: usize| from + text.iter().skip(from).take_while(|c| c.is_ascii_digit()).count();
    let mut end = digits_end(sign);
    if text.get(end) == Some(&b'.') {
        end = digits_end(end + 1);
    }
    if matches!(text.get(end), Some(b'e' | b'E')) {
        let exponent = end + 1 + usize::from(matches!(text.get(end + 1), Some(b'-' | b'+')));
        if digits_end(exponent) > exponent {
            end = digits_end(exponent);
        }
    }
    let value = std::str::from_utf8(&text[..end]).ok().and_then(|t| t.parse().ok());
    value.map_or((0.0, 0), |value| (value, end))
}

/// A float as `string()` and `:echo` show it.
pub fn format_float(value: f64) -> String {
    format_general(value, None)
}

/// Vim's `%g`: fixed notation from 0.001 up to 1e7, with no trailing zeros unless a precision is given.
pub fn format_general(value: f64, precision: Option<usize>) -> String {
    if value.is_nan() {
        return "nan".into();
    }
    if value.is_infinite() {
        return if value < 0.0 { "-inf" } else { "inf" }.into();
    }
    let digits = precision.unwrap_or(6);
    let fixed = value == 0.0 || (0.001..1e7).contains(&value.abs());
    let text = if fixed { format!("{value:.digits$}") } else { format!("{value:.digits$e}") };
    if precision.is_some() {
        return text;
    }
    let (mantissa, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    let mantissa = mantissa.trim_end_matches('0');
    format!("{mantissa}{}{exponent}", if mantissa.ends_with('.') { "0" } else { "" })
}
