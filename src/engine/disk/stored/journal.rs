//! The recovery journal: the whole text once, and then each change to it.

use std::io::{self, BufRead, Write};

use super::records;
use crate::base::pos::{LineRange, Pos};
use crate::engine::disk::cipher::sealed;
use crate::engine::text::Text;

/// In version 2 all after the first record is sealed. It is only written for a buffer that has a key.
const FIRST_LINES: [&str; 2] = ["vigrid journal 1\n", "vigrid journal 2\n"];

/// The cursor's column in a record that counts only together with the next.
const UNFINISHED: usize = u32::MAX as usize;

/// What a journal says about its buffer.
#[derive(Clone, Debug, Default)]
pub struct Contents {
    /// The full name of the file. Empty for a buffer with no name.
    pub file: Vec<u8>,
    pub process: usize,
    /// `None` while there are no changes to lose.
    pub text: Option<Text>,
    pub cursor: Pos,
    /// Empty, unless the buffer has a key. A journal that is read does not tell it.
    pub key: Vec<u8>,
    pub is_sealed: bool,
}

pub fn write_head(out: &mut impl Write, contents: &Contents) -> io::Result<()> {
    out.write_all(FIRST_LINES[usize::from(contents.is_sealed)].as_bytes())?;
    records::write(out, &[contents.process], &Text::of_line(&contents.file))
}

/// Adds what turns one text into another: a record for each stretch that has changed.
pub fn write_change(out: &mut impl Write, old: &Text, new: &Text, cursor: Pos) -> io::Result<()> {
    let mut stretches = old.unshared(new);
    // With no change there is still the cursor.
    stretches.resize(stretches.len().max(1), [LineRange::new(1, 0); 2]);
    for (index, [gone, come]) in stretches.iter().enumerate() {
        let (before, after) = old.slice(*gone).common_ends(&new.slice(*come));
        let lines = new.slice(LineRange::new(come.first + before, come.last - after));
        let col = if index + 1 < stretches.len() { UNFINISHED } else { cursor.col };
        records::write(out, &[come.first + before, gone.count() - before - after, cursor.line, col], &lines)?;
    }
    Ok(())
}

/// Only the name and the process, which is quick.
pub fn read_head(input: &mut impl BufRead) -> Option<Contents> {
    let start = input.fill_buf().ok()?;
    let version = FIRST_LINES.iter().position(|line| start.starts_with(line.as_bytes()))?;
    input.consume(FIRST_LINES[version].len());
    let (numbers, name) = records::read(input)?;
    Some(Contents {
        file: name.line(1).into(),
        process: *numbers.first()?,
        is_sealed: version == 1,
        ..Contents::default()
    })
}

/// All that comes before any damage.
pub fn read(input: &mut impl BufRead, key: &[u8]) -> Option<Contents> {
    let head = read_head(input)?;
    Some(if head.is_sealed {
        replay(head, &mut &sealed::unseal(input, key)[..])
    } else {
        replay(head, input)
    })
}

fn replay(mut contents: Contents, input: &mut impl BufRead) -> Contents {
    let mut change = Vec::new();
    while let Some((numbers, lines)) = records::read(input)
        && let [at, count, line, col] = numbers[..]
    {
        change.push((at, count, lines));
        if col != UNFINISHED {
            let text = contents.text.get_or_insert_default();
            change.drain(..).for_each(|(at, count, lines)| drop(text.splice(at, count, lines)));
            contents.cursor = Pos::new(line, col);
        }
    }
    contents
}
