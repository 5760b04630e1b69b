//! Opening a terminal window, and stopping its job when the buffer has to go.

pub mod commands;
pub mod dumps;
pub mod neovim;
pub mod requests;

use super::jobs::{self, invalid_value};
use crate::action::workspace::buffers::closing::Disposal;
use crate::action::workspace::buffers::{closing, editing};
use crate::action::workspace::windows::Split;
use crate::action::workspace::windows::deleting;
use crate::action::workspace::{buffers, windows};
use crate::base::bytes::escape;
use crate::base::error;
use crate::base::error::{Result, bail};
use crate::base::id::BufferId;
use crate::editor::Editor;
use crate::engine::layout::Axis;
use crate::engine::script::{Dict, Str, Value};
use crate::engine::terminal::Emulator;
use crate::protocol::Rgb;
use crate::state::autocommands::events::Event;
use crate::state::terminal::{Finish, Manner, Phase, Terminal, size_by_option};
use crate::state::{Context, Scoped, opt};

pub const OPTIONS: &str = "term_name term_rows term_cols vertical curwin hidden norestore term_kill term_finish term_opencmd eof_chars \
    ansi_colors tty_type term_highlight term_api";

pub fn palette(ed: &Editor, colours: &Value) -> Result<[Rgb; 16]> {
    let colour = |name: &Value| {
        let name = name.to_str()?.to_string();
        ed.highlights.rgb(&name).ok_or_else(|| error::err!(254, "Cannot allocate color {name}"))
    };
    let colours = colours.as_list().map_err(|_| invalid_value("ansi_colors"))?.to_vec();
    colours
        .iter()
        .map(colour)
        .collect::<Result<Vec<Rgb>>>()?
        .try_into()
        .map_err(|_| invalid_value("ansi_colors"))
}

fn unused_name(ed: &Editor, wanted: &str) -> Vec<u8> {
    let names = (0..).map(|number| {
        if number == 0 { wanted.to_owned() } else { format!("{wanted} ({number})") }.into_bytes()
    });
    names.into_iter().find(|name| ed.buffer_named(name).is_none()).unwrap_or_default()
}

fn finish_of(options: &Dict) -> Result<Finish> {
    let opener =
        options.string("term_opencmd")?.map_or("botright sbuf %d".into(), |command| command.to_string());
    if opener.matches('%').count() != 1 || !opener.contains("%d") {
        return Err(invalid_value("term_opencmd"));
    }
    match options.string("term_finish")?.as_ref().map(Str::bytes) {
        None => Ok(Finish::Stay),
        Some(b"close") => Ok(Finish::Close),
        Some(b"open") => Ok(Finish::Open(opener)),
        Some(_) => Err(invalid_value("term_finish")),
    }
}

/// Gives the new buffer its window, unless it is to be hidden.
fn show(ed: &mut Editor, id: BufferId, options: &Dict, wish: [Option<usize>; 2], force: bool) -> Result {
    if options.flag("hidden")? {
        return Ok(());
    }
    let vertical = options.flag("vertical")? || ed.modifiers.vertical;
    if !options.flag("curwin")? {
        windows::split(ed, Split::by_modifiers(ed, vertical, wish[usize::from(vertical)]))?;
    }
    buffers::check_exists(ed, id)?;
    let entered = ed
        .under(Context::SILENT, |ed| editing::switch(ed, id, &editing::Edit { force, ..Default::default() }));
    for (axis, size) in Axis::BOTH.into_iter().zip(wish).filter_map(|(axis, size)| Some((axis, size?))) {
        windows::set_size(ed, ed.current, axis, size);
    }
    entered
}

fn wished_size(options: &Dict) -> Result<[Option<usize>; 2]> {
    let size = |key: &str| match options.number(key)? {
        Some(size @ 1..=1000) => Ok(Some(size as usize)),
        Some(0) | None => Ok(None),
        Some(_) => Err(invalid_value(key)),
    };
    Ok([size("term_rows")?, size("term_cols")?])
}

/// Fails for a value that would otherwise be refused only after a window has opened.
pub fn check_options(ed: &Editor, options: &Dict) -> Result {
    for key in ["term_name", "eof_chars", "term_kill", "term_highlight", "term_api"] {
        options.string(key)?;
    }
    if options.string("tty_type")?.is_some_and(|kind| !matches!(kind.bytes(), b"" | b"winpty" | b"conpty")) {
        return Err(invalid_value("tty_type"));
    }
    let has_io = |side: &str| options.contains(format!("{side}_io"));
    if ["in", "out", "err"].into_iter().all(has_io)
        || ["out", "err"].into_iter().any(|side| options.contains(format!("{side}_buf")) && !has_io(side))
    {
        bail!(474, "Invalid argument");
    }
    options.get("ansi_colors").map(|colours| palette(ed, &colours)).transpose()?;
    finish_of(options).and(wished_size(options)).map(drop)
}

