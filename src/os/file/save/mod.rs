//! Saving a file so that no failure leaves it half written.

mod rights;
pub mod spare;

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use spare::Spare;

use crate::os::file;

const MAX_LINKS: usize = 40;

#[derive(Debug)]
pub enum SaveError {
    Open(io::Error),
    /// There is no place for the backup, or for the spare copy.
    Backup,
    /// The disk is full, and the file is as it was.
    NoRoom,
    /// The file is as it was.
    Write(io::Error),
    /// The file is damaged, and its old contents are in this one.
    Damaged(PathBuf),
}

/// What becomes of the file that is there.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Method {
    /// A new file takes its place, if that can be all that the old one was.
    #[default]
    Replace,
    /// The same, though the file's other names keep the old text.
    Unlink,
    /// It is written into, so that a program that has it open sees the new text.
    InPlace,
    Append,
}

#[derive(Default)]
pub struct SaveOptions {
    pub method: Method,
    /// A symbolic link is replaced, and not written through.
    pub breaks_symbolic_link: bool,
    /// Write though the file is read-only, no backup can be made, or the disk has no room for two.
    pub force: bool,
    pub sync: bool,
    /// Where the old contents are to be kept.
    pub backup: Option<PathBuf>,
}

/// Writes the text, and can do so again.
type Contents<'a> = &'a mut dyn FnMut(&mut dyn Write) -> io::Result<()>;

pub fn save(path: &Path, options: &SaveOptions, contents: Contents) -> Result<(), SaveError> {
    let old = path.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return send(path, contents);
    }
    let path = &if options.breaks_symbolic_link {
        path.to_owned()
    } else {
        through_links(path).map_err(SaveError::Open)?
    };
    let Some(old) = old else {
        return replace(
            path,
            Fresh::beside(path, Access::Usual).map_err(SaveError::Open)?,
            options,
            contents,
        );
    };
    if let Some(backup) = &options.backup
        && back_up(path, &old, backup, options).is_err()
        && !options.force
    {
        return Err(SaveError::Backup);
    }
    let may_replace = match options.method {
        Method::Append => return append(path, &old, options, contents),
        Method::InPlace => false,
        Method::Replace => !file::has_other_names(path),
        Method::Unlink => true,
    };
    if may_replace
        && let Ok(new) = Fresh::beside(path, Access::Private)
        && rights::take_over(&new.file, path, &old).is_ok()
    {
        match replace(path, new, options, contents) {
            // A file that is a mount point of its own cannot be renamed over.
            Err(SaveError::Open(_)) => {}
            Err(SaveError::NoRoom) if options.force => {}
            outcome => return outcome,
        }
    }
    overwrite(path, &old, options, contents)
}

/// Follows a chain of links, also one that ends in a file that is not there yet.
fn through_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(Path::new("")).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many links"))
}

/// For a pipe or a device, which has no old contents to keep.
fn send(path: &Path, contents: Contents) -> Result<(), SaveError> {
    #[cfg(unix)]
    if path.metadata().is_ok_and(|old| super::attributes::kind(&old) == "fifo") {
        return fill(super::fifo::Fifo::open(path, true).map_err(SaveError::Open)?, contents);
    }
    fill(OpenOptions::new().write(true).open(path).map_err(SaveError::Open)?, contents)
}

fn fill(out: impl Write, contents: Contents) -> Result<(), SaveError> {
    let mut out = BufWriter::with_capacity(256 << 10, out);
    contents(&mut out).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => SaveError::NoRoom,
        _ => SaveError::Write(error),
    })
}

fn contents_of(path: &Path) -> impl FnMut(&mut dyn Write) -> io::Result<()> {
    move |out| io::copy(&mut File::open(path)?, out).map(drop)
}

/// A file system that reports a full disk only now could not take the old text back either, so this
/// is never [`SaveError::NoRoom`], which invites another try.
fn finish(file: File, options: &SaveOptions) -> Result<(), SaveError> {
    let synced = if options.sync { file.sync_all() } else { Ok(()) };
    synced.and(file::close(file)).map_err(SaveError::Write)
}

