//! What is on the screen, and what the window asks of the user.

use std::hash::BuildHasher;

use super::windows::by_number_or_id;
use crate::action::asking::dialog;
use crate::action::files::picking;
use crate::base::error::{Result, bail};
use crate::base::pos::Pos;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Value, dict};
use crate::os::path;
use crate::protocol::{Answer, BrowseFor, Cell, Dialog, Request, Style};
use crate::screen::scroll;
use crate::state::opt;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("screenchar(number, number): number", character, "The character in a cell"),
    Builtin::new(
        "screenchars(number, number): list<number>",
        characters,
        "The character in a cell, with its marks",
    ),
    Builtin::new(
        "screenstring(number, number): string",
        |ed, args| Ok(text(ed, args)?.unwrap_or_default().into()),
        "The text in a cell",
    ),
    Builtin::new(
        "screenattr(number, number): number",
        attribute,
        "A number that is equal for cells that look alike",
    ),
    Builtin::new(
        "screenrow(): number",
        |ed, _| Ok((ed.screen.cursor().row + 1).into()),
        "The cursor's row on the screen",
    ),
    Builtin::new(
        "screencol(): number",
        |ed, _| Ok((ed.screen.cursor().col + 1).into()),
        "The cursor's column on the screen",
    ),
    Builtin::new(
        "screenpos(number, number, number): dict<number>",
        position,
        "Where on the screen a character is",
    ),
    Builtin::new(
        "confirm(string, ?string, ?number, ?string): number",
        confirm,
        "Ask the user to pick a button",
    ),
    Builtin::new("inputdialog(string, ?string, ?string): string", input_dialog, "Ask the user for a text"),
    Builtin::new("browse(bool, string, string, string): string", browse, "Let the user pick a file"),
    Builtin::new("browsedir(string, string): string", browse_folder, "Let the user pick a folder"),
    Builtin::new("getfontname(?string): string", font_name, "The name of a font, if it is there"),
    Builtin::new(
        "getwinpos(?number): list<number>",
        |ed, _| Ok(window_position(ed).into_iter().collect()),
        "The window's place",
    ),
    Builtin::new(
        "getwinposx(): number",
        |ed, _| Ok(window_position(ed)[0].into()),
        "The window's distance from the left",
    ),
    Builtin::new(
        "getwinposy(): number",
        |ed, _| Ok(window_position(ed)[1].into()),
        "The window's distance from the top",
    ),
    Builtin::new("foreground(): void", |ed, _| ask(ed, Request::Foreground), "Bring the window to the front"),
    Builtin::new(
        "echoraw(string): void",
        |ed, args| ask(ed, Request::Raw(args.string(0)?.to_vec())),
        "Write to the terminal",
    )
    .not_in_sandbox(),
];

fn cell(ed: &mut Editor, args: Arguments) -> Result<Option<Cell>> {
    if ed.screen.rows().is_empty() {
        ed.redraw();
        ed.screen.count_message_as_new();
    }
    let (row, col) = (args.count(0)?.wrapping_sub(1), args.count(1)?.wrapping_sub(1));
    // A message is there to be read without a redraw.
    if row.saturating_add(ed.messages.rows.len().max(ed.get(opt::CMDHEIGHT))) >= ed.get(opt::LINES)
        && ed.popups().next().is_none()
    {
        ed.screen.draw_bottom(&ed.state);
    }
    Ok(ed.screen.rows().get(row).and_then(|row| row.cells.get(col)).copied())
}

fn text(ed: &mut Editor, args: Arguments) -> Result<Option<String>> {
    Ok(cell(ed, args)?.map(|cell| if cell.width == 0 { String::new() } else { cell.cluster.text() }))
}

fn character(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(Value::Number(
        text(ed, args)?.map_or(-1, |text| text.chars().next().map_or(0, |c| u32::from(c).into())),
    ))
}

fn characters(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let text = text(ed, args)?.map(|text| if text.is_empty() { "\0".into() } else { text });
    Ok(text.unwrap_or_default().chars().map(|c| i64::from(u32::from(c))).collect())
}

