//! `:profile` and `:profdel`.

use super::debugging::selection;
use crate::action::files::expand;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, err};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::script::profile::Profile;
use crate::os::path;
use crate::script::observe::write_report;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("prof[ile]", profile).bang().argument().doc("Time the lines of functions and scripts"),
    ExCommand::new("profd[el]", delete).argument().doc("Stop timing some functions or scripts"),
];

fn started(ed: &mut Editor) -> Result<&mut Profile> {
    ed.script.profile.as_mut().ok_or_else(|| err!(750, "First use \":profile start {{fname}}\""))
}

fn profile(ed: &mut Editor, args: &Args) -> Result {
    match args.text.split_word() {
        (b"start", name @ [_, ..]) => {
            ed.script.profile = Some(Profile::new(path::full(&expand::variables(name))))
        }
        (word @ (b"pause" | b"continue"), b"") => started(ed)?.set_paused(word == b"pause"),
        (word @ (b"dump" | b"stop"), b"") => {
            started(ed)?;
            write_report(ed)?;
            ed.script.profile.take_if(|_| word == b"stop");
        }
        (kind, glob) => {
            started(ed)?;
            let wanted = (selection(ed, kind, glob)?, args.bang);
            started(ed)?.wanted.push(wanted);
        }
    }
    ed.script.set_vim("profiling", ed.script.profile.is_some());
    Ok(())
}

fn delete(ed: &mut Editor, args: &Args) -> Result {
    let (kind, glob) = args.text.split_word();
    let doomed = if kind == b"*" { None } else { Some(selection(ed, kind, glob)?.glob) };
    let wanted = &mut started(ed)?.wanted;
    let removed = wanted.extract_if(.., |it| doomed.as_ref().is_none_or(|glob| *glob == it.0.glob)).count();
    if removed > 0 { Ok(()) } else { Err(err!(161, "Breakpoint not found: {}", args.text.as_bstr())) }
}
