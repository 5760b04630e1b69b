//! The commands for the window and its menus.

mod desktop;
pub mod menus;

use super::{Args, ExCommand};
use crate::action::desktop::gui;
use crate::action::options;
use crate::base::bytes::Scan;
use crate::base::error::{Result, bail};
use crate::command::input;
use crate::editor::Editor;
use crate::protocol::{Answer, Request};

pub const COMMANDS: &[&[ExCommand]] = &[WINDOW, desktop::COMMANDS, menus::BY_MODE, menus::OTHERS];

const WINDOW: &[ExCommand] = &[
    ExCommand::new("gu[i]", open).bang().completes("file").doc("Move from the terminal to a window"),
    ExCommand::new("gv[im]", open).bang().completes("file").doc("Like :gui"),
    ExCommand::new("winp[os]", position).argument().doc("Show or set the window's place on the screen"),
    ExCommand::new("wi[nsize]", size).needs_argument().doc("Set 'columns' and 'lines'"),
    ExCommand::new("promptf[ind]", |ed, args| find_dialog(ed, args, false))
        .whole_line()
        .doc("Open the find dialog"),
    ExCommand::new("promptr[epl]", |ed, args| find_dialog(ed, args, true))
        .whole_line()
        .doc("Open the find and replace dialog"),
    ExCommand::new("palette", |ed, _| need_window(ed).and_then(|()| input::open_palette(ed)))
        .doc("Open the command palette"),
    ExCommand::new("ve[rsion]", show_version).doc("Show the version and the painter in use"),
];

pub fn version() -> String {
    format!("vigrid {}, which behaves as Vim 9.2.0193 does", env!("CARGO_PKG_VERSION"))
}

fn show_version(ed: &mut Editor, _: &Args) -> Result {
    ed.print_result(version().as_bytes());
    if let Answer::Text(renderer) = ed.front_end.request(Request::Renderer) {
        ed.print_line(format!("Renderer: {renderer}"));
    }
    Ok(())
}

fn open(ed: &mut Editor, args: &Args) -> Result {
    gui::open(ed)?;
    match args.text.strip_prefix(b"-f").or(args.text.strip_prefix(b"-b")).unwrap_or(args.text).skip_white() {
        b"" => Ok(()),
        files => ed.call_command("next", Args::text(files)),
    }
}

fn two_numbers(text: &[u8]) -> Option<(i32, i32)> {
    let (first, second) = str::from_utf8(text).ok()?.split_once(' ')?;
    first.parse().ok().zip(second.trim().parse().ok())
}

fn position(ed: &mut Editor, args: &Args) -> Result {
    match (args.text, two_numbers(args.text)) {
        (b"", _) => match ed.front_end.request(Request::GetPosition) {
            Answer::Position(x, y) => ed.message(format!("Window position: X {x}, Y {y}")),
            _ => bail!(188, "Obtaining window position not implemented for this platform"),
        },
        (_, Some((x, y))) => drop(ed.front_end.request(Request::SetPosition(x, y))),
        _ => bail!(466, ":winpos requires two number arguments"),
    }
    Ok(())
}

fn size(ed: &mut Editor, args: &Args) -> Result {
    let Some((columns, lines)) = two_numbers(args.text) else {
        bail!(465, ":winsize requires two number arguments")
    };
    options::set(ed, b"columns", &columns.into())?;
    options::set(ed, b"lines", &lines.into())
}

fn need_window(ed: &Editor) -> Result {
    if ed.has_gui { Ok(()) } else { bail!(319, "Sorry, the command is only available in the window") }
}

fn find_dialog(ed: &mut Editor, args: &Args, replace: bool) -> Result {
    need_window(ed)?;
    ed.front_end.request(Request::FindDialog { text: String::from_utf8_lossy(args.text).into(), replace });
    Ok(())
}
