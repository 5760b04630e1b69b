//! Running one Ex command: its range, register and count are worked out, and its row is called.

use super::parse::{self, Head, Named};
use super::range::{self, Given};
use super::{Addresses, Args, Takes, unbuilt, with_modifiers};
use crate::action::workspace::buffers::editing;
use crate::base::bytes::{ByteSlice, Scan, is_white};
use crate::base::error::{Error, Result, argument_required, bail, err, invalid_range, trailing_characters};
use crate::base::pos::LineRange;
use crate::command::parser::user_command;
use crate::editor::Editor;
use crate::state::autocommands::events::Event;
use crate::state::{Context, opt};

/// Commands that count windows or buffers, but are allowed while the user may not go elsewhere.
const STAY_PUT: [&str; 11] = [
    "tabclose",
    "tabonly",
    "quit",
    "qall",
    "close",
    "hide",
    "resize",
    "wincmd",
    "tabs",
    "checktime",
    "windo",
];

/// Runs a command that is not part of the script language. `lines` are those that belong to it.
pub fn run_one(ed: &mut Editor, text: &[u8], lines: Option<&[Vec<u8>]>) -> Result {
    let dialect = ed.script.frame.dialect.get();
    let mut head = parse::head(ed, text, dialect)?;
    if head.command.is_none() && head.rest.at(0).is_ascii_uppercase() && ed.listens_to(Event::CmdUndefined) {
        ed.fire_for(Event::CmdUndefined, head.rest.split_while(|c| c.is_ascii_alphanumeric()).0)?;
        head = parse::head(ed, text, dialect)?;
    }
    ed.script.trouble.command = head.command.as_ref().map_or("", |command| command.name);
    with_modifiers(ed, head.modifiers, |ed| match &head.command {
        Some(command) => run(ed, &head, command, text, lines),
        None if matches!(head.rest.at(0), 0 | b'|' | b'"' | b'\n')
            || dialect.is_vim9() && head.rest.starts_with(b"# ") =>
        {
            go_to_range(ed, &head)
        }
        None if head.rest.starts_with(b"\\") => bail!(10, "\\ should be followed by /, ? or &"),
        None => Err(unbuilt::refusal(head.rest).about(text)),
    })
}

/// With no address in `args`, the command gets its usual range.
pub fn call(ed: &mut Editor, name: &str, mut args: Args) -> Result {
    let (entry, _) = super::find(name.as_bytes()).ok_or_else(|| unbuilt::refusal(name.as_bytes()))?;
    let command = Named { name: &entry.name, row: *entry.row, user: None };
    if !command.row.takes.contains(Takes::IN_SANDBOX) {
        ed.check_not_sandboxed()?;
    }
    check_may_leave(ed, &command)?;
    check_may_modify(ed, &command)?;
    let given = match args.addresses {
        0 => range::parse(ed, b"", command.row.addresses)?,
        count => Given { first: args.range.first as i64, last: args.range.last as i64, count },
    };
    args.range = settle(ed, given, &command, command.row.addresses)?;
    take_whole_folds(ed, &mut args, &command);
    (command.row.run)(ed, &args)
}

fn check_may_leave(ed: &mut Editor, command: &Named) -> Result {
    if !leaves_window(command) {
        return Ok(());
    }
    let ends_terminal = ed.buffer().terminal.is_some()
        && (command.name == "quit" || command.name == "close" && !ed.buffer().has_running_job());
    if ed.popup(ed.current).is_some() && !ends_terminal {
        bail!(994, "Not allowed in a popup window");
    }
    if STAY_PUT.contains(&command.name) { Ok(()) } else { editing::check_may_go_elsewhere(ed) }
}

fn check_may_modify(ed: &mut Editor, command: &Named) -> Result {
    if command.row.takes.contains(Takes::MODIFIES) && !ed.get(opt::MODIFIABLE) {
        bail!(21, "Cannot make changes, 'modifiable' is off");
    }
    if command.row.takes.contains(Takes::MODIFIES) && ed.get(opt::READONLY) {
        ed.check_modifiable(ed.buffer().id)?;
    }
    Ok(())
}

/// A closed fold is taken whole, except by the commands that open and close folds.
fn take_whole_folds(ed: &mut Editor, args: &mut Args, command: &Named) {
    if range::counts_lines(command.row.addresses)
        && !ed.is_under(Context::GLOBAL)
        && !matches!(command.name, "foldopen" | "foldclose")
    {
        ed.update_folds();
        args.range = ed.window().folds.widen(args.range);
    }
}

