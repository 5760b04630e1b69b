//! File names, folders and shell commands.

use super::windows::{tab_index, window_in_tab};
use crate::action::files::search::{self, Wanted};
use crate::action::files::{expand, modifiers, runtime};
use crate::action::naming::folders;
use crate::action::subshell;
use crate::base::bytes::ByteSlice;
use crate::base::error::Result;
use crate::base::error::bail;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::os::path;
use crate::state::opt;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "expand(string, ?bool, ?bool): any",
        expand,
        "What %, <cword>, $VAR and wildcards stand for",
    ),
    Builtin::new(
        "expandcmd(string, ?dict): string",
        expand_command,
        "A command with %, $VAR and the like filled in",
    ),
    Builtin::new("fnamemodify(string, string): string", modify, "A file name after modifiers such as :p:h"),
    Builtin::new(
        "fnameescape(string): string",
        |_, args| Ok(modifiers::escape_name(&args.string(0)?).into()),
        "A file name made safe for a command",
    ),
    Builtin::new("shellescape(string, ?bool): string", escape_for_shell, "A string made safe for the shell"),
    Builtin::new("glob(string, ?bool, ?bool, ?bool): any", glob, "The files that match a pattern"),
    Builtin::new(
        "globpath(string, >string, ?bool, ?bool, ?bool): any",
        glob_in_folders,
        "glob() in each of some folders",
    ),
    Builtin::new(
        "findfile(string, ?string, ?number): any",
        |ed, args| find(ed, args, Wanted::File),
        "Find a file in 'path'",
    ),
    Builtin::new(
        "finddir(string, ?string, ?number): any",
        |ed, args| find(ed, args, Wanted::Folder),
        "Find a folder in 'path'",
    ),
    Builtin::new("getcwd(?number, ?number): string", current_folder, "The current folder"),
    Builtin::new(
        "haslocaldir(?number, ?number): number",
        has_local_folder,
        "Whether a window or tab page has its own folder",
    ),
    Builtin::new(
        "chdir(string, ?string): string",
        change_folder,
        "Change the current folder, and give the old one",
    )
    .not_in_sandbox(),
    Builtin::new("system(string, ?string|number|list): string", system, "What a shell command writes")
        .not_in_sandbox(),
    Builtin::new(
        "systemlist(string, ?string|number|list): list<string>",
        system_lines,
        "The lines that a shell command writes",
    )
    .not_in_sandbox(),
];

fn as_list_or_lines(names: Vec<Vec<u8>>, list: bool) -> Value {
    if list { names.into_iter().collect() } else { names.join(&b'\n').into() }
}

fn expand(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let text = args.string(0)?;
    let names = match expand::special(ed, &text) {
        Ok(Some((value, _))) => vec![value],
        Err(error) if error.unwinds() || ed.get(opt::VERBOSE) > 0 && error.number() != Some(499) => {
            return Err(error);
        }
        Err(_) => Vec::new(),
        Ok(None) if text.is_empty() => Vec::new(),
        Ok(None) => {
            let filtered = !args.flag(1)?;
            let mut names = expand::matches_or_itself(ed, &text, filtered)?;
            names.retain(|name| !filtered || !expand::is_ignored(ed, name));
            names
        }
    };
    Ok(as_list_or_lines(names, args.flag(2)?))
}

fn expand_command(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let text = args.string(0)?;
    let expanded = match text.strip_prefix(b"`=").and_then(|inner| inner.strip_suffix(b"`")) {
        Some(expression) => ed.evaluate(expression).and_then(|value| Ok(value.to_str()?.to_vec())),
        None => expand::specials(ed, &text, <[u8]>::to_vec),
    };
    match expanded {
        Ok(line) => Ok(line.split_str(" ").map(expand::variables).collect::<Vec<_>>().join(&b' ').into()),
        Err(error) if args.dict(1)?.flag("errmsg")? => Err(error),
        Err(_) => Ok(text.into()),
    }
}

fn modify(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(modifiers::apply(ed, &args.string(0)?, &args.string(1)?)?.0.into())
}

fn escape_for_shell(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(modifiers::escape_for_shell(ed, &args.string(0)?, args.get(1).is_some_and(Value::is_truthy)).into())
}

