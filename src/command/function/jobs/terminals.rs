//! Terminal windows.

use std::time::{Duration, Instant};

use super::processes::options;
use crate::action::programs::jobs::{CHANNEL_OPTIONS, JOB_OPTIONS};
use crate::action::programs::terminal::dumps;
use crate::action::programs::{jobs, terminal};
use crate::action::workspace::windows;
use crate::base::error::{Result, bail, err, invalid_argument};
use crate::base::id::BufferId;
use crate::base::key;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::layout::Axis;
use crate::engine::script::{Dict, Value, dict, list};
use crate::engine::terminal::{Emulator, dump};
use crate::os::path;
use crate::protocol::{Cell, Rgb};
use crate::state::terminal::{Phase, Terminal};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("term_start(string|list, ?dict): number", start, "Run a program in a terminal window")
        .not_in_sandbox(),
    Builtin::new("term_list(): list<number>", all, "The terminal buffers"),
    Builtin::new(
        "term_getjob(buffer): job",
        |ed, args| read(ed, args, Value::Null, |it| Value::Job(it.job.clone())),
        "A terminal's job",
    ),
    Builtin::new("term_getstatus(buffer): string", status, "Whether a terminal's job runs"),
    Builtin::new(
        "term_gettitle(buffer): string",
        |ed, args| read(ed, args, "".into(), |it| it.screen.title.as_str().into()),
        "The title that the job has set",
    ),
    Builtin::new("term_gettty(buffer, ?bool): string", tty, "The name of a terminal's device"),
    Builtin::new("term_getsize(buffer): list<number>", size, "A terminal's rows and columns"),
    Builtin::new("term_setsize(buffer, number, number): void", set_size, "Set a terminal's rows and columns"),
    Builtin::new("term_getcursor(buffer): list<any>", cursor, "Where a terminal's cursor is"),
    Builtin::new("term_getline(buffer, lnum): string", line, "The text in a row of a terminal"),
    Builtin::new("term_scrape(buffer, lnum): list<dict<any>>", scrape, "The cells in a row of a terminal"),
    Builtin::new("term_getattr(number, string): flag", attribute, "One attribute of what term_scrape() gave"),
    Builtin::new(
        "term_getscrolled(buffer): number",
        |ed, args| read(ed, args, 0i64.into(), |it| it.screen.scrolled().into()),
        "How many lines have scrolled off",
    ),
    Builtin::new(
        "term_getaltscreen(buffer): flag",
        alternate_screen,
        "Whether the job uses the alternate screen",
    ),
    Builtin::new("term_getansicolors(buffer): list<string>", colours, "A terminal's palette"),
    Builtin::new("term_setansicolors(buffer, list): void", set_colours, "Set a terminal's palette"),
    Builtin::new(
        "term_setkill(buffer, string): void",
        set_kill,
        "How a terminal's job may be stopped unasked",
    )
    .not_in_sandbox(),
    Builtin::new("term_setapi(buffer, string): void", set_api, "Which functions a terminal's job may call")
        .not_in_sandbox(),
    Builtin::new("term_setrestore(buffer, string): void", set_restore, "What a session runs in a terminal")
        .not_in_sandbox(),
    Builtin::new("term_dumpload(string, ?dict): number", load_dump, "Show a screen dump"),
    Builtin::new(
        "term_dumpdiff(string, string, ?dict): number",
        compare_dumps,
        "Show how two screen dumps differ",
    ),
    Builtin::new("term_sendkeys(buffer, string): void", send_keys, "Type keys into a terminal")
        .not_in_sandbox(),
    Builtin::new("term_wait(buffer, ?number): void", wait, "Wait for what a terminal's job has written"),
    Builtin::new(
        "term_dumpwrite(buffer, >string, ?dict): void",
        write_dump,
        "Write a terminal's screen to a file",
    )
    .not_restricted(),
];

fn find(ed: &mut Editor, args: Arguments) -> Result<Option<BufferId>> {
    Ok(args.buffer(ed, 0)?.filter(|id| ed.buffers.get(*id).is_some_and(|buffer| buffer.terminal.is_some())))
}

/// `otherwise` is for a buffer that is no terminal.
fn read(
    ed: &mut Editor,
    args: Arguments,
    otherwise: Value,
    get: impl FnOnce(&Terminal) -> Value,
) -> Result<Value> {
    Ok(find(ed, args)?.and_then(|id| ed.buffers[id].terminal.as_deref()).map_or(otherwise, get))
}

