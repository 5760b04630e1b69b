//! `:source`, autoloading, and the commands that say how a script is to be read.

use std::rc::Rc;

use bstr::ByteSlice;

use crate::action::files::{expand, modifiers, runtime};
use crate::base::bytes::{Scan, cat};
use crate::base::error::{Result, argument_required, bail, err, invalid_argument};
use crate::base::id::Origin;
use crate::base::{bytes, key};
use crate::command::ex::{Addresses, Args, ExCommand};
use crate::command::script::{in_frame, observe, reader_for, run_reader};
use crate::command::{ex, script};
use crate::editor::Editor;
use crate::engine::script::Str;
use crate::engine::script::ast::Dialect;
use crate::engine::script::function::Script;
use crate::engine::script::runtime::Running;
use crate::os::path;
use crate::state::events::Event;
use crate::state::opt;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("so[urce]", source)
        .range(Addresses::WholeFile)
        .bang()
        .completes("file")
        .in_sandbox()
        .doc("Run the commands in a file, or in lines of this buffer"),
    ExCommand::new("scr[iptnames]", list_scripts)
        .range(Addresses::Number)
        .bang()
        .count()
        .completes("file")
        .doc("List the scripts that were read, or edit one"),
    ExCommand::new("scripte[ncoding]", set_encoding)
        .argument()
        .doc("Say which encoding the rest of this script is in"),
    ExCommand::new("scriptv[ersion]", set_version).argument().doc("Pick the version of legacy script"),
    ExCommand::new("vim9s[cript]", start_vim9).argument().doc("Read this script as Vim9 script"),
];

/// The one file that the argument of a command names.
pub fn file_argument(ed: &mut Editor, text: &[u8]) -> Result<Vec<u8>> {
    expand::one_name(ed, text)
}

/// The argument of a command with `%` and the like filled in.
pub fn expand_argument(ed: &mut Editor, text: &[u8]) -> Result<Vec<u8>> {
    expand::specials(ed, text, modifiers::escape_name)
}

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
    let encoding =
        encoding_rs::Encoding::for_label(label).filter(|encoding| *encoding != encoding_rs::UTF_8)?;
    let starts_line = text[..start].trim_white_end().last().is_none_or(|&c| c == b'\n');
    starts_line.then(|| cat![&text[..start], encoding.decode(&text[start..]).0.as_bytes()])
}

