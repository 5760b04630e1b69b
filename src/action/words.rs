//! The word or file name under the cursor.

use std::ops::Range;

use crate::base::bytes::Scan;
use crate::base::chars::{self, Class};
use crate::base::pos::{ByteCol, Pos};
use crate::state::State;

/// The run of characters of one kind that holds `col`.
fn run_around<K: PartialEq>(line: &[u8], col: ByteCol, kind: impl Fn(u32) -> K) -> Range<ByteCol> {
    let is_same =
        |&at: &ByteCol| at < line.len() && kind(chars::char_at(line, at)) == kind(chars::char_at(line, col));
    let backwards = std::iter::successors(Some(col), |&at| (at > 0).then(|| chars::prev_cluster(line, at)));
    let mut forwards = std::iter::successors(Some(col), |&at| Some(chars::next_cluster(line, at)));
    backwards.take_while(is_same).last().unwrap_or(col)..forwards.find(|at| !is_same(at)).unwrap_or(col)
}

fn first_from(line: &[u8], col: ByteCol, test: impl Fn(u32) -> bool) -> Option<ByteCol> {
    chars::clusters(line.after(col))
        .find(|(_, cluster)| test(chars::decode(cluster).0))
        .map(|(offset, _)| col + offset)
}

/// The keyword at or after a place.
pub fn keyword(state: &State, pos: Pos) -> Option<Range<ByteCol>> {
    let (line, class) = (state.text().line(pos.line), |code| chars::class(code, &state.buffer().keyword));
    Some(run_around(line, first_from(line, pos.col, |code| class(code) >= Class::WORD)?, class))
}

/// What `*` searches for: the keyword, or if there is none the other characters that are not blank.
pub fn keyword_or_symbols(state: &State, pos: Pos) -> Option<Range<ByteCol>> {
    let (line, class) = (state.text().line(pos.line), |code| chars::class(code, &state.buffer().keyword));
    keyword(state, pos).or_else(|| {
        Some(run_around(line, first_from(line, pos.col, |code| class(code) != Class::BLANK)?, class))
    })
}

/// The run of characters that are not blank, at or after a place.
pub fn big_word(state: &State, pos: Pos) -> Option<Range<ByteCol>> {
    let (line, is_text) =
        (state.text().line(pos.line), |code| chars::class(code, &state.buffer().keyword) != Class::BLANK);
    Some(run_around(line, first_from(line, pos.col, is_text)?, is_text))
}

/// The file name at or after a place, without the punctuation of a sentence that it ends.
pub fn file_name(state: &State, pos: Pos) -> Option<Range<ByteCol>> {
    let (line, is_part) = (state.text().line(pos.line), |code| state.char_sets.file_name.has_file_char(code));
    let run = run_around(line, first_from(line, pos.col, is_part)?, is_part);
    let ends_sentence = run.len() > 2 && b".,:;!".contains(&line[run.end - 1]) && line[run.end - 2] != b'.';
    Some(run.start..run.end - usize::from(ends_sentence))
}

/// The C expression that ends with the word at `pos`, such as `list[2]->name`.
pub fn expression(state: &State, pos: Pos) -> Option<Range<ByteCol>> {
    let line = state.text().line(pos.line);
    let end = if line.get(pos.col) == Some(&b']') { pos.col + 1 } else { keyword(state, pos)?.end };
    let (mut start, mut depth) = (end, 0);
    loop {
        start -= match line[..start] {
            [.., b']'] => {
                depth += 1;
                1
            }
            [.., b'['] if depth > 0 => {
                depth -= 1;
                1
            }
            [.., b'-', b'>'] => 2,
            [.., last]
                if depth > 0
                    || last == b'.'
                    || last > 0x7f
                    || state.buffer().keyword.contains(last.into()) =>
            {
                1
            }
            _ => return Some(start..end),
        };
    }
}
