//! Copying text into a register.

use super::Region;
use crate::action::edit::registers;
use crate::base::bytes::{Scan, plural};
use crate::base::error::Result;
use crate::base::pos::{END_OF_LINE, Line, LineRange, Pos, Shape};
use crate::editor::Editor;
use crate::engine::line::block;
use crate::engine::line::block::spaces;
use crate::engine::line::columns::CellSpan;
use crate::engine::text::Text;
use crate::state::input::registers::Register;
use crate::state::{State, opt};

/// The text of a region.
pub fn copy(state: &State, region: &Region) -> Register {
    let width = region.cells.last + 1 - region.cells.first;
    let lines = match region.shape {
        Shape::Lines => state.text().slice(region.lines()),
        Shape::Block => {
            region.lines().into_iter().map(|line| block_part(state, region, line, region.cells)).collect()
        }
        Shape::Chars if region.is_virtual && region.start.line == region.end.line => {
            let (start, end) = (state.cells_at(region.start), state.cells_at(region.end));
            let offset = |pos: Pos| if state.virtual_edit() { 0 } else { pos.off };
            let end = if region.inclusive { end.last + 1 } else { end.first } + offset(region.end);
            let first = start.first + offset(region.start);
            let part = (end > first)
                .then(|| block_part(state, region, region.start.line, CellSpan { first, last: end - 1 }));
            [part.unwrap_or_default()].into_iter().collect()
        }
        Shape::Chars if region.start.line == region.end.line => {
            let end = region.past_end(state.text()).col;
            Text::of_line(state.text().line(region.start.line).between(region.start.col, end))
        }
        Shape::Chars => {
            let mut lines = state.text().slice(region.lines());
            lines.edit_line(lines.line_count(), region.past_end(state.text()).col..END_OF_LINE, b"");
            lines.edit_line(1, 0..region.start.col, b"");
            lines
        }
    };
    Register { lines, shape: region.shape, width: width - usize::from(region.ragged && width > 1) }
}

fn block_part(state: &State, region: &Region, line: Line, cells: CellSpan) -> Vec<u8> {
    let text = state.text().line(line);
    let cut = block::cut(text, cells, &state.buffer().tabs());
    if region.is_trimmed {
        return text.between(cut.inside.start, cut.inside.end).trim_white_end().to_vec();
    }
    let padding = match cut.short_of_start {
        0 if region.is_virtual => cut.short_of_end,
        0 => 0,
        _ => cells.last + 1 - cells.first,
    };
    [
        &spaces(cut.left_inside),
        text.between(cut.inside.start, cut.inside.end),
        &spaces(cut.right_inside + padding),
    ]
    .concat()
}

/// `y`
pub fn yank(editor: &mut Editor, mut region: Region, name: Option<char>) -> Result {
    if name == Some('_') {
        return Ok(());
    }
    let (start, end) = (region.start, region.end);
    let spans_whole_lines = region.shape == Shape::Chars
        && !region.inclusive
        && start.col == 0
        && end.col == 0
        && end.line > start.line;
    if spans_whole_lines && (!region.is_selection || editor.has_item(opt::SELECTION, "old")) {
        region = Region {
            is_selection: region.is_selection,
            ..Region::of_lines(LineRange::new(start.line, end.line - 1))
        };
    }
    let register = copy(editor, &region);
    registers::store_yanked(editor, name, register)?;
    let count =
        if region.shape == Shape::Chars && start.line == end.line { 0 } else { region.lines().count() };
    if count > editor.get(opt::REPORT) {
        let kind = if region.shape == Shape::Block { "block of " } else { "" };
        let into = name.map(|name| format!(" into \"{name}")).unwrap_or_default();
        editor.status(format!("{kind}{count} line{} yanked{into}", plural(count)));
    }
    match region.shape {
        Shape::Lines => editor.mark_change(start.with_col(0), end.with_col(END_OF_LINE)),
        _ => {
            let last = if region.inclusive {
                end.with_col(region.past_end(editor.text()).col.saturating_sub(1).max(end.col))
            } else if region.shape == Shape::Chars {
                editor.with_walker(end, |walker| walker.prev_char()).1
            } else {
                end
            };
            editor.mark_change(start, last);
        }
    }
    registers::announce(editor, 'y', name, &region)
}