/// A range with no command.
fn go_to_range(ed: &mut Editor, head: &Head) -> Result {
    let given = range::parse(ed, head.range, Addresses::CursorLine)?;
    if head.rest.at(0) == b'|' && !ed.script.frame.is_vim9()
        || ed.modal.ex_mode && !ed.modal.batch && given.first != given.last
    {
        let [first, last] =
            [given.first, given.last].map(usize::try_from).map(|line| line.map_err(|_| invalid_range()));
        return call(ed, "print", Args::range(LineRange { first: first?, last: last? }));
    }
    if given.last > ed.last_line() as i64 && ed.cpo('-') {
        return Err(invalid_range());
    }
    if given.count > 0 {
        let line = usize::try_from(given.last).map_err(|_| invalid_range())?.clamp(1, ed.last_line());
        ed.go_to_line(line);
    }
    Ok(())
}

fn run(ed: &mut Editor, head: &Head, command: &Named, whole: &[u8], lines: Option<&[Vec<u8>]>) -> Result {
    let (row, takes) = (&command.row, command.row.takes);
    let quoting = |error: Error| error.about(whole);
    if !takes.contains(Takes::IN_SANDBOX) {
        ed.check_not_sandboxed().map_err(quoting)?;
    }
    check_may_leave(ed, command)?;
    if head.range.contains(&b'%')
        && command.user.is_none()
        && matches!(row.addresses, Addresses::Windows | Addresses::Tabs)
        && !command.name.ends_with("do")
    {
        return Err(quoting(invalid_range()));
    }
    let addresses = match (command.name, head.rest.at(0)) {
        ("wincmd", b'^' | 0x1e) => Addresses::Buffers,
        ("wincmd", key) if b"qcowWx\x11\x03\x0f\x17\x18".contains(&key) => Addresses::Windows,
        (name, _) if name.starts_with('l') && row.addresses == Addresses::Errors(false) => {
            Addresses::Errors(true)
        }
        _ => row.addresses,
    };
    let given = range::parse(ed, head.range, addresses)?;
    check_may_modify(ed, command)?;
    if given.count > 0 && row.addresses == Addresses::Nothing {
        return Err(quoting(err!(481, "No range allowed")));
    }
    if head.bang && !takes.contains(Takes::BANG) {
        return Err(quoting(err!(477, "No ! allowed")));
    }
    let range = settle(ed, given, command, addresses).map_err(quoting)?;
    let dialect = ed.script.frame.dialect.get();
    let (mut argument, _) = parse::argument(command, head.rest, dialect);
    // `#` starts a comment in Vim9 script, so `%%` stands for the alternate file.
    if dialect.is_vim9() && matches!(row.completes, "file" | "buffer") && argument.contains_str("%%") {
        argument = argument.replace("%%%", "##").replace("%%", "#").into();
    }
    let mut args = Args {
        range,
        addresses: given.count,
        bang: head.bang,
        register: None,
        text: &argument,
        lines,
        whole,
    };
    take_register(&mut args, command);
    take_count(ed, &mut args, command).map_err(quoting)?;
    take_whole_folds(ed, &mut args, command);
    if !takes.contains(Takes::ARGUMENT) && !args.text.is_empty() {
        return Err(quoting(trailing_characters(args.text)));
    }
    let is_asked_for = ed.modifiers.browse && matches!(command.name, "saveas" | "diffpatch");
    if takes.contains(Takes::NEEDS_ARGUMENT) && args.text.is_empty() && !is_asked_for {
        return Err(quoting(argument_required()));
    }
    match &command.user {
        Some(user) => user_command::run(ed, user, &args, head.modifiers),
        None if dialect.is_vim9() && matches!(command.name, "substitute" | "global" | "vglobal") => {
            with_plain_patterns(ed, |ed| (row.run)(ed, &args))
        }
        None => (row.run)(ed, &args),
    }
}

/// The range that the command gets: its default, or the given one once that is found to be valid.
fn settle(
    ed: &mut Editor,
    Given { mut first, mut last, count }: Given,
    command: &Named,
    addresses: Addresses,
) -> Result<LineRange> {
    match addresses {
        Addresses::WholeFile if count == 0 => return Ok(ed.text().all()),
        Addresses::Number | Addresses::Count if count == 0 => return Ok(LineRange::one(1)),
        _ if count == 0 && command.row.takes.contains(Takes::ALL) => {
            let [_, lowest, highest] = range::bounds(ed, addresses);
            return Ok(LineRange::new(lowest.min(highest) as usize, highest as usize));
        }
        _ if count == 0 => return Ok(LineRange::one(last.max(0) as usize)),
        _ => {}
    }
    if first > last && !ed.is_under(Context::GLOBAL) {
        if !ed.is_under(Context::SILENT) && (ed.script.nesting > 1 || ed.modal.ex_mode || ed.modal.batch) {
            bail!(493, "Backwards range given");
        }
        if !ed.is_under(Context::SILENT) && !ed.ask_yes_no("Backwards range given, OK to swap") {
            return Err(Error::reported());
        }
        (first, last) = (last, first);
    }
    let [_, lowest, highest] = range::bounds(ed, addresses);
    let is_valid = match addresses {
        Addresses::Number | Addresses::Count | Addresses::Errors(_) => true,
        Addresses::Buffers => first >= 1 && (last <= highest || count > 1),
        Addresses::LoadedBuffers => first >= lowest && last <= highest,
        _ => last <= highest.max(1),
    };
    if first < 0 || first > last || !is_valid {
        return Err(invalid_range());
    }
    let least = usize::from(!command.row.takes.contains(Takes::ZERO));
    Ok(LineRange::new((first as usize).max(least), (last as usize).max(least)))
}

