//! 'errorformat': turning a compiler's lines into places and messages.

use std::rc::Rc;

use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::error::{Result, bail};
use crate::engine::pattern::{Flags, Pattern, Plain};

/// Each conversion with the pattern that it stands for.
const CONVERSIONS: [(u8, &str); 14] = [
    (b'b', "\\d\\+"),
    (b'f', ".\\{-1,}"),
    (b'n', "\\d\\+"),
    (b'l', "\\d\\+"),
    (b'e', "\\d\\+"),
    (b'c', "\\d\\+"),
    (b'k', "\\d\\+"),
    (b't', "."),
    (b'm', ".\\+"),
    (b'r', ".*"),
    (b'p', "[-\t .]*"),
    (b'v', "\\d\\+"),
    (b's', ".\\+"),
    (b'o', ".\\+"),
];

/// One message. A number that is 0 was not given.
#[derive(Clone, Debug, Default)]
pub struct Message {
    pub file: Vec<u8>,
    /// The number of a buffer, in place of a file.
    pub buffer: Option<usize>,
    pub module: Vec<u8>,
    pub line: usize,
    pub end_line: usize,
    pub col: usize,
    pub end_col: usize,
    /// The columns count screen cells.
    pub in_cells: bool,
    pub number: i64,
    pub kind: u8,
    pub pattern: Vec<u8>,
    pub text: Vec<u8>,
    pub is_valid: bool,
}

struct Format {
    /// The letter of `%E`, `%C` and the like, or 0.
    role: u8,
    /// `+` keeps the whole line as the message, and `-` drops it.
    sign: u8,
    /// `%>`: the next line is tried from this format on.
    resumes_here: bool,
    fields: Vec<u8>,
    pattern: Rc<Pattern>,
}

impl Format {
    fn new(source: &[u8]) -> Result<Format> {
        let (sign, role, mut rest) = match source {
            [b'%', sign @ (b'+' | b'-'), role, rest @ ..] if b"DXAEWINCZGOPQ".contains(role) => {
                (*sign, *role, rest)
            }
            [b'%', b'+' | b'-', ..] => {
                bail!(376, "Invalid %{} in format string prefix", char::from(source.at(2)))
            }
            [b'%', role, rest @ ..] if b"DXAEWINCZGOPQ".contains(role) => (0, *role, rest),
            [b'%', ..] if !b"fbnlecktmrpvso*%\\.^$~[#>".contains(&source.at(1)) => {
                bail!(376, "Invalid %{} in format string prefix", char::from(source.at(1)))
            }
            _ => (0, 0, source),
        };
        let (mut pattern, mut fields, mut resumes_here) = (b"^".to_vec(), Vec::new(), false);
        while !rest.is_empty() {
            let (piece, len): (Vec<u8>, usize) = match rest {
                [b'%', b'*', b'[', ..] => {
                    let Some(end) = rest.after(4 + usize::from(rest.at(3) == b'^')).find_byte(b']') else {
                        bail!(374, "Missing ] in format string")
                    };
                    let len = end + 5 + usize::from(rest.at(3) == b'^');
                    (cat!(rest[2..len], "\\+"), len)
                }
                [b'%', b'*', b'\\', _, ..] => (cat!(rest[2..4], "\\+"), 4),
                [b'%', b'*', ..] => bail!(375, "Unsupported %{} in format string", char::from(rest.at(2))),
                [b'%', plain @ (b'%' | b'\\' | b'.' | b'^' | b'$' | b'~' | b'['), ..] => (vec![*plain], 2),
                [b'%', b'#', ..] => ("*".into(), 2),
                [b'%', b'>', ..] => {
                    resumes_here = true;
                    (Vec::new(), 2)
                }
                [b'%', ..] => (conversion(rest, role, &mut fields)?, 2),
                [b'\\', next, ..] => (vec![*next], 2),
                [special @ (b'.' | b'*' | b'^' | b'$' | b'~' | b'['), ..] => (vec![b'\\', *special], 1),
                _ => (vec![rest[0]], 1),
            };
            pattern.extend(piece);
            rest = rest.after(len);
        }
        pattern.push(b'$');
        Ok(Format {
            role,
            sign,
            resumes_here,
            fields,
            pattern: Pattern::cached(&pattern, Flags { ignore_case: true, ..Flags::default() })?,
        })
    }