fn attribute(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let number = |style: Style| {
        if style == Style::default() {
            0
        } else {
            (rustc_hash::FxBuildHasher.hash_one(style) >> 40) as i64 + 1
        }
    };
    Ok(Value::Number(cell(ed, args)?.map_or(-1, |cell| number(cell.style))))
}

fn position(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(id) = by_number_or_id(ed, args.number(0)?) else { return Ok(dict! {}.into()) };
    let pos = Pos::new(args.count(1)?, args.count(2)?.saturating_sub(1));
    if pos.line > ed.buffers[ed.windows[id].buffer].text().line_count() {
        bail!(966, "Invalid line number: {}", pos.line);
    }
    scroll::refresh_view(ed, id);
    let [row, col, cursor, end] = ed.in_window(id, |ed| {
        let (window, span) = (ed.window(), ed.columns_at(pos));
        let is_folded = window.folds.closed_at(pos.line).is_some();
        let [cursor, end] = [ed.shown_column(window, pos, span), span.last]
            .map(|column| if is_folded { 0 } else { column - span.first });
        scroll::place_in_view(ed, window, pos)
            .map_or([0; 4], |at| [at.row + 1, at.col + 1, at.col + 1 + cursor, at.col + 1 + end])
    });
    Ok(dict! { "row" => row, "col" => col, "curscol" => cursor, "endcol" => end }.into())
}

fn confirm(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let buttons =
        Some(args.string(1)?.to_string()).filter(|buttons| !buttons.is_empty()).unwrap_or("&Ok".into());
    let title = match args.string(3)?.first().map(u8::to_ascii_uppercase) {
        Some(b'E') => "Error",
        Some(b'Q') => "Question",
        Some(b'W') => "Warning",
        Some(b'I') => "Information",
        _ => "",
    };
    let (buttons, default) =
        (buttons.split('\n').collect::<Vec<_>>(), (args.number_or(2, 1)? as usize).wrapping_sub(1));
    Ok(dialog::choose(ed, title, &args.string(0)?.to_string(), &buttons, default)
        .map_or(0, |index| index + 1)
        .into())
}

fn input_dialog(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (prompt, first, cancelled) = (args.string(0)?, args.string(1)?, args.string(2)?);
    if !dialog::is_graphical(ed) {
        let typed = (ed.hooks.call)(ed, &"input".into(), vec![prompt.into(), first.into()])?;
        return Ok(if typed.to_str()?.is_empty() { cancelled.into() } else { typed });
    }
    let buttons = vec!["OK".into(), "Cancel".into()];
    match dialog::ask_window(
        ed,
        Request::Dialog(Dialog {
            message: prompt.to_string(),
            buttons,
            input: Some(first.to_string()),
            ..Dialog::default()
        }),
    ) {
        Answer::Text(text) => Ok(text.into()),
        _ => Ok(cancelled.into()),
    }
}

fn browse(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (purpose, start) = (
        if args.flag(0)? { BrowseFor::Save } else { BrowseFor::Open },
        path::join(&args.string(2)?, &args.string(3)?),
    );
    Ok(picking::browse(ed, purpose, &args.string(1)?.to_string(), &start)?.unwrap_or_default().into())
}

fn browse_folder(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(picking::browse(ed, BrowseFor::Folder, &args.string(0)?.to_string(), &args.string(1)?)?
        .unwrap_or_default()
        .into())
}

fn font_name(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let name = if args.has(0) { args.string(0)?.to_string() } else { ed.get(opt::GUIFONT).to_string() };
    Ok(if let Answer::Text(found) = ed.front_end.request(Request::CheckFont(name)) {
        found
    } else {
        String::new()
    }
    .into())
}

fn window_position(ed: &mut Editor) -> [i64; 2] {
    if let Answer::Position(x, y) = ed.front_end.request(Request::GetPosition) {
        [x.into(), y.into()]
    } else {
        [-1, -1]
    }
}

fn ask(ed: &mut Editor, request: Request) -> Result<Value> {
    ed.front_end.request(request);
    Ok(Value::default())
}
