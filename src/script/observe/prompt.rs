//! The `>` prompt of the debugger.

use std::rc::Rc;

use crate::base::bytes::{ByteSlice, Scan, abbreviates, cat};
use crate::base::error::Result;
use crate::base::interrupt;
use crate::editor::Editor;
use crate::engine::script::Str;
use crate::engine::script::ast::Local;
use crate::engine::script::frame::Frame;
use crate::engine::script::function::Runnable;
use crate::script::{self, exec, in_frame};
use crate::state::{Context, Scoped};

/// The words of the prompt, each with the length of its shortest form.
const WORDS: [(&str, usize); 12] = [
    ("cont", 1),
    ("next", 1),
    ("step", 1),
    ("frame", 2),
    ("finish", 1),
    ("quit", 1),
    ("interrupt", 1),
    ("backtrace", 1),
    ("bt", 2),
    ("where", 1),
    ("up", 1),
    ("down", 1),
];

/// Shows where the script is, and serves the user until they let it go on.
pub fn stop(ed: &mut Editor, reasons: &[String], command: &[u8]) -> Result {
    ed.free_of(Context::SILENT | Context::SILENT_ERRORS, |ed| prompt(ed, reasons, command))
}

fn prompt(ed: &mut Editor, reasons: &[String], command: &[u8]) -> Result {
    let typeahead = (!ed.script.debugger.greedy)
        .then(|| (std::mem::take(&mut ed.typeahead.pending), std::mem::take(&mut ed.typeahead.scripted)));
    let (line, name) = (ed.script.line, ed.script.trouble.command);
    ed.script.debugger.is_prompting = true;

    reasons.iter().take(1).for_each(|reason| ed.print_line(reason));
    if !std::mem::replace(&mut ed.script.debugger.has_greeted, true) {
        ed.print_line("Entering Debug mode.  Type \"cont\" to continue.");
    }
    reasons.iter().skip(1).for_each(|reason| ed.print_line(reason));
    show_place(ed, command);
    serve(ed, command);

    ed.script.debugger.is_prompting = false;
    (ed.script.line, ed.script.trouble.command) = (line, name);
    typeahead.into_iter().for_each(|saved| (ed.typeahead.pending, ed.typeahead.scripted) = saved);
    super::refresh(ed);
    interrupt::check()
}

fn show_place(ed: &mut Editor, command: &[u8]) {
    if !ed.script.stack.is_empty() {
        ed.print_line(ed.script.stack_text());
    }
    show_command(ed, command);
}

fn show_command(ed: &mut Editor, command: &[u8]) {
    let head = if ed.script.line > 0 { format!("line {}: ", ed.script.line) } else { "cmd: ".into() };
    ed.print_line(cat![head, command]);
}

fn serve(ed: &mut Editor, command: &[u8]) {
    let (depth, mut level) = (ed.script.stack.len(), 0usize);
    let stop_depth = loop {
        let Ok(Some(line)) = (ed.hooks.read_line)(ed, b'>', b">") else { break None };
        ed.messages.replaceable = false;
        let (typed, rest) = line.skip_white().split_while(|c| c.is_ascii_alphabetic());
        let known = WORDS.iter().find(|word| abbreviates(typed, word.0, word.1));
        let known = known.filter(|word| rest.is_empty() || word.0 == "frame").map_or("", |word| word.0);
        let word = if line.is_empty() { ed.script.debugger.last_command } else { known };
        ed.script.debugger.last_command = if word == "interrupt" { "step" } else { word };
        match word {
            "cont" => break None,
            "next" => break Some(depth),
            "step" => break Some(usize::MAX),
            "finish" => break depth.checked_sub(1),
            "quit" | "interrupt" => {
                interrupt::set();
                break (word == "interrupt").then_some(usize::MAX);
            }
            "up" => level = checked_level(ed, level.checked_add(1)),
            "down" => level = checked_level(ed, level.checked_sub(1)),
            "frame" if !rest.is_empty() => {
                let number: isize = rest.skip_white().to_str_lossy().parse().unwrap_or(0);
                let from = if b"+-".contains(&rest.skip_white().at(0)) { level } else { 0 };
                level = checked_level(ed, from.checked_add_signed(number));
            }
            "" => run(ed, depth - level, &line),
            _ => backtrace(ed, level, command),
        }
    };
    ed.script.debugger.stop_depth = stop_depth;
    ed.script.debugger.has_greeted = stop_depth.is_some();
}

fn checked_level(ed: &mut Editor, wanted: Option<usize>) -> usize {
    let highest = ed.script.stack.len().saturating_sub(1);
    match wanted {
        None => ed.print_line("frame is zero"),
        Some(level) if level > highest => ed.print_line(format!("frame at highest level: {highest}")),
        Some(_) => {}
    }
    wanted.unwrap_or(0).min(highest)
}

fn backtrace(ed: &mut Editor, chosen: usize, command: &[u8]) {
    let text = ed.script.stack_text();
    let callers: Vec<&[u8]> = text.split_str("..").filter(|caller| !caller.is_empty()).collect();
    for (level, caller) in (0..callers.len()).rev().zip(&callers) {
        ed.print_line(cat![format!("{}{level} ", if level == chosen { "->" } else { "  " }), caller]);
    }
    show_command(ed, command);
}

/// The variables of a `:def` that have a value by now.
fn compiled_variables(frame: &Frame) -> Vec<(Str, Local)> {
    let code = frame.function.as_ref().and_then(|function| function.definition.code.borrow().clone());
    let Some(Runnable::Program(program)) = code.as_ref().map(|code| &code.body) else { return Vec::new() };
    let names = program.names.iter().cloned().zip(0..);
    let is_set = |slot: u32| matches!(frame.slots.borrow().get(slot as usize), Some(Some(_)));
    names.filter(|named| is_set(named.1)).map(|(name, slot)| (name, Local { depth: 0, slot })).collect()
}

/// Runs an Ex command as if it stood in what is at this depth of the stack.
fn run(ed: &mut Editor, depth: usize, line: &[u8]) {
    let frame: Rc<Frame> = ed.script.debugger.frames.get(depth).unwrap_or(&ed.script.frame).clone();
    let locals = compiled_variables(&frame);
    let run = |ed: &mut Editor| script::run_text(ed, line.into());
    ed.isolated(|ed| in_frame(ed, &frame, |ed| exec::showing_locals(ed, &frame, &locals, run)));
}
