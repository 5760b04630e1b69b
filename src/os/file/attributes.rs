//! The kinds, permissions and owners of files, and the folder for temporary ones.

use std::fs::{self, Metadata};
use std::hash::{BuildHasher, RandomState};
use std::io;
#[cfg(unix)]
use std::os::unix::fs::{DirBuilderExt, FileTypeExt, MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::os::path;

/// As `getftype()` names it.
pub fn kind(metadata: &Metadata) -> &'static str {
    match metadata.file_type() {
        kind if kind.is_symlink() => "link",
        kind if kind.is_dir() => "dir",
        kind if kind.is_file() => "file",
        #[cfg(unix)]
        kind if kind.is_block_device() => "bdev",
        #[cfg(unix)]
        kind if kind.is_char_device() => "cdev",
        #[cfg(unix)]
        kind if kind.is_fifo() => "fifo",
        #[cfg(unix)]
        kind if kind.is_socket() => "socket",
        _ => "other",
    }
}

fn mode(metadata: &Metadata) -> u32 {
    #[cfg(unix)]
    return metadata.mode();
    #[cfg(not(unix))]
    return if metadata.permissions().readonly() { 0o555 } else { 0o777 };
}

/// Such as `rwxr-xr-x`.
pub fn permissions(metadata: &Metadata) -> String {
    "rwxrwxrwx"
        .chars()
        .zip((0..9).rev())
        .map(|(letter, bit)| if mode(metadata) >> bit & 1 != 0 { letter } else { '-' })
        .collect()
}

pub fn set_permissions(file: &Path, mode: u32) -> io::Result<()> {
    let mut permissions = fs::metadata(file)?.permissions();
    #[cfg(unix)]
    permissions.set_mode(mode);
    #[cfg(not(unix))]
    permissions.set_readonly(mode & 0o200 == 0);
    fs::set_permissions(file, permissions)
}

pub fn is_executable(file: &Path) -> bool {
    fs::metadata(file).is_ok_and(|metadata| metadata.is_file() && mode(&metadata) & 0o111 != 0)
}

/// The names of a file's user and group.
#[cfg(unix)]
pub fn owners(metadata: &Metadata) -> (Vec<u8>, Vec<u8>) {
    // SAFETY: each record is checked for null, and its name is copied before the next lookup.
    unsafe {
        let text = |name| std::ffi::CStr::from_ptr(name).to_bytes().to_vec();
        let user = libc::getpwuid(metadata.uid()).as_ref().map(|record| text(record.pw_name));
        let group = libc::getgrgid(metadata.gid()).as_ref().map(|record| text(record.gr_name));
        (user.unwrap_or_default(), group.unwrap_or_default())
    }
}

#[cfg(not(unix))]
pub fn owners(_: &Metadata) -> (Vec<u8>, Vec<u8>) {
    Default::default()
}

pub fn make_folder(folder: &Path, with_parents: bool, mode: u32) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    builder.mode(mode);
    builder.recursive(with_parents).create(folder)
}

/// The folder that only this user can read, and how many names in it were given out.
static TEMPORARY: Mutex<Option<(PathBuf, usize)>> = Mutex::new(None);

pub fn temporary_name() -> io::Result<Vec<u8>> {
    let mut temporary = TEMPORARY.lock().unwrap_or_else(PoisonError::into_inner);
    let (folder, count) = match temporary.take().filter(|(folder, _)| folder.is_dir()) {
        Some(known) => known,
        None => {
            let folder =
                std::env::temp_dir().join(format!("vigrid{:08x}", RandomState::new().hash_one(0) as u32));
            make_folder(&folder, false, 0o700).map(|()| (folder, 0))?
        }
    };
    let name = path::to_bytes(&folder.join(count.to_string()));
    *temporary = Some((folder, count + 1));
    Ok(name)
}

pub fn remove_temporary_files() {
    if let Some((folder, _)) = TEMPORARY.lock().unwrap_or_else(PoisonError::into_inner).take() {
        // The editor is exiting, and there is nobody to tell.
        let _ = fs::remove_dir_all(folder);
    }
}
