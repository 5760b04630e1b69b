//! What a popup has besides being a floating window.

use std::ops::RangeInclusive;
use std::time::Instant;

use crate::base::id::WindowId;
use crate::base::pos::Line;
use crate::engine::script::{Funcref, Str};
use crate::state::window::Area;

/// What a popup is for, if the editor itself has opened it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Plain,
    Notification,
    Info,
    Preview,
    /// What `:echowindow` shows.
    Message,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Visibility {
    #[default]
    Shown,
    Hidden,
    /// The text property that it is tied to is out of view.
    Adrift,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Corner {
    pub is_bottom: bool,
    pub is_right: bool,
}

/// How the mouse closes it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Closing {
    #[default]
    Never,
    Button,
    Click,
}

/// The least and the most cells of text along an axis. 0 is no limit.
#[derive(Clone, Copy, Default)]
pub struct Bounds {
    pub least: usize,
    pub most: usize,
}

impl Bounds {
    pub fn exactly(cells: usize) -> Bounds {
        Bounds { least: cells, most: cells }
    }

    pub fn limit(self) -> usize {
        if self.most == 0 { usize::MAX } else { self.most }
    }
}

/// The text property that a popup stands beside.
#[derive(Clone)]
pub struct Tie {
    pub window: WindowId,
    /// The number of its type.
    pub kind: usize,
    /// 0 for any.
    pub id: i64,
}

/// Where the cursor or the pointer may go without closing the popup. Line 0 is anywhere.
#[derive(Clone, Copy, Default)]
pub struct Reach {
    pub line: i64,
    pub first: i64,
    pub last: i64,
}

impl Reach {
    pub fn excludes(self, line: i64, col: i64) -> bool {
        self.line != 0 && (line != self.line || !(self.first..=self.last).contains(&col))
    }
}

#[derive(Clone, Default)]
pub struct Filter {
    pub function: Option<Funcref>,
    /// The letters of the modes in which it is asked. Empty for all.
    pub modes: Str,
    pub stops_mappings: bool,
    /// Grows with each call that fails, and shrinks with the others.
    pub failures: usize,
}

#[derive(Clone, Default)]
pub struct Popup {
    pub role: Role,
    pub visibility: Visibility,
    /// Its buffer was made for it, and goes with it.
    pub owns_buffer: bool,

    /// From 1, where 0 is the middle of the screen. With a `tie` they count from that.
    pub line: i64,
    pub col: i64,
    /// Which corner is there. `None` puts the popup in the middle.
    pub corner: Option<Corner>,
    pub tie: Option<Tie>,
    /// It goes to the other side of `line` if there is more room there.
    pub may_invert: bool,
    /// It does not move left to make room for its text.
    pub is_fixed: bool,
    pub width: Bounds,
    pub height: Bounds,
    /// The line to show at the top. 0 leaves that to scrolling, and -1 shows the end.
    pub first_line: i64,

    pub marks_cursor_line: bool,
    pub wants_scrollbar: bool,
    /// The groups of the scrollbar and of its thumb.
    pub scrollbar_groups: [Str; 2],
    /// The first and last column and row of each part that lets what is below show through.
    pub mask: Vec<[i64; 4]>,
    /// In percent.
    pub opacity: u8,

    pub closing: Closing,
    pub drags_by_border: bool,
    pub drags_anywhere: bool,
    pub resizes: bool,
    /// In the window that was current when it was set.
    pub cursor_reach: Option<(WindowId, Reach)>,
    pub pointer_reach: Reach,
    /// In milliseconds, with when they are over.
    pub lifetime: Option<(u64, Instant)>,
    pub filter: Filter,
    pub callback: Option<Funcref>,

    /// As it was last laid out: whether it has a scrollbar, and the cells that are off the left of the screen.
    pub has_scrollbar: bool,
    pub cut_at_left: usize,
    /// Its buffer's tick and its cursor's line when it was last scrolled to `first_line` or to the cursor.
    /// Until they change, commands may scroll it.
    pub scrolled_for: Option<(u64, Line)>,
}

impl Popup {
    pub fn new(role: Role) -> Popup {
        Popup {
            role,
            corner: Some(Corner::default()),
            may_invert: true,
            wants_scrollbar: true,
            opacity: 100,
            ..Popup::default()
        }
    }

    /// Whether the mask has a row and column of the frame.
    pub fn masks(&self, frame: Area, row: usize, col: usize) -> bool {
        let span = |size: usize, first: i64, last: i64| -> RangeInclusive<i64> {
            let [first, last] = [first, last].map(|end| if end < 0 { size as i64 + end } else { end - 1 });
            first..=last
        };
        let (cols, col) = (frame.cols + self.cut_at_left, col + self.cut_at_left);
        self.mask.iter().any(|&[left, right, top, bottom]| {
            span(cols, left, right).contains(&(col as i64))
                && span(frame.rows, top, bottom).contains(&(row as i64))
        })
    }
}
