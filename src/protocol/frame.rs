//! All that a front end needs in order to draw.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Cell, Chrome, Rgb, Style};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct GridSize {
    pub rows: usize,
    pub cols: usize,
}

impl Default for GridSize {
    fn default() -> GridSize {
        GridSize { rows: 24, cols: 80 }
    }
}

/// A place in the grid, counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct CellPos {
    pub row: usize,
    pub col: usize,
}

/// Two rows of the same version have the same cells.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub version: u64,
    pub cells: Arc<[Cell]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum CursorShape {
    #[default]
    Block,
    /// A bar at the left, this many percent of the cell wide.
    Vertical(u8),
    /// A bar at the bottom, this many percent of the cell high.
    Horizontal(u8),
}

/// The times of 'guicursor', in milliseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Blink {
    pub wait: u32,
    pub on: u32,
    pub off: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cursor {
    pub pos: CellPos,
    pub hidden: bool,
    pub shape: CursorShape,
    pub blink: Option<Blink>,
    /// Without colours, those of the cell are swapped.
    pub fg: Option<Rgb>,
    pub bg: Option<Rgb>,
}

/// The options that a front end reads, with their values as the user set them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settings {
    pub guifont: String,
    pub guifontwide: String,
    pub guiligatures: String,
    pub linespace: i32,
    pub guiheadroom: i32,
    pub winaltkeys: String,
    pub mousehide: bool,
    /// Whether moves with no button down are wanted ('mousemoveevent', 'mousefocus', balloons).
    pub mouse_moves: bool,
    /// Whether 'mouse' covers the current mode. Only a terminal looks at it.
    pub mouse: bool,
    /// How many milliseconds the rest of an escape sequence may take to come. `None` is for ever.
    pub key_code_time: Option<u64>,
    /// The same for an OSC sequence.
    pub osc_time: u64,
    pub termguicolors: bool,
    pub termsync: bool,
    /// The terminal is asked to tell of a new size among the keys ('termresize').
    pub resize_reports: bool,
    /// The shell waits for the window to close ('guioptions' `f`).
    pub foreground: bool,
    /// What a terminal's title is sent between (`t_ts` and `t_fs`), if 'title' has it set.
    pub title_codes: Option<[String; 2]>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Frame {
    /// 'lines' and 'columns'.
    pub size: GridSize,
    #[serde(skip)]
    pub rows: Vec<Row>,
    /// The Normal highlight group. Without colours a window is black on white.
    pub normal: Style,
    pub cursor: Cursor,
    /// Whether typed keys are text now, as in Insert mode, so an input method is on.
    pub takes_text: bool,
    pub title: String,
    pub settings: Arc<Settings>,
    pub chrome: Chrome,
}
