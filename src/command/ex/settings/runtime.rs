//! Loading runtime files: plugins, packages, file types and compilers.

use crate::action::files::runtime;
use crate::action::options::modelines;
use crate::action::workspace::buffers;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, bail, invalid_argument};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::script::user_command::UserCommand;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("ru[ntime]", source_runtime)
        .bang()
        .needs_argument()
        .completes("file")
        .doc("Source files in 'runtimepath'"),
    ExCommand::new("pa[ckadd]", add_package)
        .bang()
        .needs_argument()
        .completes("packadd")
        .doc("Load an optional package"),
    ExCommand::new("packl[oadall]", load_packages).bang().doc("Load the packages that start by themselves"),
    ExCommand::new("filet[ype]", file_type)
        .argument()
        .doc("Turn the detection, plugins and indenting of file types on or off"),
    ExCommand::new("comp[iler]", compiler).bang().completes("compiler").doc("Set the options for a compiler"),
];

fn source_runtime(ed: &mut Editor, args: &Args) -> Result {
    let (place, text) = match args.text.split_word() {
        (place @ (b"START" | b"OPT" | b"PACK" | b"ALL"), rest) => (place, rest),
        _ => (&b""[..], args.text),
    };
    let found = runtime::find_at(ed, place, &text.fields_with(char::is_whitespace).collect::<Vec<_>>())?;
    if found.is_empty() {
        ed.trace(1, |_| [b"not found in 'runtimepath': \"", text, b"\""].concat());
    }
    found.iter().take(if args.bang { usize::MAX } else { 1 }).try_for_each(|name| runtime::source(ed, name))
}

fn add_package(ed: &mut Editor, args: &Args) -> Result {
    let kinds: &[&[u8]] = if ed.option_notes.packages_loaded { &[b"opt/"] } else { &[b"start/", b"opt/"] };
    let added = kinds
        .iter()
        .map(|kind| runtime::add_packages(ed, &[kind, args.text].concat(), !args.bang))
        .sum::<Result<usize>>()?;
    if added == 0 { Err(runtime::missing_package(args.text)) } else { Ok(()) }
}

fn load_packages(ed: &mut Editor, args: &Args) -> Result {
    if !std::mem::replace(&mut ed.option_notes.packages_loaded, true) || args.bang {
        runtime::add_packages(ed, b"start/*", true)?;
    }
    Ok(())
}

fn file_type(ed: &mut Editor, args: &Args) -> Result {
    let words: Vec<&[u8]> = args.text.fields_with(char::is_whitespace).collect();
    let Some((switch, parts)) = words.split_last() else {
        show_file_type_state(ed);
        return Ok(());
    };
    let (plugin, indent) = (parts.contains(&&b"plugin"[..]), parts.contains(&&b"indent"[..]));
    let files = match *switch {
        _ if parts.len() > usize::from(plugin) + usize::from(indent) => {
            return Err(invalid_argument(args.text));
        }
        b"detect" if ed.script.globals.contains("did_load_filetypes") && parts.is_empty() => [("", false); 3],
        b"on" | b"detect" => [("filetype.vim", true), ("ftplugin.vim", plugin), ("indent.vim", indent)],
        b"off" => [("ftoff.vim", parts.is_empty()), ("ftplugof.vim", plugin), ("indoff.vim", indent)],
        _ => return Err(invalid_argument(args.text)),
    };
    files.iter().filter(|file| file.1).try_for_each(|file| runtime::source_all(ed, file.0))?;
    if *switch == b"detect" {
        buffers::detect_file_type(ed)?;
        modelines::apply(ed)?;
    }
    Ok(())
}

fn show_file_type_state(ed: &mut Editor) {
    let is_on = |variable: &str| ed.script.globals.contains(variable);
    let state = |variable| match (is_on(variable), is_on("did_load_filetypes")) {
        (true, true) => "ON",
        (true, false) => "(on)",
        _ => "OFF",
    };
    ed.message(format!(
        "filetype detection:{}  plugin:{}  indent:{}",
        state("did_load_filetypes"),
        state("did_load_ftplugin"),
        state("did_indent_on")
    ));
}

fn compiler(ed: &mut Editor, args: &Args) -> Result {
    if args.text.is_empty() {
        runtime::find(ed, &[b"compiler/*.vim"])?.iter().for_each(|name| ed.print_line(name));
        return Ok(());
    }
    let files = runtime::find(ed, &[&[b"compiler/", args.text, b".vim"].concat()])?;
    if files.is_empty() {
        bail!(666, "Compiler not supported: {}", args.text.as_bstr());
    }
    let outer = ed.script.globals.remove("current_compiler");
    let replacement = if args.bang { "set <args>" } else { "setlocal <args>" }.into();
    let command =
        UserCommand { name: "CompilerSet".into(), nargs: b'*', replacement, ..UserCommand::default() };
    ed.script.commands.global.insert(command.name.clone(), command.into());
    ed.buffer().vars.remove("current_compiler");
    let result = files.iter().try_for_each(|name| runtime::source(ed, name));
    ed.call_command("delcommand", Args::text(b"CompilerSet"))?;
    if let Some(name) = ed.script.globals.get("current_compiler") {
        ed.buffer().vars.insert("current_compiler", name);
    }
    if !args.bang {
        ed.script.globals.remove("current_compiler");
        outer.into_iter().for_each(|name| ed.script.globals.insert("current_compiler", name));
    }
    result
}
