//! Finding, entering and moving windows and tab pages.

use crate::action::naming::folders;
use crate::action::workspace::windows::{self, Split, tabs};
use crate::base::bytes::Scan;
use crate::base::error::{Result, bail, err};
use crate::base::id::{BufferId, WindowId};
use crate::command::builtin;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::layout::Axis;
use crate::engine::script::{Value, list};
use crate::state::input::modifiers::SplitSide;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "winnr(?string): number",
        |ed, args| window_number(ed, ed.tab_index, args, 0),
        "The number of a window",
    ),
    Builtin::new("tabpagenr(?string): number", tab_number, "The number of a tab page"),
    Builtin::new(
        "tabpagewinnr(number, ?string): number",
        tab_window_number,
        "The number of a window in a tab page",
    ),
    Builtin::new("tabpagebuflist(?number): list<number>", tab_buffers, "The buffers in a tab page's windows"),
    Builtin::new("win_getid(?number, ?number): number", id, "The id of a window, from its number"),
    Builtin::new("win_gotoid(number): flag", go_to, "Go to a window by its id"),
    Builtin::new("win_id2win(number): number", number_of, "The number of a window in this tab page"),
    Builtin::new(
        "win_id2tabwin(number): list<number>",
        numbers_of,
        "The numbers of a window's tab page and of itself",
    ),
    Builtin::new("win_findbuf(number): list<number>", on_buffer, "The ids of the windows on a buffer"),
    Builtin::new(
        "win_execute(number, >string|list<string>, ?string): string",
        execute,
        "Run commands in a window",
    ),
    Builtin::new("win_splitmove(number, number, ?dict): flag", split_move, "Move a window beside another"),
    Builtin::new(
        "win_move_separator(number, number): flag",
        |ed, args| move_edge(ed, args, Axis::Width),
        "Drag a window's separator",
    ),
    Builtin::new(
        "win_move_statusline(number, number): flag",
        |ed, args| move_edge(ed, args, Axis::Height),
        "Drag a window's status line",
    ),
];

/// The index of a tab page by its number, where 0 is the current one.
pub fn tab_index(ed: &Editor, number: i64) -> Option<usize> {
    if number == 0 {
        Some(ed.tab_index)
    } else {
        usize::try_from(number - 1).ok().filter(|index| *index < ed.tabs.len())
    }
}

pub fn by_id(ed: &Editor, id: i64) -> Option<WindowId> {
    ed.windows.get(WindowId(usize::try_from(id).ok()?)).map(|window| window.id)
}

/// A window by its number or id. 0 stands for the current one, also as the tab page.
pub fn window_in_tab(ed: &Editor, window: i64, tab: i64) -> Option<WindowId> {
    let tab = tab_index(ed, tab)?;
    match window {
        0 if tab == ed.tab_index => Some(ed.current),
        0 => Some(ed.current_window_of(tab)),
        1..1000 => ed.numbered_windows(tab).get(window as usize - 1).copied(),
        _ => by_id(ed, window).filter(|id| ed.tab_of(*id).is_none_or(|its| its == tab)),
    }
}

/// A window by its number in this tab page, or by its id in any.
pub fn by_number_or_id(ed: &Editor, window: i64) -> Option<WindowId> {
    by_id(ed, window).or_else(|| window_in_tab(ed, window, 0))
}

fn window_number(ed: &mut Editor, tab: usize, args: Arguments, index: usize) -> Result<Value> {
    let (text, current) = (args.string(index)?, ed.current_window_of(tab));
    let (count, direction) = match text.strip_prefix(b"-").and_then(Scan::split_number) {
        Some((_, direction)) => (1, direction),
        None => text.split_number().unwrap_or((1, &text)),
    };
    let mut neighbour =
        |axis, forward| Some(ed.in_window(current, |ed| windows::neighbour(ed, axis, forward, count.max(1))));
    let window = match direction {
        b"j" | b"k" => neighbour(Axis::Height, direction == b"j"),
        b"l" | b"h" => neighbour(Axis::Width, direction == b"l"),
        _ if !args.has(index) => Some(current),
        _ if text == "$" => ed.numbered_windows(tab).last().copied(),
        _ if text == "#" => ed.tabs[tab].previous,
        _ => bail!(15, "Invalid expression: \"{text}\""),
    };
    Ok(window.map_or(0, |window| ed.window_number(window)).into())
}

