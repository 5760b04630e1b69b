//! Key events of the window system, as keys for the core and as strokes for menus and dialogs.

use winit::event::KeyEvent;
use winit::keyboard::{Key as Logical, KeyCode, KeyLocation, ModifiersState, NamedKey, PhysicalKey};

use crate::base::key::{Code, Key, Mods};
use crate::protocol::Shortcut;

/// A key as the chrome understands it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stroke {
    Up,
    Down,
    Left,
    Right,
    Home,
    End,
    PageUp,
    PageDown,
    Enter,
    Escape,
    Tab,
    BackTab,
    Backspace,
    Delete,
    Char(char),
    Ctrl(char),
    Alt(char),
    /// Pasted, or committed by an input method.
    Text(String),
}

/// A key and its modifiers, before they are folded together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chord {
    pub code: Code,
    pub mods: Mods,
}

pub fn mods(state: ModifiersState) -> Mods {
    let mut mods = Mods::empty();
    mods.set(Mods::SHIFT, state.shift_key());
    mods.set(Mods::CTRL, state.control_key());
    mods.set(Mods::ALT, state.alt_key());
    mods.set(Mods::COMMAND, state.super_key());
    mods
}

/// What a key press stands for. A dead key gives nothing, and a composed one may give several.
pub fn chords(event: &KeyEvent, mut mods: Mods) -> Vec<Chord> {
    let on_keypad = event.location == KeyLocation::Numpad;
    let text = match &event.logical_key {
        Logical::Named(NamedKey::Space) => event.text.as_deref().unwrap_or(" "),
        Logical::Named(key) => {
            return named(*key, on_keypad).map(|code| Chord { code, mods }).into_iter().collect();
        }
        // Where `[` needs AltGr, gvim has this key make CTRL-[.
        Logical::Dead(Some('^')) if mods == Mods::CTRL => "[",
        Logical::Character(text)
            if mods == Mods::CTRL && text == "$" && event.physical_key == KeyCode::BracketRight =>
        {
            "]"
        }
        Logical::Character(text) if mods.contains(Mods::CTRL) => text,
        _ => event.text.as_deref().unwrap_or(""),
    };
    let mut chars: Vec<char> = text.chars().collect();
    if let [c] = &mut chars[..] {
        // On a Russian or Czech layout, CTRL goes by the place of the key.
        if let Some(latin) = latin(event.physical_key).filter(|_| mods.contains(Mods::CTRL) && !c.is_ascii())
        {
            *c = latin;
        }
        if cfg!(target_os = "macos") && !c.is_ascii() {
            mods -= Mods::ALT;
        }
        // SHIFT has done its work by choosing the character.
        if *c != ' ' && !(c.is_ascii_alphabetic() && mods.intersects(Mods::CTRL | Mods::COMMAND)) {
            mods -= Mods::SHIFT;
        }
    }
    let code = |c: char| {
        if on_keypad && "0123456789+-*/.".contains(c) { Code::Keypad(c as u8) } else { Code::Char(c) }
    };
    chars.into_iter().map(|c| Chord { code: code(c), mods }).collect()
}

fn named(key: NamedKey, on_keypad: bool) -> Option<Code> {
    use NamedKey::*;
    const FUNCTION: [NamedKey; 24] = [
        F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12, F13, F14, F15, F16, F17, F18, F19, F20, F21, F22,
        F23, F24,
    ];
    let either = |main: Code, keypad: Code| if on_keypad { keypad } else { main };
    Some(match key {
        Enter => either(Code::Char('\r'), Code::Keypad(b'\r')),
        Tab => Code::Char('\t'),
        Escape => Code::Char('\x1b'),
        Backspace => Code::Backspace,
        ArrowUp => Code::Up,
        ArrowDown => Code::Down,
        ArrowLeft => Code::Left,
        ArrowRight => Code::Right,
        Home => either(Code::Home, Code::KeypadHome),
        End => either(Code::End, Code::KeypadEnd),
        PageUp => either(Code::PageUp, Code::KeypadPageUp),
        PageDown => either(Code::PageDown, Code::KeypadPageDown),
        Insert => either(Code::Insert, Code::KeypadInsert),
        Delete => either(Code::Delete, Code::KeypadDelete),
        Help => Code::Help,
        Undo => Code::Undo,
        _ => Code::F(FUNCTION.iter().position(|function| *function == key)? as u8 + 1),
    })
}

/// The character that a key has on a US keyboard.
fn latin(key: PhysicalKey) -> Option<char> {
    use KeyCode::*;
    const PLACES: [KeyCode; 30] = [
        KeyA,
        KeyB,
        KeyC,
        KeyD,
        KeyE,
        KeyF,
        KeyG,
        KeyH,
        KeyI,
        KeyJ,
        KeyK,
        KeyL,
        KeyM,
        KeyN,
        KeyO,
        KeyP,
        KeyQ,
        KeyR,
        KeyS,
        KeyT,
        KeyU,
        KeyV,
        KeyW,
        KeyX,
        KeyY,
        KeyZ,
        BracketLeft,
        BracketRight,
        Backslash,
        Digit6,
    ];
    let mut places = PLACES.into_iter().zip("abcdefghijklmnopqrstuvwxyz[]\\6".chars());
    places.find(|(place, _)| key == *place).map(|(_, c)| c)
}

impl Chord {
    pub fn key(self) -> Key {
        Key { code: self.code, mods: self.mods }
    }

    pub fn shortcut(self) -> Option<Shortcut> {
        match self {
            Chord { code: Code::F(10), mods: Mods::SHIFT } => Some(Shortcut::MenuBar),
            _ if self.is_shortcut('v') => Some(Shortcut::Paste),
            _ if self.is_shortcut('p') => Some(Shortcut::Palette),
            _ => None,
        }
    }

    /// Whether this is CTRL-SHIFT with a letter, or Cmd with it on macOS.
    fn is_shortcut(self, letter: char) -> bool {
        let held = self.mods == Mods::CTRL | Mods::SHIFT
            || cfg!(target_os = "macos") && self.mods.contains(Mods::COMMAND);
        held && matches!(self.code, Code::Char(c) if c.eq_ignore_ascii_case(&letter))
    }

    pub fn stroke(self) -> Option<Stroke> {
        Some(match Key::plain(self.code).off_keypad().code {
            Code::Up => Stroke::Up,
            Code::Down => Stroke::Down,
            Code::Left => Stroke::Left,
            Code::Right => Stroke::Right,
            Code::Home => Stroke::Home,
            Code::End => Stroke::End,
            Code::PageUp => Stroke::PageUp,
            Code::PageDown => Stroke::PageDown,
            Code::Backspace => Stroke::Backspace,
            Code::Delete => Stroke::Delete,
            Code::Char('\r') => Stroke::Enter,
            Code::Char('\x1b') => Stroke::Escape,
            Code::Char('\t') if self.mods.contains(Mods::SHIFT) => Stroke::BackTab,
            Code::Char('\t') => Stroke::Tab,
            Code::Char(c) if self.mods.contains(Mods::CTRL) => match c {
                'n' => Stroke::Down,
                'p' => Stroke::Up,
                'c' | '[' => Stroke::Escape,
                _ => Stroke::Ctrl(c),
            },
            Code::Char(c) if self.mods.contains(Mods::ALT) => Stroke::Alt(c),
            Code::Char(c) => Stroke::Char(c),
            _ => return None,
        })
    }
}