    /// The message in a line, and what `%r` left over.
    fn read(&self, line: &[u8]) -> Result<Option<(Message, Vec<u8>)>> {
        let Some(found) = self.pattern.find(line, 0, &Plain)? else { return Ok(None) };
        let kind = if b"EWIN".contains(&self.role) { self.role } else { 0 };
        let (mut message, mut rest) =
            (Message { kind, number: -1, is_valid: true, ..Message::default() }, Vec::new());
        for (field, text) in self.fields.iter().zip((1..).map(|group| found.group_in(group, line))) {
            let number = text.split_number().map_or(0, |(number, _)| number);
            match field {
                b'f' => message.file = text.into(),
                b'b' => message.buffer = Some(number),
                b'o' => message.module = text.into(),
                b'n' => message.number = number as i64,
                b'l' => message.line = number,
                b'e' => message.end_line = number,
                b'c' | b'v' => (message.col, message.in_cells) = (number, *field == b'v'),
                b'k' => message.end_col = number,
                b'p' => {
                    (message.col, message.in_cells) = (
                        text.iter()
                            .fold(0, |cell, &byte| if byte == b'\t' { cell / 8 * 8 + 8 } else { cell + 1 })
                            + 1,
                        true,
                    )
                }
                b't' => message.kind = text.at(0),
                b's' => message.pattern = cat!("^\\V", text, "\\$"),
                b'r' => rest = text.into(),
                _ => message.text = text.into(),
            }
        }
        if self.sign == b'+' {
            message.text = line.into();
        }
        Ok(Some((message, rest)))
    }
}

/// The group for the `%x` that `rest` starts with.
fn conversion(rest: &[u8], role: u8, fields: &mut Vec<u8>) -> Result<Vec<u8>> {
    let (letter, shown) = (rest.at(1), char::from(rest.at(1)));
    let Some((_, pattern)) = CONVERSIONS.iter().find(|row| row.0 == letter) else {
        bail!(377, "Invalid %{shown} in format string")
    };
    if fields.contains(&letter) {
        bail!(372, "Too many %{shown} in format string");
    } else if letter != b'f' && ((letter == b'r') != b"OPQ".contains(&role) || b"DX".contains(&role)) {
        bail!(373, "Unexpected %{shown} in format string");
    }
    fields.push(letter);
    let pattern = match (letter, rest.at(2)) {
        (b'f', b'\\' | b'%') => "\\f\\+",
        (b'f', 0) => ".\\+",
        _ => pattern,
    };
    Ok(cat!("\\(", pattern, "\\)"))
}

/// What has to be remembered from line to line, and between `:caddexpr` commands.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    folders: Vec<Vec<u8>>,
    files: Vec<Vec<u8>>,
    /// A message of several lines is open, and whether it is being dropped.
    open: Option<bool>,
    resume_at: usize,
}

/// What one line comes to.
pub enum Outcome {
    Nothing,
    New(Message),
    /// More about the last message.
    Addition(Message),
}

pub struct ErrorFormat(Vec<Format>);

impl ErrorFormat {
    pub fn new(option: &[u8]) -> Result<ErrorFormat> {
        let protected = option.replace("\\,", "\0");
        let formats = protected
            .split(|&byte| byte == b',')
            .filter(|source| !source.is_empty())
            .map(|source| Format::new(&source.trim_ascii_start().replace("\0", ",")));
        match formats.collect::<Result<Vec<_>>>()? {
            formats if formats.is_empty() => bail!(378, "'errorformat' contains no pattern"),
            formats => Ok(ErrorFormat(formats)),
        }
    }

