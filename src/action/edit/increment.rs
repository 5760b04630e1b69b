//! CTRL-A and CTRL-X.

use std::ops::Range;

use super::Region;
use crate::base::bytes::plural;
use crate::base::error::{OrBeep, Result};
use crate::base::pos::{ByteCol, Line, LineRange, Pos, Shape};
use crate::editor::Editor;
use crate::engine::line::increment;
use crate::engine::line::increment::Formats;
use crate::state::{State, opt};

pub fn at_cursor(state: &mut State, amount: i128) -> Result {
    let cursor = state.cursor();
    state.save_for_undo(LineRange::one(cursor.line))?;
    let formats = Formats::new(&state.get(opt::NRFORMATS));
    let change = increment::at_cursor(
        state.line(),
        cursor.col + cursor.off * usize::from(cursor.col >= state.line().len()),
        amount,
        formats,
    )
    .or_beep()?;
    let (start, end) = apply(state, cursor.line, change)?;
    state.mark_change(start, end.with_col(end.col - 1));
    state.set_cursor(end.with_col(end.col - 1));
    Ok(())
}

/// With `progressive`, each number gets `amount` more than the one before.
pub fn in_region(editor: &mut Editor, region: Region, amount: i128, progressive: bool) -> Result {
    editor.save_for_undo(region.lines())?;
    if region.shape == Shape::Lines {
        editor.set_cursor(region.start.with_col(0));
    }
    let formats = Formats::new(&editor.get(opt::NRFORMATS));
    let (mut count, mut changed) = (0, None::<(Pos, Pos)>);
    for line in region.lines() {
        let amount = if progressive { amount * (count as i128 + 1) } else { amount };
        if let Some(change) =
            increment::in_part(editor.text().line(line), region.cols_in(editor, line), amount, formats)
        {
            let (start, end) = apply(editor, line, change)?;
            (count, changed) = (count + 1, Some((changed.map_or(start, |earlier| earlier.0), end)));
        }
    }
    if let Some((start, end)) = changed {
        editor.mark_change(start, end.with_col(end.col - 1));
        editor.note_change(region.start.with_col(0));
    }
    if count > editor.get(opt::REPORT) {
        editor.status(format!("{count} line{} changed", plural(count)));
    }
    Ok(())
}

fn apply(state: &mut State, line: Line, (cols, new): (Range<ByteCol>, Vec<u8>)) -> Result<(Pos, Pos)> {
    state.edit_line(line, cols.clone(), &new)?;
    state.note_change(Pos::new(line, 0));
    Ok((Pos::new(line, cols.start), Pos::new(line, cols.start + new.len())))
}
