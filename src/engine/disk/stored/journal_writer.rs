//! The thread that writes recovery journals. The core only hands it shared copies of texts and the edits
//! made since, so what was handed over reaches the disk whatever the core goes on to do.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufWriter};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::journal::{self, Contents};
use crate::base::id::BufferId;
use crate::base::pos::{ByteCol, Line, Pos};
use crate::engine::disk::cipher::sealed::Sealing;
use crate::engine::text::Text;
use crate::os::{file, process, stream};

/// How long changes are gathered before they are written. The promise is one second.
pub const GATHER: Duration = Duration::from_millis(150);

/// Something has been handed over that is not on disk yet.
static IS_BEHIND: AtomicBool = AtomicBool::new(false);

pub enum Edit {
    Bytes { line: Line, cols: Range<ByteCol>, with: SmallVec<[u8; 16]> },
    Lines { at: Line, count: usize, with: Text },
}

/// What is new of one buffer.
#[derive(Default)]
struct News {
    whole: Option<(PathBuf, Contents)>,
    /// These come after `whole`.
    edits: Vec<Edit>,
}

#[derive(Default)]
struct Desk {
    news: FxHashMap<BufferId, News>,
    unwanted: Vec<(BufferId, PathBuf)>,
    /// Somebody waits for the disk, so nothing is gathered.
    is_urgent: bool,
    /// Why each journal that is out of date could not be written.
    failures: FxHashMap<BufferId, String>,
}

#[derive(Default)]
struct Shared {
    desk: Mutex<Desk>,
    bell: Condvar,
}

impl Shared {
    fn desk(&self) -> MutexGuard<'_, Desk> {
        self.desk.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The thread ends only with the process.
pub struct Writer(Arc<Shared>);

impl Writer {
    pub fn start() -> Writer {
        let shared = Arc::new(Shared::default());
        let own = shared.clone();
        std::thread::spawn(move || serve(&own));
        // A failed allocation aborts, and so does a stack that overflows.
        process::delay_abort_while(&IS_BEHIND);
        Writer(shared)
    }

    fn post(&self, note: impl FnOnce(&mut Desk)) {
        let mut desk = self.0.desk();
        note(&mut desk);
        if !IS_BEHIND.swap(true, Ordering::Relaxed) {
            self.0.bell.notify_all();
        }
    }

    pub fn keep(&self, buffer: BufferId, journal: PathBuf, contents: Contents) {
        self.post(|desk| {
            desk.unwanted.retain(|(_, name)| *name != journal);
            desk.news.insert(buffer, News { whole: Some((journal, contents)), edits: Vec::new() });
        });
    }

    /// The text that was last kept for the buffer has changed so.
    pub fn edit(&self, buffer: BufferId, edit: Edit) {
        self.post(|desk| desk.news.entry(buffer).or_default().edits.push(edit));
    }

    pub fn remove(&self, buffer: BufferId, journal: PathBuf) {
        self.post(|desk| {
            desk.news.remove(&buffer);
            desk.unwanted.push((buffer, journal));
        });
    }

    /// Waits until all that was handed over is on disk.
    pub fn flush(&self) {
        let mut desk = self.0.desk();
        desk.is_urgent = IS_BEHIND.load(Ordering::Relaxed);
        self.0.bell.notify_all();
        drop(self.0.bell.wait_while(desk, |_| IS_BEHIND.load(Ordering::Relaxed)));
    }

