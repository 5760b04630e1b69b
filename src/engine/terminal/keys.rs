//! Keys, pastes and mouse events, as the bytes that an xterm sends for them.

use alacritty_terminal::term::TermMode;

use super::Emulator;
use crate::base::key::{Code, Key, Mods};

/// SHIFT, ALT and CTRL as the three lowest bits.
fn modifier_bits(mods: Mods) -> u8 {
    [Mods::SHIFT, Mods::ALT, Mods::CTRL]
        .into_iter()
        .enumerate()
        .map(|(bit, modifier)| u8::from(mods.contains(modifier)) << bit)
        .sum()
}

impl Emulator {
    pub fn encode_key(&self, key: Key) -> Vec<u8> {
        // ALT is an Escape before the key, and not the top bit.
        let alt = key.mods & Mods::ALT;
        let key = Key { mods: key.mods - alt, ..key }.folded();
        let key = Key { mods: key.mods | alt, ..key };
        let (key, modifiers) = (key.off_keypad(), modifier_bits(key.mods) + 1);
        let lettered = |letter: char, is_application: bool| match modifiers {
            1 if is_application => format!("\x1bO{letter}"),
            1 => format!("\x1b[{letter}"),
            _ => format!("\x1b[1;{modifiers}{letter}"),
        };
        let cursor = |letter| lettered(letter, self.term.mode().contains(TermMode::APP_CURSOR));
        let numbered = |number: u8| {
            if modifiers == 1 { format!("\x1b[{number}~") } else { format!("\x1b[{number};{modifiers}~") }
        };
        let text = match key.code {
            Code::Byte(byte) => return vec![byte],
            Code::Char('\t') if key.mods == Mods::SHIFT => "\x1b[Z".into(),
            Code::Char(' ') if key.mods == Mods::CTRL => "\0".into(),
            Code::Char(c) if key.mods.contains(Mods::ALT) => format!("\x1b{c}"),
            Code::Char(c) => c.into(),
            Code::Backspace => "\x7f".into(),
            Code::Up => cursor('A'),
            Code::Down => cursor('B'),
            Code::Right => cursor('C'),
            Code::Left => cursor('D'),
            Code::Home => cursor('H'),
            Code::End => cursor('F'),
            Code::Insert => numbered(2),
            Code::Delete => numbered(3),
            Code::PageUp => numbered(5),
            Code::PageDown => numbered(6),
            Code::F(number @ 1..=4) => lettered(char::from(b'O' + number), true),
            Code::F(number @ 5..=12) => numbered([15, 17, 18, 19, 20, 21, 23, 24][usize::from(number - 5)]),
            _ => String::new(),
        };
        text.into_bytes()
    }

    /// `None` if the program does not want to know.
    pub fn encode_focus(&self, has_focus: bool) -> Option<Vec<u8>> {
        self.term
            .mode()
            .contains(TermMode::FOCUS_IN_OUT)
            .then(|| if has_focus { b"\x1b[I" } else { b"\x1b[O" }.to_vec())
    }

    /// No escape in the text can end the paste early.
    pub fn encode_paste(&self, text: &[u8]) -> Vec<u8> {
        let text: Vec<u8> = text
            .iter()
            .filter(|byte| **byte != 0x1b)
            .map(|&byte| if byte == b'\n' { b'\r' } else { byte })
            .collect();
        if self.term.mode().contains(TermMode::BRACKETED_PASTE) {
            [b"\x1b[200~", &text[..], b"\x1b[201~"].concat()
        } else {
            text
        }
    }

    /// `None` if the program does not want the mouse.
    pub fn encode_mouse(&self, key: Key, row: usize, col: usize) -> Option<Vec<u8>> {
        let mode = Some(self.term.mode()).filter(|mode| mode.intersects(TermMode::MOUSE_MODE))?;
        let is_sgr = mode.contains(TermMode::SGR_MOUSE);
        let (number, end) = match key.code {
            Code::Press(button) => (button as u8, 'M'),
            Code::Release(button) => (if is_sgr { button as u8 } else { 3 }, 'm'),
            Code::Drag(button) if !mode.contains(TermMode::MOUSE_REPORT_CLICK) => (32 + button as u8, 'M'),
            Code::MouseMove if mode.contains(TermMode::MOUSE_MOTION) => (35, 'M'),
            Code::WheelUp => (64, 'M'),
            Code::WheelDown => (65, 'M'),
            _ => return Some(Vec::new()),
        };
        let (number, byte) = (number + 4 * modifier_bits(key.mods), |at: usize| (33 + at).min(255) as u8);
        Some(match is_sgr {
            true => format!("\x1b[<{number};{};{}{end}", col + 1, row + 1).into_bytes(),
            false => vec![0x1b, b'[', b'M', 32 + number, byte(col), byte(row)],
        })
    }
}
