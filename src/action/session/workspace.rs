//! The lines that restore buffers, arguments, tab pages and windows.

use super::Script;
use crate::base::id::WindowId;
use crate::engine::layout::{Axis, Layout, Node};
use crate::os::path;
use crate::state::opt;
use crate::state::tab::Tab;
use crate::state::workspace::Argument;

impl Script<'_> {
    /// `own_folder` is where the session file is.
    pub(super) fn session(&mut self, own_folder: &[u8]) {
        let ed = self.ed;
        self.line("if exists('##SessionLoadPre') | execute 'doautoall SessionLoadPre' | endif");
        self.line("let SessionLoad = 1");
        if self.wants("options") {
            self.global_settings(self.wants("skiprtp"));
        } else {
            self.compatibility();
        }
        self.line("let v:this_session = expand('<sfile>:p')");
        if self.wants("globals") {
            self.variables();
        }
        self.line("silent only");
        if self.wants("tabpages") {
            self.line("silent tabonly");
        }
        if self.wants("sesdir") {
            self.line("execute 'cd' fnameescape(expand('<sfile>:p:h'))");
            self.folder = Some(own_folder.to_vec());
        } else if self.wants("curdir") {
            let folder = ed.workspace.global_folder.clone().unwrap_or_else(path::current_folder);
            self.with_file("cd", &folder);
            self.folder = Some(folder);
        }
        // Once a window has a folder of its own, a relative name would mean another file.
        if ed.windows.iter().any(|it| it.folder.is_some()) || ed.tabs.iter().any(|it| it.folder.is_some()) {
            self.folder = None;
        }
        self.line(
            "let s:blank = bufname() == '' && !&modified && line('$') == 1 && getline(1) == '' ? bufnr() : 0",
        );
        self.line("let s:kept = [&shortmess, &splitbelow, &splitright, &winheight, &winwidth, &winminheight, &winminwidth]");
        self.line(
            "set shortmess+=aoO splitbelow splitright winminheight=0 winheight=1 winminwidth=0 winwidth=1",
        );
        self.buffers();
        self.arguments("argglobal", ed.workspace.argument_lists.first().map_or(&[], Vec::as_slice));
        if self.wants("resize") {
            self.line(format!("set lines={} columns={}", ed.get(opt::LINES), ed.get(opt::COLUMNS)));
        }
        let tabs = if self.wants("tabpages") { &ed.tabs[..] } else { std::slice::from_ref(ed.tab()) };
        for _ in 1..tabs.len() {
            self.line("tabnew +setlocal\\ bufhidden=wipe");
        }
        for (index, tab) in tabs.iter().enumerate() {
            if tabs.len() > 1 {
                self.line(format!("tabnext {}", index + 1));
            }
            self.tab(tab, if tab.id == ed.tab().id { ed.current } else { tab.current });
        }
        if tabs.len() > 1 {
            self.line(format!("tabnext {}", ed.tab_index + 1));
        }
        self.line("if s:blank && bufname(s:blank) == '' && empty(win_findbuf(s:blank))");
        self.line("  silent! execute 'bwipe' s:blank");
        self.line("endif");
        self.line("let [&shortmess, &splitbelow, &splitright, &winheight, &winwidth, &winminheight, &winminwidth] = s:kept");
        self.line("let s:extra = expand('<sfile>:p:r') .. 'x.vim'");
        self.line("if filereadable(s:extra) | execute 'source' fnameescape(s:extra) | endif");
        self.line("doautoall SessionLoadPost");
        self.line("unlet SessionLoad");
    }

    fn buffers(&mut self) {
        let ed = self.ed;
        for buffer in
            ed.buffers.iter().filter(|it| it.is_listed() && !it.is_scratch() && it.terminal.is_none())
        {
            let window = ed.windows_on(buffer.id).next();
            if !buffer.file.path.is_empty() && (window.is_some() || self.wants("buffers")) {
                let cursor =
                    window.map(|id| ed.windows[id].cursor).or(buffer.visits.first().map(|it| it.cursor));
                self.with_file(&format!("badd +{}", cursor.map_or(1, |at| at.line)), &buffer.file.path);
            }
        }
    }

    fn arguments(&mut self, command: &str, arguments: &[Argument]) {
        self.line(command);
        self.line("silent! %argdelete");
        for buffer in arguments.iter().filter_map(|argument| self.ed.buffers.get(argument.buffer)) {
            self.with_file("$argadd", &buffer.file.path);
        }
    }

    fn keeps(&self, window: WindowId) -> bool {
        let buffer = &self.ed.buffers[self.ed.windows[window].buffer];
        match &*self.ed.get_for(buffer, opt::BUFTYPE) {
            "terminal" => {
                self.wants("terminal") && buffer.terminal.as_ref().is_some_and(|it| it.restore != b"NONE")
            }
            "help" => self.wants("help"),
            _ => self.wants("blank") || !(buffer.is_scratch() || buffer.name.is_empty()),
        }
    }

    /// Splits the current window as `layout` is split, and ends in the last window of it.
    fn splits(&mut self, layout: &Layout) {
        let Node::Split(axis, parts) = &layout.node else { return };
        let parts: Vec<_> =
            parts.iter().filter(|part| part.windows().iter().any(|id| self.keeps(*id))).collect();
        let (split, back) = if *axis == Axis::Height { ("split", 'k') } else { ("vsplit", 'h') };
        for _ in 1..parts.len() {
            self.line(format!("wincmd _ | wincmd | | {split}"));
        }
        if parts.len() > 1 {
            self.line(format!("{}wincmd {back}", parts.len() - 1));
        }
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                self.line("wincmd w");
            }
            self.splits(part);
        }
    }

    fn tab(&mut self, tab: &Tab, current: WindowId) {
        let ed = self.ed;
        let kept: Vec<_> =
            tab.windows().into_iter().filter(|id| self.keeps(*id)).map(|id| &ed.windows[id]).collect();
        self.splits(&tab.layout);
        if let Some(folder) = tab.folder.as_ref().filter(|_| self.wants("curdir")) {
            self.with_file("tcd", folder);
        }
        if kept.len() > 1 && kept.len() == tab.windows().len() && self.wants("winsize") {
            let (lines, columns) = (ed.get(opt::LINES), ed.get(opt::COLUMNS));
            // A later size can take from an earlier one, which a second round gives back.
            for (number, window) in (1..).zip(&kept).chain((1..).zip(&kept)) {
                let (rows, cols) = (window.area.rows, window.area.cols);
                self.line(format!("execute '{number}resize' ({rows} * &lines + {}) / {lines}", lines / 2));
                self.line(format!(
                    "execute 'vertical {number}resize' ({cols} * &columns + {}) / {columns}",
                    columns / 2
                ));
            }
        } else if kept.len() > 1 {
            self.line("wincmd =");
        }
        for (number, window) in (1..).zip(&kept) {
            self.line(format!("{number}wincmd w"));
            match ed.workspace.argument_lists.get(window.argument_list).filter(|_| window.argument_list > 0) {
                Some(arguments) => self.arguments("arglocal", arguments),
                None => self.line("argglobal"),
            }
            if window.argument > 0 {
                self.line(format!("silent! {}argument", window.argument + 1));
            }
            self.open_file(window);
            self.view(window, true, true);
        }
        if let Some(index) = kept.iter().position(|window| window.id == current) {
            self.line(format!("{}wincmd w", index + 1));
        }
    }
}
