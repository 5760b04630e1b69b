//! Setting and shifting indents.

use crate::action::display::folds;
use crate::action::edit::Region;
use crate::base::bytes::{Scan, plural};
use crate::base::error::Result;
use crate::base::pos::END_OF_LINE;
use crate::base::pos::{Direction, Line, Pos, Shape};
use crate::editor::Editor;
use crate::engine::changes::change::{Manner, Replacements};
use crate::engine::line::block::spaces;
use crate::engine::line::columns;
use crate::state::{State, opt};

/// 'shiftwidth', or the width of the tab at `cell` when that is 0.
pub fn shift_width(state: &State, cell: usize) -> usize {
    let (before, after) = state.buffer().tabs().around(cell);
    Some(state.get(opt::SHIFTWIDTH)).filter(|&width| width > 0).unwrap_or(after - before)
}

pub fn of_line(state: &State, line: Line) -> usize {
    columns::indent(state.text().line(line), &state.buffer().tabs())
}

/// White space from one cell up to another, as 'expandtab' wants it.
pub fn white_space(state: &State, from: usize, to: usize) -> Vec<u8> {
    if state.get(opt::EXPANDTAB) {
        spaces(to.saturating_sub(from))
    } else {
        state.buffer().tabs().fill(from, to)
    }
}

/// An indent of `cells`, which keeps as much of `model` as fits.
pub fn modelled_on(state: &State, model: &[u8], cells: usize) -> Vec<u8> {
    let (col, kept) = columns::col_at(model.upto(model.white_len()), cells, &state.buffer().tabs());
    [&model[..col], &white_space(state, kept, cells)].concat()
}

fn new_indent(state: &State, line: &[u8], cells: usize) -> Vec<u8> {
    modelled_on(state, if state.get(opt::PRESERVEINDENT) { line } else { b"" }, cells)
}

/// A line with another indent.
pub fn indented(state: &State, line: &[u8], cells: usize) -> Vec<u8> {
    [&new_indent(state, line, cells), line.skip_white()].concat()
}

/// Gives a line another indent, and says how many bytes that now takes.
pub fn set(state: &mut State, line: Line, cells: usize) -> Result<usize> {
    crate::action::edit::check_size(cells, 1)?;
    let text = state.text().line(line);
    let (old, new) = (text.white_len(), new_indent(state, text, cells));
    if text[..old] != new {
        let mut change = Replacements::new(Manner::Indent);
        change.push_in_line(line, 0..old, &new);
        state.replace_all(change)?;
    }
    Ok(new.len())
}

/// The indent that `steps` shifts make of `cells`.
pub fn shifted(state: &State, cells: usize, direction: Direction, steps: usize, round: bool) -> usize {
    if state.get(opt::SHIFTWIDTH) == 0 && state.is_set(opt::VARTABSTOP) {
        return shifted_by_stops(&state.buffer().tabs(), cells, direction, steps, round);
    }
    let width = shift_width(state, cells);
    let from = match direction {
        _ if !round => cells,
        Direction::Forward => cells / width * width,
        Direction::Backward => cells.div_ceil(width) * width,
    };
    direction.step(from, width.saturating_mul(steps))
}

/// Each step goes to the next tab stop. Unless it is rounded, an indent stays as far past its stop as it was.
fn shifted_by_stops(
    tabs: &columns::Tabs,
    cells: usize,
    direction: Direction,
    steps: usize,
    round: bool,
) -> usize {
    let own = tabs.around(cells).0;
    let step = |cell: usize| {
        if direction.is_forward() {
            Some(tabs.around(cell).1)
        } else {
            Some(tabs.around(cell.checked_sub(1)?).0)
        }
    };
    let reached =
        (0..steps.min(END_OF_LINE / 256)).try_fold(if round { cells } else { own }, |cell, _| step(cell));
    reached.map_or(0, |stop| if round { stop } else { stop + cells - own })
}

/// Whether lines that start with `#` stay in the first column.
fn keeps_directives_left(state: &State) -> bool {
    if state.get(opt::CINDENT) {
        state.has_item(opt::CINKEYS, "0#") && !state.has_flag(opt::CINOPTIONS, '#')
    } else {
        state.get(opt::SMARTINDENT)
    }
}

/// `>` and `<`
pub fn shift(
    editor: &mut Editor,
    region: Region,
    direction: Direction,
    steps: usize,
    rests_on: Line,
) -> Result {
    let (lines, round) = (region.lines(), editor.get(opt::SHIFTROUND));
    editor.save_for_undo(lines)?;
    for line in lines {
        match editor.text().line(line) {
            [] => {}
            _ if region.shape == Shape::Block => shift_in_block(editor, &region, line, direction, steps)?,
            [b'#', ..] if keeps_directives_left(editor) => {}
            _ => {
                let cells = shifted(editor, of_line(editor, line), direction, steps, round);
                set(editor, line, cells)?;
            }
        }
    }
    editor.touch(Pos::new(lines.first, 0));
    if region.shape == Shape::Block {
        editor.set_cursor(region.start)
    } else {
        editor.go_to_line(rests_on)
    }
    // The shift may have made a fold of these lines, which is not to hide them.
    editor.update_folds();
    folds::reveal_cursor(editor);
    if lines.count() > editor.get(opt::REPORT) {
        let (count, sign) = (lines.count(), if direction.is_forward() { '>' } else { '<' });
        editor.status(format!("{count} line{} {sign}ed {steps} time{}", plural(count), plural(steps)));
    }
    let end = editor.text().end_of(lines.last);
    editor.mark_change(region.start, end.with_col(end.col.saturating_sub(1)));
    Ok(())
}

/// Widens or narrows the white space at the left edge of a block.
fn shift_in_block(
    state: &mut State,
    region: &Region,
    line: Line,
    direction: Direction,
    steps: usize,
) -> Result {
    let (text, tabs, cut) = (state.text().line(line), state.buffer().tabs(), region.cut(state, line));
    if cut.short_of_start > 0 {
        return Ok(());
    }
    let amount = shift_width(state, region.cells.first).saturating_mul(steps);
    crate::action::edit::check_size(amount, 1)?;
    let edge = cut.touched.start;
    let end = edge + text.after(edge).white_len();
    let text_cell = columns::width(&text[..end], &tabs);
    let (start, white) = if direction.is_forward() {
        let start = text[..edge].trim_white_end().len();
        (start, white_space(state, columns::width(&text[..start], &tabs), text_cell + amount))
    } else {
        let wanted = text_cell.saturating_sub(amount).max(region.cells.first).min(text_cell);
        let (start, cell) = columns::col_at(text, wanted, &tabs);
        (start, spaces(wanted - cell))
    };
    state.edit_line(line, start..end, &white)
}