fn change(ed: &mut Editor, args: Arguments, change: impl FnOnce(&mut Terminal)) -> Result<Value> {
    if let Some(terminal) = find(ed, args)?.and_then(|id| ed.buffers[id].terminal.as_deref_mut()) {
        change(terminal);
    }
    Ok(Value::default())
}

fn start(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let options = options(args, 1, &[CHANNEL_OPTIONS, JOB_OPTIONS, terminal::OPTIONS])?;
    terminal::check_options(ed, &options)?;
    let words = jobs::command_words(&args[0])?;
    let options = options.entries().into_iter().collect::<Dict>();
    if let (Value::List(_), [program, ..], false) = (&args[0], &words[..], options.contains("term_name")) {
        options.insert("term_name", format!("!{program}"));
    }
    Ok(terminal::open(ed, words, &options, false)?.0.into())
}

fn all(ed: &mut Editor, _: Arguments) -> Result<Value> {
    Ok(ed.buffers.iter().rev().filter(|buffer| buffer.terminal.is_some()).map(|buffer| buffer.id.0).collect())
}

fn status(ed: &mut Editor, args: Arguments) -> Result<Value> {
    read(ed, args, "".into(), |terminal| {
        ["running", "running,normal", "finished"][terminal.phase as usize].into()
    })
}

fn tty(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let channel = find(ed, args)?.and_then(|id| ed.terminal_job(id)?.channel.clone());
    if !(0..=1).contains(&args.number(1)?) {
        return Err(invalid_argument(&args.string(1)?));
    }
    Ok(channel
        .and_then(|channel| Some(channel.state.borrow().pty.as_ref()?.name.clone()))
        .unwrap_or_default()
        .into())
}

fn size(ed: &mut Editor, args: Arguments) -> Result<Value> {
    read(ed, args, list![].into(), |terminal| {
        list![terminal.screen.size().0, terminal.screen.size().1].into()
    })
}

fn set_size(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let id = find(ed, args)?.ok_or_else(|| err!(955, "Not a terminal buffer"))?;
    let (old, wish) = (
        ed.buffers[id].terminal.as_ref().map_or((1, 1), |terminal| terminal.screen.size()),
        [args.count(1)?, args.count(2)?],
    );
    ed.resize_terminal(
        id,
        if wish[0] > 0 { wish[0] } else { old.0 },
        if wish[1] > 0 { wish[1] } else { old.1 },
    );
    for window in ed.windows_on(id).collect::<Vec<_>>() {
        Axis::BOTH
            .into_iter()
            .zip(wish)
            .filter(|(_, size)| *size > 0)
            .for_each(|(axis, size)| windows::set_size(ed, window, axis, size));
    }
    Ok(Value::default())
}

fn cursor(ed: &mut Editor, args: Arguments) -> Result<Value> {
    read(ed, args, list![].into(), |Terminal { screen, .. }| {
        let look = dict! { "visible" => i64::from(screen.shows_cursor()), "blink" => i64::from(screen.cursor_style().1), "shape" => screen.cursor_style().0, "color" => screen.cursor_colour.as_str() };
        list![screen.cursor().row + 1, screen.cursor().col + 1, look].into()
    })
}

/// Counted from 0. `.` is the cursor's row.
fn row_of(screen: &Emulator, row: &Value) -> Option<isize> {
    match row {
        Value::Str(text) if text == "." => Some(screen.cursor().row as isize),
        _ => row.to_number().ok().map(|row| (row as isize).saturating_sub(1)),
    }
}

fn line(ed: &mut Editor, args: Arguments) -> Result<Value> {
    read(ed, args, "".into(), |Terminal { screen, .. }| {
        row_of(screen, &args[1]).map(|row| screen.line(row)).unwrap_or_default().into()
    })
}

fn hex(Rgb(r, g, b): Rgb) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

fn scrape(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let ink = ed.terminal_ink();
    let describe = |cell: &Cell| {
        dict! {
            "chars" => cell.cluster.text(), "fg" => hex(cell.style.fg.unwrap_or(ink.0)), "bg" => hex(cell.style.bg.unwrap_or(ink.1)),
            "attr" => i64::from(dump::attribute_bits(cell.style.attrs)), "width" => i64::from(cell.width),
        }
    };
    read(ed, args, list![].into(), |Terminal { screen, phase, .. }| {
        let row = row_of(screen, &args[1]).filter(|row| *row >= 0 || *phase == Phase::Finished);
        let cells = row.map(|row| screen.written_row(row)).unwrap_or_default();
        cells.iter().filter(|cell| cell.width > 0).map(describe).collect()
    })
}

