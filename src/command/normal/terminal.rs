//! The keys of a terminal window.

use super::view::window_keys;
use crate::action::definitions::mappings::keys_in;
use crate::action::edit::registers;
use crate::action::programs::terminal::dumps;
use crate::action::programs::terminal::{paste, pause};
use crate::base::error::{OrBeep, Result};
use crate::base::key::{Code, Key};
use crate::command::{cmdline, input};
use crate::editor::Editor;
use crate::state::autocommands::events::Event;
use crate::state::input::mappings::MapModes;
use crate::state::input::mode::Awaited;
use crate::state::opt;
use crate::state::terminal::{Manner, Phase};

/// Whether the next key is for the job in the current window.
pub fn takes_keys(ed: &Editor) -> bool {
    ed.buffer().terminal_in(Phase::Job).is_some()
        && ed.visual.is_none()
        && ed.typeahead.in_normal_command == 0
        && !ed.typeahead.is_replaying()
}

/// In Terminal-Normal mode, a key that would start Insert mode goes back to the job. In a
/// comparison of dumps `s` swaps them, and a prompt buffer refuses what would change its text.
pub fn takes_normal_key(ed: &mut Editor, key: Key) -> bool {
    match (key.as_char(), ed.visual) {
        (Some('I' | 'A'), _) | (Some('i' | 'a'), None) => resume(ed),
        (Some('s'), _) if dumps::swap(ed.buffer_mut()) => true,
        (Some(c), _)
            if ed.buffer().prompt_text().is_some() && "cCdDoOpPrRsSuUxXJ~<>=!.\x01\x18".contains(c) =>
        {
            let refused = !ed.visual.is_some_and(|_| matches!(c, 'o' | 'O'));
            refused.then(|| ed.fail_key()).is_some()
        }
        _ => false,
    }
}

fn resume(ed: &mut Editor) -> bool {
    let terminal = ed.buffer_mut().terminal.as_mut().filter(|terminal| terminal.phase == Phase::Normal);
    let resumes = terminal.map(|terminal| terminal.phase = Phase::Job).is_some();
    ed.visual.take_if(|_| resumes);
    resumes
}

/// Before each command: follows `:startinsert` and `:stopinsert` into and out of Terminal-Job mode,
/// tells autocommands of that, and goes on typing in a prompt buffer that is entered again.
pub fn settle(ed: &mut Editor) -> Result {
    if ed.typeahead.in_normal_command > 0 || ed.typeahead.is_replaying() {
        return Ok(());
    }
    if std::mem::take(&mut ed.buffer_mut().prompt.was_typing) {
        ed.modal.suspended.get_or_insert_default();
    }
    if ed.buffer().terminal.is_some() && ed.modal.suspended.take().is_some() {
        resume(ed);
    }
    let now = takes_keys(ed).then_some(ed.window().buffer);
    let before = std::mem::replace(&mut ed.noticed.typed_terminal, now);
    for (id, event) in [(before, Event::TermLeave), (now, Event::TermEnter)] {
        let Some(id) = id.filter(|id| before != now && ed.buffers.get(*id).is_some()) else { continue };
        if event == Event::TermLeave
            && ed.buffers[id].terminal_in(Phase::Job).is_some_and(|it| it.manner == Manner::Neovim)
        {
            pause(ed, id);
        }
        ed.fire_about(event, id, b"")?;
    }
    Ok(())
}

fn send(ed: &mut Editor, key: Key) {
    let key = ed.typeahead.as_pressed(key);
    let bytes = ed.buffer().terminal.as_ref().map(|terminal| terminal.screen.encode_key(key));
    ed.send_to_terminal(ed.window().buffer, bytes.unwrap_or_default());
}

/// Reads one key in Terminal-Job mode and acts on it.
pub fn serve_key(ed: &mut Editor) -> Result {
    let key = ed.awaiting(Awaited::ForJob, |ed| {
        ed.notice_mode();
        ed.key_mapped_as(MapModes::TERMINAL)
    });
    let own = keys_in(ed, ed.get(opt::TERMWINKEY).as_bytes());
    let has_vim_manner = ed.buffer().terminal.as_ref().is_some_and(|terminal| terminal.manner == Manner::Vim);
    let prefix = own.first().copied().unwrap_or(Key::ctrl('W'));
    match key.code {
        _ if !takes_keys(ed) => ed.typeahead.put_back(key),
        Code::Cmd | Code::ScriptCmd => return cmdline::run_mapped(ed).map(drop),
        Code::FocusGained | Code::FocusLost => ed.tell_terminal_of_focus(key.code == Code::FocusGained),
        Code::Osc => {}
        Code::Drop => return input::run_deferred(ed),
        _ if key.is_mouse() => return use_mouse(ed, key),
        _ if key == prefix && (!own.is_empty() || has_vim_manner) => return window_command(ed, prefix),
        _ if key == Key::ctrl('\\') => match ed.unmapped_key() {
            next if next == Key::ctrl('N') => pause(ed, ed.window().buffer),
            next => [key, next].into_iter().for_each(|key| send(ed, key)),
        },
        _ => send(ed, key),
    }
    Ok(())
}

fn use_mouse(ed: &mut Editor, key: Key) -> Result {
    let area = ed.window().area;
    let (row, col) =
        ((ed.pointer.row as usize).wrapping_sub(area.row), (ed.pointer.col as usize).wrapping_sub(area.col));
    let is_inside = row < area.rows && col < area.cols;
    match ed
        .buffer()
        .terminal
        .as_ref()
        .filter(|_| is_inside)
        .and_then(|terminal| terminal.screen.encode_mouse(key, row, col))
    {
        Some(bytes) => ed.send_to_terminal(ed.window().buffer, bytes),
        None if is_inside && !matches!(key.code, Code::WheelUp | Code::Drag(_)) => {}
        None => {
            if is_inside {
                pause(ed, ed.window().buffer);
            }
            return input::mouse::run(ed, key);
        }
    }
    Ok(())
}

fn window_command(ed: &mut Editor, prefix: Key) -> Result {
    let (mut count, mut key) = (None::<usize>, ed.unmapped_key());
    while let Some(digit) = key.as_char().and_then(|c| c.to_digit(10)) {
        (count, key) =
            (Some(count.unwrap_or(0).saturating_mul(10).saturating_add(digit as usize)), ed.unmapped_key());
    }
    match key.as_char() {
        Some('.') => send(ed, prefix),
        Some('\x1c') => send(ed, key),
        _ if key == prefix && prefix != Key::ctrl('W') => send(ed, key),
        Some('N') => pause(ed, ed.window().buffer),
        Some('\x03') => ed
            .terminal_job(ed.window().buffer)
            .iter()
            .flat_map(|job| &job.child)
            .for_each(|child| _ = child.signal("kill")),
        Some('"') => {
            let name = ed.unmapped_key().as_char().or_beep()?;
            if name == '=' {
                cmdline::read_expression(ed)?;
            }
            let text = registers::get(ed, Some(name))?.or_beep()?.to_string();
            paste(ed, &text);
        }
        Some(':') => {
            return cmdline::read_line(ed, b':', b":", b"", "")?
                .map_or(Ok(()), |line| cmdline::run_typed(ed, line));
        }
        _ => return window_keys::run(ed, key, count),
    }
    Ok(())
}
