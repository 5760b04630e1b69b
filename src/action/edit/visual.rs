//! Starting and ending a selection.

use super::{Region, registers, yank};
use crate::base::chars;
use crate::base::error::{OrBeep, Result};
use crate::base::pos::{END_OF_LINE, Pos, Shape};
use crate::editor::Editor;
use crate::engine::line::columns;
use crate::engine::text::Text;
use crate::protocol::FrontEndKind;
use crate::state::input::mode::Visual;
use crate::state::input::redo::SelectionSize;
use crate::state::{State, opt};

pub fn start(state: &mut State, shape: Shape, select: bool) {
    state.fix_wanted_col();
    state.visual = Some(Visual { start: state.cursor(), shape, select });
}

/// Ends the selection, if there is one, and remembers it for `gv`.
pub fn end(state: &mut State) {
    state.end_selection();
}

/// `gv`. A selection that is active changes places with the last one.
pub fn reselect(state: &mut State, select: bool) -> Result {
    let last = state
        .buffer()
        .marks
        .visual
        .filter(|area| state.text().all().contains(area.start.line) && area.end.line > 0)
        .or_beep()?;
    end(state);
    start(state, last.shape, select);
    state.visual = Some(Visual { start: state.clamped(last.start), shape: last.shape, select });
    state.set_cursor(state.clamped(last.end));
    state.window_mut().wanted_col = Some(last.wanted_col);
    Ok(())
}

/// The last place that an exclusive selection has, which ends at `pos` and starts earlier.
pub fn before(text: &Text, pos: Pos) -> Pos {
    match pos {
        Pos { off: 1.., .. } => Pos { off: pos.off - 1, ..pos },
        Pos { col: 0, .. } => text.end_of(pos.line - 1),
        _ => pos.with_col(chars::prev_cluster(text.line(pos.line), pos.col)),
    }
}

/// The selected text, for an operator. One that works on whole lines leaves out a line break.
pub fn region(state: &State, takes_line_break: bool) -> Option<Region> {
    let (visual, text) = (state.visual?, state.text());
    let anchor =
        if visual.shape == Shape::Lines { visual.start.with_col(0) } else { state.clamped(visual.start) };
    let (start, end) = (anchor.min(state.cursor()), anchor.max(state.cursor()));
    let folds = &state.window().folds;
    let start = folds.closed_at(start.line).map_or(start, |fold| Pos::new(fold.first, 0));
    let end = folds.closed_at(end.line).map_or(end, |fold| text.end_of(fold.last));
    let mut region = Region {
        is_selection: true,
        is_virtual: state.virtual_edit(),
        ..Region::new(start, end, visual.shape, true)
    };
    match visual.shape {
        Shape::Lines => {}
        Shape::Block => square(state, &mut region, None),
        Shape::Chars => {
            if state.has_item(opt::SELECTION, "exclusive") && start != end {
                region.end = before(text, end);
            }
            if text.char_at(region.end) == 0 && !region.is_virtual {
                region.inclusive = false;
                if takes_line_break
                    && region.end.line < text.line_count()
                    && !state.has_item(opt::SELECTION, "old")
                {
                    region.end = Pos::new(region.end.line + 1, 0);
                }
            }
        }
    }
    Some(region)
}

/// Makes a region the block between its ends, or one of a given width, with its ends in the corners.
pub fn square(state: &State, region: &mut Region, width: Option<usize>) {
    region.shape = Shape::Block;
    region.cells = if width.is_some() {
        state.cells_at(region.start)
    } else {
        state.block_cells(region.start, region.end)
    };
    region.ragged = state.window().wanted_col == Some(END_OF_LINE);
    if region.ragged {
        let tabs = state.buffer().tabs();
        let widest = state.text().lines(region.lines()).map(|line| columns::width(line, &tabs)).max();
        region.cells.last = widest.unwrap_or(0).max(region.cells.first);
    } else if let Some(width) = width {
        region.cells.last = region.cells.first + width - 1;
    }
    region.start = state.pos_at_cell(region.start.line, region.cells.first);
    region.end = state.pos_at_cell(region.end.line, region.cells.last);
}

/// The size of the selection, for making one like it elsewhere.
pub fn size(state: &State, region: &Region) -> SelectionSize {
    let (start, end) = state.visual.map_or((region.start, region.end), |visual| {
        (visual.start.min(state.cursor()), visual.start.max(state.cursor()))
    });
    let (lines, last) = (end.line - start.line + 1, state.cells_at(end).last);
    let cells = match region.shape {
        _ if state.window().wanted_col == Some(END_OF_LINE) => END_OF_LINE,
        Shape::Block => region.cells.last + 1 - region.cells.first,
        _ if lines == 1 => (last + 1).saturating_sub(state.cells_at(start).first),
        _ => last,
    };
    SelectionSize { shape: region.shape, lines, cells }
}

/// Selects as much at the cursor as was selected before, `times` over.
pub fn select_size(state: &mut State, size: SelectionSize, times: usize) {
    let (cursor, first) = (state.cursor(), state.cursor_cell());
    start(state, size.shape, false);
    let more_lines =
        if size.shape == Shape::Chars && size.lines == 1 { 0 } else { size.lines.saturating_mul(times) - 1 };
    let line = cursor.line.saturating_add(more_lines).min(state.last_line());
    let wanted = match size.shape {
        _ if size.cells == END_OF_LINE => END_OF_LINE,
        Shape::Lines => return state.set_cursor(Pos { line, ..cursor }),
        Shape::Chars if size.lines > 1 => size.cells,
        _ => (first + size.cells.saturating_mul(times)).saturating_sub(1).min(END_OF_LINE - 1),
    };
    state.window_mut().wanted_col = Some(wanted);
    state.keep_column_in(line);
}

/// Offers the selected text to other programs, if 'clipboard' or 'guioptions' asks for that.
pub fn offer_selection(editor: &mut Editor) -> Result {
    let in_window = editor.front_end.kind() == FrontEndKind::Window;
    for (name, flag, item) in [('*', 'a', "autoselect"), ('+', 'P', "autoselectplus")] {
        let wanted = if in_window {
            editor.has_flag(opt::GUIOPTIONS, flag)
        } else {
            editor.has_item(opt::CLIPBOARD, item)
        };
        if let Some(region) = wanted.then(|| region(editor, true)).flatten() {
            let register = yank::copy(editor, &region);
            registers::set(editor, name, register)?;
        }
    }
    Ok(())
}
