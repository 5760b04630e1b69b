//! Editing, reading and writing files, and quitting.

use super::{count, edit_of, shell};
use crate::action;
use crate::action::files::picking;
use crate::action::files::search::Purpose;
use crate::action::files::write::{self, Write};
use crate::action::files::{FileOptions, expand, modifiers, read, watch};
use crate::action::naming::folders::{self, Reach};
use crate::action::navigation::search;
use crate::action::programs;
use crate::action::programs::terminal::neovim;
use crate::action::session::quit;
use crate::action::workspace::buffers::editing::{self, Edit};
use crate::action::workspace::buffers::{self, closing};
use crate::base::bytes::Scan;
use crate::base::error::{Error, Result, bail, err};
use crate::base::pos::LineRange;
use crate::command::ex::Addresses::{Buffers, CursorLine, Number, WholeFile, Windows};
use crate::command::ex::{Args, ExCommand};
use crate::command::normal;
use crate::editor::Editor;
use crate::engine::pattern::Pattern;
use crate::os::path;
use crate::protocol::BrowseFor;
use crate::state::autocommands::events::Event;
use crate::state::{Context, opt};

const fn on_file(name: &'static str, run: fn(&mut Editor, &Args) -> Result) -> ExCommand {
    ExCommand::new(name, run).bang().protects(super::options_len).completes("file")
}

pub const COMMANDS: &[ExCommand] = &[
    on_file("e[dit]", edit).doc("Edit a file, or read the current one again"),
    on_file("ex", edit).doc("Like :edit, in Ex mode"),
    on_file("vi[sual]", visual).doc("Leave Ex mode, or edit a file"),
    ExCommand::new("o[pen]", open)
        .bang()
        .range(CursorLine)
        .argument()
        .doc("Leave Ex mode at a line, or at a match in it"),
    on_file("vie[w]", view).doc("Edit a file read-only"),
    on_file("fin[d]", find)
        .needs_argument()
        .completes("file_in_path")
        .range(Number)
        .doc("Edit a file that is found in 'path'"),
    ExCommand::new("ene[w]", edit_new).bang().doc("Edit a new buffer with no name"),
    on_file("f[ile]", file)
        .range(Number)
        .zero()
        .doc("Show the file's name and the cursor's place, or set the name"),
    on_file("r[ead]", read)
        .range(CursorLine)
        .zero()
        .modifies()
        .protects(shell::command_len)
        .doc("Insert a file, or a command's output"),
    on_file("w[rite]", write)
        .range(WholeFile)
        .protects(shell::command_len)
        .doc("Write to a file, or to a command"),
    on_file("up[date]", update).range(WholeFile).doc("Write if there are changes"),
    on_file("sav[eas]", save_as).needs_argument().doc("Give the buffer another name and write it"),
    ExCommand::new("wa[ll]", write_all).bang().doc("Write all buffers that have changes"),
    on_file("wq", write_quit).range(WholeFile).doc("Write, and quit the window"),
    on_file("x[it]", update_quit).range(WholeFile).doc("Write if there are changes, and quit the window"),
    on_file("exi[t]", update_quit).range(WholeFile).doc("Like :xit"),
    ExCommand::new("wqa[ll]", write_quit_all).bang().doc("Write all buffers that have changes, and exit"),
    ExCommand::new("xa[ll]", write_quit_all).bang().doc("Like :wqall"),
    ExCommand::new("q[uit]", quit)
        .bang()
        .range(Windows)
        .count()
        .doc("Quit the window, and exit if it is the last"),
    ExCommand::new("qa[ll]", |ed, args| quit::quit_all(ed, args.bang)).bang().doc("Exit"),
    ExCommand::new("quita[ll]", |ed, args| quit::quit_all(ed, args.bang)).bang().doc("Like :qall"),
    ExCommand::new("cq[uit]", quit_with_status)
        .bang()
        .range(Number)
        .count()
        .zero()
        .doc("Exit with an error status"),
    ExCommand::new("checkt[ime]", check_time)
        .range(Buffers)
        .count()
        .completes("buffer")
        .doc("Look for files that changed outside"),
    ExCommand::new("cd", |ed, args| change_folder(ed, args, Reach::Global))
        .bang()
        .completes("dir")
        .doc("Change the current folder"),
    ExCommand::new("chd[ir]", |ed, args| change_folder(ed, args, Reach::Global))
        .bang()
        .completes("dir")
        .doc("Like :cd"),
    ExCommand::new("tc[d]", |ed, args| change_folder(ed, args, Reach::Tab))
        .bang()
        .completes("dir")
        .doc("Change the tab page's folder"),
    ExCommand::new("tch[dir]", |ed, args| change_folder(ed, args, Reach::Tab))
        .bang()
        .completes("dir")
        .doc("Like :tcd"),
    ExCommand::new("lc[d]", |ed, args| change_folder(ed, args, Reach::Window))
        .bang()
        .completes("dir")
        .doc("Change the window's folder"),
    ExCommand::new("lch[dir]", |ed, args| change_folder(ed, args, Reach::Window))
        .bang()
        .completes("dir")
        .doc("Like :lcd"),
    ExCommand::new("pw[d]", print_folder).doc("Show the current folder"),
];

