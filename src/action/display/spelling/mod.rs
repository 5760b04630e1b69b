//! Going to spelling mistakes, and putting them right.

pub mod suggesting;
pub mod word_files;

use std::ops::Range;

use crate::action::navigation::search;
use crate::base::bytes::{ByteSlice, plural};
use crate::base::chars;
use crate::base::error::{Result, err};
use crate::base::interrupt;
use crate::base::pos::{ByteCol, Direction, END_OF_LINE, Pos};
use crate::editor::Editor;
use crate::engine::spelling::{Flaw, Piece};
use crate::state::display::spelling::{Mistake, Purpose};
use crate::state::{State, opt};

/// The nearest mistake after or before a place, of one kind or of any.
pub fn next_mistake(
    editor: &mut Editor,
    from: Pos,
    direction: Direction,
    kind: Option<Flaw>,
) -> Result<Option<Pos>> {
    editor.active_speller()?;
    let (count, forward) = (editor.last_line(), direction.is_forward());
    let to_end = if forward { count - from.line } else { from.line - 1 };
    for step in 0..=if editor.get(opt::WRAPSCAN) { count } else { to_end } {
        interrupt::check()?;
        let line = (from.line - 1 + if forward { step } else { count - step }) % count + 1;
        let is_wanted = |(word, flaw): &Mistake| {
            let starts_line = word.start == editor.first_non_blank(line).col;
            kind.is_none_or(|kind| kind == *flaw)
                && (forward || *flaw != Flaw::Caps || !starts_line)
                && (step > 0 || word.start != from.col && (word.start > from.col) == forward)
        };
        let mut found = editor
            .surroundings()
            .mistakes_for(Purpose::Searching, line, 0..END_OF_LINE)
            .into_iter()
            .filter(is_wanted);
        if let Some((word, _)) = if forward { found.next() } else { found.next_back() } {
            if step > to_end {
                search::warn_of_wrap(editor, direction);
            }
            return Ok(Some(Pos::new(line, word.start)));
        }
    }
    Ok(None)
}

/// The first mistake in the cursor's line that does not end before the cursor.
pub fn mistake_at_cursor(state: &State) -> Option<Mistake> {
    let cursor = state.cursor();
    let found = state.surroundings().mistakes_for(Purpose::Searching, cursor.line, cursor.col..END_OF_LINE);
    found.into_iter().find(|(word, _)| word.end > cursor.col)
}

/// The mistake that the cursor is on, or else the word at or after it.
pub fn word_at_cursor(state: &State) -> Option<Range<ByteCol>> {
    let (col, none) = (state.cursor().col, Default::default());
    let reader =
        state.buffer().spelling_reader(state.loaded_speller(state.buffer()).unwrap_or(&none), state.line());
    let mistake = mistake_at_cursor(state).map(|mistake| mistake.0).filter(|word| word.start <= col);
    mistake.or_else(|| reader.words().find(|word| word.end > col))
}

/// How much of the start of a text counts as one word.
pub fn word_len(state: &State, text: &[u8]) -> usize {
    let speller = state.loaded_speller(state.buffer()).filter(|_| !text.is_empty());
    match speller.map(|speller| state.buffer().spelling_reader(speller, text).piece_at(0, false)) {
        Some((Piece::Word(_) | Piece::Other, end)) => end,
        None => 0,
    }
}

/// Puts a suggestion in place of some columns of the cursor's line.
pub fn replace(state: &mut State, cols: Range<ByteCol>, with: &[u8]) -> Result {
    let cursor = state.cursor().with_col(cols.start);
    state.spelling.last_replacement = state.line().get(cols.clone()).map(|old| (old.to_vec(), with.to_vec()));
    state.edit_line(cursor.line, cols, with)?;
    state.set_cursor(cursor);
    Ok(())
}

/// `:spellrepall`
pub fn repeat_replacement(editor: &mut Editor) -> Result {
    let (old, new) =
        editor.spelling.last_replacement.clone().ok_or_else(|| err!(752, "No previous spell replacement"))?;
    let (mut count, mut lines) = (0, 0);
    for line in editor.text().all() {
        let text = editor.text().line(line);
        let is_word = |col| editor.buffer().keyword.has_word_char(chars::char_at(text, col));
        // Where "etc" becomes "etc.", that may be there already.
        let is_due = |&at: &usize| {
            let is_inside = at > 0 && is_word(chars::prev_cluster(text, at)) || is_word(at + old.len());
            let is_done = new.len() > old.len() && text[at..].starts_with(&new);
            !is_inside && !is_done
        };
        let places: Vec<_> = text.find_iter(&old).filter(is_due).collect();
        (count, lines) = (count + places.len(), lines + usize::from(!places.is_empty()));
        places.into_iter().rev().try_for_each(|at| editor.edit_line(line, at..at + old.len(), &new))?;
    }
    editor.clamp_cursor();
    if count > editor.get(opt::REPORT) {
        editor.status(format!("{count} substitution{} on {lines} line{}", plural(count), plural(lines)));
    }
    if count > 0 { Ok(()) } else { Err(err!(753, "Not found").about(&old)) }
}
