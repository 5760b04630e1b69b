//! Running files of script, and autoloading them.

use std::rc::Rc;

use bstr::ByteSlice;

use crate::action::files::{modifiers, runtime};
use crate::base::bytes::{Scan, cat};
use crate::base::error::{Result, err};
use crate::base::id::Origin;
use crate::editor::Editor;
use crate::engine::disk::file_format::Encoding;
use crate::engine::script::Str;
use crate::engine::script::function::Script;
use crate::engine::script::runtime::Running;
use crate::os::path;
use crate::script;
use crate::script::{in_frame, observe, reader_for, run_reader};
use crate::state::autocommands::events::Event;
use crate::state::opt;

pub fn is_readable(name: &[u8]) -> bool {
    path::exists(name) && !path::is_folder(name)
}

/// The first file with this name below a folder of 'runtimepath'.
pub fn find_in_runtime(ed: &Editor, name: &[u8]) -> Option<Vec<u8>> {
    runtime::find(ed, &[&modifiers::escape_name(name)]).ok()?.into_iter().next()
}

/// The number of the script with this name. It gets one now if it has none.
pub fn number_for(ed: &mut Editor, name: &[u8]) -> usize {
    let full = std::fs::canonicalize(path::to_path(name))
        .map_or_else(|_| name.to_vec(), |full| path::to_bytes(&full));
    let scripts = &mut ed.script.scripts;
    let known = scripts.iter().position(|script| script.path == full);
    known.map_or_else(
        || {
            scripts.push(Script { path: full, version: 1, ..Script::default() });
            scripts.len()
        },
        |index| index + 1,
    )
}

/// Runs a file. It fails if the file cannot be read, or if an exception or an error in Vim9 script ends it.
pub fn file(ed: &mut Editor, name: &[u8]) -> Result {
    let full = path::full(name);
    if ed.fire_about(Event::SourceCmd, ed.window().buffer, &full)? {
        return ed.fire_for(Event::SourcePost, &full);
    }
    ed.fire_for(Event::SourcePre, &full)?;
    let text = runtime::read(name).map_err(|_| err!(484, "Can't open file {}", name.as_bstr()))?;
    ed.trace(2, |ed| match ed.script.line {
        0 => cat!["sourcing \"", name, "\""],
        line => cat![format!("line {line}: sourcing \""), name, "\""],
    });
    ed.start_log.iter_mut().for_each(|log| log.begin_script());
    let result = self::text(ed, name, &text);
    ed.start_log.iter_mut().for_each(|log| log.end_script(name));
    ed.trace(2, |_| cat!["finished sourcing ", name]);
    result?;
    ed.fire_for(Event::SourcePost, &full)
}

/// Runs `text` as the script with this name.
pub fn text(ed: &mut Editor, name: &[u8], text: &[u8]) -> Result {
    let text = text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(text);
    let text = text.strip_suffix(b"\n").unwrap_or(text);
    let decoded = decoded(text);
    let number = number_for(ed, name);
    run(ed, number, decoded.as_deref().unwrap_or(text).split_str("\n").map(Str::from).collect(), 0)
}

/// The text in UTF-8, if `:scriptencoding` says that it is in something else.
fn decoded(text: &[u8]) -> Option<Vec<u8>> {
    let start = text.find("scripte").filter(|_| !text.is_ascii())?;
    let label = text[start..].lines().next()?.split_word().1.split_word().0;
    let encoding = Encoding::named(&label.to_str_lossy()).filter(|encoding| *encoding != Encoding::Utf8)?;
    let starts_line = text[..start].trim_white_end().last().is_none_or(|&c| c == b'\n');
    starts_line.then(|| cat![&text[..start], encoding.decode(&text[start..], Default::default()).0])
}

/// The lines follow `skipped` others of the script.
pub fn run(ed: &mut Editor, number: usize, mut lines: Vec<Str>, skipped: usize) -> Result {
    lines.splice(..0, std::iter::repeat_n(Str::EMPTY, skipped));
    if let Some(script) = ed.script.script_mut(number) {
        (script.generation, script.version) = (script.generation + 1, 1);
    }
    // `:vim9cmd source` reads lines of a buffer as Vim9 script.
    let vim9 = ed.modifiers.vim9
        && ed.script.script(number).is_some_and(|script| script.path == buffer_script_name(ed));
    let frame = Rc::new(ed.script.frame_at(Origin { script: number, line: 0, vim9 }));
    let reader = reader_for(&frame, lines);
    let (command, modifiers) = (ed.script.trouble.command, std::mem::take(&mut ed.modifiers));
    ed.script.enter(Running::Script(number));
    ed.script.commands_run = 0;
    observe::script(ed);
    let result = in_frame(ed, &frame, |ed| run_reader(ed, &frame, reader, None, true));
    observe::ends(ed, b"End of sourced file");
    ed.script.leave();
    (ed.script.trouble.command, ed.modifiers) = (command, modifiers);
    ed.script.commands_run += 1;
    if let Some(saved) = ed.script.script_mut(number).and_then(|script| script.saved_cpoptions.take()) {
        restore_cpoptions(ed, &saved);
    }
    match result {
        Err(error) if frame.is_vim9() || ed.script.trouble.pending.is_some() || error.number().is_some() => {
            Err(error)
        }
        _ => Ok(()),
    }
}

pub const VIM_CPOPTIONS: &str = "aABceFs";

/// Goes back to the flags from before `:vim9script`, with those that the script added or removed.
fn restore_cpoptions(ed: &mut Editor, saved: &str) {
    let now = ed.get(opt::CPOPTIONS);
    let added = now.chars().filter(|&flag| !VIM_CPOPTIONS.contains(flag) && !saved.contains(flag));
    let kept = saved.chars().filter(|&flag| now.contains(flag) || !VIM_CPOPTIONS.contains(flag));
    ed.set(opt::CPOPTIONS, kept.chain(added).collect::<String>().as_str());
}

/// Reads the script that defines `lib#name`, unless that was tried before. Tells whether it read one.
pub fn autoload(ed: &mut Editor, name: &[u8]) -> Result<bool> {
    let Some(end) = name.rfind_byte(b'#').filter(|&end| end > 0) else { return Ok(false) };
    let relative = cat!["autoload/", name[..end].replace("#", "/"), ".vim"];
    let in_package = || runtime::find_in_packages(ed, "start", &[&relative]).ok()?.into_iter().next();
    let Some(found) = find_in_runtime(ed, &relative)
        .or_else(in_package)
        .filter(|found| !ed.script.autoloaded.contains(found))
    else {
        return Ok(false);
    };
    ed.script.autoloaded.push(found.clone());
    let number = number_for(ed, &found);
    if ed.script.script(number).is_some_and(|script| script.vim9) {
        return Ok(false);
    }
    file(ed, &found).map(|()| true)
}

pub fn buffer_script_name(ed: &Editor) -> Vec<u8> {
    let buffer = ed.buffer();
    if buffer.name.is_empty() {
        format!(":source buffer={}", buffer.id.0).into_bytes()
    } else {
        buffer.file.path.clone()
    }
}

/// Forgets a script's variables and functions.
pub fn clear(ed: &mut Editor, number: usize) {
    let prefix = script::call::script_local(number, b"");
    ed.script
        .functions
        .extract_if(|name, _| name.starts_with(&prefix))
        .for_each(|(_, old)| old.is_replaced.set(true));
    if let Some(script) = ed.script.script_mut(number) {
        script.imports.clear();
        script.space.vars.clear();
        script.space.declarations.take();
    }
}
