//! Which functions and scripts the profiler times, and its report.

use crate::action::files::runtime;
use crate::base::bytes::ByteSlice;
use crate::base::error::{Result, err};
use crate::editor::Editor;
use crate::engine::script::Str;
use crate::engine::script::ast::Body;
use crate::engine::script::debugger::Selection;
use crate::engine::script::profile::{Profile, Record};
use crate::engine::script::runtime::Running;
use crate::os::path;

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
