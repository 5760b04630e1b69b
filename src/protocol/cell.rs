//! One cell of the grid: its characters, width and style.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

/// A character with its combining marks, in four bytes. A lone character is stored as itself, and
/// anything longer as an index into a table that the process shares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cluster(u32);

const FIRST_INTERNED: u32 = char::MAX as u32 + 1;
/// Past this many distinct clusters, new ones lose their marks on the screen.
const MAX_INTERNED: usize = 1 << 20;

fn interned() -> MutexGuard<'static, IndexSet<Box<str>>> {
    static TABLE: LazyLock<Mutex<IndexSet<Box<str>>>> = LazyLock::new(Mutex::default);
    TABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Cluster {
    pub const SPACE: Cluster = Cluster::of(' ');

    pub const fn of(c: char) -> Cluster {
        Cluster(c as u32)
    }

    /// The cluster for a base character followed by its marks.
    pub fn new(text: &str) -> Cluster {
        let mut chars = text.chars();
        let first = chars.next().unwrap_or(' ');
        if chars.next().is_none() {
            return Cluster::of(first);
        }
        let mut table = interned();
        let index = match table.get_index_of(text) {
            Some(index) => index,
            None if table.len() < MAX_INTERNED => table.insert_full(text.into()).0,
            None => return Cluster::of(first),
        };
        Cluster(FIRST_INTERNED + index as u32)
    }

    /// The character, if it has no marks.
    pub fn as_char(self) -> Option<char> {
        char::from_u32(self.0)
    }

    pub fn push_to(self, out: &mut String) {
        match self.as_char() {
            Some(c) => out.push(c),
            None => out.push_str(&interned()[(self.0 - FIRST_INTERNED) as usize]),
        }
    }

    pub fn text(self) -> String {
        let mut text = String::new();
        self.push_to(&mut text);
        text
    }
}

impl Default for Cluster {
    fn default() -> Cluster {
        Cluster::SPACE
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Rgb(pub u8, pub u8, pub u8);

impl Rgb {
    pub const BLACK: Rgb = Rgb(0, 0, 0);
    pub const WHITE: Rgb = Rgb(255, 255, 255);

    /// From `0xRRGGBB`.
    pub const fn hex(value: u32) -> Rgb {
        Rgb((value >> 16) as u8, (value >> 8) as u8, value as u8)
    }

    pub fn is_dark(self) -> bool {
        299 * u32::from(self.0) + 587 * u32::from(self.1) + 114 * u32::from(self.2) < 128_000
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
    pub struct Attrs: u16 {
        const BOLD = 1;
        const ITALIC = 1 << 1;
        const UNDERLINE = 1 << 2;
        const UNDERCURL = 1 << 3;
        const UNDERDOUBLE = 1 << 4;
        const UNDERDOTTED = 1 << 5;
        const UNDERDASHED = 1 << 6;
        const STRIKETHROUGH = 1 << 7;
        const REVERSE = 1 << 8;
        const STANDOUT = 1 << 9;
        /// Only for highlight groups: replaces the attributes below it. Front ends ignore it.
        const NOCOMBINE = 1 << 10;
    }
}

/// How a cell looks. `None` is the colour of [`Frame::normal`](super::Frame::normal).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Style {
    pub fg: Option<Rgb>,
    pub bg: Option<Rgb>,
    /// The colour of underlines.
    pub special: Option<Rgb>,
    /// The `gui=` attributes.
    pub attrs: Attrs,
    pub cterm_fg: Option<u8>,
    pub cterm_bg: Option<u8>,
    pub cterm_attrs: Attrs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    pub cluster: Cluster,
    /// 1 or 2. The cell after a wide one has width 0, and only its style counts.
    pub width: u8,
    pub style: Style,
}

impl Cell {
    pub fn new(c: char, style: Style) -> Cell {
        Cell { cluster: Cluster::of(c), width: 1, style }
    }
}

impl Default for Cell {
    fn default() -> Cell {
        Cell::new(' ', Style::default())
    }
}
