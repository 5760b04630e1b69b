//! What is drawn around the text of a floating window.

use crate::base::bytes::item_value;
use crate::engine::script::Str;

/// Each has the marks at the top, right, bottom and left, and then those of the corners, clockwise
/// from the top left.
const BORDERS: [(&str, &str); 4] =
    [("single", "─│─│┌┐┘└"), ("double", "═║═║╔╗╝╚"), ("round", "─│─│╭╮╯╰"), ("ascii", "-|-|++++")];

/// The marks of a style such as `round` or `custom:…`.
pub fn named_border(style: &str) -> Option<[char; 8]> {
    let marks: Vec<char> = match item_value(style, "custom") {
        Some(marks) => marks.chars().step_by(2).collect(),
        None => BORDERS.iter().find(|border| border.0 == style)?.1.chars().collect(),
    };
    marks.try_into().ok()
}

/// Cells on each side of something.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sides {
    pub top: usize,
    pub right: usize,
    pub bottom: usize,
    pub left: usize,
}

impl Sides {
    pub const ONE: Sides = Sides { top: 1, right: 1, bottom: 1, left: 1 };
    pub const LEFT_AND_RIGHT: Sides = Sides { top: 0, right: 1, bottom: 0, left: 1 };

    pub fn clockwise(self) -> [usize; 4] {
        [self.top, self.right, self.bottom, self.left]
    }

    pub fn rows(self) -> usize {
        self.top + self.bottom
    }

    pub fn cols(self) -> usize {
        self.left + self.right
    }
}

impl From<[usize; 4]> for Sides {
    fn from([top, right, bottom, left]: [usize; 4]) -> Sides {
        Sides { top, right, bottom, left }
    }
}

/// A side or a corner of a border.
#[derive(Clone, Default)]
pub struct Part {
    /// `None` for the usual one.
    pub mark: Option<char>,
    pub group: Str,
}

#[derive(Clone, Default)]
pub struct Trim {
    pub border: Sides,
    pub padding: Sides,
    /// In the order of [`named_border`].
    pub parts: [Part; 8],
    pub title: Str,
    pub has_shadow: bool,
}

impl Trim {
    /// The cells between the frame and the text. A title gets a row even where there is no border.
    pub fn margins(&self) -> Sides {
        let (border, padding) = (self.border.clockwise(), self.padding.clockwise());
        let margins = Sides::from(std::array::from_fn(|side| border[side] + padding[side]));
        Sides { top: margins.top.max(usize::from(!self.title.is_empty())), ..margins }
    }

    pub fn set_marks(&mut self, marks: [char; 8]) {
        self.parts.iter_mut().zip(marks).for_each(|(part, mark)| part.mark = Some(mark));
    }

    /// Gives a group to the side with this index. The corners go with the top and the bottom.
    pub fn set_group(&mut self, side: usize, group: &Str) {
        let parts: &[usize] = match side {
            0 => &[0, 4, 5],
            2 => &[2, 6, 7],
            _ => &[side],
        };
        parts.iter().for_each(|&part| self.parts[part].group = group.clone());
    }
}
