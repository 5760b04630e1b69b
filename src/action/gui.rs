//! Starting the window.

use super::files::runtime;
use crate::base::error::{Result, bail};
use crate::editor::Editor;
use crate::os::path;
use crate::protocol::{Answer, Request};
use crate::state::events::Event;
use crate::state::opt;

/// Unless this variable exists, Vim's filetype.vim installs Vim's menus in place of ours. So it is
/// set to a value of our own while the vimrc runs.
const MENU_GUARD: &str = "did_install_syntax_menu";
const PENDING: &str = "pending";

/// The options whose defaults differ in a window, as far as the user has not set them.
pub fn set_defaults(ed: &mut Editor) {
    for (option, value) in [(opt::MOUSE, "a"), (opt::MOUSEMODEL, "popup_setpos")] {
        if ed.setter(option.0).is_none() {
            ed.set(option, value);
        }
    }
    ed.set(opt::TERM, "builtin_gui");
    if !ed.script.globals.contains(MENU_GUARD) {
        ed.script.globals.insert(MENU_GUARD, PENDING);
    }
}

/// Reads the menus and the gvimrc, once the vimrc has been read.
pub fn start(ed: &mut Editor) -> Result {
    if let Answer::Number(id) = ed.front_end.request(Request::WindowId) {
        ed.script.set_vim("windowid", id as i64);
    }
    if ed.script.globals.get(MENU_GUARD) == Some(PENDING.into()) {
        ed.script.globals.remove(MENU_GUARD);
    }
    if !ed.has_flag(opt::GUIOPTIONS, 'M') {
        runtime::source_built_in(ed, "menu.vim")?;
    }
    match ed.workspace.gvimrc.clone().as_deref() {
        Some(b"NONE" | b"NORC") => {}
        Some(name) if !path::exists(name) => {
            bail!(230, "Cannot read from \"{}\"", String::from_utf8_lossy(name))
        }
        Some(name) => runtime::source(ed, name)?,
        None => {
            runtime::source_user_file(
                ed,
                "GVIMINIT",
                &["~/.gvimrc", "~/.vim/gvimrc", "~/_gvimrc"],
                "MYGVIMRC",
            )?;
            runtime::source_local_file(ed, &[".gvimrc", "_gvimrc"], "MYGVIMRC")?;
        }
    }
    ed.arrange_windows();
    ed.fire(Event::GUIEnter)
}

/// `:gui`: moves from the terminal to a window.
pub fn open(ed: &mut Editor) -> Result {
    if ed.has_gui {
        return Ok(());
    }
    match (ed.hooks.open_window)() {
        Ok(window) => ed.front_end = window,
        Err(why) => {
            ed.fire(Event::GUIFailed)?;
            bail!(0, "{why}");
        }
    }
    ed.has_gui = true;
    set_defaults(ed);
    let size = ed.front_end.size();
    ed.resize_screen(size);
    start(ed)
}
