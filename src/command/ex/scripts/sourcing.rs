//! `:source`, and the commands that say how a script is to be read.

use bstr::ByteSlice;

use crate::action::files::picking;
use crate::base::bytes::{Scan, cat};
use crate::base::error::{Result, argument_required, bail, err, invalid_argument};
use crate::base::{bytes, key};
use crate::command::ex::{Addresses, Args, ExCommand};
use crate::editor::Editor;
use crate::engine::script::Str;
use crate::engine::script::ast::Dialect;
use crate::engine::script::runtime::Running;
use crate::os::path;
use crate::protocol::BrowseFor;
use crate::script::source::{VIM_CPOPTIONS, buffer_script_name, clear, file, number_for, run};
use crate::state::autocommands::events::Event;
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

fn source(ed: &mut Editor, args: &Args) -> Result {
    let keeps = args.text != b"++clear";
    if ed.modifiers.browse || !args.text.is_empty() && keeps {
        if args.addresses > 0 {
            bail!(481, "No range allowed");
        }
        let name = picking::file_argument(ed, args.text, BrowseFor::Open, b"")?;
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

/// `:source!`, which takes a file as typed keys.
fn type_file(ed: &mut Editor, name: &[u8]) -> Result {
    ed.check_not_sandboxed()?;
    let keys =
        std::fs::read(path::to_path(name)).map_err(|_| err!(484, "Can't open file {}", name.as_bstr()))?;
    ed.typeahead.push_front(&key::from_bytes(&keys), Default::default());
    if ed.script.nesting > 1 { (ed.hooks.run_typeahead)(ed) } else { Ok(()) }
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
        return ed.call_command("edit", Args { bang: args.bang, ..Args::text(&name) });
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
