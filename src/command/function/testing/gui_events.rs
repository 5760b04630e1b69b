//! `test_gui_event()`: input as the window would send it.

use crate::base::error::{Result, bail};
use crate::base::key::{Button, Mods};
use crate::command::function::{Arguments, Builtin};
use crate::command::input;
use crate::editor::Editor;
use crate::engine::script::{Dict, Value};
use crate::os::path;
use crate::protocol::{CellPos, Find, FindAction, Input, Mouse, MouseAction, Side, TabAction, Wheel};

pub const FUNCTIONS: &[Builtin] = &[Builtin::new(
    "test_gui_event(string, dict): bool",
    send,
    "Act as if the user had done something in the window",
)
.not_in_sandbox()];

/// `None` if an entry is missing.
fn numbers<const N: usize>(fields: &Dict, keys: [&str; N]) -> Option<[i64; N]> {
    keys.iter().map(|key| fields.number(key).ok()?).collect::<Option<Vec<_>>>()?.try_into().ok()
}

fn mods(bits: i64) -> Mods {
    [(4, Mods::SHIFT), (8, Mods::ALT), (16, Mods::CTRL)]
        .into_iter()
        .filter(|it| bits & it.0 != 0)
        .map(|it| it.1)
        .collect()
}

fn mouse(ed: &mut Editor, fields: &Dict) -> Option<Input> {
    let [row, col] = numbers(fields, ["row", "col"])?.map(|at| at.clamp(0, 10_000) as i32 - 1);
    if fields.flag("move").ok()? {
        // In pixels, a cell of the default font is taken for granted.
        let (row, col) = if fields.flag("cell").ok()? { (row, col) } else { ((row + 1) / 18, (col + 1) / 9) };
        return Some(Input::Mouse(Mouse { action: MouseAction::Move, mods: Mods::empty(), row, col }));
    }
    let [button, again, held] = numbers(fields, ["button", "multiclick", "modifiers"])?;
    let last = ed.pointer.last_press.map_or(Button::Left, |press| press.1);
    let action = match button {
        0..=2 => MouseAction::Press([Button::Left, Button::Middle, Button::Right][button as usize]),
        3 => MouseAction::Release(last),
        4 | 0x100 => MouseAction::Wheel(Wheel::Up),
        5 | 0x200 => MouseAction::Wheel(Wheel::Down),
        6 | 0x600 => MouseAction::Wheel(Wheel::Left),
        7 | 0x500 => MouseAction::Wheel(Wheel::Right),
        _ => MouseAction::Drag(last),
    };
    ed.pointer.last_press.take_if(|_| again == 0 && button < 3);
    Some(Input::Mouse(Mouse { action, mods: mods(held), row, col }))
}

fn find(fields: &Dict) -> Option<Input> {
    let ([flags, forward], text) =
        (numbers(fields, ["flags", "forward"])?, |key| Some(fields.string(key).ok()??.to_string()));
    let action = match flags & 7 {
        3 => FindAction::Replace,
        4 => FindAction::ReplaceAll,
        _ => FindAction::Next,
    };
    let (whole_word, match_case, forward) = (flags & 8 != 0, flags & 16 != 0, forward != 0);
    Some(Input::Find(Find {
        action,
        text: text("find_text")?,
        replacement: text("repl_text")?,
        whole_word,
        match_case,
        forward,
    }))
}

fn drop_files(fields: &Dict) -> Option<Input> {
    let [row, col, held] = numbers(fields, ["row", "col", "modifiers"])?;
    let names = fields.get("files")?.as_list().ok()?.to_vec();
    let files: Vec<_> =
        names.iter().filter_map(|name| Some(path::to_path(&path::full(&name.to_str().ok()?)))).collect();
    let pos = CellPos { row: (row - 1).max(0) as usize, col: (col - 1).max(0) as usize };
    (!files.is_empty()).then_some(Input::Drop { files, pos, mods: mods(held) })
}

fn scrollbar(ed: &Editor, fields: &Dict) -> Result<Option<Input>> {
    let (Some(which), Some([value, _])) = (fields.string("which")?, numbers(fields, ["value", "dragging"]))
    else {
        return Ok(None);
    };
    let side = match which.bytes() {
        b"left" => Side::Left,
        b"right" => Side::Right,
        b"hor" => Side::Bottom,
        _ => bail!(475, "Invalid argument: {which}"),
    };
    Ok(Some(Input::Scrollbar { side, window: ed.current.0 as u64, value: value.max(0) as usize }))
}

fn send(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (event, fields) = (args.strict_string(0)?, args.dict(1)?);
    let tab = numbers(&fields, ["tabnr"]).map(|[number]| usize::try_from(number - 1).unwrap_or(ed.tab_index));
    let is_other_tab = |index: &usize| *index != ed.tab_index && ed.modal.command_window.is_none();
    let input = match event.bytes() {
        b"mouse" => mouse(ed, &fields),
        b"findrepl" => find(&fields),
        b"dropfiles" => drop_files(&fields),
        b"scrollbar" => scrollbar(ed, &fields)?,
        b"tabline" => tab.filter(is_other_tab).map(|index| Input::Tab(TabAction::Select(index))),
        b"tabmenu" => tab.zip(numbers(&fields, ["item"])).map(|(index, [item])| {
            Input::Tab(if item == 1 { TabAction::Close(index) } else { TabAction::New })
        }),
        _ => bail!(475, "Invalid argument: {event}"),
    };
    let is_sent = input.is_some();
    match input {
        Some(Input::Find(wish)) => input::find::run(ed, &wish)?,
        Some(other) => input::handle(ed, other)?,
        None => {}
    }
    Ok(Value::Bool(is_sent))
}
