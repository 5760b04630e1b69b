//! Where the mouse is, and what it is in the middle of.

use std::time::Instant;

use crate::base::id::WindowId;
use crate::base::pos::Pos;
use crate::engine::layout::Axis;
use crate::protocol::Button;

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
}
