//! Rows of cells as lines of text with colours, which is how a buffer holds them.

use crate::base::pos::ByteCol;
use crate::engine::text::Text;
use crate::protocol::{Cell, Style};

/// The runs of one line, each with the byte that it ends before.
pub type Runs = Vec<(ByteCol, Style)>;

#[derive(Default)]
pub struct Picture {
    pub text: Text,
    pub colours: Vec<Runs>,
}

impl Picture {
    pub fn push(&mut self, cells: &[Cell]) {
        let (mut line, mut runs) = (String::new(), Runs::new());
        for run in cells.chunk_by(|a, b| a.style == b.style) {
            run.iter().filter(|cell| cell.width > 0).for_each(|cell| cell.cluster.push_to(&mut line));
            runs.push((line.len(), run[0].style));
        }
        runs.pop_if(|run| run.1 == Style::default());
        self.text.push(line.as_bytes());
        self.colours.push(runs);
    }
}