/// An empty terminal buffer, in the window that the options ask for.
fn new_buffer(ed: &mut Editor, name: &str, options: &Dict, force: bool) -> Result<BufferId> {
    let wish = wished_size(options)?;
    if !options.flag("hidden")? {
        editing::check_may_go_elsewhere(ed)?;
    }
    if options.flag("curwin")? {
        closing::check_can_leave(ed, ed.window().buffer, force, false)?;
        ed.push_jump();
    }
    let name = unused_name(ed, &options.string("term_name")?.map_or(name.into(), |name| name.to_string()));
    let id = buffers::create(ed, &name, true)?;
    buffers::check_exists(ed, id)?;
    ed.prepare_buffer(id);
    let buffer = &mut ed.buffers[id];
    buffer.options.set(opt::BUFTYPE, "terminal");
    buffer.options.set(opt::MODIFIABLE, false);
    buffer.loaded = true;
    show(ed, id, options, wish, force)?;
    buffers::check_exists(ed, id).map(|()| id)
}

fn emulator(ed: &Editor, (rows, cols): (usize, usize), colours: Option<Value>) -> Result<Emulator> {
    let mut screen = Emulator::new(rows, cols, ed.get(opt::TERMWINSCROLL));
    for (number, colour) in screen.palette.iter_mut().enumerate() {
        let name = ed.script.globals.string(&format!("terminal_color_{number}"))?;
        *colour = name.and_then(|name| ed.highlights.rgb(&name.to_string())).unwrap_or(*colour);
    }
    if let Some(colours) = colours.or(ed.script.globals.get("terminal_ansi_colors")) {
        screen.palette = palette(ed, &colours)?;
    }
    Ok(screen)
}

fn announce(ed: &mut Editor, id: BufferId) -> Result {
    for event in [Event::TerminalOpen, Event::TermOpen] {
        buffers::check_exists(ed, id)?;
        // A window that they enter stays current, as the popup in which a plugin shows the terminal.
        let (entered, outcome) = ed.in_buffer(id, |ed| {
            let (before, outcome) = (ed.current, ed.fire(event));
            (Some(ed.current).filter(|&now| now != before), outcome)
        });
        if let Some(window) = entered.filter(|&window| ed.windows.get(window).is_some()) {
            ed.make_current(window);
        }
        outcome?;
    }
    if ed.window().buffer == id { ed.fire(Event::TerminalWinOpen) } else { Ok(()) }
}

/// The rows and columns to start with. A size that was asked for overrules 'termwinsize'.
fn starting_size(ed: &mut Editor, id: BufferId, wish: [Option<usize>; 2]) -> (usize, usize) {
    let (area, option) = (ed.window().area, ed.get(opt::TERMWINSIZE));
    let (rows, cols) = size_by_option(&option, (area.rows, area.cols));
    let (rows, cols) = (wish[0].unwrap_or(rows).min(1000), wish[1].unwrap_or(cols).min(1000));
    if ed.window().buffer == id && option.contains('x') && wish != [None; 2] {
        ed.window_mut().options.set(opt::TERMWINSIZE, &*format!("{rows}x{cols}"));
    }
    if ed.window().buffer == id && rows < area.rows && ed.tab().windows().len() > 1 {
        windows::set_size(ed, ed.current, Axis::Height, rows);
    }
    (rows, cols)
}

pub fn open(ed: &mut Editor, words: Vec<Str>, options: &Dict, force: bool) -> Result<BufferId> {
    ed.check_not_restricted()?;
    check_options(ed, options)?;
    let line = words.iter().map(Str::to_string).collect::<Vec<_>>().join(" ");
    let id = new_buffer(ed, &format!("!{line}"), options, force)?;
    let size = starting_size(ed, id, wished_size(options)?);
    let started = emulator(ed, size, options.get("ansi_colors"))
        .and_then(|screen| Ok((screen, jobs::start(ed, words.clone(), options, Some(size))?)));
    let (mut screen, job) = match started {
        Ok(started) => started,
        Err(error) => return deleting::delete(ed, id, Disposal::Wipe, true).and(Err(error)),
    };
    if job.child.is_none() && line != jobs::NO_PROGRAM {
        screen.feed(format!("executing job failed: {line}").as_bytes());
    }
    job.channel.iter().for_each(|channel| channel.state.borrow_mut().terminal = Some(id));
    let mut terminal = Terminal {
        job: Some(job),
        finish: finish_of(options)?,
        ..Terminal::new(screen, Phase::Job, Manner::Vim)
    };
    for (key, field) in [
        ("term_kill", &mut terminal.kill),
        ("term_highlight", &mut terminal.highlight),
        ("term_api", &mut terminal.api),
    ] {
        options.string(key)?.into_iter().for_each(|value| *field = value.to_string());
    }
    terminal.restore = match () {
        _ if options.flag("norestore")? => jobs::NO_PROGRAM.into(),
        _ if line == *ed.get(opt::SHELL) => Vec::new(),
        _ => words.iter().map(|word| escape(word, b" \t\\\"%#<")).collect::<Vec<_>>().join(&b' '),
    };
    buffers::check_exists(ed, id)?;
    ed.buffers[id].terminal = Some(Box::new(terminal));
    // A callback may open it while the user types, and the keys that follow are the job's.
    if ed.window().buffer == id {
        ed.mode.stop_inserting();
    }
    announce(ed, id).map(|()| id)
}

pub fn pause(ed: &mut Editor, id: BufferId) {
    ed.snapshot_terminal(id);
    ed.buffers[id].terminal.iter_mut().for_each(|terminal| terminal.phase = Phase::Normal);
}

pub fn paste(ed: &mut Editor, text: &[u8]) {
    let bytes = ed.buffer().terminal.as_ref().map(|terminal| terminal.screen.encode_paste(text));
    ed.send_to_terminal(ed.window().buffer, bytes.unwrap_or_default());
}
