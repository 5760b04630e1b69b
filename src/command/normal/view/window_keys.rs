//! The commands that start with CTRL-W.

use crate::action::places::quickfix;
use crate::action::places::tags::included::{self, Outcome};
use crate::action::places::tags::jumping::Target;
use crate::action::workspace::buffers::{self, editing};
use crate::action::workspace::windows::{self, Split, tabs};
use crate::base::error::{Error, OrBeep, Result, bail, err};
use crate::base::id::BufferId;
use crate::base::key::{Code, Key};
use crate::command::normal::general::{go_to_file, jump_to_tag};
use crate::editor::Editor;
use crate::editor::tables::Args;
use crate::engine::layout::Axis::{self, Height, Width};
use crate::state::input::modifiers::SplitSide;
use crate::state::opt;

/// Holding CTRL for the second key as well makes no difference.
fn letter(key: Key) -> char {
    match key.off_keypad().code {
        Code::Up => 'k',
        Code::Down => 'j',
        Code::Left | Code::Backspace => 'h',
        Code::Right => 'l',
        Code::Char(c @ '\x1d'..='\x1f') => char::from(c as u8 | 0x40),
        Code::Char('\x03') => '\x1b',
        Code::Char(c @ '\x01'..='\x1a') => char::from(c as u8 | 0x60),
        Code::Char(c) => c,
        _ => '\0',
    }
}

pub fn run(ed: &mut Editor, key: Key, count: Option<usize>) -> Result {
    let (all, steps) = (ed.numbered_windows(ed.tab_index), count.unwrap_or(1));
    let own = all.iter().position(|window| *window == ed.current).unwrap_or(0);
    let numbered = count.map(|number| number.clamp(1, all.len()) - 1);
    let ex = |ed: &mut Editor, name| ed.call_command(name, Args::count(numbered.map(|index| index + 1)));
    let size = |axis| windows::text_size(ed.window(), axis);
    if !"qc+-<>_|=\x1b".contains(letter(key)) {
        editing::check_may_go_elsewhere(ed)?;
    }
    match letter(key) {
        'm' if let Some(stack) = quickfix::window::stack_shown(ed, ed.current) => {
            quickfix::list(ed, stack)?;
            let index = ed.cursor().line - 1;
            quickfix::window::split_for_file(ed, stack).and_then(|()| quickfix::jump(ed, stack, index, false))
        }
        's' | 'S' => windows::split(ed, Split::by_modifiers(ed, false, count)),
        'v' => windows::split(ed, Split::by_modifiers(ed, true, count)),
        'n' => windows::split(ed, Split::by_modifiers(ed, false, count))
            .and_then(|()| editing::edit_file(ed, b"", &Default::default())),
        '^' => split_alternate(ed, count),
        'q' => ex(ed, "quit"),
        'c' => ex(ed, "close"),
        'o' => ex(ed, "only"),
        'z' => ed.call_command("pclose", Args::default()),
        'w' | 'W' if all.len() == 1 && count != Some(1) => Err(Error::beep()),
        'w' => windows::enter(ed, all[numbered.unwrap_or((own + 1) % all.len())]),
        'W' => windows::enter(ed, all[numbered.unwrap_or((own + all.len() - 1) % all.len())]),
        't' => windows::enter(ed, all[0]),
        'b' => windows::enter(ed, all[all.len() - 1]),
        'p' => windows::enter(ed, ed.tab().previous.or_beep()?),
        'P' => {
            windows::enter(ed, windows::preview(ed).ok_or_else(|| err!(441, "There is no preview window"))?)
        }
        'j' => windows::enter(ed, windows::neighbour(ed, Height, true, steps)),
        'k' => windows::enter(ed, windows::neighbour(ed, Height, false, steps)),
        'h' => windows::enter(ed, windows::neighbour(ed, Width, false, steps)),
        'l' => windows::enter(ed, windows::neighbour(ed, Width, true, steps)),
        'J' => move_to_side(ed, Height, SplitSide::BottomRight, count),
        'K' => move_to_side(ed, Height, SplitSide::TopLeft, count),
        'H' => move_to_side(ed, Width, SplitSide::TopLeft, count),
        'L' => move_to_side(ed, Width, SplitSide::BottomRight, count),
        'T' => tabs::move_window_to_new(ed, count.map(|before| before - 1)),
        'r' => rotate(ed, steps, true),
        'R' => rotate(ed, steps, false),
        'x' => exchange(ed, count),
        '+' => resize(ed, Height, size(Height).saturating_add(steps)),
        '-' => resize(ed, Height, size(Height).saturating_sub(steps)),
        '>' => resize(ed, Width, size(Width).saturating_add(steps)),
        '<' => resize(ed, Width, size(Width).saturating_sub(steps)),
        '_' => resize(ed, Height, count.unwrap_or(usize::MAX)),
        '|' => resize(ed, Width, count.unwrap_or(usize::MAX)),
        '=' => equalize(ed),
        ']' => jump_to_tag(ed, None, false, ']', Target::Split),
        '}' => preview_tag(ed, count, false),
        which @ ('f' | 'F') => go_to_file(ed, steps, which == 'F', split),
        which @ ('i' | 'd') => included::for_word(ed, 1, which == 'd', steps, Outcome::Split),
        'g' => {
            let second = ed.unmapped_key();
            run_after_g(ed, second, count)
        }
        '\x1b' => Ok(()),
        _ => Err(Error::beep()),
    }
}

