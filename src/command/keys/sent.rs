//! Keys that another program has sent, in notation.

use crate::base::bytes::Scan;
use crate::base::interrupt;
use crate::base::key::{self, Code, Key, Mods, NotationRules};
use crate::editor::Editor;
use crate::protocol::{Input, Mouse, MouseAction, Wheel};

/// Has keys taken as if they came from the keyboard.
pub fn type_keys(ed: &mut Editor, notation: &[u8]) {
    let rules = NotationRules {
        keeps_modifiers: true,
        no_brackets: false,
        backslash_quotes: false,
        leader: b"",
        local_leader: b"",
        script: 0,
    };
    let keys = key::from_notation(notation, rules);
    let mut rest = &keys[..];
    while let Some(&key) = rest.split_off_first() {
        let input = match mouse_action(key.code).and_then(|action| Some((action, mouse_place(rest)?))) {
            Some((action, (row, col, length))) => {
                rest = &rest[length..];
                Input::Mouse(Mouse { action, mods: key.mods - Mods::QUADRUPLE_CLICK, row, col })
            }
            None => Input::Key(key),
        };
        ed.typeahead.input.push_back(input);
    }
    // A script that is waiting, as in `:sleep`, reads no keys.
    if matches!(keys[..], [only] if only.is_interrupt()) && ed.script.nesting > 0 {
        interrupt::set();
    }
}

fn mouse_action(code: Code) -> Option<MouseAction> {
    Some(match code {
        Code::Press(button) => MouseAction::Press(button),
        Code::Drag(button) => MouseAction::Drag(button),
        Code::Release(button) => MouseAction::Release(button),
        Code::WheelUp => MouseAction::Wheel(Wheel::Up),
        Code::WheelDown => MouseAction::Wheel(Wheel::Down),
        Code::WheelLeft => MouseAction::Wheel(Wheel::Left),
        Code::WheelRight => MouseAction::Wheel(Wheel::Right),
        _ => return None,
    })
}

/// The `<col,row>` that may follow a mouse key, and the keys that it takes up.
fn mouse_place(keys: &[Key]) -> Option<(i32, i32, usize)> {
    let text = key::to_bytes(&keys[..keys.len().min(14)]);
    let (col, rest) = text.strip_prefix(b"<")?.split_number()?;
    let (row, rest) = rest.strip_prefix(b",")?.split_number()?;
    Some((row as i32, col as i32, text.len() - rest.strip_prefix(b">")?.len()))
}
