//! Places in a text.

/// A line number. The first line is 1.
pub type Line = usize;
/// A column in bytes. The first column is 0.
pub type ByteCol = usize;
/// A column in screen cells. The first column is 0.
pub type CellCol = usize;

/// The column that means "the end of the line, however long it is".
pub const END_OF_LINE: usize = i32::MAX as usize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pos {
    pub line: Line,
    pub col: ByteCol,
    /// Cells into a tab or past the end of the line. Only 'virtualedit' makes it nonzero.
    pub off: CellCol,
}

impl Pos {
    pub const START: Pos = Pos::new(1, 0);

    pub const fn new(line: Line, col: ByteCol) -> Pos {
        Pos { line, col, off: 0 }
    }

    pub const fn with_col(self, col: ByteCol) -> Pos {
        Pos::new(self.line, col)
    }
}

/// The lines from `first` to `last`, both included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LineRange {
    pub first: Line,
    pub last: Line,
}

impl LineRange {
    pub const fn new(first: Line, last: Line) -> LineRange {
        LineRange { first, last }
    }

    pub const fn one(line: Line) -> LineRange {
        LineRange::new(line, line)
    }

    pub const fn count(self) -> usize {
        self.last.saturating_add(1).saturating_sub(self.first)
    }

    pub const fn contains(self, line: Line) -> bool {
        self.first <= line && line <= self.last
    }
}

impl IntoIterator for LineRange {
    type Item = Line;
    type IntoIter = std::ops::RangeInclusive<Line>;

    fn into_iter(self) -> Self::IntoIter {
        self.first..=self.last
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    #[default]
    Forward,
    Backward,
}

impl Direction {
    pub const fn forward_if(forward: bool) -> Direction {
        if forward { Direction::Forward } else { Direction::Backward }
    }

    pub const fn is_forward(self) -> bool {
        matches!(self, Direction::Forward)
    }

    pub const fn reversed(self) -> Direction {
        Direction::forward_if(!self.is_forward())
    }

    /// `from` moved by `by` this way, stopping at 0.
    pub const fn step(self, from: usize, by: usize) -> usize {
        if self.is_forward() { from.saturating_add(by) } else { from.saturating_sub(by) }
    }
}

/// The shape of a piece of text: of a selection, of an operator's target or of a register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    #[default]
    Chars,
    Lines,
    Block,
}

impl Shape {
    /// The key that starts a selection of this shape, which scripts use as its name.
    pub const fn letter(self) -> char {
        match self {
            Shape::Chars => 'v',
            Shape::Lines => 'V',
            Shape::Block => '\x16',
        }
    }
}