    /// Why the journal of a buffer, or of any, is out of date.
    pub fn failure(&self, buffer: Option<BufferId>) -> Option<String> {
        let desk = self.0.desk();
        desk.failures
            .iter()
            .find(|(id, _)| buffer.is_none_or(|buffer| buffer == **id))
            .map(|(_, why)| why.clone())
    }
}

/// The thread's own copy of a buffer.
struct Mirror {
    journal: PathBuf,
    contents: Contents,
    open: Option<Open>,
}

/// A journal that is being written. The lock on it tells other editors that its owner is alive.
struct Open {
    file: File,
    /// Leads to the same file. It is made with the first change, since a journal with no text ends after its head.
    changes: Option<Sealing<File>>,
    text: Option<Text>,
}

fn serve(shared: &Shared) {
    let mut mirrors = HashMap::<BufferId, Mirror>::new();
    loop {
        let (news, unwanted) = {
            let idle = |_: &mut Desk| !IS_BEHIND.load(Ordering::Relaxed);
            let desk = shared.bell.wait_while(shared.desk(), idle).unwrap_or_else(PoisonError::into_inner);
            let gathered = shared.bell.wait_timeout_while(desk, GATHER, |desk| !desk.is_urgent);
            let desk = &mut *gathered.unwrap_or_else(PoisonError::into_inner).0;
            (std::mem::take(&mut desk.news), std::mem::take(&mut desk.unwanted))
        };
        let mut outcomes = Vec::new();
        for (buffer, News { whole, edits }) in news {
            if let Some((journal, contents)) = whole {
                let open = mirrors
                    .remove(&buffer)
                    .filter(|old| old.journal == journal && old.contents.key == contents.key)
                    .and_then(|old| old.open);
                mirrors.insert(buffer, Mirror { journal, contents, open });
            }
            outcomes.extend(mirrors.get_mut(&buffer).map(|mirror| (buffer, mirror.catch_up(edits))));
        }
        // After the others, since a renamed buffer must have one of its two journals at every moment.
        for (buffer, journal) in unwanted {
            let _ = std::fs::remove_file(&journal);
            if mirrors.get(&buffer).is_some_and(|mirror| mirror.journal == journal) {
                mirrors.remove(&buffer);
                outcomes.push((buffer, Ok(())));
            }
        }
        report(shared, outcomes);
    }
}

fn report(shared: &Shared, outcomes: Vec<(BufferId, io::Result<()>)>) {
    let mut desk = shared.desk();
    let was_failing = !desk.failures.is_empty();
    for (buffer, outcome) in outcomes {
        match outcome {
            Ok(()) => desk.failures.remove(&buffer),
            Err(error) => desk.failures.insert(buffer, error.kind().to_string()),
        };
    }
    if was_failing == desk.failures.is_empty() {
        stream::wake();
    }
    if desk.news.is_empty() && desk.unwanted.is_empty() {
        desk.is_urgent = false;
        IS_BEHIND.store(false, Ordering::Relaxed);
        shared.bell.notify_all();
    }
}

impl Mirror {
    fn catch_up(&mut self, edits: Vec<Edit>) -> io::Result<()> {
        let Contents { text, cursor, .. } = &mut self.contents;
        for edit in edits {
            let text = text.get_or_insert_default();
            *cursor = match edit {
                Edit::Bytes { line, cols, with } => {
                    text.edit_line(line, cols.clone(), &with);
                    Pos::new(line, cols.start)
                }
                Edit::Lines { at, count, with } => {
                    text.splice(at, count, with);
                    Pos::new(at, 0)
                }
            };
        }
        let fresh = self.journal.with_extension("new");
        self.write(&fresh).inspect_err(|_| drop(std::fs::remove_file(&fresh)))
    }

    /// Adds to the journal, or starts it afresh when it has nothing to add to or has grown too long.
    fn write(&mut self, fresh: &Path) -> io::Result<()> {
        let Mirror { journal, contents, open } = self;
        let limit = contents.text.as_ref().map_or(0, |text| 3 * text.size(text.all()) as u64 + (1 << 20));
        let has_room =
            |old: &Open| journal.exists() && old.file.metadata().is_ok_and(|facts| facts.len() < limit);
        let Open { file, mut changes, text } = match open.take().filter(has_room) {
            Some(old) => old,
            None => {
                journal.parent().map_or(Ok(()), file::create_private_folder)?;
                let _ = std::fs::remove_file(fresh);
                let mut file = file::create_private(fresh)?;
                file.lock()?;
                journal::write_head(&mut file, contents)?;
                Open { file, changes: None, text: None }
            }
        };
        if let Some(new) = &contents.text {
            let sealing =
                changes.take().map_or_else(|| Sealing::new(file.try_clone()?, &contents.key), Ok)?;
            let mut out = BufWriter::with_capacity(1 << 16, changes.insert(sealing));
            journal::write_change(&mut out, &text.unwrap_or_default(), new, contents.cursor)?;
            out.into_inner()?.out.sync_data()?;
        }
        if fresh.exists() {
            std::fs::rename(fresh, journal)?;
        }
        *open = Some(Open { file, changes, text: contents.text.clone() });
        Ok(())
    }
}