fn take_register(args: &mut Args, command: &Named) {
    let (takes, name) = (command.row.takes, args.text.at(0));
    let reads = command.name == "put" || command.user.is_some();
    // In `:dl` and `:dp` the letter is a flag.
    let is_flag = command.name == "delete"
        && args.whole.trim_white_end().ends_with(&[name])
        && b"lp".contains(&name)
        && !args.whole.trim_white_end().contains(&b' ');
    let is_register = !is_flag && name.is_ascii_alphanumeric()
        || b"\"-_*+".contains(&name)
        || reads && b"/.%:#=".contains(&name);
    if takes.contains(Takes::REGISTER)
        && is_register
        && !(takes.contains(Takes::COUNT) && name.is_ascii_digit())
        && !(name == b'=' && command.user.is_some())
    {
        (args.register, args.text) = (Some(name.into()), args.text[1..].skip_white());
    }
}

fn take_count(ed: &Editor, args: &mut Args, command: &Named) -> Result {
    let Some((count, rest)) = args.text.split_number().filter(|_| command.row.takes.contains(Takes::COUNT))
    else {
        return Ok(());
    };
    // `:buffer 2x` names a buffer.
    if matches!(command.row.addresses, Addresses::Buffers | Addresses::LoadedBuffers)
        && !rest.is_empty()
        && !is_white(rest[0])
    {
        return Ok(());
    }
    if count == 0 && !command.row.takes.contains(Takes::ZERO) {
        bail!(939, "Positive count required");
    }
    args.text = rest.skip_white();
    if range::counts_lines(command.row.addresses) {
        args.range =
            LineRange::new(args.range.last, (args.range.last + count).saturating_sub(1).min(ed.last_line()));
        args.addresses += 1;
    } else {
        args.range.last = count;
        if args.addresses == 0 {
            (args.range.first, args.addresses) = (count, 1);
        }
    }
    Ok(())
}

/// Whether a command opens, closes or leaves a window, or puts another buffer in it.
fn leaves_window(command: &Named) -> bool {
    let counts_them = !matches!(
        command.row.addresses,
        Addresses::Nothing
            | Addresses::CursorLine
            | Addresses::WholeFile
            | Addresses::Number
            | Addresses::Count
            | Addresses::Errors(_)
    );
    let name = command.name;
    command.user.is_none()
        && (counts_them
            || name.starts_with("tab")
            || matches!(
                name.strip_prefix('s').unwrap_or(name),
                "bnext"
                    | "bprevious"
                    | "bfirst"
                    | "blast"
                    | "bNext"
                    | "brewind"
                    | "bmodified"
                    | "find"
                    | "next"
                    | "view"
            )
            || matches!(
                name,
                "all"
                    | "args"
                    | "ball"
                    | "edit"
                    | "enew"
                    | "ex"
                    | "first"
                    | "help"
                    | "last"
                    | "new"
                    | "Next"
                    | "pedit"
                    | "previous"
                    | "qall"
                    | "rewind"
                    | "split"
                    | "tag"
                    | "terminal"
                    | "vnew"
                    | "vsplit"
                    | "wall"
                    | "wincmd"
                    | "wnext"
                    | "wq"
                    | "xit"
            ))
}

/// Vim9 script goes by neither 'magic' nor 'gdefault'.
fn with_plain_patterns(ed: &mut Editor, work: impl FnOnce(&mut Editor) -> Result) -> Result {
    let (magic, everywhere) = (ed.get(opt::MAGIC), ed.get(opt::GDEFAULT));
    ed.set(opt::MAGIC, true);
    ed.set(opt::GDEFAULT, false);
    let result = work(ed);
    ed.set(opt::MAGIC, magic);
    ed.set(opt::GDEFAULT, everywhere);
    result
}
