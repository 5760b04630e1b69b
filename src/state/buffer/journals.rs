//! Which buffers have a recovery journal, and handing their changes to the thread that writes them.

use std::path::{Path, PathBuf};
use std::time::Instant;

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};

use crate::base::id::BufferId;
use crate::engine::disk::stored::journal::Contents;
use crate::engine::disk::stored::journal_writer::{Edit, Writer};
use crate::os::path;
use crate::state::options::Words;
use crate::state::{Buffer, State, opt};

pub const ENDING: &str = ".journal";

/// After this many edits a copy of the text is less work for the writer than they are.
const MAX_EDITS: usize = 4000;

#[derive(Default)]
pub struct Journals {
    /// Started when it is first needed.
    writer: Option<Writer>,
    kept: FxHashMap<BufferId, Kept>,
    /// When all buffers were last looked at.
    pub last_look: Option<Instant>,
}

struct Kept {
    journal: PathBuf,
    /// `b:changedtick`, 'modified' and 'key' when it was last handed over whole.
    state: (u64, bool, Words),
}

/// The first folder of 'directory' that exists or can be made, for a file.
pub fn folder(state: &State, file: &[u8]) -> Option<PathBuf> {
    folders(state, file).find(|folder| folder.is_dir() || *folder == path::state_folder().join("recovery"))
}

fn folders(state: &State, file: &[u8]) -> std::vec::IntoIter<PathBuf> {
    let named = |item: &str| match item.as_bytes() {
        [b'.', rest @ ..] => path::to_path(&[path::head(&path::full(file)), rest].concat()),
        [b'~', rest @ ..] => path::to_path(&[&path::home(), rest].concat()),
        whole => path::to_path(whole),
    };
    state
        .get(opt::DIRECTORY)
        .split(',')
        .filter(|item| !item.is_empty())
        .map(named)
        .collect::<Vec<_>>()
        .into_iter()
}

/// How the names of the journals of a file start.
pub fn name_start(file: &[u8]) -> String {
    format!(".{}-", &format!("{:x}", Sha256::digest(file))[..16])
}

impl Journals {
    /// Waits until all that was handed over is on disk.
    pub fn flush(&self) {
        self.writer.iter().for_each(Writer::flush);
    }

    pub fn remove(&mut self, buffer: BufferId) {
        if let Some((kept, writer)) = self.kept.remove(&buffer).zip(self.writer.as_ref()) {
            writer.remove(buffer, kept.journal);
        }
    }

    /// For an ordinary exit.
    pub fn remove_all(&mut self) {
        self.kept.keys().copied().collect::<Vec<_>>().into_iter().for_each(|buffer| self.remove(buffer));
        self.flush();
    }

    /// Whether a buffer's text is safe in its journal, once that has been flushed.
    pub fn protects(&self, buffer: BufferId) -> bool {
        self.kept.contains_key(&buffer)
            && self.writer.as_ref().is_some_and(|it| it.failure(Some(buffer)).is_none())
    }

    /// Why some journal is out of date.
    pub fn failure(&self) -> Option<String> {
        self.writer.as_ref()?.failure(None)
    }

    pub fn of(&self, buffer: BufferId) -> Option<&Path> {
        self.kept.get(&buffer).map(|kept| &*kept.journal)
    }
}

impl State {
    #[inline]
    fn may_have_journal(&self, buffer: &Buffer) -> bool {
        self.get(opt::UPDATECOUNT) > 0
            && buffer.loaded
            && buffer.options.get(opt::SWAPFILE)
            && buffer.options.get(opt::BUFTYPE).is_empty()
    }

    /// Tells of an edit that has just been made, so that no script or program that runs next can hold it up.
    #[inline]
    pub(in crate::state) fn journal_edit(&mut self, id: BufferId, edit: impl FnOnce(&Buffer) -> Edit) {
        if !self.may_have_journal(&self.buffers[id]) {
            self.buffers[id].journaled_edits = None;
            return;
        }
        let (buffer, journals) = (&mut self.buffers[id], &self.journals);
        match (buffer.journaled_edits, journals.writer.as_ref().filter(|_| journals.kept.contains_key(&id))) {
            (Some(count @ ..MAX_EDITS), Some(writer)) => {
                buffer.journaled_edits = Some(count + 1);
                writer.edit(id, edit(buffer));
            }
            _ => self.hand_over(id, true),
        }
    }

    /// Brings all journals in line with their buffers, which may have been opened, written or renamed.
    pub fn update_journals(&mut self) {
        self.journals.last_look = Some(Instant::now());
        let is_wanted = |buffer: &Buffer| {
            self.may_have_journal(buffer) && (buffer.is_modified() || !buffer.name.is_empty())
        };
        let is_current = |buffer: &Buffer| {
            self.journals.kept.get(&buffer.id).is_some_and(|kept| {
                kept.state == (buffer.changedtick, buffer.is_modified(), buffer.options.get(opt::KEY))
            })
        };
        let unwanted: Vec<_> = self
            .journals
            .kept
            .keys()
            .copied()
            .filter(|&id| !self.buffers.get(id).is_some_and(is_wanted))
            .collect();
        let stale = self.buffers.iter().filter(|buffer| is_wanted(buffer) && !is_current(buffer));
        let stale: Vec<_> = stale.map(|buffer| (buffer.id, buffer.is_modified())).collect();
        unwanted.into_iter().for_each(|id| self.journals.remove(id));
        stale.into_iter().for_each(|(id, is_modified)| self.hand_over(id, is_modified));
    }

    /// Without its text, a journal only tells other editors that the file is open.
    fn hand_over(&mut self, id: BufferId, with_text: bool) {
        let (buffer, file) = (&self.buffers[id], &self.buffers[id].file.path);
        // A folder that is not there makes the write fail, and so the user hears of it.
        let Some(folder) = folder(self, file).or_else(|| folders(self, file).next()) else { return };
        let journal = folder.join(format!("{}{}-{}{ENDING}", name_start(file), path::run_name(), id.0));
        let shown = [self.window()].into_iter().chain(self.windows.iter()).find(|window| window.buffer == id);
        let key = buffer.options.get(opt::KEY);
        let contents = Contents {
            key: key.as_bytes().into(),
            is_sealed: !key.is_empty(),
            file: file.clone(),
            process: std::process::id() as usize,
            text: with_text.then(|| buffer.text().snapshot()),
            cursor: shown.map(|window| window.cursor).unwrap_or_default(),
        };
        let kept = Kept { journal: journal.clone(), state: (buffer.changedtick, with_text, key) };
        if self.journals.of(id).is_some_and(|old| old != journal) {
            self.journals.remove(id);
        }
        self.journals.writer.get_or_insert_with(Writer::start).keep(id, journal, contents);
        self.journals.kept.insert(id, kept);
        self.buffers[id].journaled_edits = with_text.then_some(0);
    }
}
