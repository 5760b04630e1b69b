//! Saving a file so that no failure leaves it half written.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

const MAX_LINKS: usize = 40;

/// What tells that a file has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub modified: Option<SystemTime>,
    pub size: u64,
    pub read_only: bool,
}

impl Stamp {
    pub fn of(path: &Path) -> Option<Stamp> {
        let file = path.metadata().ok().filter(Metadata::is_file)?;
        Some(Stamp {
            modified: file.modified().ok(),
            size: file.len(),
            read_only: file.permissions().readonly(),
        })
    }
}

#[derive(Debug)]
pub enum SaveError {
    Open(io::Error),
    Backup,
    /// The file is as it was.
    Write(io::Error),
    /// The file is damaged, and its old contents are in this one.
    Damaged(PathBuf),
}

#[derive(Default)]
pub struct SaveOptions {
    pub append: bool,
    /// Write into the file that is there, even where a new one could take its place.
    pub in_place: bool,
    /// The new text goes under this name alone, and the file's other names keep the old.
    pub breaks_hard_links: bool,
    /// A symbolic link is replaced, and not written through.
    pub breaks_symbolic_link: bool,
    /// Make a read-only file writable for the time it takes.
    pub force: bool,
    pub sync: bool,
    /// Where the old contents are to be kept.
    pub backup: Option<PathBuf>,
}

type Contents<'a> = &'a mut dyn FnMut(&mut dyn Write) -> io::Result<()>;

pub fn is_writable(path: &Path) -> bool {
    let allowed = || {
        #[cfg(unix)]
        // SAFETY: the name is a valid C string.
        return std::ffi::CString::new(super::path::to_bytes(path))
            .is_ok_and(|name| unsafe { libc::access(name.as_ptr(), libc::W_OK) } == 0);
        #[cfg(not(unix))]
        return true;
    };
    path.metadata().is_ok_and(|file| !file.permissions().readonly()) && allowed()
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

/// A new file in `folder`, named after `model`. If it is to hold what an old one held, only its
/// owner may read it yet.
fn create_in(folder: &Path, model: &Path, private: bool) -> io::Result<(File, PathBuf)> {
    let mut options = OpenOptions::new();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if private { 0o600 } else { 0o666 });
    let name: String = model.file_name().unwrap_or_default().to_string_lossy().chars().take(40).collect();
    for attempt in 0..100 {
        let path = folder.join(format!(".{name}.vigrid-{}-{attempt}~", std::process::id()));
        match options.open(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            opened => return Ok((opened?, path)),
        }
    }
    Err(io::ErrorKind::AlreadyExists.into())
}

/// Makes a new name in a folder last. Not every file system can, and the file is there anyway.
fn sync_folder_of(path: &Path) {
    let _ = path.parent().map(|folder| File::open(folder).and_then(|folder| folder.sync_all()));
}

fn fill(file: &File, sync: bool, contents: Contents) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(256 << 10, file);
    contents(&mut out)?;
    out.flush()?;
    if sync { file.sync_all() } else { Ok(()) }
}

/// Gives `new` all that makes `old` the file it is. That fails for a file of somebody else's, and
/// for attributes that the user may not set.
#[cfg(unix)]
fn take_over(new: &File, old: &Metadata, path: &Path, options: &SaveOptions) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;
    let copy = |name: std::ffi::OsString| {
        xattr::get_deref(path, &name)
            .is_ok_and(|value| new.set_xattr(&name, &value.unwrap_or_default()).is_ok())
    };
    (old.nlink() == 1 || options.breaks_hard_links)
        && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
        && xattr::list_deref(path).into_iter().flatten().all(copy)
        && new.set_permissions(old.permissions()).is_ok()
}

#[cfg(not(unix))]
fn take_over(_: &File, _: &Metadata, _: &Path, _: &SaveOptions) -> bool {
    false
}

/// A file or a pipe, to read. A device such as `/dev/zero` might never end, and is refused.
pub fn open(path: &Path) -> io::Result<Box<dyn io::Read>> {
    match super::attributes::kind(&path.metadata()?) {
        "dir" => Err(io::ErrorKind::IsADirectory.into()),
        #[cfg(unix)]
        "fifo" => Ok(Box::new(super::fifo::Fifo::open(path, false)?)),
        kind if kind == "file" || path == Path::new("/dev/null") => Ok(Box::new(File::open(path)?)),
        _ => Err(io::ErrorKind::Unsupported.into()),
    }
}

/// The CRC-32 of a file.
pub fn digest(path: &Path) -> io::Result<u32> {
    let mut summed = Summed::new(io::sink());
    io::copy(&mut File::open(path)?, &mut summed).map(|_| summed.digest())
}

/// Passes bytes on, and keeps their CRC-32.
pub struct Summed<W>(W, crc32fast::Hasher);

impl<W> Summed<W> {
    pub fn new(out: W) -> Self {
        Summed(out, Default::default())
    }

    pub fn digest(self) -> u32 {
        self.1.finalize()
    }
}

