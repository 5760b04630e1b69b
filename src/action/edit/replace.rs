//! Replacing each character of a selection with the same one.

use super::Region;
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::Result;
use crate::base::pos::{Pos, Shape};
use crate::engine::changes::change::LINE_BREAK;
use crate::engine::line::block::spaces;
use crate::engine::line::columns;
use crate::state::State;

/// With no character, each line of a block is broken where the block was.
pub fn replace(state: &mut State, mut region: Region, with: Option<&[u8]>) -> Result {
    if state.buffer().is_empty {
        return Ok(());
    }
    state.save_for_undo(region.lines())?;
    if region.is_virtual
        && region.shape == Shape::Chars
        && region.end.off > 0
        && state.text().char_at(region.end) == 0
    {
        let cell = |pos: Pos| columns::span_in(state.text(), pos, &state.buffer().tabs()).first + pos.off;
        let (first, last) = (cell(region.start), cell(region.end));
        let end = super::make_real(state, region.end.line, last + 1)?;
        (region.start, region.end) = (state.pos_at_cell(region.start.line, first), end.with_col(end.col - 1));
    }
    region.materialise(state)?;
    for line in region.lines().into_iter().rev() {
        if region.shape == Shape::Block {
            replace_in_block(state, &region, line, with)?;
            continue;
        }
        let cols = region.cols_in(state, line);
        let count = chars::clusters(state.text().line(line).between(cols.start, cols.end)).count();
        state.overwrite(line, cols, &with.unwrap_or(b"\r").repeat(count))?;
    }
    if region.shape == Shape::Lines {
        (region.start.col, region.end.col) = (0, state.text().line(region.end.line).len().saturating_sub(1));
    }
    state.note_change(region.start);
    state.mark_change(region.start, region.end);
    state.set_cursor(region.start);
    Ok(())
}

fn replace_in_block(state: &mut State, region: &Region, line: usize, with: Option<&[u8]>) -> Result {
    let cut = region.cut(state, line);
    let fills_void = region.is_virtual && !region.ragged;
    if cut.touched.is_empty() && !fills_void {
        return Ok(());
    }
    let Some(with) = with else {
        let (start, end) = (Pos::new(line, cut.touched.start), Pos::new(line, cut.touched.end));
        return state.replace_text(start, end, &[&spaces(cut.left_outside)[..], &[LINE_BREAK]].concat());
    };
    let width = region.cells.last + 1 - region.cells.first;
    let cells = if fills_void { width } else { width.saturating_sub(cut.short_of_end) };
    let each = if chars::cells(with) == 2 && with.len() > 1 { 2 } else { 1 };
    let after = if cut.short_of_end > 0 { 0 } else { cut.right_outside + cells % each };
    let new =
        [spaces(cut.left_outside + cut.short_of_start), with.repeat(cells / each), spaces(after)].concat();
    state.edit_line(line, cut.touched.clone(), &new)?;
    state.note_change(Pos::new(line, cut.touched.start));
    Ok(())
}
