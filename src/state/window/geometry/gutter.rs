//! The columns left of the text: for folds, signs and line numbers.

use crate::state::{State, Window, opt};

/// The widths of its parts.
#[derive(Clone, Copy)]
pub struct Gutter {
    /// What stands before each line of the command-line window.
    pub prompt: Option<char>,
    pub folds: usize,
    pub signs: usize,
    pub numbers: usize,
}

impl Gutter {
    pub fn new(state: &State, window: &Window) -> Gutter {
        let (options, buffer) = (&window.options, &state.buffers[window.buffer]);
        let highest = match (options.get(opt::NUMBER), options.get(opt::RELATIVENUMBER)) {
            (false, false) => None,
            (false, true) => Some(window.area.rows),
            (true, _) => Some(buffer.text().line_count()),
        };
        let has_placed = buffer.signs.groups().any(|group| state.shows_signs_of(window, group));
        let has_signs = match &*options.get(opt::SIGNCOLUMN) {
            "yes" => true,
            "no" => false,
            place => (has_placed || buffer.extmarks.with_signs > 0) && (place == "auto" || highest.is_none()),
        };
        Gutter {
            prompt: state
                .modal
                .command_window
                .filter(|open| open.window == window.id)
                .map(|open| open.kind.into()),
            folds: options.get(opt::FOLDCOLUMN).min(window.area.cols.saturating_sub(1)),
            signs: 2 * usize::from(has_signs),
            numbers: highest.map_or(0, |highest| {
                let for_signs = if has_placed && &*options.get(opt::SIGNCOLUMN) == "number" { 3 } else { 0 };
                (highest.max(1).ilog10() as usize + 2).max(options.get(opt::NUMBERWIDTH)).max(for_signs)
            }),
        }
    }

    pub fn width(self) -> usize {
        usize::from(self.prompt.is_some()) + self.folds + self.signs + self.numbers
    }

    /// The cells for signs and numbers.
    pub fn after_folds(self) -> usize {
        self.signs + self.numbers
    }
}
