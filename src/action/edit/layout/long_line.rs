//! Holding the rest of a very long line in lines of its own while its start is filled.
//!
//! Each break copies what follows it, for the text and for undo. Without this, filling a line would
//! cost the square of its length.

use crate::base::bytes::is_white;
use crate::base::chars;
use crate::base::error::Result;
use crate::base::pos::{END_OF_LINE, Line, Pos};
use crate::engine::changes::change::{LINE_BREAK, Replacements};
use crate::state::State;

/// The lines below one that are really the rest of it.
pub struct Rest {
    pieces: usize,
    /// Each is about this long, which is more than a filled line can be.
    piece_bytes: usize,
}

impl Rest {
    /// `width` is the cells that the line is to be filled to.
    pub fn set_aside(state: &mut State, line: Line, width: usize) -> Result<Rest> {
        let (text, piece_bytes) = (state.text().line(line), width.saturating_mul(4).saturating_add(128));
        if text.len() / 8 < piece_bytes {
            return Ok(Rest { pieces: 0, piece_bytes });
        }
        let mut starts = vec![0];
        for (col, _) in chars::clusters(text) {
            starts.extend(starts.last().filter(|&last| col - last >= piece_bytes).map(|_| col));
        }
        let mut breaks = Replacements::default();
        starts[1..]
            .iter()
            .for_each(|&col| breaks.push(Pos::new(line, col), Pos::new(line, col), &[LINE_BREAK]));
        state.replace_all(breaks)?;
        state.move_marks(|pos| {
            if pos.line == line && pos.col < END_OF_LINE {
                let piece = starts.partition_point(|&start| start <= pos.col) - 1;
                *pos = Pos::new(line + piece, pos.col - starts[piece]);
            }
        });
        Ok(Rest { pieces: starts.len() - 1, piece_bytes })
    }

    /// Sees to it that `line` has all that its next break depends on.
    pub fn supply(&mut self, state: &mut State, line: Line) -> Result {
        let is_short =
            |text: &[u8], least| text.len() < least || text.last().is_some_and(|&last| is_white(last));
        while is_short(state.text().line(line), self.piece_bytes) && self.bring_back(state, line)? {}
        Ok(())
    }

    /// Makes `line` about twice as long, and says whether there was anything left for that.
    pub fn bring_back(&mut self, state: &mut State, line: Line) -> Result<bool> {
        let count = self.pieces.min((state.text().line(line).len() / self.piece_bytes).max(1));
        if count == 0 {
            return Ok(false);
        }
        let (mut joins, mut starts) = (Replacements::default(), vec![0]);
        for above in line..line + count {
            joins.push(state.text().end_of(above), Pos::new(above + 1, 0), b"");
            starts.push(starts[above - line] + state.text().line(above).len());
        }
        // Marks go first, since those of a line that is joined away would be lost.
        state.move_marks(|pos| {
            if (line + 1..=line + count).contains(&pos.line) {
                *pos = Pos::new(line, pos.col.saturating_add(starts[pos.line - line]));
            }
        });
        self.pieces -= count;
        state.replace_all(joins).map(|()| true)
    }
}
