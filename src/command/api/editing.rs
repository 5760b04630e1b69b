//! Keys, pasting and messages, and what is known of the editor as a whole.

use super::types::{Wire, field};
use super::{Subject, builtin, check_keys, declare, extmarks, invalid};
use crate::action::definitions::mappings::keys_in;
use crate::action::edit::completion;
use crate::action::edit::put::{self, Placement, Put};
use crate::action::files::runtime;
use crate::action::naming::folders;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::chars;
use crate::base::error::Result;
use crate::base::key::{self, Button, Key, Mods};
use crate::base::pos::{Direction, Shape};
use crate::command::keys::sent::type_keys;
use crate::editor::Editor;
use crate::editor::display::status::plain_text;
use crate::editor::input::typeahead::Source;
use crate::engine::script::{Dict, Str, Value, dict};
use crate::os::path;
use crate::protocol::{Input, Mouse, MouseAction, Wheel};
use crate::state::input::registers::Register;
use crate::state::opt;

pub const METHODS: Subject = declare! {
    nvim_input(keys: Str) -> i64 = input, "Type keys, given in notation";
    nvim_input_mouse(button: Str, action: Str, modifier: Str, grid: i64, row: i64, col: i64) -> () =
        |ed, button, action, held, _, row, col| input_mouse(ed, &button, &action, &held, [row, col]), "Use the mouse";
    nvim_feedkeys(keys: Str, mode: Str, escape_ks: bool) -> () =
        |ed, keys, mode, _| builtin(ed, "feedkeys", [keys.into(), mode.into()]).map(drop), "Like feedkeys()";
    nvim_replace_termcodes(str: Str, from_part: bool, do_lt: bool, special: bool) -> Str =
        |ed, text, _, _, special| Ok(if special { key::to_bytes(&keys_in(ed, &text)).into() } else { text }),
        "Keys for their notation";
    nvim_get_mode() -> Dict =
        |ed| Ok(dict! { "mode" => ed.mode_name(), "blocking" => Value::Bool(ed.modal.is_blocked) }), "The mode, and whether it waits for a key";
    nvim_paste(data: Str, crlf: bool, phase: i64) -> bool = paste, "Paste text, in any mode";
    nvim_put(lines: Vec<Str>, kind: Str, after: bool, follow: bool) -> () = put_lines, "Put text at the cursor";
    nvim_select_popupmenu_item(item: i64, insert: bool, finish: bool, opts: Dict) -> () =
        select_suggestion, "Select a suggestion of the completion menu, or none for -1";
    nvim_strwidth(text: Str) -> i64 = |_, text| Ok(chars::str_cells(&text) as i64), "The cells that a text takes";
    nvim_set_current_dir(dir: Str) -> () = |ed, name| folders::change(ed, &name, folders::Reach::Global), "Change the folder";
    nvim_list_runtime_paths() -> Vec<Str> = |ed| runtime_folders(ed), "The folders of 'runtimepath'";
    nvim_get_runtime_file(name: Str, all: bool) -> Vec<Str> =
        |ed, name, all| Ok(runtime::find(ed, &[&name])?.into_iter().take(if all { usize::MAX } else { 1 }).map(Str::from).collect()),
        "Files in 'runtimepath'";
    nvim_eval_statusline(str: Str, opts: Dict) -> Dict = status_line, "What a 'statusline' comes to";
    nvim_echo(chunks: Vec<Value>, history: bool, opts: Dict) -> () = echo, "Show a message in colours";
    nvim_out_write(str: Str) -> () = |ed, text| write(ed, false, &text), "Add to a message, which shows at its line end";
    nvim_err_write(str: Str) -> () = |ed, text| write(ed, true, &text), "Add to an error message";
    nvim_err_writeln(str: Str) -> () = |ed, text| write(ed, true, &[&text[..], b"\n"].concat()), "Show an error message";
    nvim_notify(msg: Str, log_level: i64, opts: Dict) -> Value =
        |ed, text, level, _| write(ed, level >= ERROR_LEVEL, &[&text[..], b"\n"].concat()).map(Wire::into_value), "Show a message";
};

const ERROR_LEVEL: i64 = 4;

fn input(ed: &mut Editor, keys: Str) -> Result<i64> {
    type_keys(ed, &keys);
    Ok(keys.len() as i64)
}

fn input_mouse(ed: &mut Editor, button: &Str, action: &Str, held: &Str, place: [i64; 2]) -> Result {
    let buttons = [("left", Button::Left), ("right", Button::Right), ("middle", Button::Middle)];
    let wheels = [("up", Wheel::Up), ("down", Wheel::Down), ("left", Wheel::Left), ("right", Wheel::Right)];
    let action = match (buttons.iter().find(|it| button == it.0), action.bytes()) {
        (Some(it), b"press") => Some(MouseAction::Press(it.1)),
        (Some(it), b"drag") => Some(MouseAction::Drag(it.1)),
        (Some(it), b"release") => Some(MouseAction::Release(it.1)),
        _ => wheels.iter().find(|it| button == "wheel" && action == it.0).map(|it| MouseAction::Wheel(it.1)),
    };
    let letters = [
        (b's', Mods::SHIFT),
        (b'c', Mods::CTRL),
        (b'a', Mods::ALT),
        (b'm', Mods::ALT),
        (b'd', Mods::COMMAND),
    ];
    let mods = letters.iter().filter(|it| held.to_ascii_lowercase().contains(&it.0)).map(|it| it.1).collect();
    let [row, col] = place.map(|at| at.clamp(-1, 10_000) as i32);
    let action = action.ok_or_else(|| invalid("invalid button or action"))?;
    ed.typeahead.input.push_back(Input::Mouse(Mouse { action, mods, row, col }));
    Ok(())
}