pub fn run_after_g(ed: &mut Editor, key: Key, number: Option<usize>) -> Result {
    editing::check_may_go_elsewhere(ed)?;
    match key.as_char().or_beep()? {
        't' => {
            tabs::go(ed, number.map_or((ed.tab_index + 1) % ed.tabs.len(), |number| number.saturating_sub(1)))
        }
        'T' => {
            tabs::go(ed, (ed.tab_index + ed.tabs.len() - number.unwrap_or(1) % ed.tabs.len()) % ed.tabs.len())
        }
        '\t' => tabs::go(ed, tabs::previous_index(ed).or_beep()?),
        which @ ('f' | 'F') => {
            go_to_file(ed, number.unwrap_or(1).max(1), which == 'F', |ed| tabs::open(ed, None))
        }
        last @ (']' | '\x1d') => jump_to_tag(ed, None, true, last, Target::Split),
        '}' => preview_tag(ed, number, true),
        _ => Err(Error::beep()),
    }
}

fn split(ed: &mut Editor) -> Result {
    windows::split(ed, Split::by_modifiers(ed, false, None))
}

fn split_alternate(ed: &mut Editor, count: Option<usize>) -> Result {
    let id = count.map(BufferId).or(ed.window().alternate).filter(|id| ed.buffers.get(*id).is_some());
    let id = id.ok_or_else(|| {
        count.map_or(err!(23, "No alternate file"), |number| err!(92, "Buffer {number} not found"))
    })?;
    windows::split(ed, Split::by_modifiers(ed, false, None))?;
    buffers::check_exists(ed, id)?;
    buffers::set_listed(ed, id, true)?;
    buffers::show(ed, id)
}

fn resize(ed: &mut Editor, axis: Axis, size: usize) -> Result {
    windows::set_size(ed, ed.current, axis, size);
    Ok(())
}

fn equalize(ed: &mut Editor) -> Result {
    for (axis, is_left_alone) in [(Height, ed.modifiers.horizontal), (Width, ed.modifiers.vertical)] {
        if !is_left_alone || ed.modifiers.horizontal == ed.modifiers.vertical {
            windows::equalize(ed, axis);
        }
    }
    Ok(())
}

fn move_to_side(ed: &mut Editor, axis: Axis, side: SplitSide, size: Option<usize>) -> Result {
    (ed.tab().windows().len() > 1).or_beep()?;
    let window = ed.current;
    windows::move_beside(ed, window, window, Split { axis, size, side: Some(side) })
}

fn rotate(ed: &mut Editor, steps: usize, forward: bool) -> Result {
    let (siblings, ..) = ed.tab().layout.siblings(ed.current).or_beep()?;
    if siblings.contains(&None) {
        bail!(443, "Cannot rotate when another window is split");
    }
    let (tab, steps) = (ed.tab_index, steps % siblings.len());
    ed.change_layout(tab, |layout, state| {
        layout.reorder_siblings(state.current, |row| {
            if forward { row.rotate_right(steps) } else { row.rotate_left(steps) }
        });
    });
    Ok(())
}

/// The cursor stays where it is on the screen, and so ends up in the other window.
fn exchange(ed: &mut Editor, count: Option<usize>) -> Result {
    let (siblings, own, _) = ed.tab().layout.siblings(ed.current).or_beep()?;
    let other = count
        .map_or(if own + 1 < siblings.len() { own + 1 } else { own - 1 }, |number| number.saturating_sub(1));
    let Some(&Some(window)) = siblings.get(other) else { return Ok(()) };
    let tab = ed.tab_index;
    ed.change_layout(tab, |layout, state| layout.reorder_siblings(state.current, |row| row.swap(own, other)));
    windows::enter(ed, window)
}

/// The count is the height of a preview window that has to be opened.
fn preview_tag(ed: &mut Editor, height: Option<usize>, may_ask: bool) -> Result {
    let usual = ed.get(opt::PREVIEWHEIGHT);
    ed.set(opt::PREVIEWHEIGHT, height.unwrap_or(usual));
    let outcome = jump_to_tag(ed, None, may_ask, '}', Target::Preview);
    ed.set(opt::PREVIEWHEIGHT, usual);
    outcome
}
