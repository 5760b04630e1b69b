//! Where the mouse is, and what it is in the middle of.

use std::time::Instant;

use crate::base::chars;
use crate::base::id::WindowId;
use crate::base::pos::Pos;
use crate::engine::layout::Axis;
use crate::protocol::{Button, CellPos};
use crate::state::window::Area;
use crate::state::{State, opt};

/// What a drag does, which depends on where it began.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Drag {
    #[default]
    Nothing,
    Select,
    /// By whole words, from the word between these places.
    SelectWords(Pos, Pos),
    Edge(WindowId, Axis),
    Tab,
    /// Moves a popup that is held at a row and column of its frame, or its far corner.
    Popup {
        window: WindowId,
        grip: [usize; 2],
        resizes: bool,
    },
}

#[derive(Default)]
pub struct Pointer {
    /// Counted from 0. A drag may leave the screen.
    pub row: i32,
    pub col: i32,
    /// The last press, to tell a double click by: when, which button and where.
    pub last_press: Option<(Instant, Button, i32, i32)>,
    /// 1 to 4.
    pub clicks: u8,
    pub drag: Drag,
    pub handling_drop: bool,
    /// What `balloon_show()` put up.
    pub balloon: String,
    /// When 'balloonexpr' is asked, unless the pointer moves first.
    pub balloon_due: Option<Instant>,
    pub menu: Option<TextMenu>,
    /// The cells where a modeless selection began, and those that it has reached.
    pub modeless: Option<(CellSpan, Option<CellSpan>)>,
}

/// From one cell to another, both included.
type CellSpan = (CellPos, CellPos);

impl Pointer {
    pub fn modeless_range(&self) -> Option<CellSpan> {
        let (first, last) = self.modeless?;
        last.map(|last| (first.0.min(last.0), first.1.max(last.1)))
    }
}

/// A popup menu or a balloon, where there is no window to draw it.
pub struct TextMenu {
    /// An empty one is a separator.
    pub labels: Vec<String>,
    pub at: CellPos,
    pub selected: Option<usize>,
}

impl TextMenu {
    /// Below its place if there is room, and otherwise above it.
    pub fn area(&self, state: &State) -> Area {
        let (lines, columns) = (state.get(opt::LINES), state.get(opt::COLUMNS));
        let widest = self.labels.iter().map(|label| chars::str_cells(label.as_bytes())).max().unwrap_or(0);
        let (rows, cols) = (self.labels.len().min(lines), (widest + 2).min(columns));
        let row = if self.at.row + rows < lines {
            self.at.row + 1
        } else {
            self.at.row.min(lines).saturating_sub(rows)
        };
        Area { row, col: self.at.col.saturating_sub(1).min(columns - cols), rows, cols }
    }
}
