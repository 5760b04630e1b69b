//! Changing the case of letters, and rot13.

use super::Region;
use crate::base::bytes::{Scan, plural};
use crate::base::chars;
use crate::base::error::Result;
use crate::base::pos::{Pos, Shape};
use crate::editor::Editor;
use crate::state::opt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Upper,
    Lower,
    Swap,
    Rot13,
}

pub fn converted(text: &[u8], case: Case) -> Vec<u8> {
    let rotate = |first: u8, code: u32| u32::from(first) + (code - u32::from(first) + 13) % 26;
    chars::map_chars(text, |code| match (case, code) {
        (Case::Rot13, 0x41..=0x5a) => rotate(b'A', code),
        (Case::Rot13, 0x61..=0x7a) => rotate(b'a', code),
        (Case::Rot13, _) => code,
        (Case::Upper | Case::Swap, 0xdf) => 'ẞ'.into(),
        (Case::Upper, _) => chars::to_upper(code),
        (Case::Swap, _) if chars::is_lower(code) => chars::to_upper(code),
        (Case::Lower | Case::Swap, _) => chars::to_lower(code),
    })
}

pub fn change(editor: &mut Editor, mut region: Region, case: Case) -> Result {
    // In the first column Vim cannot step back from an empty region: it then takes the first
    // character of the text, or a whole later line.
    if region.shape == Shape::Chars && !region.inclusive && region.end == region.start.with_col(0) {
        region.end = if region.end.line == 1 { region.end } else { editor.text().end_of(region.end.line) };
        region.inclusive = true;
    }
    let lines = region.lines();
    editor.save_for_undo(lines)?;
    let (start, mut end, mut changed) = (
        if region.shape == Shape::Lines { region.start.with_col(0) } else { region.start },
        region.end,
        false,
    );
    match region.shape {
        Shape::Lines => end.col = editor.text().line(end.line).len().saturating_sub(1),
        Shape::Chars if !region.inclusive => end = editor.with_walker(end, |walker| walker.back()).1,
        _ => {}
    }
    for line in lines {
        let cols = region.cols_in(editor, line);
        let old = editor.text().line(line).between(cols.start, cols.end);
        let new = converted(old, case);
        if new != old {
            editor.overwrite(line, cols, &new)?;
            changed = true;
        }
    }
    if changed {
        editor.note_change(if region.shape == Shape::Block { Pos::new(lines.first, 0) } else { start });
    }
    editor.mark_change(start, end);
    if lines.count() > editor.get(opt::REPORT) {
        editor.status(format!("{} line{} changed", lines.count(), plural(lines.count())));
    }
    Ok(())
}
