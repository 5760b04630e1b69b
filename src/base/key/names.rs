//! The names of keys, and the two bytes that stand for each in a string.

use super::Code::{self, *};
use super::{Button, Key, Mods};

static NAMED: &[(&str, Code, [u8; 2])] = &[
    ("Up", Up, *b"ku"),
    ("Down", Down, *b"kd"),
    ("Left", Left, *b"kl"),
    ("Right", Right, *b"kr"),
    ("Home", Home, *b"kh"),
    ("End", End, *b"@7"),
    ("PageUp", PageUp, *b"kP"),
    ("PageDown", PageDown, *b"kN"),
    ("Insert", Insert, *b"kI"),
    ("Del", Delete, *b"kD"),
    ("BS", Backspace, *b"kb"),
    ("Help", Help, *b"%1"),
    ("Undo", Undo, *b"&8"),
    ("kHome", KeypadHome, *b"K1"),
    ("kEnd", KeypadEnd, *b"K4"),
    ("kPageUp", KeypadPageUp, *b"K3"),
    ("kPageDown", KeypadPageDown, *b"K5"),
    ("kPlus", Keypad(b'+'), *b"K6"),
    ("kMinus", Keypad(b'-'), *b"K7"),
    ("kDivide", Keypad(b'/'), *b"K8"),
    ("kMultiply", Keypad(b'*'), *b"K9"),
    ("kEnter", Keypad(b'\r'), *b"KA"),
    ("kPoint", Keypad(b'.'), *b"KB"),
    ("kInsert", KeypadInsert, *b"\xfdO"),
    ("kDel", KeypadDelete, *b"\xfdP"),
    ("LeftMouse", Press(Button::Left), *b"\xfd,"),
    ("LeftDrag", Drag(Button::Left), *b"\xfd-"),
    ("LeftRelease", Release(Button::Left), *b"\xfd."),
    ("MiddleMouse", Press(Button::Middle), *b"\xfd/"),
    ("MiddleDrag", Drag(Button::Middle), *b"\xfd0"),
    ("MiddleRelease", Release(Button::Middle), *b"\xfd1"),
    ("RightMouse", Press(Button::Right), *b"\xfd2"),
    ("RightDrag", Drag(Button::Right), *b"\xfd3"),
    ("RightRelease", Release(Button::Right), *b"\xfd4"),
    ("X1Mouse", Press(Button::X1), *b"\xfdY"),
    ("X1Drag", Drag(Button::X1), *b"\xfdZ"),
    ("X1Release", Release(Button::X1), *b"\xfd["),
    ("X2Mouse", Press(Button::X2), *b"\xfd\\"),
    ("X2Drag", Drag(Button::X2), *b"\xfd]"),
    ("X2Release", Release(Button::X2), *b"\xfd^"),
    ("MouseMove", MouseMove, *b"\xfdd"),
    ("ScrollWheelUp", WheelUp, *b"\xfdK"),
    ("ScrollWheelDown", WheelDown, *b"\xfdL"),
    ("ScrollWheelLeft", WheelLeft, *b"\xfdN"),
    ("ScrollWheelRight", WheelRight, *b"\xfdM"),
    ("Plug", Plug, *b"\xfdS"),
    ("SNR", Snr, *b"\xfdR"),
    ("Cmd", Cmd, *b"\xfdg"),
    ("ScriptCmd", ScriptCmd, *b"\xfdh"),
    ("Ignore", Ignore, *b"\xfd5"),
    ("CursorHold", CursorHold, *b"\xfd`"),
    ("Drop", Drop, *b"\xfd_"),
    ("PasteStart", PasteStart, *b"PS"),
    ("PasteEnd", PasteEnd, *b"PE"),
    ("xOSC", Osc, *b"\xfdm"),
    ("FocusGained", FocusGained, *b"\xfdb"),
    ("FocusLost", FocusLost, *b"\xfdc"),
    ("Nul", Char('\0'), *b"\xffX"),
    ("Mouse", Termcap(*b"\xfbX"), *b"\xfbX"),
    ("LeftMouseNM", Termcap(*b"\xfdE"), *b"\xfdE"),
    ("LeftReleaseNM", Termcap(*b"\xfdF"), *b"\xfdF"),
];

/// Keys that have two bytes of their own together with a modifier.
static MODIFIED: &[(Code, Mods, [u8; 2])] = &[
    (Up, Mods::SHIFT, *b"\xfd\x04"),
    (Down, Mods::SHIFT, *b"\xfd\x05"),
    (Left, Mods::SHIFT, *b"#4"),
    (Right, Mods::SHIFT, *b"%i"),
    (Home, Mods::SHIFT, *b"#2"),
    (End, Mods::SHIFT, *b"*7"),
    (Left, Mods::CTRL, *b"\xfdU"),
    (Right, Mods::CTRL, *b"\xfdV"),
    (Home, Mods::CTRL, *b"\xfdW"),
    (End, Mods::CTRL, *b"\xfdX"),
    (Char('\t'), Mods::SHIFT, *b"kB"),
    (Delete, Mods::SHIFT, *b"*4"),
    (Insert, Mods::SHIFT, *b"#3"),
    (Help, Mods::SHIFT, *b"#1"),
    (Undo, Mods::SHIFT, *b"!3"),
];

