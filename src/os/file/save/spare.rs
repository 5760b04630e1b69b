//! The copy that holds a file's old contents while the file itself is written into.
//!
//! Its name follows from the file's, so whoever opens the file next can find one that was left.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::{SaveError, SaveOptions, contents_of, fill, finish, sync_folder_of};
use crate::os::{file, path, process};

/// How many copies of one file may wait in one folder.
const SLOTS: usize = 2;

pub(super) struct Spare {
    pub name: PathBuf,
    /// Its lock tells other editors that the write is still going on.
    _held: File,
}

/// The names that a copy of `file` may have, the best first. The last folders are in memory, and so
/// have room when the only disk has none.
pub(super) fn places(file: &Path) -> Vec<PathBuf> {
    let file = file.canonicalize().unwrap_or_else(|_| file.to_owned());
    let digest = format!("{:x}", Sha256::digest(path::to_bytes(&file)));
    let own: String = file.file_name().unwrap_or_default().to_string_lossy().chars().take(40).collect();
    let folders = [
        file.parent().map(Path::to_owned),
        Some(recovery_folder()),
        cfg!(unix).then(|| "/var/tmp".into()),
        Some(std::env::temp_dir()),
        cfg!(target_os = "linux").then(|| "/dev/shm".into()),
    ];
    let mut names = Vec::new();
    for folder in folders.into_iter().flatten() {
        for slot in 0..SLOTS {
            let name = folder.join(format!(".{own}.vigrid-{}-{slot}~", &digest[..12]));
            if !names.contains(&name) {
                names.push(name);
            }
        }
    }
    names
}

fn recovery_folder() -> PathBuf {
    path::state_folder().join("recovery")
}

/// What a copy is called until it is whole.
fn unfinished(name: &Path) -> PathBuf {
    name.with_added_extension("part")
}

/// Whether a file is the user's own, and no editor is at work on it.
fn is_abandoned(name: &Path) -> bool {
    name.symlink_metadata().is_ok_and(|facts| facts.is_file())
        && process::owns(name)
        && File::open(name).is_ok_and(|file| file.try_lock_shared().is_ok())
}

impl Spare {
    /// `None` if that place is taken, closed or full.
    pub fn make(file: &Path, name: &Path, options: &SaveOptions) -> Result<Option<Spare>, SaveError> {
        let part = unfinished(name);
        if name.starts_with(recovery_folder()) {
            let _ = file::create_private_folder(&recovery_folder());
        }
        if name.symlink_metadata().is_ok() {
            return Ok(None);
        }
        let Ok(copy) = file::create_private(&part) else { return Ok(None) };
        let part = super::Passing(part);
        let Ok(held) = copy.try_clone() else { return Ok(None) };
        // Where there are no locks, the copy is still worth having.
        let _ = held.try_lock();
        if fill(&copy, &mut contents_of(file)).is_err() {
            return Ok(None);
        }
        finish(copy, options)?;
        if fs::rename(&part.0, name).is_err() {
            return Ok(None);
        }
        sync_folder_of(name, options);
        Ok(Some(Spare { name: name.to_owned(), _held: held }))
    }

    pub fn discard(self) {
        let _ = fs::remove_file(&self.name);
    }
}

/// The copy from a write of `file` that was cut off. Those that hold nothing of worth are removed:
/// the write had not begun.
pub fn left_behind(file: &Path) -> Option<PathBuf> {
    let mut found = None;
    for name in places(file) {
        if is_abandoned(&unfinished(&name)) {
            let _ = fs::remove_file(unfinished(&name));
        }
        if !is_abandoned(&name) {
            continue;
        }
        let summary = |name: &Path| Some((name.metadata().ok()?.len(), file::digest(name).ok()?));
        if summary(&name).is_some_and(|copy| Some(copy) == summary(file)) {
            let _ = fs::remove_file(name);
        } else {
            found.get_or_insert(name);
        }
    }
    found
}