    /// `exists` says whether there is such a file, and `has_buffer` such a buffer.
    pub fn read(
        &self,
        line: &[u8],
        progress: &mut Progress,
        exists: &dyn Fn(&[u8]) -> bool,
        has_buffer: &dyn Fn(usize) -> bool,
    ) -> Result<Outcome> {
        let unmatched = || Outcome::New(Message { text: line.into(), number: -1, ..Message::default() });
        for (index, format) in self.0.iter().enumerate().skip(std::mem::take(&mut progress.resume_at)) {
            if b"CZ".contains(&format.role) && progress.open.is_none() {
                continue;
            }
            let Some((mut message, rest)) =
                format.read(line)?.filter(|found| found.0.buffer.is_none_or(has_buffer))
            else {
                continue;
            };
            progress.resume_at = if format.resumes_here { index } else { 0 };
            // Where a name is in none of the folders entered, `make` has left some without saying so.
            let depth = progress.folders.iter().rposition(|folder| exists(&cat!(folder, "/", message.file)));
            if format.role != b'X' && !message.file.is_empty() && (depth.is_some() || exists(&message.file)) {
                progress.folders.truncate(depth.map_or(0, |depth| depth + 1));
            }
            let innermost = progress.folders.last().map(|folder| cat!(folder, "/", message.file));
            if let Some(name) = innermost.filter(|_| !matches!(message.file.at(0), 0 | b'/')) {
                message.file = name;
            }
            match format.role {
                b'D' if message.file.is_empty() => bail!(379, "Missing or empty directory name"),
                b'D' => progress.folders.push(message.file),
                b'X' => drop(progress.folders.pop()),
                b'O' | b'P' | b'Q' if !message.file.is_empty() && !exists(&message.file) => continue,
                b'O' | b'P' | b'Q' => {
                    progress.files.extend((format.role == b'P').then_some(message.file));
                    (format.role == b'Q').then(|| progress.files.pop());
                    if !rest.skip_white().is_empty() && rest.len() < line.len() {
                        return self.read(rest.skip_white(), progress, exists, has_buffer);
                    }
                }
                b'C' | b'Z' => {
                    let is_dropped = progress.open == Some(true);
                    progress.open = progress.open.filter(|_| format.role == b'C');
                    return Ok(if is_dropped { Outcome::Nothing } else { Outcome::Addition(message) });
                }
                role => {
                    progress.open = if b"AEWIN".contains(&role) {
                        Some(format.sign == b'-')
                    } else {
                        progress.open.map(|dropped| dropped || format.sign == b'-')
                    };
                    message.file = Some(message.file)
                        .filter(|name| !name.is_empty())
                        .or_else(|| progress.files.last().cloned())
                        .unwrap_or_default();
                    return Ok(if format.sign == b'-' { Outcome::Nothing } else { Outcome::New(message) });
                }
            }
            return Ok(if format.sign == b'-' { Outcome::Nothing } else { unmatched() });
        }
        progress.open = None;
        Ok(unmatched())
    }
}

impl Message {
    /// Fills in what is still missing from a later line of the same message.
    pub fn add(&mut self, more: Message) {
        if !more.text.is_empty() {
            self.text = cat!(self.text, "\n", more.text);
        }
        if self.col == 0 {
            (self.col, self.in_cells) = (more.col, more.in_cells);
        }
        for (own, other) in [
            (&mut self.line, more.line),
            (&mut self.end_line, more.end_line),
            (&mut self.end_col, more.end_col),
        ] {
            *own = if *own == 0 { other } else { *own };
        }
        self.number = if self.number == -1 { more.number } else { self.number };
        self.kind = if self.kind == 0 { more.kind } else { self.kind };
    }
}
