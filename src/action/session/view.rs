//! The lines that restore one window: its file, its folds and its cursor.

use super::{Script, quoted};
use crate::base::id::BufferId;
use crate::engine::changes::anchored::folds::Tree;
use crate::state::opt;
use crate::state::terminal::Manner;
use crate::state::window::Window;

impl Script<'_> {
    pub(super) fn lone_view(&mut self, edits: bool) {
        let window = self.ed.window();
        if edits {
            self.open_file(window);
        }
        self.view(window, self.wants("cursor"), self.wants("curdir"));
        self.line("doautoall SessionLoadPost");
    }

    pub(super) fn open_file(&mut self, window: &Window) {
        let ed = self.ed;
        let buffer = &ed.buffers[window.buffer];
        if buffer.terminal.as_ref().is_some_and(|terminal| terminal.manner == Manner::Neovim) {
            self.line([b"execute 'edit' fnameescape(", &quoted(&buffer.name)[..], b")"].concat());
        } else if let Some(terminal) = &buffer.terminal {
            self.terminal(buffer.id, &terminal.restore);
        } else if buffer.is_scratch() || buffer.file.path.is_empty() {
            self.line("enew");
            if !buffer.name.is_empty() {
                self.with_file("silent! file", &buffer.name);
            }
        } else {
            self.with_file("hide edit", &buffer.file.path);
            if &*ed.get_for(buffer, opt::BUFTYPE) == "help" {
                self.line("setlocal buftype=help filetype=help nobuflisted nomodifiable readonly");
            }
        }
        let alternate = window.alternate.and_then(|id| ed.buffers.get(id));
        if let Some(alternate) = alternate.filter(|it| it.is_listed() && !it.file.path.is_empty()) {
            self.with_file("balt", &alternate.file.path);
        }
    }

    /// The job is started in the first window that shows it.
    fn terminal(&mut self, id: BufferId, command: &[u8]) {
        self.line(format!("if exists('s:terminal_{0}') | execute 'buffer' s:terminal_{0} | else", id.0));
        self.line([b"  execute 'terminal ++curwin' ", &quoted(command)[..]].concat());
        self.line(format!("  let s:terminal_{} = bufnr()", id.0));
        self.line("endif");
    }

    pub(super) fn view(&mut self, window: &Window, cursor: bool, folder: bool) {
        let buffer = &self.ed.buffers[window.buffer];
        if buffer.terminal.is_some() {
            return;
        }
        self.local_settings(window);
        if self.wants("folds") && !buffer.file.path.is_empty() && !buffer.is_scratch() {
            self.line("let s:foldenable = &foldenable");
            if &*self.ed.get_in(window, opt::FOLDMETHOD) == "manual" {
                self.line("silent! normal! zE");
                self.create_folds(&window.folds.trees());
            }
            self.line("let &l:foldlevel = &l:foldlevel");
            self.open_folds(&window.folds.trees());
            self.line("let &l:foldenable = s:foldenable");
        }
        if cursor {
            let (at, view) = (window.cursor, &window.view);
            self.line(format!("call cursor({}, {}, {})", at.line, at.col + 1, at.off));
            self.line(format!("call winrestview({{'topline': {}, 'leftcol': {}}})", view.top, view.left));
        }
        if let Some(folder) = window.folder.as_ref().filter(|_| folder) {
            self.with_file("lcd", folder);
        }
    }

    /// Inner ones first, since a range in a closed fold grows to all of it.
    fn create_folds(&mut self, folds: &[Tree]) {
        for fold in folds {
            self.create_folds(&fold.children);
            self.line(format!("silent! {},{}fold", fold.lines.first, fold.lines.last));
        }
    }

    /// A fold is opened to reach those inside it, and then closed as a whole if it was closed.
    fn open_folds(&mut self, folds: &[Tree]) {
        fn is_set_by_hand(fold: &Tree) -> bool {
            fold.closed.is_some() || fold.children.iter().any(is_set_by_hand)
        }
        for fold in folds.iter().filter(|fold| is_set_by_hand(fold)) {
            let (first, last) = (fold.lines.first, fold.lines.last);
            let is_closed = format!("[foldclosed({first}), foldclosedend({first})] == [{first}, {last}]");
            self.line(format!("if {is_closed} | silent! {first}foldopen | endif"));
            self.open_folds(&fold.children);
            if fold.closed == Some(true) {
                self.line(format!("silent! {first},{last}foldclose"));
            }
        }
    }
}
