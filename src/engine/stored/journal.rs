//! The recovery journal: the whole text once, and then each change to it.

use std::io::{self, BufRead, Write};

use super::records;
use crate::base::pos::{LineRange, Pos};
use crate::engine::text::Text;

const FIRST_LINE: &str = "vigrid journal 1\n";

/// What a journal says about its buffer.
#[derive(Clone, Debug, Default)]
pub struct Contents {
    /// The full name of the file. Empty for a buffer with no name.
    pub file: Vec<u8>,
    pub process: usize,
    /// `None` while there are no changes to lose.
    pub text: Option<Text>,
    pub cursor: Pos,
}

pub fn write_head(out: &mut impl Write, contents: &Contents) -> io::Result<()> {
    out.write_all(FIRST_LINE.as_bytes())?;
    records::write(out, &[contents.process], &Text::of_line(&contents.file))
}

/// Adds what turns one text into another.
pub fn write_change(out: &mut impl Write, old: &Text, new: &Text, cursor: Pos) -> io::Result<()> {
    let (before, after) = old.common_ends(new);
    let lines = new.slice(LineRange::new(before + 1, new.line_count() - after));
    records::write(out, &[before + 1, old.line_count() - before - after, cursor.line, cursor.col], &lines)
}

/// Only the name and the process, which is quick.
pub fn read_head(input: &mut impl BufRead) -> Option<Contents> {
    records::starts_with(input, FIRST_LINE).then_some(())?;
    let (numbers, name) = records::read(input)?;
    Some(Contents { file: name.line(1).into(), process: *numbers.first()?, ..Contents::default() })
}

/// All that comes before any damage.
pub fn read(input: &mut impl BufRead) -> Option<Contents> {
    let mut contents = read_head(input)?;
    while let Some((numbers, lines)) = records::read(input)
        && let [at, count, line, col] = numbers[..]
    {
        contents.text.get_or_insert_default().splice(at, count, lines);
        contents.cursor = Pos::new(line, col);
    }
    Some(contents)
}
