//! What is known of the screen, the terminal, the pointer and the input method.

use crate::action::desktop::input_method;
use crate::base::error::Result;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{List, Value, dict, list};
use crate::os::environment;
use crate::protocol::{Answer, Request};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "getcellpixels(): list<any>",
        cell_pixels,
        "The width and height of a cell, if they are known",
    ),
    Builtin::new(
        "getimstatus(): flag",
        |ed, _| Ok(input_method::is_on(ed)?.into()),
        "Whether the input method is on",
    ),
    Builtin::new(
        "getmouseshape(): string",
        |ed, _| Ok(ed.pointer_name().into()),
        "The shape that 'mouseshape' gives the pointer now",
    ),
    Builtin::new(
        "terminalprops(): dict<string>",
        terminal_properties,
        "What the terminal's version says that it can do",
    ),
    Builtin::new(
        "windowsversion(): string",
        |_, _| Ok(environment::windows_version().into()),
        "The version of Windows, or nothing elsewhere",
    ),
];

fn cell_pixels(ed: &mut Editor, _: Arguments) -> Result<Value> {
    Ok(match ed.front_end.request(Request::CellSize) {
        Answer::Position(width, height) => list![i64::from(width), i64::from(height)],
        _ => List::new(),
    }
    .into())
}

/// The answer is `CSI > kind ; version ; rest c`, where an xterm gives its patch number as the version.
fn terminal_properties(ed: &mut Editor, _: Arguments) -> Result<Value> {
    let answer = ed.script.get_vim("termresponse").to_str()?.to_string();
    let numbers: Vec<u32> = answer.split(['>', ';', 'c']).filter_map(|field| field.parse().ok()).collect();
    let [kind, version, rest @ ..] = &numbers[..] else {
        return Ok(dict! { "cursor_style" => "u", "cursor_blink_mode" => "u", "underline_rgb" => "u", "mouse" => "u", "kitty" => "u" }.into());
    };
    let (is_kitty, is_vte) =
        (*kind == 1 && (4000..=4009).contains(version), *kind == 65 || *kind == 1 && *version > 2500);
    let (is_screen, is_mintty) = (*kind == 83 && *version >= 30600, *kind == 77);
    let is_xterm = (279..2500).contains(version) && !rest.is_empty();
    let mouse = match version {
        _ if is_mintty => "s",
        _ if is_screen && *version < 40700 => "x",
        95 | 100 | 136 | 277.. => "s",
        96.. => "2",
        _ => "u",
    };
    Ok(dict! {
        "cursor_style" => if is_xterm { "u" } else { "n" },
        "cursor_blink_mode" => if is_vte || is_screen { "n" } else { "u" },
        "underline_rgb" => if is_xterm { "u" } else { "y" },
        "mouse" => mouse,
        "kitty" => if is_kitty { "y" } else { "u" },
    }
    .into())
}