/// What follows `term://`, if the argument starts with that as it was written.
pub fn terminal_named(ed: &mut Editor, text: &[u8]) -> Result<Option<Vec<u8>>> {
    let Some(place) = text.strip_prefix(neovim::SCHEME) else { return Ok(None) };
    let expanded = expand::specials(ed, place, modifiers::escape_name)?;
    let mut bytes = expanded.into_iter();
    Ok(Some(
        std::iter::from_fn(|| {
            bytes.next().and_then(|byte| if byte == b'\\' { bytes.next() } else { Some(byte) })
        })
        .collect(),
    ))
}

/// The file to edit or write. In a terminal, `:browse` opens an explorer if there is one.
pub fn file_name(ed: &mut Editor, text: &[u8], purpose: BrowseFor) -> Result<Vec<u8>> {
    if ed.modifiers.browse
        && !ed.has_gui
        && purpose == BrowseFor::Open
        && ed.autocommands.has_group(b"FileExplorer")
    {
        return expand::one_name(ed, if text.is_empty() { b"." } else { text });
    }
    let is_offered = ed.modifiers.browse && purpose == BrowseFor::Save;
    let own = if is_offered { ed.buffer().name.clone() } else { Vec::new() };
    picking::file_argument(ed, text, purpose, &own)
}

fn edit(ed: &mut Editor, args: &Args) -> Result {
    let (edit, text) = edit_of(ed, args)?;
    if let Some(place) = terminal_named(ed, text)? {
        return neovim::edit(ed, &place, args.bang);
    }
    match file_name(ed, text, BrowseFor::Open)? {
        name if !name.is_empty() => editing::edit_file(ed, &name, &edit),
        _ if ed.buffer().name.is_empty() && !(args.bang && ed.buffer().is_modified()) => {
            if !args.bang {
                closing::check_saved(ed, ed.window().buffer, 37)?;
            }
            bail!(32, "No file name")
        }
        _ => editing::reload(ed, &edit),
    }
}

fn visual(ed: &mut Editor, args: &Args) -> Result {
    if !std::mem::take(&mut ed.modal.ex_mode) || !args.text.is_empty() {
        return edit(ed, args);
    }
    // Within `:global` the user edits each line in turn, and goes on with `Q`.
    while ed.is_under(Context::GLOBAL)
        && !ed.modal.ex_mode
        && !(ed.typeahead.scripted > 0 && ed.typeahead.is_empty())
    {
        normal::serve_user(ed)?;
    }
    Ok(())
}

fn open(ed: &mut Editor, args: &Args) -> Result {
    let mut pos = ed.first_non_blank(args.range.last);
    let is_search = args.text.starts_with(b"/");
    if is_search {
        let source = search::split_pattern(ed, &args.text[1..], b'/').0;
        let pattern = Pattern::cached(&source, ed.pattern_flags())?;
        pos.col = pattern
            .find(ed.text().line(pos.line), 0, &ed.surroundings())?
            .ok_or_else(|| err!(479, "No match"))?
            .range()
            .start;
    }
    ed.set_cursor(pos);
    visual(ed, &Args { text: if is_search { b"" } else { args.text }, ..args.clone() })
}

fn view(ed: &mut Editor, args: &Args) -> Result {
    let outer = std::mem::replace(&mut ed.workspace.read_only, true);
    let result = visual(ed, args);
    ed.workspace.read_only = outer;
    result.map(|()| ed.set(opt::READONLY, true))
}

