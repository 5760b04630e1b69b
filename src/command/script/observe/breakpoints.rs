//! `:breakadd`, `:breakdel` and `:breaklist`.

use crate::action::files::expand;
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::error::{Result, bail, err, invalid_argument};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::pattern::{Flags, Pattern, glob_to_pattern};
use crate::engine::script::Value;
use crate::engine::script::ast::Stmt;
use crate::engine::script::debugger::{Breakpoint, Selection, Stop};
use crate::os::path;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("breaka[dd]", add)
        .completes("breakpoint")
        .doc("Have the debugger stop at a line or a change"),
    ExCommand::new("breakd[el]", delete).completes("breakpoint").doc("Delete a breakpoint"),
    ExCommand::new("breakl[ist]", list).doc("List the breakpoints"),
];

/// What `func {glob}` or `file {glob}` selects.
pub fn selection(ed: &mut Editor, kind: &[u8], glob: &[u8]) -> Result<Selection> {
    let glob = match kind {
        b"func" if !glob.is_empty() && !glob.ends_with(b"()") => {
            glob.strip_prefix(b"g:").unwrap_or(glob).to_vec()
        }
        b"file" if glob.starts_with(b"*") => glob.to_vec(),
        b"file" if !glob.is_empty() => {
            path::full(&expand::variables(&expand::specials(ed, glob, <[u8]>::to_vec)?))
        }
        _ => return Err(invalid_argument(&cat![kind, " ", glob])),
    };
    let pattern = Pattern::new(&glob_to_pattern(&glob)?, Flags::default())?;
    Ok(Selection { of_functions: kind == b"func", glob: glob.into(), pattern })
}

/// The lines that an argument names, and the number if it has one.
fn place(ed: &mut Editor, text: &[u8]) -> Result<(Selection, Option<usize>)> {
    match text.split_word() {
        (b"here", b"") if ed.buffer().name.is_empty() => bail!(32, "No file name"),
        (b"here", b"") => Ok((selection(ed, b"file", b"%")?, Some(ed.cursor().line))),
        (kind, rest) => match rest.split_number() {
            Some((line, glob)) => Ok((selection(ed, kind, glob.skip_white())?, Some(line))),
            None => Ok((selection(ed, kind, rest)?, None)),
        },
    }
}

/// The value of a watched expression, which is evaluated unseen.
fn watched(ed: &mut Editor, expression: &[u8]) -> Option<Value> {
    ed.script.debugger.is_prompting = true;
    let value = ed.evaluate(expression).and_then(|value| value.deep_copy(&mut None, 0));
    ed.script.debugger.is_prompting = false;
    super::refresh(ed);
    value.ok()
}

fn add(ed: &mut Editor, args: &Args) -> Result {
    let stop = match args.text.split_word() {
        (b"expr", expression @ [_, ..]) => Stop::Change(expression.into(), watched(ed, expression)),
        _ => place(ed, args.text).map(|(selection, line)| Stop::Line(selection, line.unwrap_or(1).max(1)))?,
    };
    let debugger = &mut ed.script.debugger;
    debugger.breakpoints_made += 1;
    debugger.breakpoints.push(Breakpoint { number: debugger.breakpoints_made, stop });
    Ok(())
}

fn delete(ed: &mut Editor, args: &Args) -> Result {
    let found = match (args.text, args.text.split_number()) {
        (b"*", _) => {
            ed.script.debugger.breakpoints.clear();
            return Ok(());
        }
        (_, Some((number, _))) => ed.script.debugger.breakpoints.iter().position(|it| it.number == number),
        _ => {
            let (wanted, line) = place(ed, args.text)?;
            let fitting =
                ed.script.debugger.breakpoints.iter().enumerate().filter_map(|(at, it)| match &it.stop {
                    Stop::Line(selection, its_line) if selection.glob == wanted.glob => Some((*its_line, at)),
                    _ => None,
                });
            fitting.filter(|found| line.is_none_or(|line| line == found.0)).min().map(|found| found.1)
        }
    };
    let at = found.ok_or_else(|| err!(161, "Breakpoint not found: {}", args.text.as_bstr()))?;
    ed.script.debugger.breakpoints.remove(at);
    Ok(())
}

fn list(ed: &mut Editor, _: &Args) -> Result {
    let describe = |Breakpoint { number, stop }: &Breakpoint| match stop {
        Stop::Line(Selection { of_functions: true, glob, .. }, line) => {
            format!("{number:3}  func {glob}  line {line}")
        }
        Stop::Line(Selection { glob, .. }, line) => {
            format!("{number:3}  file {}  line {line}", path::abbreviate_home(glob).as_bstr())
        }
        Stop::Change(expression, _) => format!("{number:3}  expr {expression}"),
    };
    let lines: Vec<String> = ed.script.debugger.breakpoints.iter().map(describe).collect();
    if lines.is_empty() {
        ed.message("No breakpoints defined");
    }
    lines.iter().for_each(|line| ed.message(line));
    Ok(())
}

/// The lines that say why the debugger stops before this command. None, if it need not.
pub fn reached(ed: &mut Editor, stmt: &Stmt) -> Vec<String> {
    let (mut breakpoints, mut reasons) = (std::mem::take(&mut ed.script.debugger.breakpoints), Vec::new());
    let name = ed.script.stack.last().map(|top| ed.script.name_of(&top.running).to_vec()).unwrap_or_default();
    for Breakpoint { stop, .. } in &mut breakpoints {
        let line = match stop {
            Stop::Line(selection, line) => {
                let is_here = ed.script.stack.last().is_some_and(|top| selection.has(&top.running, &name));
                (is_here && !stmt.follows_bar && stmt.source.lines().contains(line)).then_some(*line)
            }
            Stop::Change(expression, old) => {
                let new = watched(ed, expression);
                let show = |value: &Option<Value>| {
                    value.as_ref().and_then(|value| value.repr().ok()).unwrap_or("(does not exist)".into())
                };
                let is_changed = new != *old;
                if is_changed {
                    reasons.extend([
                        format!("Oldval = \"{}\"", show(old)),
                        format!("Newval = \"{}\"", show(&new)),
                    ]);
                }
                *old = new;
                is_changed.then_some(stmt.line)
            }
        };
        if let Some(line) = line.filter(|_| !reasons.iter().any(|reason| reason.starts_with("Breakpoint"))) {
            reasons.insert(0, format!("Breakpoint in \"{}\" line {line}", name.as_bstr()));
        }
    }
    ed.script.debugger.breakpoints = breakpoints;
    super::refresh(ed);
    reasons
}
