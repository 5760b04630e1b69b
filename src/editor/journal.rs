//! Keeping a recovery journal for each buffer. The core only hands over a shared copy of the text;
//! a thread of its own works out what changed and writes it.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use sha2::{Digest, Sha256};

use super::Editor;
use crate::base::id::BufferId;
use crate::engine::stored::journal::{self, Contents};
use crate::engine::text::Text;
use crate::os::{file, path};
use crate::state::{Buffer, State, opt};

/// How long changes are gathered before they are written. The promise is one second.
const GATHER: Duration = Duration::from_millis(150);
pub const ENDING: &str = ".journal";

enum Order {
    Keep(PathBuf, Contents),
    Remove(PathBuf),
    /// Asks for an answer once all earlier orders are carried out.
    Flush(Sender<()>),
}

#[derive(Default)]
pub struct Journals {
    /// The way to the writing thread, and the way back for its failures.
    writer: Option<(Sender<Order>, Receiver<String>)>,
    /// For each buffer: its journal, and its `b:changedtick` and 'modified' when last handed over.
    kept: HashMap<BufferId, (PathBuf, u64, bool)>,
    last_look: Option<Instant>,
    /// A write has failed at some time, so the journals cannot be relied on.
    has_failed: bool,
}

/// The first folder of 'directory' that exists or can be made, for a file.
pub fn folder(state: &State, file: &[u8]) -> Option<PathBuf> {
    state.get(opt::DIRECTORY).split(',').filter(|item| !item.is_empty()).find_map(|item| {
        let folder = match item.as_bytes() {
            [b'.', rest @ ..] => [path::head(&path::full(file)), rest].concat(),
            [b'~', rest @ ..] => [&path::home(), rest].concat(),
            whole => whole.to_vec(),
        };
        let folder = path::to_path(&folder);
        (folder.is_dir() || folder == path::state_folder().join("recovery")).then_some(folder)
    })
}

/// How the names of the journals of a file start.
pub fn name_start(file: &[u8]) -> String {
    format!(".{}-", &format!("{:x}", Sha256::digest(file))[..16])
}

impl Journals {
    fn send(&mut self, order: Order) {
        let (writer, _) = self.writer.get_or_insert_with(|| {
            let ((orders, inbox), (outbox, failures)) = (mpsc::channel(), mpsc::channel());
            std::thread::spawn(move || serve(&inbox, &outbox));
            (orders, failures)
        });
        // The thread ends only with the process.
        let _ = writer.send(order);
    }

    /// Waits until all that was handed over is on disk.
    pub fn flush(&mut self) {
        if self.writer.is_some() {
            let (done, waiting) = mpsc::channel();
            self.send(Order::Flush(done));
            let _ = waiting.recv();
        }
    }

    /// For an ordinary exit.
    pub fn remove_all(&mut self) {
        std::mem::take(&mut self.kept)
            .into_values()
            .for_each(|(journal, ..)| self.send(Order::Remove(journal)));
        self.flush();
    }

    /// Whether a buffer's text is safe in its journal, once that has been flushed.
    pub fn protects(&self, buffer: BufferId) -> bool {
        let fails_now = || self.writer.as_ref().is_some_and(|writer| writer.1.try_recv().is_ok());
        self.kept.contains_key(&buffer) && !self.has_failed && !fails_now()
    }

    pub fn of(&self, buffer: BufferId) -> Option<&Path> {
        self.kept.get(&buffer).map(|kept| &*kept.0)
    }
}

fn wants_journal(buffer: &Buffer) -> bool {
    buffer.loaded
        && buffer.options.get(opt::SWAPFILE)
        && !buffer.is_scratch()
        && buffer.options.get(opt::BUFTYPE).is_empty()
        && (buffer.is_modified() || !buffer.name.is_empty())
}

impl Editor {
    /// For input that never pauses. Otherwise the journals are seen to while the editor waits.
    pub(super) fn update_journals_if_due(&mut self) {
        if !self.typeahead.input.is_empty()
            && self.journals.last_look.is_none_or(|time| time.elapsed() > 2 * GATHER)
        {
            self.update_journals();
        }
    }

    /// Hands over what has changed, or if that was just done, says when it is to be done again.
    pub(super) fn update_journals_at_rest(&mut self) -> Option<Instant> {
        let due = self.journals.last_look.map(|time| time + GATHER).filter(|&due| due > Instant::now());
        if due.is_none() {
            self.update_journals();
        }
        due
    }

