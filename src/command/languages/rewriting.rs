//! The lines that `:luado` and `:py3do` make.

use crate::base::bytes::ByteSlice;
use crate::base::error::Result;
use crate::base::pos::Line;
use crate::editor::Editor;
use crate::engine::text::Text;

/// New lines, one after the other. They go into the buffer at once, before anything can look at it.
#[derive(Default)]
pub struct Changes {
    first: Line,
    lines: Text,
}

impl Changes {
    pub fn add(&mut self, ed: &mut Editor, number: Line, new: &[u8]) -> Result {
        if number != self.first + self.lines.line_count() {
            self.flush(ed)?;
            self.first = number;
        }
        if new.contains(&0) {
            self.lines.push(&new.replace("\0", "\n"))
        } else {
            self.lines.push(new)
        }
        Ok(())
    }

    pub fn flush(&mut self, ed: &mut Editor) -> Result {
        let Changes { first, lines } = std::mem::take(self);
        match lines.line_count() {
            0 => Ok(()),
            1 => ed.set_line(first, lines.line(1)),
            count => ed.replace_lines(first, count, lines),
        }
    }
}
