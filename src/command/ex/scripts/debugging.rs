//! `:debug`, and the commands that keep breakpoints.

use crate::action::files::expand;
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::error::{Result, bail, err, invalid_argument};
use crate::command::ex::{Addresses, Args, ExCommand};
use crate::editor::Editor;
use crate::engine::pattern::{Flags, Pattern, glob_to_pattern};
use crate::engine::script::debugger::{Breakpoint, Selection, Stop};
use crate::os::path;
use crate::script::observe::watched;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("breaka[dd]", add)
        .completes("breakpoint")
        .doc("Have the debugger stop at a line or a change"),
    ExCommand::new("breakd[el]", delete).completes("breakpoint").doc("Delete a breakpoint"),
    ExCommand::new("breakl[ist]", list).doc("List the breakpoints"),
    ExCommand::new("deb[ug]", debug).whole_line().needs_argument().doc("Run a command in the debugger"),
    ExCommand::new("debugg[reedy]", set_greedy)
        .range(Addresses::Number)
        .zero()
        .doc("Let the debugger read the typeahead, or with 0 only the user"),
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

fn debug(ed: &mut Editor, args: &Args) -> Result {
    let outer = ed.script.debugger.stop_depth.replace(usize::MAX);
    let result = ed.run_line(args.text);
    ed.script.debugger.stop_depth = outer;
    result
}

fn set_greedy(ed: &mut Editor, args: &Args) -> Result {
    ed.script.debugger.greedy = args.addresses == 0 || args.range.last != 0;
    Ok(())
}