    /// Hands over the buffers that have changed.
    pub fn update_journals(&mut self) {
        let (state, journals) = (&self.state, &mut self.journals);
        journals.last_look = Some(Instant::now());
        let is_wanted =
            |id| state.get(opt::UPDATECOUNT) > 0 && state.buffers.get(id).is_some_and(wants_journal);
        let unwanted: Vec<_> = journals.kept.extract_if(|&id, _| !is_wanted(id)).collect();
        unwanted.into_iter().for_each(|(_, (journal, ..))| journals.send(Order::Remove(journal)));
        for buffer in state.buffers.iter().filter(|buffer| is_wanted(buffer.id)) {
            let (tick, modified, file) = (buffer.changedtick, buffer.is_modified(), &buffer.file.path);
            if journals.kept.get(&buffer.id).is_some_and(|kept| (kept.1, kept.2) == (tick, modified)) {
                continue;
            }
            let Some(folder) = folder(state, file) else { continue };
            let journal =
                folder.join(format!("{}{}-{}{ENDING}", name_start(file), path::run_name(), buffer.id.0));
            let cursor = state
                .windows
                .iter()
                .find(|window| window.buffer == buffer.id)
                .map(|window| window.cursor)
                .unwrap_or_default();
            let contents = Contents {
                file: file.clone(),
                process: std::process::id() as usize,
                text: modified.then(|| buffer.text().snapshot()),
                cursor,
            };
            journals.send(Order::Keep(journal.clone(), contents));
            if let Some((old, ..)) = journals
                .kept
                .insert(buffer.id, (journal.clone(), tick, modified))
                .filter(|old| old.0 != journal)
            {
                journals.send(Order::Remove(old));
            }
        }
        if let Some(failure) = self.journals.writer.as_ref().and_then(|writer| writer.1.try_iter().last()) {
            self.journals.has_failed = true;
            self.warn(format!("E303: Unable to write the recovery journal, recovery impossible: {failure}"));
        }
    }
}

/// A journal that is being written. The lock on it tells other editors that its owner is alive.
struct Open {
    file: File,
    text: Option<Text>,
}

fn serve(inbox: &Receiver<Order>, failures: &Sender<String>) {
    let (mut open, mut has_failed) = (HashMap::<PathBuf, Open>::new(), false);
    while let Ok(first) = inbox.recv() {
        let (mut orders, deadline) = (vec![first], Instant::now() + GATHER);
        while !matches!(orders.last(), Some(Order::Flush(_)))
            && let Ok(order) = inbox.recv_timeout(deadline.saturating_duration_since(Instant::now()))
        {
            orders.retain(|older| !matches!((older, &order), (Order::Keep(old, _), Order::Keep(new, _) | Order::Remove(new)) if old == new));
            orders.push(order);
        }
        for order in orders {
            match order {
                Order::Keep(journal, contents) => match write(&journal, open.remove(&journal), contents) {
                    Ok(written) => {
                        open.insert(journal, written);
                        has_failed = false;
                    }
                    Err(error) if !std::mem::replace(&mut has_failed, true) => {
                        drop(failures.send(error.to_string()))
                    }
                    Err(_) => {}
                },
                Order::Remove(journal) => drop((std::fs::remove_file(&journal), open.remove(&journal))),
                Order::Flush(done) => drop(done.send(())),
            }
        }
    }
}

/// Adds to a journal, or starts it afresh when it has nothing to add to or has grown too long.
fn write(journal: &Path, old: Option<Open>, contents: Contents) -> io::Result<Open> {
    let limit = contents.text.as_ref().map_or(0, |text| 3 * text.size(text.all()) as u64 + (1 << 20));
    let old =
        old.filter(|old| journal.exists() && old.file.metadata().is_ok_and(|facts| facts.len() < limit));
    let fresh = journal.with_extension("new");
    let Open { file, text } = match old {
        Some(old) => old,
        None => {
            journal.parent().map_or(Ok(()), file::create_private_folder)?;
            let _ = std::fs::remove_file(&fresh);
            let mut file = file::create_private(&fresh)?;
            file.lock()?;
            journal::write_head(&mut file, &contents)?;
            Open { file, text: None }
        }
    };
    if let Some(new) = &contents.text {
        let mut out = BufWriter::with_capacity(1 << 16, &file);
        journal::write_change(&mut out, &text.unwrap_or_default(), new, contents.cursor)?;
        out.into_inner()?.sync_data()?;
    }
    if fresh.exists() {
        std::fs::rename(fresh, journal)?;
    }
    Ok(Open { file, text: contents.text })
}