/// The `number`th file of this name in 'path'.
pub fn find_in_path(ed: &mut Editor, text: &[u8], number: usize) -> Result<Vec<u8>> {
    let name = expand::one_name(ed, text)?;
    let mut found = match action::files::search::ask_function(ed, &name, Purpose::Open)? {
        Some(found) => found,
        None => {
            action::files::search::find(ed, &name, &ed.get(opt::PATH), action::files::search::Wanted::File)?
        }
    };
    match String::from_utf8_lossy(&name) {
        name if found.is_empty() => bail!(345, "Can't find file \"{name}\" in path"),
        name if found.len() < number => bail!(347, "No more file \"{name}\" found in path"),
        _ => Ok(found.swap_remove(number.max(1) - 1)),
    }
}

fn find(ed: &mut Editor, args: &Args) -> Result {
    let (edit, text) = edit_of(ed, args)?;
    let name = find_in_path(ed, text, count(args).unwrap_or(1))?;
    editing::edit_file(ed, &name, &edit)
}

fn edit_new(ed: &mut Editor, args: &Args) -> Result {
    editing::edit_file(ed, b"", &Edit { force: args.bang, ..Edit::default() })
}

fn file(ed: &mut Editor, args: &Args) -> Result {
    if args.addresses > 0 && (args.range.last > 0 || args.addresses > 1 || !args.text.is_empty()) {
        bail!(474, "Invalid argument");
    }
    if args.addresses > 0 || !args.text.is_empty() {
        let name = expand::one_name(ed, args.text)?;
        editing::check_buffer_free(ed)?;
        buffers::rename(ed, &name)?;
    }
    if args.text.is_empty() || !ed.has_flag(opt::SHORTMESS, 'F') {
        ed.status(buffers::describe(ed, false));
    }
    Ok(())
}

fn read(ed: &mut Editor, args: &Args) -> Result {
    let (options, text) = FileOptions::parse(args.text, false)?;
    if let Some(line) = text.strip_prefix(b"!") {
        let line = shell::command_line(ed, line, false)?;
        return programs::shell::insert_output(ed, &line, args.range.last);
    }
    let name = match file_name(ed, text, BrowseFor::Open)? {
        name if name.is_empty() => Some(ed.buffer().name.clone())
            .filter(|own| !own.is_empty())
            .ok_or_else(|| err!(32, "No file name"))?,
        name if ed.cpo('f') && ed.buffer().name.is_empty() => buffers::rename(ed, &name).map(|()| name)?,
        name if ed.cpo('a') && path::exists(&name) => {
            buffers::set_alternate_name(ed, &name).map(|()| name)?
        }
        name => name,
    };
    let fills = ed.modal.ex_mode && ed.buffer().is_empty;
    read::insert_file(ed, &name, args.range.last, &options)?;
    // Ex has no empty line in an empty buffer.
    if fills && ed.last_line() > 1 {
        let line = if args.range.last == 0 { ed.last_line() } else { 1 };
        ed.delete_lines(LineRange::one(line))?;
        ed.clamp_cursor();
    }
    Ok(())
}

pub fn write(ed: &mut Editor, args: &Args) -> Result {
    let (options, text) = FileOptions::parse(args.text, false)?;
    let (append, text) = match text {
        [b'!', line @ ..] => {
            let line = shell::command_line(ed, line, false)?;
            return programs::shell::write_to(ed, &line, args.range);
        }
        [b'>', b'>', rest @ ..] => (true, rest.skip_white()),
        [b'>', ..] => bail!(494, "Use w or w>>"),
        _ => (false, text),
    };
    let name = file_name(ed, text, BrowseFor::Save)?;
    // The picker was not made to ask before a file is overwritten, so the question is put here.
    ed.modifiers.confirm |= ed.modifiers.browse;
    write::write(ed, Write { name, lines: Some(args.range), append, force: args.bang, options })
}

fn update(ed: &mut Editor, args: &Args) -> Result {
    if ed.buffer().has_unsaved_changes() { write(ed, args) } else { Ok(()) }
}

