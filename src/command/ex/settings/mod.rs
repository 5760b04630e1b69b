//! The commands that a vimrc is made of: options, autocommands, highlighting and runtime files.

pub mod autocommands;
pub mod highlight;
mod runtime;

use super::{Args, ExCommand};
use crate::action::files;
use crate::action::options::set::{self, Manner};
use crate::action::options::{self, Reach};
use crate::base::error;
use crate::base::error::Result;
use crate::editor::Editor;

pub const COMMANDS: &[&[ExCommand]] =
    &[OPTIONS, autocommands::COMMANDS, highlight::COMMANDS, runtime::COMMANDS];

const fn setting(name: &'static str, run: fn(&mut Editor, &Args) -> Result) -> ExCommand {
    ExCommand::new(name, run).bang().in_sandbox().completes("option")
}

const OPTIONS: &[ExCommand] = &[
    setting("se[t]", |ed, args| set(ed, args, Reach::Both)).doc("Show or set options"),
    setting("setl[ocal]", |ed, args| set(ed, args, Reach::Local))
        .doc("Show or set the options of this buffer or window"),
    setting("setg[lobal]", |ed, args| set(ed, args, Reach::Global))
        .doc("Show or set the global values of options"),
    ExCommand::new("opt[ions]", |ed, _| open_option_window(ed))
        .doc("Open a window for looking at options and setting them"),
    ExCommand::new("setf[iletype]", set_file_type)
        .needs_argument()
        .completes("filetype")
        .doc("Set 'filetype' unless it was just set"),
    ExCommand::new("be[have]", behave)
        .needs_argument()
        .doc("Make the mouse and selections act as in mswin or xterm"),
];

fn open_option_window(ed: &mut Editor) -> Result {
    let found = files::runtime::find(ed, &[b"optwin.vim"])?;
    found.first().map_or(Ok(()), |script| files::runtime::source(ed, script))
}

fn set(ed: &mut Editor, args: &Args, reach: Reach) -> Result {
    if ed.modifiers.browse {
        return open_option_window(ed);
    }
    set::run(ed, args.text, Manner { reach, modeline: false, one_column: args.bang })
}

fn set_file_type(ed: &mut Editor, args: &Args) -> Result {
    let fallback = args.text.strip_prefix(b"FALLBACK ");
    if !ed.autocommands.did_filetype {
        options::set(ed, b"l:filetype", &fallback.unwrap_or(args.text).into())?;
        ed.autocommands.did_filetype &= fallback.is_none();
    }
    Ok(())
}

fn behave(ed: &mut Editor, args: &Args) -> Result {
    let text: &[u8] = match args.text {
        b"mswin" => b"selection=exclusive selectmode=mouse,key mousemodel=popup keymodel=startsel,stopsel",
        b"xterm" => b"selection=inclusive selectmode= mousemodel=extend keymodel=",
        other => return Err(error::invalid_argument(other)),
    };
    set(ed, &Args { text, ..Args::default() }, Reach::Both)
}