fn tab_number(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(match args.string(0)? {
        _ if !args.has(0) => ed.tab_index + 1,
        text if text == "$" => ed.tabs.len(),
        text if text == "#" => tabs::previous_index(ed).map_or(0, |index| index + 1),
        text => bail!(15, "Invalid expression: \"{text}\""),
    }
    .into())
}

fn tab_window_number(ed: &mut Editor, args: Arguments) -> Result<Value> {
    tab_index(ed, args.number(0)?).map_or(Ok(Value::Number(0)), |tab| window_number(ed, tab, args, 1))
}

fn tab_buffers(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let buffers =
        |tab: usize| ed.numbered_windows(tab).into_iter().map(|window| ed.windows[window].buffer.0).collect();
    Ok(tab_index(ed, args.number(0)?).map_or(Value::Number(0), buffers))
}

fn id(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (window, tab) = (args.number(0)?, args.number(1)?);
    Ok(match window_in_tab(ed, window, tab).filter(|_| args.is_empty() || (1..1000).contains(&window)) {
        Some(id) => id.0.into(),
        None => Value::Number(if tab_index(ed, tab).is_none() { -1 } else { 0 }),
    })
}

fn go_to(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(window) = by_id(ed, args.number(0)?).filter(|window| ed.tab_of(*window).is_some()) else {
        return Ok(Value::Number(0));
    };
    windows::enter(ed, window).map(|()| Value::Number(1))
}

fn number_of(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(by_id(ed, args.number(0)?)
        .filter(|window| ed.numbered_windows(ed.tab_index).contains(window))
        .map_or(0, |window| ed.window_number(window))
        .into())
}

fn numbers_of(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let place = by_id(ed, args.number(0)?)
        .and_then(|window| Some((ed.tab_of(window)? + 1, ed.window_number(window))));
    let (tab, window) = place.unwrap_or_default();
    Ok(list![tab, window].into())
}

fn on_buffer(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(ed.windows_on(BufferId(args.count(0)?)).map(|window| window.0).collect())
}

fn execute(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some((window, row)) = by_id(ed, args.number(0)?).zip(builtin::find(b"execute")) else {
        return Ok("".into());
    };
    let was_following = ed.workspace.followed_buffer;
    let output = ed.in_window(window, |ed| builtin::call(ed, row, args.from(1).values));
    if was_following {
        folders::follow_buffer(ed);
    }
    output
}

fn split_move(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let in_tab = |number| by_number_or_id(ed, number).filter(|window| ed.tab().layout.contains(*window));
    let pair =
        in_tab(args.number(0)?).zip(in_tab(args.number(1)?)).filter(|(window, target)| window != target);
    let ((window, target), options) =
        (pair.ok_or_else(|| err!(957, "Invalid window number"))?, args.present_dict(2)?);
    let side = options
        .number("rightbelow")?
        .map(|after| if after != 0 { SplitSide::BelowRight } else { SplitSide::AboveLeft });
    let axis = if options.flag("vertical")? { Axis::Width } else { Axis::Height };
    windows::move_beside(
        ed,
        window,
        target,
        Split {
            axis,
            size: options.number("size")?.filter(|size| *size > 0).map(|size| size as usize),
            side,
        },
    )?;
    Ok(Value::Number(0))
}

fn move_edge(ed: &mut Editor, args: Arguments, axis: Axis) -> Result<Value> {
    let Some(window) = by_number_or_id(ed, args.number(0)?).filter(|window| ed.tab_of(*window).is_some())
    else {
        return Ok(Value::Number(0));
    };
    if !ed.tab().layout.contains(window) {
        bail!(1308, "Cannot resize a window in another tab page");
    }
    windows::drag_edge(ed, window, axis, args.number(1)?.clamp(-10_000, 10_000) as isize);
    Ok(Value::Number(1))
}