/// `flags` are `{nosuf}`, `{list}` and `{alllinks}`.
fn glob_all(ed: &mut Editor, patterns: Vec<Vec<u8>>, flags: Arguments) -> Result<Value> {
    let (mut names, all_links) = (Vec::new(), flags.flag(2)?);
    for pattern in patterns.iter().filter(|pattern| !pattern.is_empty()) {
        names.extend(
            expand::glob(ed, pattern, !flags.flag(0)?)?
                .into_iter()
                .filter(|name| all_links || path::exists(name)),
        );
    }
    Ok(as_list_or_lines(names, flags.flag(1)?))
}

fn glob(ed: &mut Editor, args: Arguments) -> Result<Value> {
    glob_all(ed, vec![args.string(0)?.to_vec()], args.from(1))
}

fn glob_in_folders(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (folders, pattern) = (runtime::split_folders(&args.string(0)?.to_str_lossy()), args.string(1)?);
    glob_all(ed, folders.iter().map(|folder| path::join(folder, &pattern)).collect(), args.from(2))
}

fn find(ed: &mut Editor, args: Arguments, wanted: Wanted) -> Result<Value> {
    let list = Some(args.string(1)?.to_string())
        .filter(|list| !list.is_empty())
        .unwrap_or_else(|| ed.get(opt::PATH).to_string());
    let found = search::find(ed, &args.string(0)?, &list, wanted)?;
    Ok(match args.number_or(2, 1)? {
        ..0 => found.into_iter().collect(),
        number => found.into_iter().nth(number.max(1) as usize - 1).unwrap_or_default().into(),
    })
}

/// The own folders of the window and of the tab page that the arguments name. -1 skips one.
fn own_folders(ed: &Editor, args: Arguments) -> Result<Option<[Option<Vec<u8>>; 2]>> {
    let (window, tab) = (args.number(0)?, args.number(1)?);
    let of_tab = |tab: usize| ed.tabs[tab].folder.clone();
    Ok(match window {
        -1 if !args.has(1) => Some([None, None]),
        -1 => tab_index(ed, tab).map(|tab| [None, of_tab(tab)]),
        _ => window_in_tab(ed, window, tab)
            .map(|id| [ed.windows[id].folder.clone(), ed.tab_of(id).and_then(of_tab)]),
    })
}

fn current_folder(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let global =
        || ed.workspace.global_folder.clone().filter(|_| args.has(0)).unwrap_or_else(path::current_folder);
    Ok(own_folders(ed, args)?
        .map(|[window, tab]| window.or(tab).filter(|_| args.has(0)).unwrap_or_else(global))
        .unwrap_or_default()
        .into())
}

fn has_local_folder(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(own_folders(ed, args)?
        .and_then(|folders| folders.iter().position(Option::is_some))
        .map_or(0, |index| index + 1)
        .into())
}

fn change_folder(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (Value::Str(name), old) = (&args[0], path::current_folder()) else { return Ok("".into()) };
    let reach = match &*args.string(1)? {
        _ if !args.has(1) => folders::reach_in_force(ed),
        b"global" => folders::Reach::Global,
        b"tabpage" => folders::Reach::Tab,
        b"window" => folders::Reach::Window,
        _ => bail!(475, "Invalid value for argument scope: {}", args.string(1)?),
    };
    folders::change(ed, &expand::variables(name), reach)
        .map(|()| old.into())
        .or_else(|error| ed.report(error).map(|()| "".into()))
}

fn output(ed: &mut Editor, args: Arguments) -> Result<Vec<u8>> {
    let input = match args.get(1) {
        Some(Value::Number(number)) => {
            let id = super::buffers::find(ed, &args[1])?
                .ok_or_else(|| crate::action::workspace::buffers::missing(*number as usize))?;
            Some(
                ed.buffers[id]
                    .text()
                    .iter()
                    .flat_map(|line| [line.replace("\n", "\0"), b"\n".to_vec()].concat())
                    .collect(),
            )
        }
        Some(Value::List(lines)) => Some(
            lines
                .to_vec()
                .iter()
                .map(|line| Ok(line.to_str()?.replace("\n", "\0")))
                .collect::<Result<Vec<_>>>()?
                .join(&b'\n'),
        ),
        Some(_) => Some(args.string(1)?.to_vec()),
        None => None,
    };
    subshell::output(ed, &args.string(0)?, input)
}

fn system(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(output(ed, args)?.replace("\0", "\x01").into())
}

fn system_lines(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let output = output(ed, args)?;
    Ok(output
        .split_inclusive(|byte| *byte == b'\n')
        .map(|line| line.strip_suffix(b"\n").unwrap_or(line).replace("\0", "\n"))
        .collect())
}
