//! Input that is not a key. What has to happen between two commands is put in the typeahead.

pub mod find;
pub mod modeless;
pub mod mouse;
mod palette;
mod reports;
mod rescue;

use std::path::PathBuf;

pub use palette::open as open_palette;

use crate::action::desktop::{gui, menus};
use crate::action::edit::registers;
use crate::action::files::modifiers::escape_name;
use crate::action::files::watch;
use crate::action::naming::folders;
use crate::action::navigation::scroll;
use crate::action::options;
use crate::action::programs::{server, shell, terminal};
use crate::action::session::quit;
use crate::action::workspace::windows::arguments;
use crate::action::workspace::windows::{self, Split, tabs};
use crate::base::bytes::ByteSlice;
use crate::base::error::Result;
use crate::base::id::WindowId;
use crate::base::key::{self, Code, Key, Mods};
use crate::base::pos::Shape;
use crate::editor::Editor;
use crate::editor::input::typeahead::Source;
use crate::os::path;
use crate::protocol::{Answer, CellPos, Input, Request, Shortcut, Side, TabAction};
use crate::state::autocommands::events::Event;
use crate::state::input::mode::{Awaited, Mode, Visual};
use crate::state::input::registers::Register;
use crate::state::opt;

pub fn handle(ed: &mut Editor, input: Input) -> Result {
    match input {
        Input::Key(key) => ed.take_pressed(key),
        Input::Mouse(event) => return mouse::receive(ed, event),
        Input::Paste(text) => paste(ed, text.as_bytes()),
        Input::Menu(path) => return menus::run(ed, &path),
        Input::MenuTip(tip) if ed.mode == Mode::Normal && ed.messages_fit() => show_tip(ed, &tip),
        Input::MenuTip(_) => {}
        Input::Scrollbar { side, window, value } => scroll_to(ed, side, WindowId(window as usize), value),
        Input::Shortcut(key, _) if ed.has_mapping_for(key) => ed.take_pressed(key),
        Input::Shortcut(_, Shortcut::Zoom(points)) => return zoom(ed, points),
        Input::Shortcut(_, Shortcut::Palette) => return palette::open(ed),
        Input::Shortcut(_, Shortcut::MenuBar) => drop(ed.front_end.request(Request::OpenMenuBar)),
        Input::Shortcut(_, Shortcut::Paste) => {
            let copied = registers::get(ed, Some('+'))?.ok_or_else(|| registers::nothing_in(Some('+')))?;
            paste(ed, &copied.to_string())
        }
        Input::Drop { files, .. } if ed.mode == Mode::CommandLine => {
            paste(ed, &names(&files).iter().map(|name| escape_name(name)).collect::<Vec<_>>().join(&b' '))
        }
        Input::Resize(size) => {
            ed.resize_screen(size);
            return ed.fire(Event::VimResized);
        }
        Input::Focus(false) => {
            ed.tell_terminal_of_focus(false);
            return ed.fire(Event::FocusLost);
        }
        Input::Focus(true) => {
            ed.tell_terminal_of_focus(true);
            ed.fire(Event::FocusGained)?;
            if matches!(ed.mode, Mode::Normal | Mode::Insert(_)) && ed.has_gui {
                watch::check_shown(ed)?;
            }
        }
        Input::TerminalReport(answer) => return reports::receive(ed, &answer),
        Input::Dark(dark) => return gui::follow_desktop(ed, dark),
        Input::Suspend => return shell::suspend(ed),
        Input::End => rescue::end_without_user(ed),
        Input::Drop { .. } | Input::Tab(_) | Input::Find(_) | Input::Open(_) | Input::Close => {
            defer(ed, input)
        }
    }
    Ok(())
}

/// Goes to Normal mode first, by way of keys, since a command may be half typed.
fn defer(ed: &mut Editor, input: Input) {
    ed.typeahead.deferred.push_back(input);
    let keeps_selection = ed.mode == Mode::Normal && ed.modal.pending.shown.is_empty() && ed.visual.is_none();
    let leave = [Key::ctrl('\\'), Key::ctrl('N')];
    ed.typeahead.push_back(if keeps_selection { &[] } else { &leave }, Source::UNMAPPED);
    ed.typeahead.push_back(&[Key::plain(Code::Drop)], Source::UNMAPPED);
}

/// The Normal mode command that [`defer`] has asked for.
pub fn run_deferred(ed: &mut Editor) -> Result {
    let outer = std::mem::take(&mut ed.modifiers);
    ed.modifiers.confirm = true;
    let result = match ed.typeahead.deferred.pop_front() {
        Some(Input::Close) => quit::quit_all(ed, false),
        Some(Input::Tab(action)) => use_tab(ed, action),
        Some(Input::Open(wish)) => {
            ed.modifiers.confirm = false;
            server::edit(ed, &wish)
        }
        Some(Input::Find(wish)) => find::run(ed, &wish),
        Some(Input::Drop { files, pos, mods }) => {
            ed.pointer.handling_drop = true;
            let result = drop_files(ed, &files, pos, mods);
            ed.pointer.handling_drop = false;
            result
        }
        _ => Ok(()),
    };
    ed.modifiers = outer;
    result
}

