//! A key press as a value. Scripts see keys in a byte form and write them in `<Key>` notation.

use serde::{Deserialize, Serialize};

mod bytes;
mod names;
mod notation;

pub use bytes::{from_bytes, to_bytes};
pub use notation::{NotationRules, from_notation, parse_bracketed, to_notation};

bitflags::bitflags! {
    /// The bits are those that `getcharmod()` gives.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
    pub struct Mods: u8 {
        const SHIFT = 2;
        const CTRL = 4;
        const ALT = 8;
        const META = 16;
        const DOUBLE_CLICK = 32;
        const TRIPLE_CLICK = 64;
        const QUADRUPLE_CLICK = 96;
        const COMMAND = 128;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Button {
    Left,
    Middle,
    Right,
    X1,
    X2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Code {
    /// Text, or a control character such as Tab, Enter, Escape or CTRL-A.
    Char(char),
    /// A byte that is not part of a valid character.
    Byte(u8),
    Up,
    Down,
    Left,
    Right,
    Home,
    End,
    PageUp,
    PageDown,
    Insert,
    Delete,
    Backspace,
    Help,
    Undo,
    /// F1 to F37.
    F(u8),
    /// A keypad key, by what it types: a digit, one of `+-*/.` or `\r`.
    Keypad(u8),
    KeypadHome,
    KeypadEnd,
    KeypadPageUp,
    KeypadPageDown,
    KeypadInsert,
    KeypadDelete,
    Press(Button),
    Drag(Button),
    Release(Button),
    MouseMove,
    WheelUp,
    WheelDown,
    WheelLeft,
    WheelRight,
    Plug,
    /// Starts the name of something local to a script.
    Snr,
    Cmd,
    ScriptCmd,
    Ignore,
    CursorHold,
    Drop,
    PasteStart,
    PasteEnd,
    /// The terminal has sent an OSC sequence.
    Osc,
    FocusGained,
    FocusLost,
    /// Any other key, by its two-letter terminal name.
    Termcap([u8; 2]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Key {
    pub code: Code,
    pub mods: Mods,
}

impl Key {
    pub const ESC: Key = Key::char('\x1b');
    pub const ENTER: Key = Key::char('\r');
    pub const TAB: Key = Key::char('\t');
    pub const INTERRUPT: Key = Key::ctrl('C');
    pub const IGNORE: Key = Key::plain(Code::Ignore);

    /// A key with its modifiers folded into the character where Vim does that: SHIFT-a is `A`,
    /// CTRL-a is the byte 1 and ALT-a is `á`.
    pub fn new(code: Code, mut mods: Mods) -> Key {
        let Code::Char(mut c) = code else { return Key { code, mods } };
        if mods.contains(Mods::SHIFT) && c.is_ascii_alphabetic() {
            c = c.to_ascii_uppercase();
            mods -= Mods::SHIFT;
        }
        if mods.contains(Mods::CTRL) && matches!(c, '?'..='_' | 'a'..='z') {
            c = char::from(c.to_ascii_uppercase() as u8 ^ 0x40);
            mods -= Mods::CTRL;
        }
        if mods == Mods::ALT && c.is_ascii() && c != '\0' {
            c = char::from(c as u8 | 0x80);
            mods = Mods::empty();
        }
        Key { code: Code::Char(c), mods }
    }

    /// The one way of writing a key whose modifiers are kept apart from it. A control character is
    /// CTRL with its letter, unless it has a key of its own as Tab has.
    pub fn spelled(self) -> Key {
        let Code::Char(c) = self.code else { return self };
        let (c, mods) = match c {
            '\t' | '\r' | '\x1b' => (c, self.mods),
            '\0'..' ' => (ctrl(c), self.mods | Mods::CTRL),
            _ if self.mods.contains(Mods::CTRL) => (c.to_ascii_uppercase(), self.mods),
            'a'..='z' | 'A'..='Z' if self.mods.contains(Mods::SHIFT) => {
                (c.to_ascii_uppercase(), self.mods - Mods::SHIFT)
            }
            _ => (c, self.mods),
        };
        Key { code: Code::Char(c), mods }
    }

    /// What a pressed key is where no mapping tells it apart. As in a terminal, CTRL makes control
    /// characters of some digits and signs too, which many layouts have no other way to type.
    #[inline]
    pub fn folded(self) -> Key {
        if self.mods.is_empty() {
            return self;
        }
        let control = match self.code {
            _ if self.mods != Mods::CTRL => None,
            Code::Char('2' | '`') => Some('@'),
            Code::Char('3' | '{') => Some('['),
            Code::Char('4' | '|') => Some('\\'),
            Code::Char('5' | '}') => Some(']'),
            Code::Char('6' | '~') => Some('^'),
            Code::Char('7' | '-') => Some('_'),
            Code::Char('8') => Some('H'),
            _ => None,
        };
        control.map_or_else(|| Key::new(self.code, self.mods), Key::ctrl)
    }

    /// CTRL-SHIFT-C is a key like any other.
    pub fn is_interrupt(self) -> bool {
        self.spelled() == Key::INTERRUPT.spelled()
    }

    pub const fn plain(code: Code) -> Key {
        Key { code, mods: Mods::empty() }
    }

    pub const fn char(c: char) -> Key {
        Key::plain(Code::Char(c))
    }

    /// The control character for an upper-case letter or one of `@[\]^_`.
    pub const fn ctrl(letter: char) -> Key {
        Key::char(ctrl(letter))
    }

    /// The character, if this key is one without modifiers.
    pub fn as_char(self) -> Option<char> {
        match self.code {
            Code::Char(c) if self.mods.is_empty() => Some(c),
            _ => None,
        }
    }

    /// What the key types, if it types anything. A NUL is typed as a newline, as lines hold it.
    pub fn text(self) -> Option<Vec<u8>> {
        match self.code {
            Code::Char('\0') => Some(vec![b'\n']),
            Code::Char(c) => Some(c.to_string().into_bytes()),
            Code::Byte(byte) | Code::Keypad(byte) => Some(vec![byte]),
            _ => None,
        }
    }

    pub fn is_mouse(self) -> bool {
        use Code::*;
        matches!(
            self.code,
            Press(_) | Drag(_) | Release(_) | MouseMove | WheelUp | WheelDown | WheelLeft | WheelRight
        )
    }

    /// The main keyboard's key for a keypad key. Only mappings tell the two apart.
    pub fn off_keypad(self) -> Key {
        let code = match self.code {
            Code::Keypad(byte) => Code::Char(byte.into()),
            Code::KeypadHome => Code::Home,
            Code::KeypadEnd => Code::End,
            Code::KeypadPageUp => Code::PageUp,
            Code::KeypadPageDown => Code::PageDown,
            Code::KeypadInsert => Code::Insert,
            Code::KeypadDelete => Code::Delete,
            other => other,
        };
        Key { code, ..self }
    }
}

/// The control character for an upper-case letter or one of `@[\]^_`.
pub const fn ctrl(letter: char) -> char {
    (letter as u8 ^ 0x40) as char
}

/// The keys that type `text`, with no special meaning for any byte.
pub fn typing(text: &[u8]) -> impl Iterator<Item = Key> {
    text.utf8_chunks().flat_map(|chunk| {
        let invalid = chunk.invalid().iter().map(|&byte| Key::plain(Code::Byte(byte)));
        chunk.valid().chars().map(Key::char).chain(invalid)
    })
}
