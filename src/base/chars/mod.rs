//! Characters in byte strings. A character is a `u32`, since an invalid byte stands for itself.
//! A cluster is a character with the combining marks that follow it.

mod class;
mod set;
mod width;

pub use class::{Class, class};
pub use set::CharSet;
pub use width::{
    cells, is_combining, is_printable, printable, set_width_rules, str_cells, unprintable_form, width,
    width_edition, without_middle,
};

use super::pos::ByteCol;

/// The first character and its length in bytes; `(0, 0)` at the end.
#[inline]
pub fn decode(bytes: &[u8]) -> (u32, usize) {
    match bytes.first() {
        None => (0, 0),
        Some(&byte) if byte < 0xc0 => (byte.into(), 1),
        Some(&lead) => decode_sequence(lead, bytes),
    }
}

fn decode_sequence(lead: u8, bytes: &[u8]) -> (u32, usize) {
    let len = lead.leading_ones() as usize;
    match bytes.get(1..len) {
        Some(tail) if len <= 6 && tail.iter().all(|&byte| is_continuation(byte)) => {
            let top = u32::from(lead & (0x7f >> len));
            (tail.iter().fold(top, |code, byte| code << 6 | u32::from(byte & 0x3f)), len)
        }
        _ => (lead.into(), 1),
    }
}

#[inline]
pub const fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// Appends a character as UTF-8, in the long forms too that scripts can ask for.
pub fn encode(code: u32, out: &mut Vec<u8>) {
    let len = match code {
        0..0x80 => return out.push(code as u8),
        0x80..0x800 => 2,
        0x800..0x1_0000 => 3,
        0x1_0000..0x20_0000 => 4,
        0x20_0000..0x400_0000 => 5,
        _ => 6,
    };
    out.push(!(0xff >> len) | (code >> (6 * (len - 1))) as u8);
    out.extend((0..len - 1).rev().map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3f));
}

/// A character as a byte string of its own.
pub fn encoded(code: u32) -> Vec<u8> {
    let mut bytes = Vec::new();
    encode(code, &mut bytes);
    bytes
}

/// The length of the first cluster; 0 at the end.
#[inline]
pub fn cluster_len(bytes: &[u8]) -> usize {
    match bytes {
        [] => 0,
        [_] | [0..0x80, 0..0x80, ..] => 1,
        _ => wide_cluster_len(bytes),
    }
}

fn wide_cluster_len(bytes: &[u8]) -> usize {
    let (first, mut len) = decode(bytes);
    if len == 1 && first >= 0x80 {
        return 1;
    }
    loop {
        match decode(&bytes[len..]) {
            (mark, size) if size > 1 && is_combining(mark) => len += size,
            _ => return len,
        }
    }
}

/// Where the character that holds the byte at `col` starts.
pub fn char_start(line: &[u8], col: ByteCol) -> ByteCol {
    if !line.get(col).is_some_and(|&byte| is_continuation(byte)) {
        return col;
    }
    let lead = (col.saturating_sub(5)..col).rev().find(|&index| !is_continuation(line[index]));
    lead.filter(|&lead| lead + decode(&line[lead..]).1 > col).unwrap_or(col)
}

/// Where the cluster that holds the byte at `col` starts.
pub fn cluster_start(line: &[u8], col: ByteCol) -> ByteCol {
    let mut start = char_start(line, col);
    while start > 0
        && line.get(start).is_some_and(|&byte| byte >= 0xc0)
        && is_combining(decode(&line[start..]).0)
    {
        let before = char_start(line, start - 1);
        if before + 1 == start && line[before] >= 0x80 {
            break;
        }
        start = before;
    }
    start
}

/// Where the cluster before `col` starts; 0 at the start.
pub fn prev_cluster(line: &[u8], col: ByteCol) -> ByteCol {
    cluster_start(line, col.min(line.len()).saturating_sub(1))
}

/// Where the cluster after the one at `col` starts; the length of the line at its end.
#[inline]
pub fn next_cluster(line: &[u8], col: ByteCol) -> ByteCol {
    line.get(col..).map_or(line.len(), |rest| col + cluster_len(rest))
}

/// The character at `col`, or 0 past the end.
#[inline]
pub fn char_at(line: &[u8], col: ByteCol) -> u32 {
    line.get(col..).map_or(0, |rest| decode(rest).0)
}

/// Each cluster with the column where it starts.
pub fn clusters(bytes: &[u8]) -> impl Iterator<Item = (ByteCol, &[u8])> {
    pieces(bytes, cluster_len)
}

/// Each character, combining marks apart, with the column where it starts.
pub fn characters(bytes: &[u8]) -> impl Iterator<Item = (ByteCol, &[u8])> {
    pieces(bytes, |rest| decode(rest).1)
}

fn pieces(bytes: &[u8], len: impl Fn(&[u8]) -> usize) -> impl Iterator<Item = (ByteCol, &[u8])> {
    let mut col = 0;
    std::iter::from_fn(move || {
        let start = col;
        col += len(&bytes[start..]);
        (col > start).then(|| (start, &bytes[start..col]))
    })
}

/// The one-to-one upper case of a character.
pub fn to_upper(code: u32) -> u32 {
    match char::from_u32(code).map(char::to_uppercase) {
        Some(mut upper) if upper.len() == 1 => upper.next().map_or(code, u32::from),
        _ => code,
    }
}

/// The one-to-one lower case of a character.
pub fn to_lower(code: u32) -> u32 {
    char::from_u32(code).and_then(|c| c.to_lowercase().next()).map_or(code, u32::from)
}

/// The form in which two characters are equal when case is ignored.
#[inline]
pub fn fold(code: u32) -> u32 {
    match code {
        0..0x80 => (code as u8).to_ascii_lowercase().into(),
        // The Turkish dotted and dotless i are letters of their own.
        0x130 | 0x131 => code,
        _ => to_lower(to_upper(code)),
    }
}

pub fn is_upper(code: u32) -> bool {
    to_lower(code) != code
}

pub fn is_lower(code: u32) -> bool {
    to_upper(code) != code || code == u32::from('ß')
}

/// `text` with each valid character passed through `change`.
pub fn map_chars(text: &[u8], change: impl Fn(u32) -> u32) -> Vec<u8> {
    let mut out = Vec::with_capacity(text.len());
    for (_, piece) in characters(text) {
        match piece {
            [byte @ 0x80..=0xff] => out.push(*byte),
            _ => encode(change(decode(piece).0), &mut out),
        }
    }
    out
}
