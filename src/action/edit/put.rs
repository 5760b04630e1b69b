//! Putting a register's text into the buffer.

use super::layout::indent;
use super::{check_size, make_real};
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::Result;
use crate::base::pos::{Line, LineRange, Pos, Shape};
use crate::editor::Editor;
use crate::engine::changes::change::LINE_BREAK;
use crate::engine::line::block;
use crate::engine::line::block::spaces;
use crate::engine::text::Text;
use crate::state::State;
use crate::state::input::registers::Register;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Placement {
    #[default]
    After,
    Before,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Put {
    pub placement: Placement,
    /// 0 counts as 1.
    pub count: usize,
    /// `gp`: the cursor goes just after the new text.
    pub cursor_after: bool,
    /// `]p`: whole lines take the indent of the cursor's line.
    pub match_indent: bool,
    /// `zp`: the lines of a block are not padded to its width.
    pub unpadded: bool,
}

pub fn put(editor: &mut Editor, register: &Register, how: Put) -> Result {
    let (how, before) = (Put { count: how.count.max(1), ..how }, editor.last_line());
    check_size(register.lines.size(register.lines.all()) + register.width, how.count)?;
    match register.shape {
        Shape::Chars => put_chars(editor, &register.lines, how)?,
        Shape::Lines => put_lines(editor, &register.lines, how)?,
        Shape::Block => put_block(editor, register, how)?,
    }
    editor.report_line_count(before, editor.last_line());
    Ok(())
}

fn put_chars(state: &mut State, lines: &Text, how: Put) -> Result {
    state.save_for_undo(LineRange::one(state.cursor().line))?;
    let (cursor, after) = (state.cursor(), how.placement == Placement::After);
    let at = if state.virtual_edit()
        && matches!(state.line().at(cursor.col), 0 | b'\t')
        && (cursor.off > 0 || after)
    {
        make_real(state, cursor.line, state.cells_at(cursor).first + usize::from(after))?
    } else {
        cursor.with_col(if after { chars::next_cluster(state.line(), cursor.col) } else { cursor.col })
    };
    let end = if lines.line_count() == 1 {
        if lines.line(1).is_empty() {
            state.mark_change(cursor, cursor);
            return Ok(());
        }
        insert_text(state, at, &Text::of_line(&lines.line(1).repeat(how.count)))?
    } else {
        let (wanted, mut own) = (indent::of_line(state, at.line), None);
        (0..how.count).try_fold(at, |at, _| {
            let end = insert_text(state, at, lines)?;
            if how.match_indent { reindent(state, at.line + 1, end, wanted, &mut own) } else { Ok(end) }
        })?
    };
    if lines.line_count() > 1 {
        state.note_change(at);
    }
    let last = end.with_col(chars::prev_cluster(state.text().line(end.line), end.col));
    state.mark_change(at, last);
    state.set_cursor(if how.cursor_after {
        end
    } else if lines.line_count() == 1 {
        last
    } else {
        at
    });
    Ok(())
}

/// Shifts the lines from `first` to `end` by as much as takes the indent `own` to `wanted`. `own` is
/// that of the first line with text, unless it is known already. Gives where `end` went.
fn reindent(
    state: &mut State,
    first: Line,
    mut end: Pos,
    wanted: usize,
    own: &mut Option<usize>,
) -> Result<Pos> {
    for line in first..=end.line {
        let (cells, len) = (indent::of_line(state, line), state.text().line(line).len());
        if len > 0 {
            indent::set(state, line, (cells + wanted).saturating_sub(*own.get_or_insert(cells)))?;
        }
        if line == end.line {
            end.col = (end.col + state.text().line(line).len()).saturating_sub(len);
        }
    }
    Ok(end)
}

/// Inserts lines as running text, and gives the place just after them.
pub fn insert_text(state: &mut State, at: Pos, lines: &Text) -> Result<Pos> {
    let count = lines.line_count();
    if count <= 1 {
        state.edit_line(at.line, at.col..at.col, lines.line(1))?;
        return Ok(at.with_col(at.col + lines.line(1).len()));
    }
    state.replace_text(at, at, &bstr::join([LINE_BREAK], lines.iter()))?;
    Ok(Pos::new(at.line + count - 1, lines.line(count).len()))
}

fn put_lines(state: &mut State, lines: &Text, how: Put) -> Result {
    let fold = state.window().folds.widen(LineRange::one(state.cursor().line));
    let first = if how.placement == Placement::After { fold.last + 1 } else { fold.first };
    let mut lines = lines.clone();
    let wanted = indent::of_line(state, state.cursor().line);
    if how.count > 1 {
        lines = (0..how.count).flat_map(|_| lines.iter()).collect();
    }
    let last = first + lines.line_count() - 1;
    state.insert_lines(first, lines)?;
    if how.match_indent {
        reindent(state, first, Pos::new(last, 0), wanted, &mut None)?;
        state.note_change(Pos::new(first, 0));
    }
    let last_text = state.text().line(last);
    let end = Pos::new(last, chars::prev_cluster(last_text, last_text.len()));
    state.mark_change(Pos::new(first, 0), end);
    state.set_cursor(if how.cursor_after {
        Pos::new((last + 1).min(state.last_line()), 0)
    } else {
        state.first_non_blank(first)
    });
    Ok(())
}

fn put_block(state: &mut State, register: &Register, how: Put) -> Result {
    let (cursor, tabs) = (state.cursor(), state.buffer().tabs());
    let here = state.cells_at(cursor);
    let is_after = how.placement == Placement::After
        && (cursor.col < state.line().len() || state.virtual_edit() && cursor.off > 0);
    let cell = if is_after { here.last + 1 } else { here.first };
    let lines = LineRange::new(cursor.line, cursor.line + register.lines.line_count() - 1);
    state.save_for_undo(lines)?;
    let missing = lines.last.saturating_sub(state.last_line());
    if missing > 0 {
        state.insert_lines(state.last_line() + 1, std::iter::repeat_n(b"", missing).collect())?;
    }
    let (mut start, mut end) = (cursor, cursor);
    for (line, piece) in lines.into_iter().zip(register.lines.iter()) {
        let gap = block::gap_at(state.text().line(line), cell, &tabs);
        let padding = if how.unpadded {
            0
        } else {
            register
                .width
                .saturating_sub(chars::str_cells(piece) + 6 * memchr::memchr_iter(b'\t', piece).count())
        };
        let mut text = [piece, &spaces(padding)].concat().repeat(how.count);
        if gap.short_by.is_some() {
            text.truncate(text.len() - padding);
        }
        let text = gap.padded(&text);
        state.edit_line(line, gap.replaced.clone(), &text)?;
        end = Pos::new(line, gap.replaced.start + text.len());
        if line == lines.first {
            start = Pos::new(line, gap.replaced.start + gap.spaces_before);
        }
    }
    state.note_change(start.with_col(0));
    state.mark_change(start, end.with_col(end.col.saturating_sub(1)));
    state.set_cursor(if how.cursor_after { end } else { start });
    Ok(())
}