fn use_tab(ed: &mut Editor, action: TabAction) -> Result {
    match action {
        TabAction::Select(index) => tabs::go(ed, index),
        TabAction::Close(_) if ed.tabs.len() == 1 => Ok(()),
        TabAction::Close(index) => tabs::close(ed, index, false),
        TabAction::New => tabs::open(ed, Some(ed.tabs.len())),
        TabAction::Move { from, to } => {
            tabs::reorder(ed, from, to);
            Ok(())
        }
    }
}

fn names(files: &[PathBuf]) -> Vec<Vec<u8>> {
    files.iter().map(|file| path::shorten(&path::to_bytes(file))).collect()
}

/// The names never pass through a command line, so nothing in them can run.
fn drop_files(ed: &mut Editor, files: &[PathBuf], pos: CellPos, mods: Mods) -> Result {
    if let Some(window) = ed.window_at(pos.row, pos.col) {
        windows::enter(ed, window)?;
    }
    let Some(first) = files.first() else { return Ok(()) };
    if first.is_dir() || mods.contains(Mods::SHIFT) {
        let folder = if first.is_dir() { first } else { first.parent().unwrap_or(first) };
        folders::change(ed, &path::to_bytes(folder), folders::Reach::Global)?;
    }
    let files: Vec<PathBuf> = files.iter().filter(|file| !file.is_dir()).cloned().collect();
    if mods.contains(Mods::CTRL) && !files.is_empty() {
        windows::split(ed, Split::by_modifiers(ed, false, None))?;
    }
    arguments::drop_files(ed, names(&files), &Default::default())
}

/// The text goes through the `~` register, so it is never taken for keys.
fn paste(ed: &mut Editor, text: &[u8]) {
    let text = &text.replace("\r\n", "\n").replace("\r", "\n");
    let keys = match ed.mode {
        _ if ed.modal.awaited == Awaited::ForJob => return terminal::paste(ed, text),
        // After CTRL-R, CTRL-V or CTRL-K only one character is wanted.
        _ if matches!(ed.modal.awaited, Awaited::Behind(_)) => {
            return ed.typeahead.push_back(&Vec::from_iter(key::typing(text).take(1)), Source::UNMAPPED);
        }
        Mode::Insert(_) => "\x07u\x12\x0f~",
        Mode::CommandLine => "\x12\x12~",
        Mode::Normal if let Some(visual) = ed.visual => {
            ed.visual = Some(Visual { select: false, ..visual });
            if visual.shape == Shape::Lines && visual.start.line.max(ed.cursor().line) < ed.last_line() {
                "d0i\x12\x0f~\x1b"
            } else {
                "c\x12\x0f~\x1b"
            }
        }
        Mode::Normal | Mode::HitEnter if ed.modal.pending.shown.is_empty() => {
            if ed.cursor().col == 0 {
                "i\x12\x0f~\x1b"
            } else {
                "a\x12\x0f~\x1b"
            }
        }
        _ => return,
    };
    ed.registers.stored.insert('~', Register::from_string(text, Some(Shape::Chars)));
    ed.typeahead.push_back(&key::typing(keys.as_bytes()).collect::<Vec<_>>(), Source::UNMAPPED);
}

fn show_tip(ed: &mut Editor, tip: &str) {
    ed.messages.clear();
    ed.print_line(tip.chars().take(ed.get(opt::COLUMNS) - 1).collect::<String>());
    ed.messages.replaceable = true;
}

fn scroll_to(ed: &mut Editor, side: Side, window: WindowId, value: usize) {
    if ed.windows.get(window).is_some() && matches!(ed.mode, Mode::Normal | Mode::Insert(_)) {
        ed.in_window(window, |ed| {
            if side == Side::Bottom { scroll::set_left(ed, value) } else { scroll::set_top(ed, value + 1) }
        });
    }
}

fn zoom(ed: &mut Editor, points: i32) -> Result {
    let Answer::Text(font) = ed.front_end.request(Request::CheckFont(ed.get(opt::GUIFONT).to_string()))
    else {
        return Ok(());
    };
    let Some((family, Ok(size))) = font.rsplit_once(' ').map(|(family, size)| (family, size.parse::<f32>()))
    else {
        return Ok(());
    };
    options::set(ed, b"guifont", &format!("{family} {}", (size + points as f32).clamp(5.0, 72.0)).into())
}
