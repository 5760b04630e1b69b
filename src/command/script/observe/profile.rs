//! `:profile` and `:profdel`.

use super::breakpoints::selection;
use crate::action::files::{expand, runtime};
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, err};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::script::Str;
use crate::engine::script::ast::Body;
use crate::engine::script::debugger::Selection;
use crate::engine::script::profile::{Profile, Record};
use crate::engine::script::runtime::Running;
use crate::os::path;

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

pub fn write_report(ed: &mut Editor) -> Result {
    let Some(profile) = &ed.script.profile else { return Ok(()) };
    std::fs::write(path::to_path(&profile.file), profile.report())
        .map_err(|_| err!(484, "Can't open file {}", profile.file.as_bstr()))
}

/// What is at the top of the stack, if it is to be profiled.
fn record(ed: &Editor, profile: &Profile) -> Option<Record> {
    let running = &ed.script.stack.last()?.running;
    let name = ed.script.name_of(running);
    let is_named = profile.wanted.iter().any(|wanted| wanted.0.has(running, name));
    let Running::Function(function) = running else {
        let lines = || runtime::read(name).unwrap_or_default().lines().map(Str::from).collect();
        return is_named.then(|| Record::new(name.into(), false, None, lines()));
    };
    let (script, home) = (Running::Script(function.origin.script), ed.script.script(function.origin.script));
    let takes_home =
        |wanted: &(Selection, bool)| wanted.1 && wanted.0.has(&script, ed.script.name_of(&script));
    (is_named || profile.wanted.iter().any(takes_home)).then(|| {
        let defined = home
            .map(|home| format!("{}:{}", path::abbreviate_home(&home.path).as_bstr(), function.origin.line));
        let lines = match &function.definition.body {
            Body::Lines(lines) => lines.clone(),
            Body::Parsed(_, text) => vec![Str::concat(b"return ", text)],
        };
        Record::new(name.into(), true, defined, lines)
    })
}

pub fn enter(ed: &mut Editor) {
    let (depth, record) =
        (ed.script.stack.len(), ed.script.profile.as_ref().and_then(|profile| record(ed, profile)));
    if let Some(profile) = &mut ed.script.profile {
        profile.enter(depth, record);
    }
}