fn save_as(ed: &mut Editor, args: &Args) -> Result {
    let (options, text) = FileOptions::parse(args.text, false)?;
    let name = file_name(ed, text, BrowseFor::Save)?;
    if ed.buffer().is_scratch() && !ed.listens_to(Event::BufWriteCmd) {
        bail!(676, "No matching autocommands for buftype={} buffer", ed.get(opt::BUFTYPE));
    }
    let other = ed.buffer_named(&name).filter(|id| *id != ed.window().buffer);
    if other.is_some_and(|id| ed.buffers[id].loaded) {
        bail!(139, "File is loaded in another buffer");
    }
    let takes_place = path::exists(&name) && ed.buffer_named(&name) != Some(ed.window().buffer);
    if takes_place && !picking::may_overwrite(ed, &name, args.bang) {
        bail!(13, "File exists (add ! to override)");
    }
    buffers::rename(ed, &name)?;
    if let Some(old) = ed.window().alternate.filter(|old| ed.buffers.get(*old).is_some()) {
        buffers::set_listed(ed, old, true)?;
    }
    if ed.get(opt::FILETYPE).is_empty() {
        buffers::detect_file_type(ed)?;
    }
    write::write(ed, Write { force: true, options, ..Write::default() })
}

fn write_all(ed: &mut Editor, args: &Args) -> Result {
    let changed: Vec<_> =
        ed.buffers.iter().filter(|buffer| buffer.has_unsaved_changes()).map(|buffer| buffer.id).collect();
    let mut outcome = Ok(());
    for id in changed {
        let result = match ed.buffers.get(id) {
            Some(buffer) if buffer.name.is_empty() && ed.modifiers.browse => ed.in_buffer(id, |ed| {
                write(ed, &Args { range: ed.text().all(), bang: args.bang, ..Args::default() })
            }),
            Some(buffer) if buffer.name.is_empty() => Err(err!(141, "No file name for buffer {}", id.0)),
            Some(_) => write::save(ed, id, args.bang),
            None => Ok(()),
        };
        if let Err(error) = result {
            ed.report(error)?;
            outcome = Err(Error::reported());
        }
    }
    outcome
}

fn write_quit(ed: &mut Editor, args: &Args) -> Result {
    write(ed, args)?;
    quit::quit(ed, ed.current, args.bang)
}

fn update_quit(ed: &mut Editor, args: &Args) -> Result {
    update(ed, args)?;
    quit::quit(ed, ed.current, args.bang)
}

fn write_quit_all(ed: &mut Editor, args: &Args) -> Result {
    write_all(ed, args)?;
    let running: Vec<_> =
        ed.buffers.iter().filter(|buffer| buffer.has_running_job()).map(|buffer| buffer.id).collect();
    running.into_iter().try_for_each(|id| closing::check_saved(ed, id, 37))?;
    quit::quit_all(ed, true)
}

fn quit(ed: &mut Editor, args: &Args) -> Result {
    if ed.popup(ed.current).is_some() {
        if !args.bang {
            closing::check_saved(ed, ed.window().buffer, 37)?;
        }
        ed.close_popup(ed.current, Some(0.into()));
        return Ok(());
    }
    let window = super::windows::numbered(ed, args);
    // With a number it is the window that is meant, even if only help would be left.
    if args.addresses > 0 && ed.tab().windows().len() > 1 && !args.bang {
        ed.fire_about(Event::QuitPre, ed.windows[window].buffer, b"")?;
        return ed
            .windows
            .get(window)
            .map(|window| window.id)
            .map_or(Ok(()), |window| action::workspace::windows::close::close(ed, window, false));
    }
    quit::quit(ed, window, args.bang)
}

fn quit_with_status(ed: &mut Editor, args: &Args) -> Result {
    quit::exit(ed, count(args).unwrap_or(1).min(255) as i32)
}

fn check_time(ed: &mut Editor, args: &Args) -> Result {
    let ids = match args.addresses > 0 || !args.text.is_empty() {
        true => vec![super::buffers::named(ed, args, args.text, true)?],
        false => ed.buffers.iter().map(|buffer| buffer.id).collect(),
    };
    ids.into_iter().try_for_each(|id| watch::check(ed, id))
}

fn change_folder(ed: &mut Editor, args: &Args, reach: Reach) -> Result {
    let name = expand::one_name(ed, args.text)?;
    folders::change(ed, &name, reach)?;
    if ed.script.stack.is_empty() && ed.typeahead.last.typed { print_folder(ed, args) } else { Ok(()) }
}

fn print_folder(ed: &mut Editor, _: &Args) -> Result {
    std::env::current_dir().map_err(|_| err!(187, "Directory unknown"))?;
    let reach = if ed.workspace.followed_buffer {
        "[autochdir] "
    } else {
        ["[global] ", "[tabpage] ", "[window] "][folders::reach_in_force(ed) as usize]
    };
    ed.message(
        [if ed.get(opt::VERBOSE) > 0 { reach.as_bytes() } else { b"" }, &path::current_folder()].concat(),
    );
    Ok(())
}