/// The lines follow `skipped` others of the script.
fn run(ed: &mut Editor, number: usize, mut lines: Vec<Str>, skipped: usize) -> Result {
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

const VIM_CPOPTIONS: &str = "aABceFs";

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

fn source(ed: &mut Editor, args: &Args) -> Result {
    let keeps = args.text != b"++clear";
    if !args.text.is_empty() && keeps {
        if args.addresses > 0 {
            bail!(481, "No range allowed");
        }
        let name = file_argument(ed, args.text)?;
        return if args.bang { type_file(ed, &name) } else { file(ed, &name) };
    }
    if args.bang {
        return Err(argument_required());
    }
    let name = buffer_script_name(ed);
    ed.fire_for(Event::SourcePre, &name)?;
    let lines = ed.text().lines(args.range).map(Str::from).collect();
    let number = number_for(ed, &name);
    if !keeps {
        clear(ed, number);
    }
    ed.script.keeps_items = keeps;
    let result = run(ed, number, lines, args.range.first - 1);
    ed.script.keeps_items = false;
    result.and_then(|()| ed.fire_for(Event::SourcePost, &name))
}

fn buffer_script_name(ed: &Editor) -> Vec<u8> {
    let buffer = ed.buffer();
    if buffer.name.is_empty() {
        format!(":source buffer={}", buffer.id.0).into_bytes()
    } else {
        buffer.file.path.clone()
    }
}

/// `:source!`, which takes a file as typed keys.
fn type_file(ed: &mut Editor, name: &[u8]) -> Result {
    ed.script.check_not_sandboxed()?;
    let keys =
        std::fs::read(path::to_path(name)).map_err(|_| err!(484, "Can't open file {}", name.as_bstr()))?;
    ed.typeahead.push_front(&key::from_bytes(&keys), Default::default());
    if ed.script.nesting > 1 { (ed.hooks.run_typeahead)(ed) } else { Ok(()) }
}

/// Forgets a script's variables and functions.
fn clear(ed: &mut Editor, number: usize) {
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

fn sourced_script(ed: &Editor) -> Option<usize> {
    match ed.script.stack.last()?.running {
        Running::Script(number) => Some(number),
        _ => None,
    }
}

fn start_vim9(ed: &mut Editor, args: &Args) -> Result {
    let number =
        sourced_script(ed).ok_or_else(|| err!(1038, "\"vim9script\" can only be used in a script"))?;
    if ed.script.commands_run > 0 {
        bail!(1039, "\"vim9script\" must be the first command in a script");
    }
    match args.text.split_word() {
        (b"", _) if !ed.script.keeps_items => clear(ed, number),
        (b"" | b"noclear", b"" | [b'#', ..]) | ([b'#', ..], _) => {}
        (b"noclear", b"noclear") => bail!(983, "Duplicate argument: noclear"),
        _ => return Err(invalid_argument(args.text)),
    }
    let cpoptions = ed.get(opt::CPOPTIONS).to_string();
    ed.set(opt::CPOPTIONS, VIM_CPOPTIONS);
    ed.script.frame.dialect.set(Dialect::Vim9);
    let Some(script) = ed.script.script_mut(number) else { return Ok(()) };
    (script.vim9, script.saved_cpoptions) = (true, Some(cpoptions));
    let below_autoload =
        script.path.rsplit_once_str("/autoload/").and_then(|(_, file)| file.strip_suffix(b".vim"));
    script.autoload_prefix = below_autoload.map(|file| cat![file.replace("/", "#"), "#"].into());
    Ok(())
}

fn set_version(ed: &mut Editor, args: &Args) -> Result {
    let number =
        sourced_script(ed).ok_or_else(|| err!(984, ":scriptversion used outside of a sourced file"))?;
    match (args.text.split_number(), ed.script.frame.is_vim9()) {
        (_, true) => bail!(1040, "Cannot use :scriptversion after :vim9script"),
        (Some((version @ 1..=4, [])), _) => {
            ed.script.scripts[number - 1].version = version as u8;
            ed.script.frame.version.set(version as u8);
        }
        (Some((version @ 5.., [])), _) => bail!(999, "scriptversion not supported: {version}"),
        _ => return Err(invalid_argument(args.text)),
    }
    Ok(())
}

/// The text was converted when it was read.
fn set_encoding(ed: &mut Editor, _: &Args) -> Result {
    sourced_script(ed).map(drop).ok_or_else(|| err!(167, ":scriptencoding used outside of a sourced file"))
}

fn list_scripts(ed: &mut Editor, args: &Args) -> Result {
    if args.addresses > 0 || !args.text.is_empty() {
        let known = ed
            .script
            .script(args.range.last)
            .map(|script| bytes::escape(&script.path, b" \t\n*?[{`$\\%#'\"|!<"));
        let name = if args.addresses > 0 {
            known.ok_or_else(|| err!(474, "Invalid argument"))?
        } else {
            args.text.to_vec()
        };
        return ex::run_one(ed, &cat!["edit", if args.bang { "! " } else { " " }, name], None);
    }
    for number in 1..=ed.script.scripts.len() {
        let script = &ed.script.scripts[number - 1];
        let line = cat![
            format!("{number:3}{}: ", if script.generation == 0 { " A" } else { "" }),
            path::abbreviate_home(&script.path)
        ];
        if ed.passes_filter(&line) {
            ed.print_line(line);
        }
    }
    Ok(())
}