/// Names for characters, and second names. The first name for a key is the one that is shown.
static ALIASES: &[(&str, Code)] = &[
    ("Space", Char(' ')),
    ("Tab", Char('\t')),
    ("NL", Char('\n')),
    ("CR", Char('\r')),
    ("Esc", Char('\x1b')),
    ("CSI", Char('\u{9b}')),
    ("Bar", Char('|')),
    ("Bslash", Char('\\')),
    ("lt", Char('<')),
    ("NewLine", Char('\n')),
    ("LineFeed", Char('\n')),
    ("LF", Char('\n')),
    ("Return", Char('\r')),
    ("Enter", Char('\r')),
    ("BackSpace", Backspace),
    ("Delete", Delete),
    ("Ins", Insert),
    ("MouseDown", WheelUp),
    ("MouseUp", WheelDown),
    ("xUp", Up),
    ("xDown", Down),
    ("xLeft", Left),
    ("xRight", Right),
    ("xHome", Home),
    ("xEnd", End),
    ("zHome", Home),
    ("zEnd", End),
    ("xF1", F(1)),
    ("xF2", F(2)),
    ("xF3", F(3)),
    ("xF4", F(4)),
];

/// The second byte of F11 and up, after `F`.
const HIGH_FUNCTION_KEYS: &[u8] = b"123456789ABCDEFGHIJKLMNOPQR";

pub fn code_named(name: &[u8]) -> Option<Code> {
    let number = || str::from_utf8(name.get(1..)?).ok()?.parse::<u8>().ok();
    match (name.first()?.to_ascii_lowercase(), number()) {
        (b'f', Some(number @ 1..=37)) => Some(F(number)),
        (b'k', Some(digit @ 0..=9)) => Some(Keypad(b'0' + digit)),
        _ => all_names().find(|(known, _)| known.as_bytes().eq_ignore_ascii_case(name)).map(|row| row.1),
    }
}

pub fn name_of(code: Code) -> Option<String> {
    match code {
        F(number) => Some(format!("F{number}")),
        Keypad(digit @ b'0'..=b'9') => Some(format!("k{}", char::from(digit))),
        _ => all_names().find(|row| row.1 == code).map(|row| row.0.to_owned()),
    }
}

fn all_names() -> impl Iterator<Item = (&'static str, Code)> {
    NAMED.iter().map(|row| (row.0, row.1)).chain(ALIASES.iter().copied())
}

/// The two bytes for a key that is not text, and the modifiers that they leave out.
pub fn pair_of(key: Key) -> Option<([u8; 2], Mods)> {
    if matches!(key.code, Char('\n'..)) {
        return None;
    }
    if let Some(row) = MODIFIED.iter().find(|row| row.0 == key.code && key.mods.contains(row.1)) {
        return Some((row.2, key.mods - row.1));
    }
    let pair = match key.code {
        F(number @ 1..=12) if key.mods.contains(Mods::SHIFT) => {
            return Some(([0xfd, 5 + number], key.mods - Mods::SHIFT));
        }
        F(number @ 1..=9) => [b'k', b'0' + number],
        F(10) => *b"k;",
        F(number) => [b'F', *HIGH_FUNCTION_KEYS.get(usize::from(number).checked_sub(11)?)?],
        Keypad(digit @ b'0'..=b'9') => [b'K', b'C' + (digit - b'0')],
        Termcap(pair) => pair,
        code => NAMED.iter().find(|row| row.1 == code)?.2,
    };
    Some((pair, key.mods))
}

pub fn key_of(pair: [u8; 2]) -> Key {
    if let Some(&(code, mods, _)) = MODIFIED.iter().find(|row| row.2 == pair) {
        return Key { code, mods };
    }
    let high = HIGH_FUNCTION_KEYS.iter().position(|&byte| pair == [b'F', byte]);
    Key::plain(match (pair, high) {
        (_, Some(index)) => F(11 + index as u8),
        ([0xfd, shifted @ 6..=17], _) => return Key { code: F(shifted - 5), mods: Mods::SHIFT },
        ([b'k', digit @ b'1'..=b'9'], _) => F(digit - b'0'),
        ([b'k', b';'], _) => F(10),
        ([b'K', letter @ b'C'..=b'L'], _) => Keypad(b'0' + (letter - b'C')),
        ([0xfe, b'X'], _) => Byte(0x80),
        _ => NAMED.iter().find(|row| row.2 == pair).map_or(Termcap(pair), |row| row.1),
    })
}
