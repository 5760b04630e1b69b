//! A line of text that the user edits.

use crate::gui::keyboard::Stroke;

pub struct Field {
    /// Shown while the field is empty.
    pub hint: &'static str,
    pub text: String,
    /// A byte offset.
    pub caret: usize,
    /// The first text starts selected, so that typing replaces it.
    pub selected: bool,
}

impl Field {
    pub fn new(hint: &'static str, text: &str) -> Field {
        Field { hint, text: text.into(), caret: text.len(), selected: !text.is_empty() }
    }

    /// Says whether the text changed.
    pub fn edit(&mut self, stroke: &Stroke) -> bool {
        let (caret, end) = (self.caret, self.text.len());
        let before = self.text[..caret].char_indices().last().map_or(0, |(at, _)| at);
        let after = caret + self.text[caret..].chars().next().map_or(0, char::len_utf8);
        let selected = std::mem::take(&mut self.selected);
        let (range, new) = match stroke {
            Stroke::Char(c) => (caret..caret, c.to_string()),
            Stroke::Text(text) => (caret..caret, text.lines().next().unwrap_or("").to_owned()),
            Stroke::Backspace => (before..caret, String::new()),
            Stroke::Delete => (caret..after, String::new()),
            Stroke::Ctrl('u') => (0..caret, String::new()),
            Stroke::Ctrl('w') => {
                let word =
                    self.text[..caret].trim_end_matches([' ', '/']).rfind([' ', '/']).map_or(0, |at| at + 1);
                (word..caret, String::new())
            }
            _ => {
                self.selected = *stroke == Stroke::Ctrl('a');
                self.caret = match stroke {
                    Stroke::Left => before,
                    Stroke::Right => after,
                    Stroke::Home => 0,
                    Stroke::End => end,
                    _ => caret,
                };
                return false;
            }
        };
        let range = if selected { 0..end } else { range };
        self.caret = range.start + new.len();
        self.text.replace_range(range, &new);
        true
    }
}
