//! Starting the window.

use crate::action::files::runtime;
use crate::action::options;
use crate::base::error::{Result, bail};
use crate::editor::Editor;
use crate::os::path;
use crate::protocol::{Answer, FrontEnd, FrontEndKind, Request};
use crate::state::autocommands::events::Event;
use crate::state::opt;

/// Unless this variable exists, Vim's filetype.vim installs Vim's menus in place of ours. So it is
/// set to a value of our own while the vimrc runs.
const MENU_GUARD: &str = "did_install_syntax_menu";
const PENDING: &str = "pending";
const TERM: &str = "builtin_gui";

/// The options whose defaults differ in a window, as far as the user has not set them.
pub fn set_defaults(ed: &mut Editor) {
    for (option, value) in [(opt::MOUSE, "a"), (opt::MOUSEMODEL, "popup_setpos")] {
        if ed.setter(option.0).is_none() {
            ed.set(option, value);
        }
    }
    ed.set(opt::TERM, TERM);
    ed.option_notes.terminal.insert(b"t_Co".to_vec(), b"16777216".to_vec());
    if !ed.script.globals.contains(MENU_GUARD) {
        ed.script.globals.insert(MENU_GUARD, PENDING);
    }
    let dark = ed.front_end.request(Request::IsDark) == Answer::Number(1);
    follow_desktop(ed, dark).unwrap_or_else(|error| ed.report_uncaught(error));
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
                &["~/.gvimrc", "~/.vim/gvimrc", &format!("{}/gvimrc", runtime::user_folder()), "~/_gvimrc"],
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
    match (!ed.has_gui).then(ed.hooks.open_window) {
        None => Ok(()),
        Some(Ok(window)) => adopt(ed, window),
        Some(Err(why)) => ed.fire(Event::GUIFailed).and_then(|()| bail!(0, "{why}")),
    }
}

/// Goes over to another front end. The menus and the gvimrc are read for the first window.
pub fn adopt(ed: &mut Editor, front_end: Box<dyn FrontEnd>) -> Result {
    let is_first_window = front_end.kind() == FrontEndKind::Window && ed.get(opt::TERM) != TERM.into();
    (ed.has_gui, ed.front_end) = (front_end.kind() == FrontEndKind::Window, front_end);
    let size = ed.front_end.size();
    ed.resize_screen(size);
    if is_first_window {
        set_defaults(ed);
        start(ed)?;
    }
    Ok(())
}

/// 'background' follows the desktop, unless the user or a colour scheme has had a say.
pub fn follow_desktop(ed: &mut Editor, dark: bool) -> Result {
    let has_own_page = ed.highlights.style_named("Normal").bg.is_some();
    if ed.setter(opt::BACKGROUND.0).is_some() || has_own_page || dark == (&*ed.get(opt::BACKGROUND) == "dark")
    {
        return Ok(());
    }
    options::set(ed, b"background", &if dark { "dark" } else { "light" }.into())?;
    ed.options.table_mut(opt::BACKGROUND.0.scope).forget_setter(opt::BACKGROUND.0);
    Ok(())
}