impl<W: Write> Write for Summed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).inspect(|&count| self.1.update(&bytes[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

pub fn save(path: &Path, options: &SaveOptions, contents: Contents) -> Result<(), SaveError> {
    let old = path.metadata().ok();
    #[cfg(unix)]
    if old.as_ref().is_some_and(|old| super::attributes::kind(old) == "fifo") {
        let mut pipe = BufWriter::new(super::fifo::Fifo::open(path, true).map_err(SaveError::Open)?);
        return contents(&mut pipe).and_then(|()| pipe.flush()).map_err(SaveError::Write);
    }
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        let device = OpenOptions::new().write(true).open(path).map_err(SaveError::Open)?;
        return fill(&device, false, contents).map_err(SaveError::Write);
    }
    let path = &if options.breaks_symbolic_link {
        path.to_owned()
    } else {
        through_links(path).map_err(SaveError::Open)?
    };
    if let Some(backup) = options.backup.as_ref().filter(|_| old.is_some()) {
        let _ = fs::remove_file(backup);
        fs::copy(path, backup)
            .and_then(|_| if options.sync { File::open(backup)?.sync_all() } else { Ok(()) })
            .map_err(|_| SaveError::Backup)?;
    }
    let beside = create_in(path.parent().unwrap_or(Path::new("")), path, old.is_some());
    let Some(old) = old else { return replace(path, beside.map_err(SaveError::Open)?, options, contents) };
    let spare = match beside {
        Ok(new) if !options.in_place && !options.append && take_over(&new.0, &old, path, options) => {
            return replace(path, new, options, contents);
        }
        Ok(spare) => spare,
        Err(_) => create_in(&std::env::temp_dir(), path, true).map_err(|_| SaveError::Backup)?,
    };
    let result = overwrite(path, &old, &spare, options, contents);
    if !matches!(result, Err(SaveError::Damaged(_))) {
        let _ = fs::remove_file(spare.1);
    }
    result
}

fn replace(
    path: &Path,
    (file, name): (File, PathBuf),
    options: &SaveOptions,
    contents: Contents,
) -> Result<(), SaveError> {
    let written = fill(&file, options.sync, contents).map_err(SaveError::Write);
    written
        .and_then(|()| fs::rename(&name, path).map_err(SaveError::Open))
        .inspect_err(|_| drop(fs::remove_file(&name)))?;
    if options.sync {
        sync_folder_of(path);
    }
    Ok(())
}

/// Writes into the file itself, with its old contents in `spare` meanwhile.
fn overwrite(
    path: &Path,
    old: &Metadata,
    spare: &(File, PathBuf),
    options: &SaveOptions,
    contents: Contents,
) -> Result<(), SaveError> {
    let mut file = open_for_writing(path, old, options).map_err(SaveError::Open)?;
    if options.append {
        return fill(&file, options.sync, contents)
            .map_err(SaveError::Write)
            .inspect_err(|_| drop(file.set_len(old.len())));
    }
    fill(&spare.0, options.sync, &mut |out| io::copy(&mut File::open(path)?, out).map(drop))
        .map_err(|_| SaveError::Backup)?;
    if options.sync {
        sync_folder_of(&spare.1);
    }
    // The file is cut only afterwards, so that a full disk still has room for its old contents.
    let mut rewrite = |contents: Contents| {
        file.rewind()?;
        fill(&file, false, contents)?;
        let end = file.stream_position()?;
        file.set_len(end)?;
        if options.sync { file.sync_all() } else { Ok(()) }
    };
    rewrite(contents).map_err(|error| {
        match rewrite(&mut |out| io::copy(&mut File::open(&spare.1)?, out).map(drop)) {
            Ok(()) => SaveError::Write(error),
            Err(_) => SaveError::Damaged(spare.1.clone()),
        }
    })
}

fn open_for_writing(path: &Path, old: &Metadata, options: &SaveOptions) -> io::Result<File> {
    let open = || OpenOptions::new().write(true).append(options.append).open(path);
    #[cfg(unix)]
    if options.force && old.permissions().readonly() {
        use std::os::unix::fs::PermissionsExt;
        fs::set_permissions(path, fs::Permissions::from_mode(old.permissions().mode() | 0o200))?;
        let file = open();
        fs::set_permissions(path, old.permissions())?;
        return file;
    }
    open()
}

/// A new file that only its owner can read. It fails if the name is taken.
pub fn create_private(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(path)
}

/// Makes a folder that only the user can enter, and those that it is in, but never a home folder.
pub fn create_private_folder(path: &Path) -> io::Result<()> {
    std::env::home_dir()
        .filter(|home| path.starts_with(home))
        .map_or(Ok(()), |home| home.metadata().map(drop))?;
    let mut builder = std::fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)
}

/// Puts a new file that only the user can read in place of an old one, all at once.
pub fn replace_private(
    path: &Path,
    contents: impl FnOnce(&mut io::BufWriter<File>) -> io::Result<()>,
) -> io::Result<()> {
    let fresh = path.with_added_extension(super::path::run_name());
    let mut out = io::BufWriter::new(create_private(&fresh)?);
    let written = contents(&mut out)
        .and_then(|()| out.flush())
        .and_then(|()| out.get_ref().sync_data())
        .and_then(|()| std::fs::rename(&fresh, path));
    written.inspect_err(|_| drop(std::fs::remove_file(&fresh)))
}
