//! Insert mode for an operator. In a block, what is typed in the first line goes in the others too.

use super::{Next, Session};
use crate::action::edit::layout::reindent;
use crate::action::edit::{Region, make_real};
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::Result;
use crate::base::key::Key;
use crate::base::pos::{ByteCol, Pos, Shape};
use crate::editor::Editor;
use crate::engine::changes::change::{Change, Manner, Replacements};
use crate::engine::line::{block, columns};
use crate::state::input::mode::Typing;
use crate::state::{State, opt};

/// Where the text goes in the other lines of a block.
#[derive(Clone, Copy)]
enum Edge {
    /// At a cell, in the lines that reach it.
    Reached(usize),
    /// At a cell, with shorter lines padded.
    Padded(usize),
    /// At a cell, or at the end of a line that is shorter.
    AtMost(usize),
}

/// The second half of `c`.
pub fn change(editor: &mut Editor, region: &Region) -> Result {
    let mut session = Session::new(editor, Typing::Insert, 1);
    match region.shape {
        Shape::Block => {
            // The spaces that are left of a split tab at the end of the line come after the new text.
            let cursor = editor.clamped(editor.cursor());
            editor.set_cursor(if cursor.col < region.start.col { region.start } else { cursor });
            return in_block(
                editor,
                region,
                if region.is_virtual {
                    Edge::Padded(region.cells.first)
                } else {
                    Edge::Reached(region.cells.first)
                },
                1,
            )
            .map(drop);
        }
        Shape::Lines => {
            session.auto_indented = editor.get(opt::AUTOINDENT);
            if reindent::is_automatic(editor) {
                session.reindent(editor)?;
            }
            (session.start, session.indent_end) = (editor.cursor().with_col(0), editor.cursor().col);
        }
        Shape::Chars => {}
    }
    session.run(editor).map(drop)
}

/// `I` and `A` with a selection.
pub fn at_selection(editor: &mut Editor, region: &Region, appends: bool, count: usize) -> Result {
    let first = region.start.line;
    let (pos, edge) = match (region.shape, appends) {
        (Shape::Block, false) => (region.start, Edge::Reached(region.cells.first)),
        (Shape::Block, true) if region.ragged => (editor.text().end_of(first), Edge::AtMost(usize::MAX)),
        (Shape::Block, true) => {
            let cut = region.cut(editor, first);
            let pos = if cut.short_of_end > 0 || region.is_virtual && cut.right_outside > 0 {
                make_real(editor, first, region.cells.last + 1)?
            } else {
                Pos::new(first, cut.touched.end)
            };
            (pos, Edge::Padded(region.cells.last + 1))
        }
        (_, true) => {
            let col = if region.end.col == 0 {
                0
            } else {
                chars::next_cluster(editor.text().line(region.end.line), region.end.col)
            };
            editor.set_cursor(region.end.with_col(col));
            return super::run(editor, Typing::Insert, count);
        }
        (_, false) => return super::run(editor, Typing::Insert, count),
    };
    editor.set_cursor(pos);
    if in_block(editor, region, edge, count)? {
        let start = editor.clamped(region.start);
        editor.set_cursor(start);
    }
    Ok(())
}

/// Says whether there was anything to copy to the other lines.
fn in_block(editor: &mut Editor, region: &Region, mut edge: Edge, count: usize) -> Result<bool> {
    let mut at = editor.cursor();
    if at.off > 0 {
        let cell = editor.cells_at(at).first;
        at = make_real(editor, at.line, cell)?;
        editor.set_cursor(at);
    }
    let (buffer, lines, old) = (editor.buffer().id, editor.last_line(), editor.line().to_vec());
    let ended = Session::new(editor, Typing::Insert, count).run(editor)?;
    if ended != Next::Leave
        || editor.buffer().id != buffer
        || editor.last_line() != lines
        || editor.cursor().line != at.line
    {
        return Ok(false);
    }
    // Typing may have changed the indent, which is not part of the text to copy.
    let (new, typed_at) = (editor.line(), editor.buffer().marks.change_start);
    let is_in_place = new.starts_with(old.upto(at.col)) && new.ends_with(old.after(at.col));
    if typed_at.line == at.line
        && typed_at.col != at.col
        && !is_in_place
        && new.white_len() == old.white_len()
    {
        // The cursor was moved before anything was typed.
        let (Edge::Reached(cell) | Edge::Padded(cell) | Edge::AtMost(cell)) = &mut edge;
        (*cell, at) = (editor.cells_at(typed_at).first, typed_at);
    }
    let shift =
        if at.col > old.white_len() { new.white_len() as isize - old.white_len() as isize } else { 0 };
    let (start, len) = (
        at.col.saturating_add_signed(shift),
        new.len().saturating_sub(old.len().saturating_add_signed(shift)),
    );
    let typed = start..start + len;
    let goes_by_edge = !(is_change(editor) || region.ragged && old.at(at.col) == b'\t');
    let from =
        if goes_by_edge { copied_from(editor, new, typed.start, edge).min(typed.end) } else { typed.start };
    let text = new.between(from, typed.end).to_vec();
    if !text.is_empty() {
        copy_down(editor, region, edge, &text)?;
    }
    Ok(!text.is_empty())
}

/// Where the text for the other lines starts, in the first line after typing at `start`. Like Vim it goes
/// by the edge of the block, which shows when that edge cuts a tab: `I` then copies only what has come to
/// lie inside the block, and `A` takes the tab along.
fn copied_from(state: &State, line: &[u8], start: ByteCol, edge: Edge) -> ByteCol {
    let tabs = state.buffer().tabs();
    match edge {
        Edge::Reached(cell) => {
            let (col, first) = columns::col_at(line, cell, &tabs);
            start.max(if first < cell { chars::next_cluster(line, col) } else { col })
        }
        Edge::Padded(cell)
            if line.upto(start).ends_with(b"\t") && columns::width(&line[..start], &tabs) > cell =>
        {
            start - 1
        }
        _ => start,
    }
}

fn copy_down(state: &mut State, region: &Region, edge: Edge, text: &[u8]) -> Result {
    let (start, end) = (state.buffer().marks.change_start, state.buffer().marks.change_end);
    for line in region.lines().into_iter().skip(1) {
        let (own, tabs) = (state.text().line(line), state.buffer().tabs());
        let gap = match edge {
            Edge::Reached(cell) | Edge::Padded(cell) => block::gap_at(own, cell, &tabs),
            Edge::AtMost(cell) => {
                block::gap_at(own, cell.min(state.cells_at(state.text().end_of(line)).first), &tabs)
            }
        };
        if gap.short_by.is_none_or(|cells| cells == 0) || !matches!(edge, Edge::Reached(_)) {
            // As in Vim, what `A` adds does not move text properties.
            let appends = !matches!(edge, Edge::Reached(_)) && !is_change(state);
            let mut change = Replacements::new(if appends { Manner::Rewrite } else { Manner::Edit });
            change.push_in_line(line, gap.replaced.clone(), &gap.padded(text));
            state.apply(state.window().buffer, Change::Bytes(change))?;
            let past_text = Pos::new(line, gap.replaced.start + gap.spaces_before + text.len());
            state.mark_change(start, if is_change(state) { end } else { past_text });
        }
    }
    if !is_change(state) || region.lines().count() > 1 {
        state.note_further_change(Pos::new(region.start.line + 1, 0));
    }
    Ok(())
}

fn is_change(state: &State) -> bool {
    state.redo.last.keys.first() == Some(&Key::char('c'))
}
