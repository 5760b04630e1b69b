//! What makes a file the one it is, beyond its bytes: owner, mode, ACL and attributes.

use std::fs::{File, Metadata, OpenOptions};
use std::io;
use std::path::Path;

pub use platform::*;

#[cfg(unix)]
mod platform {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    use xattr::FileExt;

    use super::*;

    pub fn share_disk(one: &Path, other: &Metadata) -> bool {
        one.metadata().is_ok_and(|one| one.dev() == other.dev())
    }

    /// Gives `new` exactly the rights of the file at `path`. That fails for a file of somebody
    /// else's, and for attributes that the user may not set.
    pub fn take_over(new: &File, path: &Path, old: &Metadata) -> io::Result<()> {
        fchown(new, Some(old.uid()), Some(old.gid()))?;
        let names: Vec<_> = xattr::list_deref(path).into_iter().flatten().collect();
        // A new file starts with its folder's default ACL.
        for inherited in new.list_xattr().into_iter().flatten().filter(|name| !names.contains(name)) {
            new.remove_xattr(inherited)?;
        }
        for name in names {
            new.set_xattr(&name, &xattr::get_deref(path, &name)?.unwrap_or_default())?;
        }
        new.set_permissions(old.permissions())
    }

    /// With `force`, a read-only file is writable for the time it takes to open it.
    pub fn open(path: &Path, old: &Metadata, force: bool, how: &OpenOptions) -> io::Result<File> {
        if !force || !old.permissions().readonly() {
            return how.open(path);
        }
        fs::set_permissions(path, Permissions::from_mode(old.mode() | 0o200))?;
        let file = how.open(path);
        fs::set_permissions(path, old.permissions())?;
        file
    }
}

#[cfg(not(unix))]
mod platform {
    use super::*;

    pub fn share_disk(_: &Path, _: &Metadata) -> bool {
        true
    }

    pub fn take_over(_: &File, _: &Path, _: &Metadata) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn open(path: &Path, _: &Metadata, _: bool, how: &OpenOptions) -> io::Result<File> {
        how.open(path)
    }
}
