//! The cursor's shape, colours and blinking in the current mode, from 'guicursor'.

use crate::protocol::{Blink, CellPos, Cursor, CursorShape};
use crate::state::input::mode::Awaited;
use crate::state::input::mode::{Inserting, Mode, Typing};
use crate::state::terminal::{Phase, Terminal};
use crate::state::{State, opt};

pub fn cursor(state: &State, pos: CellPos) -> Cursor {
    let mut cursor = Cursor { pos, ..Cursor::default() };
    let mut blink = Blink { wait: 700, on: 400, off: 250 };
    let (option, mode) = (state.get(opt::GUICURSOR), mode_name(state));
    let parts = option.split(',').filter_map(|part| part.split_once(':'));
    let applying = parts.filter(|(modes, _)| modes.split('-').any(|listed| listed == mode || listed == "a"));
    for argument in applying.flat_map(|(_, arguments)| arguments.split('-')) {
        let name = argument.trim_end_matches(|c: char| c.is_ascii_digit());
        match (name, argument[name.len()..].parse::<u32>()) {
            ("block", _) => cursor.shape = CursorShape::Block,
            ("ver", Ok(percent)) => cursor.shape = CursorShape::Vertical(percent.min(100) as u8),
            ("hor", Ok(percent)) => cursor.shape = CursorShape::Horizontal(percent.min(100) as u8),
            ("blinkwait", Ok(time)) => blink.wait = time,
            ("blinkon", Ok(time)) => blink.on = time,
            ("blinkoff", Ok(time)) => blink.off = time,
            _ => {
                let style = state.highlights.style_named(argument.split('/').next().unwrap_or_default());
                (cursor.fg, cursor.bg) = (style.fg, style.bg);
            }
        }
    }
    if let Some(Terminal { screen, .. }) =
        state.buffer().terminal_in(Phase::Job).filter(|_| state.modal.awaited == Awaited::ForJob)
    {
        let (shape, blinks) = screen.cursor_style();
        cursor.shape =
            [CursorShape::Block, CursorShape::Horizontal(20), CursorShape::Vertical(25)][shape - 1];
        (cursor.hidden, blink.on) = (!screen.shows_cursor(), if blinks { blink.on } else { 0 });
        cursor.bg = state.highlights.rgb(&screen.cursor_colour).or(cursor.bg);
    }
    Cursor { blink: (blink.wait > 0 && blink.on > 0 && blink.off > 0).then_some(blink), ..cursor }
}

pub fn mode_name(state: &State) -> &'static str {
    match (state.mode, state.modal.command_lines.last()) {
        (Mode::Insert(Inserting { typing: Typing::Insert, .. }), _) => "i",
        (Mode::Insert(_), _) => "r",
        (Mode::OperatorPending(_), _) => "o",
        (Mode::CommandLine, Some(line)) if line.cursor == line.text.len() => "c",
        (Mode::CommandLine, Some(line)) if line.overstrike => "cr",
        (Mode::CommandLine, _) => "ci",
        _ if state.visual.is_none() => "n",
        _ if state.has_item(opt::SELECTION, "exclusive") => "ve",
        _ => "v",
    }
}
