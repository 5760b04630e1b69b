//! Opening and closing files, telling that one has changed, and files for the user alone.

pub mod attributes;
#[cfg(unix)]
pub(super) mod fifo;
pub mod save;

use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::Path;
use std::time::SystemTime;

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

/// NFS and quotas may report a failed write only here, and dropping a file would ignore that.
pub fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor is ours, and is not used again.
    #[cfg(unix)]
    if unsafe { libc::close(std::os::fd::IntoRawFd::into_raw_fd(file)) } != 0 {
        return Err(io::Error::last_os_error());
    }
    #[cfg(not(unix))]
    drop(file);
    Ok(())
}

pub fn has_other_names(path: &Path) -> bool {
    #[cfg(unix)]
    return path.metadata().is_ok_and(|file| std::os::unix::fs::MetadataExt::nlink(&file) > 1);
    #[cfg(not(unix))]
    return false;
}

/// The first bytes of a plain file.
pub fn start(path: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    if let Some(file) = Some(path).filter(|path| path.is_file()).and_then(|path| File::open(path).ok()) {
        let _ = io::copy(&mut io::Read::take(file, 16), &mut bytes);
    }
    bytes
}

/// A file or a pipe, to read. A device such as `/dev/zero` might never end, and is refused.
pub fn open(path: &Path) -> io::Result<Box<dyn io::Read>> {
    match super::file::attributes::kind(&path.metadata()?) {
        "dir" => Err(io::ErrorKind::IsADirectory.into()),
        #[cfg(unix)]
        "fifo" => Ok(Box::new(super::file::fifo::Fifo::open(path, false)?)),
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
