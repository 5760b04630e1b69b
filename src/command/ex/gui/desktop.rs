//! Commands for the desktop and the terminal around the editor.

use crate::action::asking::clipboard;
use crate::action::desktop::menus;
use crate::action::options;
use crate::base::error::{Result, bail, invalid_argument};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::protocol::{DisplayServer, Request};

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("clip[reset]", |ed, _| clipboard::choose_method(ed))
        .doc("Choose among the ways in 'clipmethod' again"),
    ExCommand::new("xr[estore]", |ed, args| clipboard::reconnect(ed, DisplayServer::X11, args.text))
        .argument()
        .doc("Reach the X server's selections again, or those of another display"),
    ExCommand::new("wl[restore]", |ed, args| clipboard::reconnect(ed, DisplayServer::Wayland, args.text))
        .bang()
        .argument()
        .doc("The same for a Wayland compositor"),
    ExCommand::new("fix[del]", fix_delete).doc("Give the Delete key the code that Backspace does not have"),
    ExCommand::new("helpf[ind]", |ed, _| ed.call_command("emenu", Args::text(b"ToolBar.FindHelp")))
        .argument()
        .doc("Do what the toolbar's button for finding help does"),
    ExCommand::new("sim[alt]", press_alt)
        .needs_argument()
        .doc("Maximise (~x), restore (~r) or minimise (~n) the window, or open a menu by its letter"),
    ExCommand::new("smi[le]", smile).doc("Smile"),
];

fn fix_delete(ed: &mut Editor, _: &Args) -> Result {
    let backspace = options::get(ed, b"t_kb")?.to_str()?;
    options::set(ed, b"t_kD", &if backspace == "\x7f" { "\x08" } else { "\x7f" }.into())
}

fn press_alt(ed: &mut Editor, args: &Args) -> Result {
    if !ed.has_gui {
        bail!(25, "GUI cannot be used: it is not running");
    }
    let request = match &args.text.to_ascii_lowercase()[..] {
        b"~x" => Request::Maximize(true),
        b"~r" => Request::Maximize(false),
        b"~n" => Request::Suspend,
        [letter] if let Some(path) = menus::with_mnemonic(ed, (*letter).into()) => {
            Request::PopupMenu(path, None)
        }
        _ => return Err(invalid_argument(args.text)),
    };
    ed.front_end.request(request);
    Ok(())
}

fn smile(ed: &mut Editor, _: &Args) -> Result {
    for row in ["┌─┬─┬─┬─┬─┐", "│ │●│ │●│ │", "├─┼─┼─┼─┼─┤", "│╲│_│_│_│╱│", "└─┴─┴─┴─┴─┘"]
    {
        ed.print_line(row);
    }
    Ok(())
}