fn paste(ed: &mut Editor, text: Str, crlf: bool, phase: i64) -> Result<bool> {
    if !(-1..=3).contains(&phase) {
        return Err(invalid(format!("Invalid phase: {phase}")));
    }
    let text = if crlf { text.replace("\r\n", "\n").replace("\r", "\n") } else { text.to_vec() };
    ed.typeahead.input.extend((!text.is_empty()).then(|| Input::Paste(text.to_str_lossy().into())));
    Ok(true)
}

fn put_lines(ed: &mut Editor, lines: Vec<Str>, kind: Str, after: bool, follow: bool) -> Result {
    let shape = match kind.at(0) {
        0 => None,
        b'c' | b'v' => Some(Shape::Chars),
        b'l' | b'V' => Some(Shape::Lines),
        b'b' | 0x16 => Some(Shape::Block),
        _ => return Err(invalid(format!("Invalid type: '{kind}'"))),
    };
    let mut text = lines.iter().map(Str::bytes).collect::<Vec<_>>().join(&b'\n');
    text.extend((shape == Some(Shape::Lines)).then_some(b'\n'));
    let how = Put {
        placement: if after { Placement::After } else { Placement::Before },
        cursor_after: follow,
        ..Put::default()
    };
    if lines.is_empty() { Ok(()) } else { put::put(ed, &Register::from_string(&text, shape), how) }
}

fn select_suggestion(ed: &mut Editor, item: i64, inserts: bool, finishes: bool, options: Dict) -> Result {
    check_keys(&options, "")?;
    let Some(open) = ed.completion.as_mut().filter(|it| (-1..it.shown.len() as i64).contains(&item)) else {
        return Ok(());
    };
    // A step forward from the one before is what the keys do.
    open.selected = if item < 0 { open.shown.len().checked_sub(1) } else { (item as usize).checked_sub(1) };
    completion::step(ed, Direction::Forward, 1, inserts || finishes)?;
    if finishes {
        ed.typeahead.push_back(&[Key::ctrl(if item < 0 { 'E' } else { 'Y' })], Source::UNMAPPED);
    }
    Ok(())
}

fn runtime_folders(ed: &Editor) -> Result<Vec<Str>> {
    let folders = runtime::split_folders(&ed.get(opt::RUNTIMEPATH)).into_iter();
    Ok(folders.filter(|folder| path::is_folder(folder)).map(Str::from).collect())
}

fn status_line(ed: &mut Editor, format: Str, how: Dict) -> Result<Dict> {
    check_keys(&how, "winid maxwidth fillchar highlights use_tabline")?;
    let window = field(ed, &how, "winid")?.unwrap_or(ed.current);
    let room =
        how.number("maxwidth")?.map_or(ed.windows[window].area.cols, |cols| cols.clamp(0, 10_000) as usize);
    let fill = how.string("fillchar")?.and_then(|text| text.to_string().chars().next()).unwrap_or(' ');
    let own = ed.windows[window].options.setting(opt::STATUSLINE.0).clone();
    ed.windows[window].options.set(opt::STATUSLINE, &*format.to_string());
    let line = ed.formatted(opt::STATUSLINE, window, room, fill).unwrap_or_default();
    ed.windows
        .get_mut(window)
        .into_iter()
        .for_each(|it| *it.options.setting_mut(opt::STATUSLINE.0) = own.clone());
    let (text, mut start) = (plain_text(&line), 0);
    let result = dict! { "width" => chars::str_cells(text.as_bytes()), "str" => text };
    let runs = line.chunk_by(|a, b| a.look.group == b.look.group).map(|run| {
        let group = Some(&*run[0].look.group).filter(|name| !name.is_empty()).unwrap_or("StatusLine");
        let next = start + run.iter().map(|glyph| glyph.text.len()).sum::<usize>();
        dict! { "start" => std::mem::replace(&mut start, next), "group" => group }
    });
    if how.flag("highlights")? {
        result.insert("highlights", runs.collect::<Value>());
    }
    Ok(result)
}

fn echo(ed: &mut Editor, chunks: Vec<Value>, history: bool, _: Dict) -> Result {
    let chunks = extmarks::chunks(ed, &chunks.into_value())?;
    ed.start_line();
    chunks.iter().for_each(|(text, groups)| ed.print(text, groups.last().copied().unwrap_or_default()));
    if history {
        let group = chunks.first().and_then(|chunk| chunk.1.last()).copied().unwrap_or_default();
        ed.messages.history.push_back((chunks.iter().flat_map(|chunk| chunk.0.to_vec()).collect(), group));
    }
    Ok(())
}

fn write(ed: &mut Editor, is_error: bool, text: &[u8]) -> Result {
    let unfinished = &mut ed.api.unfinished[usize::from(is_error)];
    unfinished.extend(text);
    let whole: Vec<u8> =
        unfinished.drain(..unfinished.rfind_byte(b'\n').map_or(0, |last| last + 1)).collect();
    for line in whole.lines() {
        if is_error {
            _ = ed.isolated(|ed| {
                ed.show_error(line);
                Ok(())
            })
        } else {
            ed.message(line)
        }
    }
    Ok(())
}
