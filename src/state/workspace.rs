//! What ties buffers and windows to the files outside: names, argument lists and folders.

use super::options::{Options, Scope};
use super::{Buffer, State, Window, opt};
use crate::base::chars::CharSet;
use crate::base::id::{BufferId, TabId, WindowId};
use crate::base::pos::Pos;
use crate::engine::disk::stored::viminfo::Entries;
use crate::os::file::Stamp;
use crate::os::{file, path};

/// What a buffer knows of its file.
#[derive(Clone, Default)]
pub struct FileState {
    /// From the root. Empty for a buffer with no name.
    pub path: Vec<u8>,
    pub identity: Option<(u64, u64)>,
    /// The file as it was when it was last read or written.
    pub stamp: Option<Stamp>,
    /// The CRC-32 that it had then.
    pub digest: Option<u32>,
    /// The change on disk that the user was last told of.
    pub reported: Option<Option<Stamp>>,
    pub is_new: bool,
    /// The buffer got its name with `:file`, so it does not hold what the file does.
    pub not_edited: bool,
    /// The user was told of a change to it while it was read-only.
    pub warned_read_only: bool,
    pub read_failed: bool,
}

/// How a window last showed a buffer.
#[derive(Clone)]
pub struct Visit {
    pub window: WindowId,
    pub cursor: Pos,
    pub options: Option<Options>,
    pub change_index: Option<usize>,
}

#[derive(Clone)]
pub struct Argument {
    pub name: Vec<u8>,
    pub buffer: BufferId,
}

#[derive(Default)]
pub struct Workspace {
    /// The first is the global list. A window's `argument_list` is an index.
    pub argument_lists: Vec<Vec<Argument>>,
    /// Whether the last argument was ever edited, or the user has been told that it was not.
    pub saw_last_argument: bool,
    /// The current folder of windows that have none of their own, while another one is in force.
    pub global_folder: Option<Vec<u8>>,
    /// Where `:cd -` goes.
    pub previous_folder: Option<Vec<u8>>,
    /// It was 'autochdir' that changed the folder last.
    pub followed_buffer: bool,
    pub previous_tab: Option<TabId>,
    /// The tab page whose windows are being closed one by one.
    pub closing_tab: Option<TabId>,
    pub tabs_made: usize,
    /// What `!` stands for in a shell command.
    pub last_shell_command: Option<Vec<u8>>,
    /// `-R`: files are opened read-only.
    pub read_only: bool,
    /// Some buffer has had a key, so registers and histories may hold its text.
    pub has_seen_secrets: bool,
    pub exiting: bool,
    /// The editor is ending with nobody to ask, so the recovery journals stay.
    pub dying: bool,
    /// What the viminfo file had, and what we would have written just after reading it.
    pub viminfo: Entries,
    pub viminfo_at_start: Entries,
    /// What `-U` named.
    pub gvimrc: Option<Vec<u8>>,
    /// Where dialogs are noted in place of being shown (`--gui-dialog-file`).
    pub dialog_file: Option<Vec<u8>>,
}

impl Buffer {
    pub fn is_listed(&self) -> bool {
        self.options.get(opt::BUFLISTED)
    }

    /// Whether 'buftype' says that it is never written.
    pub fn is_scratch(&self) -> bool {
        matches!(&*self.options.get(opt::BUFTYPE), "nofile" | "nowrite" | "terminal" | "prompt" | "popup")
    }

    pub fn has_unsaved_changes(&self) -> bool {
        self.is_modified() && !self.is_scratch()
    }

    pub fn set_name(&mut self, name: &[u8]) {
        self.file.path = if name.is_empty() { Vec::new() } else { path::full(name) };
        self.file.identity = path::identity(&self.file.path);
        self.name = name.to_vec();
    }

    /// How `window` last showed it, or else how any window did.
    pub fn visit_by(&self, window: WindowId) -> Option<&Visit> {
        self.visits.iter().find(|visit| visit.window == window).or(self.visits.last())
    }
}

impl State {
    pub fn arguments(&self) -> &[Argument] {
        self.workspace.argument_lists.get(self.window().argument_list).map_or(&[], Vec::as_slice)
    }

    pub fn arguments_mut(&mut self) -> &mut Vec<Argument> {
        let (index, lists) = (self.window().argument_list, &mut self.workspace.argument_lists);
        lists.resize(lists.len().max(index + 1), Vec::new());
        &mut lists[index]
    }

