//! Selecting any text of the screen with the mouse, where the mouse cannot move the cursor: on the
//! command line, at a prompt, and in a mode that 'mouse' leaves out.

use crate::action::edit::registers;
use crate::base::error::Result;
use crate::base::key::{Button, Code};
use crate::base::pos::Shape;
use crate::editor::Editor;
use crate::protocol::{Cell, CellPos};
use crate::screen::overlay::menu::modeless_cols;
use crate::state::input::registers::Register;
use crate::state::opt;

fn pointer(ed: &Editor) -> CellPos {
    let within = |at: i32, length: usize| (at.max(0) as usize).min(length - 1);
    CellPos {
        row: within(ed.pointer.row, ed.get(opt::LINES)),
        col: within(ed.pointer.col, ed.get(opt::COLUMNS)),
    }
}

fn cells(ed: &Editor, row: usize) -> &[Cell] {
    ed.screen.rows().get(row).map_or(&[], |row| &row.cells)
}

/// The cell, word or row at a place, as the number of clicks says.
fn unit_at(ed: &Editor, at: CellPos) -> (CellPos, CellPos) {
    let cells = cells(ed, at.row);
    let class = |col: usize| {
        let first = cells.get(col)?.cluster.text().chars().next()?;
        Some((first == ' ', ed.buffer().keyword.has_word_char(first.into())))
    };
    let is_in = |col: &usize| ed.pointer.clicks > 2 || ed.pointer.clicks == 2 && class(*col) == class(at.col);
    let (first, last) =
        ((0..at.col).rev().take_while(is_in).last(), (at.col + 1..cells.len()).take_while(is_in).last());
    (CellPos { col: first.unwrap_or(at.col), ..at }, CellPos { col: last.unwrap_or(at.col), ..at })
}

pub fn run(ed: &mut Editor, code: Code) -> Result {
    let (unit, old) = (unit_at(ed, pointer(ed)), ed.pointer.modeless);
    match (code, old) {
        (Code::Press(Button::Left), _) => {
            ed.pointer.modeless = Some((unit, (ed.pointer.clicks > 1).then_some(unit)))
        }
        (Code::Drag(_) | Code::Press(Button::Right), Some((first, _))) => {
            ed.pointer.modeless = Some((first, Some(unit)))
        }
        (Code::Release(_), _) if "aA".chars().any(|flag| ed.has_flag(opt::GUIOPTIONS, flag)) => {
            copy(ed, &['*'])?
        }
        _ => {}
    }
    Ok(())
}

/// Does nothing if nothing is selected.
pub fn copy(ed: &mut Editor, names: &[char]) -> Result {
    let Some((start, end)) = ed.pointer.modeless_range() else { return Ok(()) };
    let line = |row| {
        let (cells, cols) = (cells(ed, row), modeless_cols(start, end, row, cells(ed, row).len()));
        let text: String = cells[cols.clone()]
            .iter()
            .filter(|cell| cell.width > 0)
            .map(|cell| cell.cluster.text())
            .collect();
        if cols.end == cells.len() { text.trim_end().to_owned() + "\n" } else { text }
    };
    let text: String = (start.row..=end.row).map(line).collect();
    names.iter().try_for_each(|name| {
        registers::set(ed, *name, Register::from_string(text.as_bytes(), Some(Shape::Chars)))
    })
}
