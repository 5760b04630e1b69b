//! Escape sequences among the waiting keys that stand for one key, as the `t_xx` options say.

use crate::base::key::{self, Code, Key};
use crate::editor::Editor;
use crate::protocol::Input;
use crate::state::input::mappings::Remap;
use crate::state::input::mode::Mode;
use crate::state::opt;

const PASTE_MARKS: [(&[u8], Code); 2] = [(b"\x1b[200~", Code::PasteStart), (b"\x1b[201~", Code::PasteEnd)];

impl Editor {
    /// Puts the key in place of its sequence, if one is next.
    pub fn translate_key_code(&mut self) {
        let keys = &self.typeahead.pending.keys;
        let Some(&(Key::ESC, source)) = keys.front().filter(|_| keys.len() > 1) else { return };
        if source.remap == Remap::None || matches!(self.mode, Mode::Insert(_)) && !self.get(opt::ESCKEYS) {
            return;
        }
        let is_next = |code: &[u8]| {
            code.len() > 1 && keys.iter().map(|(key, _)| *key).take(code.len()).eq(key::typing(code))
        };
        // The other `t_xx` options are what is sent to the terminal.
        let named = |name: &[u8]| {
            let is_input = name
                .strip_prefix(b"t_")
                .is_none_or(|pair| pair.first().is_some_and(|first| b"kKF@#%&*".contains(first)));
            key::parse_bracketed(&[b"<", name, b">"].concat()).map(|found| found.0).filter(|_| is_input)
        };
        let own = self
            .option_notes
            .terminal
            .iter()
            .filter(|(_, code)| is_next(code))
            .find_map(|(name, code)| Some((code.len(), named(name)?)));
        let mark =
            || PASTE_MARKS.iter().find(|mark| is_next(mark.0)).map(|mark| (mark.0.len(), Key::plain(mark.1)));
        if let Some((len, key)) = own.or_else(mark) {
            self.typeahead.pending.keys.drain(..len);
            self.typeahead.push_front(&[key], source);
        }
    }

    /// Takes the keys of a bracketed paste as text, if one is next.
    pub fn takes_paste(&mut self) -> bool {
        if self.typeahead.pending.keys.pop_front_if(|(key, _)| key.code == Code::PasteStart).is_none() {
            return false;
        }
        let mut text = Vec::new();
        loop {
            self.translate_key_code();
            match self.typeahead.pending.keys.pop_front() {
                Some((key, _)) if key.code != Code::PasteEnd => text.extend(key.text().unwrap_or_default()),
                _ => break,
            }
        }
        let mut rest = std::mem::take(&mut self.typeahead.pending.keys);
        let paste = Input::Paste(String::from_utf8_lossy(&text).into_owned());
        (self.hooks.handle_input)(self, paste).unwrap_or_else(|error| self.report_uncaught(error));
        self.typeahead.pending.keys.append(&mut rest);
        true
    }
}