    /// Such as ` (2 of 5)`, if there is more than one argument.
    pub fn argument_note(&self, window: &Window) -> String {
        let list = self.workspace.argument_lists.get(window.argument_list).map_or(&[][..], Vec::as_slice);
        let number = window.argument + 1;
        match list.get(window.argument) {
            _ if list.len() <= 1 => String::new(),
            Some(argument) if argument.buffer == window.buffer => format!(" ({number} of {})", list.len()),
            _ => format!(" (({number}) of {})", list.len()),
        }
    }

    pub fn buffer_named(&self, name: &[u8]) -> Option<BufferId> {
        let full = path::full(name);
        // An inode may have been used again since it was noted, so a match is checked.
        let identity = path::identity(&full);
        let is_it = |buffer: &&Buffer| {
            buffer.file.path == full
                || identity.is_some()
                    && buffer.file.identity == identity
                    && path::same_file(&buffer.file.path, &full)
        };
        self.buffers.iter().find(is_it).map(|buffer| buffer.id).filter(|_| !name.is_empty())
    }

    /// The options that a buffer starts with. Those that describe one buffer are not inherited.
    pub fn fresh_buffer_options(&self) -> Options {
        let mut options = self.options.locals(Scope::Buffer);
        for option in [opt::BUFTYPE, opt::BUFHIDDEN, opt::FILETYPE, opt::SYNTAX] {
            options.set(option, "");
        }
        self.get(opt::FILEFORMATS)
            .split_terminator(',')
            .take(1)
            .for_each(|first| options.set(opt::FILEFORMAT, first));
        options.set(opt::MODIFIED, false);
        options.set(opt::READONLY, false);
        options
    }

    /// A buffer takes the global options when it is first used, not when it is made.
    pub fn prepare_buffer(&mut self, id: BufferId) {
        if !self.buffers[id].was_used {
            let (options, listed) = (self.fresh_buffer_options(), self.buffers[id].is_listed());
            let buffer = &mut self.buffers[id];
            buffer.keyword = CharSet::parse(&options.get(opt::ISKEYWORD)).unwrap_or_default();
            (buffer.options, buffer.was_used) = (options, true);
            if self.modifiers.no_swap_file {
                buffer.options.set(opt::SWAPFILE, false);
            }
            buffer.options.set(opt::BUFLISTED, listed);
        }
    }

    /// Notes how a window shows its buffer, for when it comes back to it.
    pub fn note_visit(&mut self, id: WindowId) {
        const MAX_VISITS: usize = 20;
        let window = &self.windows[id];
        let buffer = &mut self.buffers[window.buffer];
        buffer.visits.retain(|visit| visit.window != id);
        buffer.visits.drain(..buffer.visits.len().saturating_sub(MAX_VISITS));
        buffer.visits.push(Visit {
            window: id,
            cursor: window.cursor,
            options: Some(window.options.clone()),
            change_index: window.change_index,
        });
        buffer.marks.last_cursor = window.cursor;
    }

    /// Shows the buffers' names relative to the current folder, which has changed.
    pub fn shorten_names(&mut self) {
        self.buffers.for_each_mut(|buffer| {
            if !buffer.is_scratch() && !path::is_url(&buffer.name) {
                let full = &buffer.file.path[..];
                buffer.name =
                    path::shorten(full.strip_suffix(b"/").filter(|rest| !rest.is_empty()).unwrap_or(full));
            }
        });
    }

    /// Goes to the folder of the current window, of its tab page, or else back to the global one.
    pub fn follow_window_folder(&mut self) {
        let own = self.window().folder.clone().or_else(|| self.tab().folder.clone());
        if own.is_some() {
            self.workspace.global_folder.get_or_insert_with(path::current_folder);
        }
        if let Some(folder) = own.or_else(|| self.workspace.global_folder.take())
            && std::env::set_current_dir(path::to_path(&folder)).is_ok()
        {
            self.shorten_names();
        }
    }
}

impl FileState {
    /// Whether the file, which is `now` so, holds the bytes that it held.
    pub fn has_same_bytes(&self, now: Stamp) -> bool {
        self.stamp.is_some_and(|old| {
            old.size == now.size
                && (old.modified == now.modified
                    || file::digest(&path::to_path(&self.path))
                        .is_ok_and(|digest| Some(digest) == self.digest))
        })
    }
}
