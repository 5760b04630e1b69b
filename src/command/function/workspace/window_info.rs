//! The sizes, places and views of windows.

use super::windows::{by_id, by_number_or_id, tab_index};
use crate::action::places::quickfix::window;
use crate::base::error::Result;
use crate::base::id::WindowId;
use crate::base::pos::Pos;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::layout::{Axis, Layout, Node};
use crate::engine::script::{Dict, Value, dict, list};
use crate::screen::scroll::{self, Rows};
use crate::state::navigation::quickfix::StackId;
use crate::state::window::geometry::{self, Gutter};
use crate::state::{Tab, Window, opt};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "winbufnr(number): number",
        |ed, args| of_window(ed, args, |window| window.buffer.0),
        "The buffer in a window",
    ),
    Builtin::new(
        "winheight(number): number",
        |ed, args| of_window(ed, args, |window| window.area.rows),
        "The height of a window",
    ),
    Builtin::new(
        "winwidth(number): number",
        |ed, args| of_window(ed, args, |window| window.area.cols),
        "The width of a window",
    ),
    Builtin::new(
        "winline(): number",
        |ed, _| Ok(cursor_in_window(ed).0.into()),
        "The cursor's row in the window",
    ),
    Builtin::new(
        "wincol(): number",
        |ed, _| Ok(cursor_in_window(ed).1.into()),
        "The cursor's column in the window",
    ),
    Builtin::new(
        "win_screenpos(number): list<number>",
        screen_position,
        "The row and column at which a window starts",
    ),
    Builtin::new("win_gettype(?number): string", window_type, "What kind a window is"),
    Builtin::new("winlayout(?number): list<any>", layout, "How the windows of a tab page are split"),
    Builtin::new("winrestcmd(): string", size_commands, "The commands that restore the windows' sizes"),
    Builtin::new("winsaveview(): dict<number>", save_view, "The cursor and the scroll position"),
    Builtin::new("winrestview(dict): void", restore_view, "Go back to what winsaveview() gave"),
    Builtin::new("getwininfo(?number): list<dict<any>>", window_info, "What is known of windows"),
    Builtin::new("gettabinfo(?number): list<dict<any>>", tab_info, "What is known of tab pages"),
];

fn of_window(ed: &mut Editor, args: Arguments, property: fn(&Window) -> usize) -> Result<Value> {
    Ok(by_number_or_id(ed, args.number(0)?)
        .map_or(Value::Number(-1), |window| property(&ed.windows[window]).into()))
}

fn cursor_in_window(ed: &mut Editor) -> (usize, usize) {
    let current = ed.current;
    scroll::follow_cursor(ed, current);
    let (cursor, area) = (scroll::cursor_on_screen(ed, ed.window()), ed.window().area);
    ((cursor.row + 1).saturating_sub(area.row), (cursor.col + 1).saturating_sub(area.col))
}

fn screen_position(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (row, col) = by_number_or_id(ed, args.number(0)?)
        .map(|window| &ed.windows[window])
        .map_or((0, 0), |window| (window.first_row() + 1, window.area.col + 1));
    Ok(list![row, col].into())
}

fn window_type(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(match by_number_or_id(ed, args.number(0)?) {
        None => "unknown",
        Some(window) if ed.popup(window).is_some() => "popup",
        Some(window) if ed.tab_of(window).is_none() => "autocmd",
        Some(window) if ed.windows[window].options.get(opt::PREVIEWWINDOW) => "preview",
        Some(window) if ed.modal.command_window.is_some_and(|open| open.window == window) => "command",
        Some(window) => match window::stack_shown(ed, window) {
            Some(StackId::QUICKFIX) => "quickfix",
            Some(_) => "loclist",
            None => "",
        },
    }
    .into())
}

fn layout(ed: &mut Editor, args: Arguments) -> Result<Value> {
    fn described(layout: &Layout) -> Value {
        match &layout.node {
            Node::Window(window) => list!["leaf", window.0].into(),
            Node::Split(axis, children) => list![
                if *axis == Axis::Width { "row" } else { "col" },
                children.iter().map(described).collect::<Value>()
            ]
            .into(),
        }
    }
    Ok(tab_index(ed, args.number(0)?).map_or(list![].into(), |tab| described(&ed.tabs[tab].layout)))
}

