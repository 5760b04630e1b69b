//! The lines that a window showed last, with all that their cells came from. A line for which that
//! is the same again is not laid out and painted anew.

use std::ops::Range;
use std::sync::Arc;

use super::decorate::Stratum;
use crate::protocol::{Cell, Style};
use crate::state::options::Words;

/// A longer line costs more to compare than its visible part does to paint.
pub const MAX_BYTES: usize = 1000;

/// Styles, each for some bytes or some cells of a line.
pub type Paints = Vec<(Range<usize>, Style)>;

/// What all lines of a window depend on.
#[derive(PartialEq)]
pub struct Setting {
    pub cols: Range<usize>,
    /// The [`Layout::key`](crate::state::window::geometry::Layout::key).
    pub layout: u64,
    pub is_selecting: bool,
    pub list_chars: Option<Words>,
    pub non_text: Style,
    pub special: Style,
}

#[derive(PartialEq)]
pub struct Look {
    pub base: Style,
    pub bytes: Paints,
    /// Those of matches and the selection.
    pub over: Paints,
    pub cells: Vec<(Range<usize>, Style, Stratum)>,
}

pub struct Line {
    pub text: Vec<u8>,
    pub look: Look,
    /// Without the gutter.
    pub rows: Vec<Arc<[Cell]>>,
}

#[derive(Default)]
pub struct Drawn {
    setting: Option<Setting>,
    /// Those of the last frame that have not been shown again, from the bottom up.
    old: Vec<Line>,
    new: Vec<Line>,
}

impl Drawn {
    pub fn begin(&mut self, setting: Setting) {
        self.old.clear();
        if self.setting.as_ref() == Some(&setting) {
            self.old.extend(self.new.drain(..).rev());
        }
        self.new.clear();
        self.setting = Some(setting);
    }

    pub fn take(&mut self, text: &[u8], look: &Look) -> Option<Line> {
        let index = self.old.iter().rposition(|line| line.text == text && line.look == *look)?;
        Some(self.old.remove(index))
    }

    pub fn keep(&mut self, line: Line) {
        self.new.push(line);
    }
}