/// Makes a new name in a folder last. Not every file system can, and the file is there anyway.
fn sync_folder_of(path: &Path, options: &SaveOptions) {
    if let Some(folder) = path.parent().filter(|_| options.sync) {
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
    }
}

enum Access {
    /// What the umask and the folder give.
    Usual,
    /// It is to hold what an old file held, so only its owner may read it yet.
    Private,
}

/// A file under a passing name.
struct Fresh {
    file: File,
    name: Passing,
}

/// The file of this name is removed with it.
struct Passing(PathBuf);

impl Drop for Passing {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

impl Fresh {
    fn beside(path: &Path, access: Access) -> io::Result<Fresh> {
        let name: String = path.file_name().unwrap_or_default().to_string_lossy().chars().take(40).collect();
        for attempt in 0..100 {
            let name = path.with_file_name(format!(".{name}.vigrid-{}-{attempt}~", std::process::id()));
            let created = match access {
                Access::Usual => File::create_new(&name),
                Access::Private => file::create_private(&name),
            };
            match created {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                created => return Ok(Fresh { file: created?, name: Passing(name) }),
            }
        }
        Err(io::ErrorKind::AlreadyExists.into())
    }
}

fn replace(path: &Path, new: Fresh, options: &SaveOptions, contents: Contents) -> Result<(), SaveError> {
    fill(&new.file, contents)?;
    finish(new.file, options)?;
    fs::rename(&new.name.0, path).map_err(SaveError::Open)?;
    sync_folder_of(path, options);
    Ok(())
}

/// A backup that cannot have the file's rights stays private.
fn back_up(path: &Path, old: &Metadata, backup: &Path, options: &SaveOptions) -> Result<(), SaveError> {
    let new = Fresh::beside(backup, Access::Private).map_err(SaveError::Open)?;
    let _ = rights::take_over(&new.file, path, old);
    replace(backup, new, options, &mut contents_of(path))
}

fn append(path: &Path, old: &Metadata, options: &SaveOptions, contents: Contents) -> Result<(), SaveError> {
    let open = || rights::open(path, old, options.force, OpenOptions::new().append(true));
    let file = open().map_err(SaveError::Open)?;
    let written = fill(&file, contents).and_then(|()| finish(file, options));
    written.inspect_err(|_| drop(open().and_then(|file| file.set_len(old.len()))))
}

/// Writes into the file itself, with a spare copy of its old contents meanwhile.
fn overwrite(
    path: &Path,
    old: &Metadata,
    options: &SaveOptions,
    contents: Contents,
) -> Result<(), SaveError> {
    let open = || rights::open(path, old, options.force, OpenOptions::new().write(true));
    // The file is cut only afterwards, so that a full disk still has room for its old contents.
    let rewrite = |mut file: File, contents: Contents| {
        fill(&file, contents)?;
        file.stream_position().and_then(|end| file.set_len(end)).map_err(SaveError::Write)?;
        finish(file, options)
    };
    let mut failure = SaveError::Backup;
    for place in spare::places(path) {
        let Some(spare) = Spare::make(path, &place, options)? else { continue };
        let file = match open() {
            Ok(file) => file,
            Err(error) => {
                spare.discard();
                return Err(SaveError::Open(error));
            }
        };
        let Err(error) = rewrite(file, contents) else {
            spare.discard();
            return Ok(());
        };
        let restored =
            open().map_err(SaveError::Open).and_then(|file| rewrite(file, &mut contents_of(&spare.name)));
        if restored.is_err() {
            return Err(SaveError::Damaged(spare.name));
        }
        let took_the_room = matches!(error, SaveError::NoRoom) && rights::share_disk(&spare.name, old);
        spare.discard();
        failure = error;
        if !took_the_room {
            break;
        }
    }
    Err(failure)
}