/// Twice over, since setting one size may upset another.
fn size_commands(ed: &mut Editor, _: Arguments) -> Result<Value> {
    let sizes = ed.tab().windows().into_iter().map(|window| ed.windows[window].area).zip(1..);
    Ok(sizes
        .map(|(area, number)| format!(":{number}resize {}|vert :{number}resize {}|", area.rows, area.cols))
        .collect::<String>()
        .repeat(2)
        .into())
}

fn save_view(ed: &mut Editor, _: Arguments) -> Result<Value> {
    let (wanted, current) = (ed.fix_wanted_col(), ed.current);
    scroll::follow_cursor(ed, current);
    let (cursor, view) = (ed.cursor(), ed.window().view);
    let saved = dict! {
        "lnum" => cursor.line, "col" => cursor.col, "coladd" => cursor.off, "curswant" => wanted,
        "topline" => view.top, "topfill" => view.filler, "leftcol" => view.left, "skipcol" => geometry::Layout::new(ed, ed.window()).row_start(view.skipped_rows),
    };
    Ok(saved.into())
}

fn restore_view(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (saved, cursor, view) = (args.present_dict(0)?, ed.cursor(), ed.window().view);
    let field = |name: &str| saved.number(name).map(|number| number.map(|number| number.max(0) as usize));
    let cursor = Pos {
        line: field("lnum")?.unwrap_or(cursor.line),
        col: field("col")?.unwrap_or(cursor.col),
        off: field("coladd")?.unwrap_or(cursor.off),
    };
    let (cursor, last, window) = (ed.clamped(cursor), ed.last_line(), ed.window_mut());
    (window.cursor, window.wanted_col) = (cursor, field("curswant")?.or(window.wanted_col));
    let top = field("topline")?.unwrap_or(view.top).clamp(1, last);
    let (filler, left, skipped) = (field("topfill")?, field("leftcol")?, field("skipcol")?);
    let current = ed.current;
    ed.scroll(current, |own| {
        own.set_top(top, filler.unwrap_or(if top == view.top { view.filler } else { 0 }));
        own.view.left = left.unwrap_or(view.left);
        own.view.skipped_rows =
            skipped.map_or(own.view.skipped_rows, |columns| own.layout.row_of_column(columns));
    });
    ed.window_mut().settled = None;
    Ok(Value::default())
}

fn described(ed: &Editor, id: WindowId) -> Dict {
    let (window, float) = (&ed.windows[id], ed.float(id));
    let tab = ed
        .tab_of(id)
        .or_else(|| ed.tabs.iter().position(|tab| float.is_some_and(|own| own.tab == Some(tab.id))));
    dict! {
        "winid" => id.0, "winnr" => ed.window_number(id), "leftcol" => window.view.left, "tabnr" => tab.map_or(0, |tab| tab + 1), "bufnr" => window.buffer.0,
        "height" => window.area.rows, "width" => window.area.cols, "winrow" => window.first_row() + 1, "wincol" => window.area.col + 1,
        "topline" => window.view.top, "botline" => Rows::new(ed, window).last_shown(), "textoff" => Gutter::new(ed, window).width(),
        "status_height" => window.status_rows, "winbar" => usize::from(window.has_bar), "terminal" => ed.buffers[window.buffer].terminal.is_some(), "quickfix" => &*ed.buffers[window.buffer].options.get(opt::BUFTYPE) == "quickfix", "loclist" => ed.buffers[window.buffer].lists_locations, "variables" => window.vars.clone(),
    }
}

fn window_info(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let ids: Vec<WindowId> = if args.has(0) {
        by_id(ed, args.number(0)?).into_iter().collect()
    } else {
        ed.all_windows().collect()
    };
    for &id in &ids {
        scroll::refresh_view(ed, id);
    }
    Ok(ids.into_iter().map(|id| described(ed, id)).collect())
}

fn tab_info(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let only = args.has(0).then_some(tab_index(ed, args.number(0)?));
    let tabs = ed.tabs.iter().enumerate().filter(|(index, _)| only.is_none_or(|only| only == Some(*index)));
    let windows = |tab: &Tab| tab.windows().into_iter().map(|window| window.0).collect::<Value>();
    Ok(tabs.map(|(index, tab)| dict! { "tabnr" => index + 1, "windows" => windows(tab), "variables" => tab.vars.clone() }).collect())
}