fn attribute(_: &mut Editor, args: Arguments) -> Result<Value> {
    let (bits, name) = (args.number(0)?, args.string(1)?);
    Ok(i64::from(dump::ATTRIBUTE_BITS.iter().any(|known| name == known.0 && bits & i64::from(known.2) != 0))
        .into())
}

fn alternate_screen(ed: &mut Editor, args: Arguments) -> Result<Value> {
    read(ed, args, 0i64.into(), |terminal| i64::from(terminal.screen.uses_alternate_screen()).into())
}

fn colours(ed: &mut Editor, args: Arguments) -> Result<Value> {
    read(ed, args, list![].into(), |terminal| terminal.screen.palette.into_iter().map(hex).collect())
}

fn set_colours(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let is_live = |ed: &Editor, id| ed.buffers[id].terminal_in(Phase::Finished).is_none();
    if !find(ed, args)?.is_some_and(|id| is_live(ed, id)) {
        args.list(1)?;
        return Ok(Value::default());
    }
    let palette = terminal::palette(ed, &args.list(1)?.clone().into())?;
    change(ed, args, |terminal| terminal.screen.palette = palette)
}

fn set_kill(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let signal = args.string(1)?.to_string();
    change(ed, args, |terminal| terminal.kill = signal)
}

fn set_api(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let prefix = args.string(1)?.to_string();
    change(ed, args, |terminal| terminal.api = prefix)
}

fn set_restore(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let command = args.string(1)?.to_vec();
    change(ed, args, |terminal| terminal.restore = command)
}

fn load_dump(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(dumps::open(ed, &args.string(0)?, None, &options(args, 1, &[dumps::OPTIONS])?)?.0.into())
}

fn compare_dumps(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (first, second) = (args.string(0)?, args.string(1)?);
    Ok(dumps::open(ed, &first, Some(&second), &options(args, 2, &[dumps::OPTIONS])?)?.0.into())
}

fn send_keys(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (id, keys) = (find(ed, args)?, key::from_bytes(&args.string(1)?));
    if let Some((id, terminal)) = id.and_then(|id| Some((id, ed.buffers[id].terminal.as_ref()?))) {
        let bytes = keys.into_iter().flat_map(|key| terminal.screen.encode_key(key)).collect();
        ed.send_to_terminal(id, bytes);
    }
    Ok(Value::default())
}

fn wait(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(id) = find(ed, args)? else { return Ok(Value::default()) };
    let is_finished = |ed: &Editor| {
        ed.buffers
            .get(id)
            .and_then(|buffer| buffer.terminal.as_ref())
            .is_none_or(|terminal| terminal.phase == Phase::Finished)
    };
    // Once the job has ended, all that it wrote is waited for.
    let has_ended = ed.terminal_job(id).is_some_and(|job| job.status() == "dead");
    let time = if !has_ended { args.number_or(1, 10)?.clamp(0, 1 << 30) } else { 2000 };
    ed.wait_until(Some(Instant::now() + Duration::from_millis(time as u64)), is_finished);
    if ed
        .buffers
        .get(id)
        .is_some_and(|buffer| buffer.terminal.as_ref().is_some_and(|it| it.snapshot_due.is_some()))
    {
        ed.snapshot_terminal(id);
    }
    Ok(Value::default())
}

fn write_dump(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(terminal) = find(ed, args)?.and_then(|id| ed.buffers[id].terminal.as_ref()) else {
        return Ok(Value::default());
    };
    let (name, limits) = (args.string(1)?, args.dict(2)?);
    let limit = |key| {
        limits.number(key).map(|size| size.filter(|size| *size > 0).map_or(usize::MAX, |size| size as usize))
    };
    match () {
        _ if terminal.phase == Phase::Finished => bail!(958, "Job already finished"),
        _ if path::exists(&name) => bail!(953, "File exists: {name}"),
        _ => std::fs::write(
            path::to_path(&name),
            dump::write(&terminal.screen, limit("rows")?, limit("columns")?, ed.terminal_ink()),
        ),
    }
    .map(|()| Value::default())
    .map_err(|_| err!(482, "Can't create file {name}"))
}
