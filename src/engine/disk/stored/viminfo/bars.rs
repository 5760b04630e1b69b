//! The lines that start with `|`. They repeat histories, registers and marks with a time, and Vim reads
//! only these where a file has them. To us they are another spelling of an [`Entry`].

use super::{Entry, RegisterHead, place_in, quoted, unquoted};
use crate::base::bytes::{ByteSlice, Scan, cat};

/// Vim reads no more than 512 bytes of a line.
const LINE_BYTES: usize = 480;

/// The first byte of the plain lines of each history, by its number.
const HISTORIES: &[u8] = b":?=@";
const REGISTERS: &[u8] = b"0123456789abcdefghijklmnopqrstuvwxyz-";

#[derive(Debug, PartialEq)]
enum Field {
    Number(u64),
    Text(Vec<u8>),
    Empty,
}

use Field::{Empty, Number, Text};

/// What the lines of one record say, if it is of a kind that we know.
pub fn read(lines: &[Vec<u8>]) -> Option<Entry> {
    let pick = |all: &[u8], index: u64| all.get(index as usize).copied();
    let fields = fields(lines)?;
    let (lines, time) = match &fields[..] {
        [Number(2), Number(kind), Number(time), separator, Text(text), ..] => {
            let lead = match (pick(HISTORIES, *kind)?, separator) {
                (b'?', Number(separator)) => vec![b'?', *separator as u8],
                (b'?', _) => b"? ".into(),
                (lead, _) => vec![lead],
            };
            (vec![cat!(lead, quoted(text))], time)
        }
        [
            Number(3),
            Number(flags),
            Number(name),
            Number(shape),
            Number(count),
            Number(width),
            Number(time),
            rest @ ..,
        ] => {
            let head = RegisterHead {
                name: pick(REGISTERS, *name)?,
                is_unnamed: flags & 1 != 0,
                was_executed: flags & 2 != 0,
                shape: RegisterHead::SHAPES.get(*shape as usize)?.0,
                last_cell: *width as usize,
            };
            let line =
                |field: &Field| if let Text(text) = field { Some(cat!("\t", quoted(text))) } else { None };
            let lines = rest.get(..*count as usize)?.iter().map(line);
            ([Some(head.to_line())].into_iter().chain(lines).collect::<Option<_>>()?, time)
        }
        [Number(4), Number(name), Number(line), Number(col), Number(time), Text(file), ..] => {
            let lead = match u8::try_from(*name).ok()? {
                b'\'' => *b"-'",
                name @ (b'A'..=b'Z' | b'0'..=b'9') => [b'\'', name],
                _ => return None,
            };
            (vec![cat!(lead, format!("  {line}  {col}  "), quoted(file))], time)
        }
        _ => return None,
    };
    Some(Entry { lines, time: Some(*time) })
}

fn fields(lines: &[Vec<u8>]) -> Option<Vec<Field>> {
    let joined = lines.iter().enumerate().map(|(index, line)| line.after(if index == 0 { 1 } else { 2 }));
    let (joined, mut fields) = (joined.collect::<Vec<_>>().concat(), Vec::new());
    let mut rest = &joined[..];
    loop {
        // The length of a text that goes on in the next line.
        if let Some(length) = rest.strip_prefix(b">") {
            rest = length.split_number()?.1;
        }
        let (field, after) = match rest.split_number() {
            Some((number, after)) => (Number(number as u64), after),
            None if rest.starts_with(b"\"") => split_text(&rest[1..])?,
            None => (Empty, rest),
        };
        fields.push(field);
        match after {
            [b',', more @ ..] => rest = more,
            _ => return after.trim_ascii().is_empty().then_some(fields),
        }
    }
}

/// Up to the closing quote.
fn split_text(mut rest: &[u8]) -> Option<(Field, &[u8])> {
    let mut text = Vec::new();
    loop {
        rest = match rest {
            [] => return None,
            [b'"', after @ ..] => return Some((Text(text), after)),
            [b'\\', b'n', after @ ..] => {
                text.push(b'\n');
                after
            }
            [b'\\', byte, after @ ..] | [byte, after @ ..] => {
                text.push(*byte);
                after
            }
        };
    }
}

/// The record that repeats an entry, if its kind has one.
pub fn write(entry: &Entry, time: u64) -> Option<Vec<u8>> {
    let first = &entry.lines[0];
    let index_in = |all: &[u8], byte: u8| all.find_byte(byte);
    let (numbers, texts) = match first[..] {
        [b'?', b' ', ..] => (format!("2,1,{time},"), vec![&first[2..]]),
        [b'?', separator, ..] => (format!("2,1,{time},{separator}"), vec![&first[2..]]),
        [b'"', ..] => {
            let head = RegisterHead::parse(first)?;
            let flags = u8::from(head.is_unnamed) + 2 * u8::from(head.was_executed);
            let (name, count) = (index_in(REGISTERS, head.name)?, entry.lines.len() - 1);
            let numbers = format!("3,{flags},{name},{},{count},{},{time}", head.shape as u8, head.last_cell);
            (numbers, entry.lines[1..].iter().map(|line| &line[1..]).collect())
        }
        [b'\'' | b'-', name, ..] => {
            let (pos, file) = place_in(&first[2..])?;
            (format!("4,{name},{},{},{time}", pos.line, pos.col), vec![file])
        }
        _ => (format!("2,{},{time},", index_in(HISTORIES, first.at(0))?), vec![&first[1..]]),
    };
    let mut out = cat!("|", numbers);
    let mut line_start = 0;
    for text in texts {
        let escaped = unquoted(text).replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
        let text = cat!("\"", escaped, "\"");
        out.push(b',');
        if out.len() - line_start + text.len() <= LINE_BYTES {
            out.extend(text);
            continue;
        }
        out.extend(format!(">{}", text.len()).bytes());
        for piece in text.chunks(LINE_BYTES) {
            line_start = out.len();
            out.extend(cat!("\n|<", piece));
        }
    }
    Some(out)
}
