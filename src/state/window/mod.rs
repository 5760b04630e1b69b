//! A window: a view of a buffer.

pub(super) mod cursor;
pub mod geometry;

use std::ops::Range;

use super::display::overlays::Match;
use super::navigation::marks::PlaceList;
use super::navigation::quickfix::StackId;
use super::navigation::tags::TagStack;
use super::options::Options;
use crate::base::id::{BufferId, WindowId};
use crate::base::pos::{CellCol, Line, Pos};
use crate::engine::changes::anchored::folds::Folds;
use crate::engine::formats::status_format::Glyph;
use crate::engine::script::Dict;

/// A rectangle of the screen, counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub row: usize,
    pub col: usize,
    pub rows: usize,
    pub cols: usize,
}

impl Area {
    pub fn row_range(self) -> Range<usize> {
        self.row..self.row + self.rows
    }

    pub fn col_range(self) -> Range<usize> {
        self.col..self.col + self.cols
    }

    pub fn contains(self, row: usize, col: usize) -> bool {
        self.row_range().contains(&row) && self.col_range().contains(&col)
    }
}

/// Which part of the text a window shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct View {
    pub top: Line,
    /// The first column shown when lines do not wrap.
    pub left: CellCol,
    /// The rows of the top line that are above the window, with 'smoothscroll' or a line that is taller than it.
    pub skipped_rows: usize,
    /// The rows of diff mode's filler that are shown above the top line.
    pub filler: usize,
}

impl Default for View {
    fn default() -> View {
        View { top: 1, left: 0, skipped_rows: 0, filler: 0 }
    }
}

/// What a view was last found to suit. While that holds, the view stays where a command has put it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Settled {
    pub cursor: Pos,
    pub top: Line,
    /// The sizes, options and counts that the rows of the text depend on.
    pub shape: [usize; 6],
}

/// How far down its window the cursor is to stay when the height changes.
#[derive(Clone, Copy, Default)]
pub struct Resting {
    /// Out of [`Resting::WHOLE`].
    pub share: usize,
    /// Where the last change of height put the cursor. While it is there `share` is kept, so that
    /// rounding does not add up.
    pub row: Option<usize>,
}

impl Resting {
    pub const WHOLE: usize = 1 << 14;
}

/// The current window as it was after the last command, for those that are bound to it.
#[derive(Clone, Copy)]
pub struct Leader {
    pub window: WindowId,
    pub buffer: BufferId,
    pub view: View,
    pub cursor: Pos,
}

pub struct Window {
    pub id: WindowId,
    pub buffer: BufferId,
    pub alternate: Option<BufferId>,
    pub cursor: Pos,
    /// The column that `j` and `k` aim for, or `END_OF_LINE`. `None` means the cursor's own.
    pub wanted_col: Option<CellCol>,
    pub view: View,
    pub settled: Option<Settled>,
    pub resting: Resting,
    /// The top line that 'scrollbind' asks for, which may be beyond the text.
    pub bound_top: Option<isize>,
    /// Where the text goes. The status line and the separator are outside it.
    pub area: Area,
    /// Its only child, if any, is the WinBar.
    pub menus: super::input::menus::Menu,
    /// The row above `area` shows that.
    pub has_bar: bool,
    /// 0 if it has no status line.
    pub status_rows: usize,
    pub has_separator: bool,
    pub jumps: PlaceList,
    /// The `'` mark, and what it was before the jump in progress.
    pub context_mark: Pos,
    pub older_context_mark: Option<Pos>,
    /// How far `g;` has gone in the buffer's list of changes. `None` is past the newest.
    pub change_index: Option<usize>,
    /// The index of its argument list, and its place in that.
    pub argument_list: usize,
    pub argument: usize,
    /// Set by `:lcd`.
    pub folder: Option<Vec<u8>>,
    /// Autocommands are being told that it closes.
    pub closing: bool,
    pub folds: Folds,
    /// The buffer and its count of loads when the folds were last made anew by their method.
    pub folds_made_from: Option<(BufferId, u64)>,
    /// What the closed folds in view show, by their first lines.
    pub fold_texts: Vec<(Line, Vec<u8>)>,
    /// Lowest priority first.
    pub matches: Vec<Match>,
    pub next_match_id: i64,
    pub locations: Option<StackId>,
    pub tags: TagStack,
    /// The values that diff mode has replaced.
    pub before_diff: Vec<(super::options::OptionId, super::options::Setting)>,
    pub options: Options,
    pub vars: Dict,
}

impl Window {
    /// The `'` mark is of no use in a file that is edited anew.
    pub fn forget_context_mark(&mut self) {
        (self.context_mark, self.older_context_mark) = (Pos::START, None);
    }

    /// The row of the screen where it starts, with its bar.
    pub fn first_row(&self) -> usize {
        self.area.row - usize::from(self.has_bar)
    }

    pub fn has_status_line(&self) -> bool {
        self.status_rows > 0
    }

    pub fn new(id: WindowId, buffer: BufferId, options: Options) -> Window {
        Window {
            id,
            buffer,
            alternate: None,
            cursor: Pos::START,
            wanted_col: None,
            view: View::default(),
            settled: None,
            resting: Resting::default(),
            bound_top: None,
            area: Area { row: 0, col: 0, rows: 23, cols: 80 },
            menus: Default::default(),
            has_bar: false,
            status_rows: 0,
            has_separator: false,
            jumps: PlaceList::default(),
            context_mark: Pos::START,
            older_context_mark: None,
            change_index: None,
            argument_list: 0,
            argument: 0,
            folder: None,
            closing: false,
            folds: Folds::default(),
            folds_made_from: None,
            fold_texts: Vec::new(),
            matches: Vec::new(),
            next_match_id: 1000,
            locations: None,
            tags: TagStack::default(),
            before_diff: Vec::new(),
            options,
            vars: Dict::default(),
        }
    }
}

/// What 'statusline' and 'tabline' came to at the last redraw.
#[derive(Default)]
pub struct CustomLines {
    pub status: Vec<(WindowId, Vec<Vec<Glyph>>)>,
    pub rulers: Vec<(WindowId, String)>,
    pub tabs: Option<Vec<Glyph>>,
    /// The lines of each tab page in the tab panel.
    pub panel: Vec<Vec<Vec<Glyph>>>,
    /// Their expressions are running, and must not set them off again.
    pub updating: bool,
}
