//! The environment variables of this process.

use std::ffi::OsString;

use super::path;

fn os_string(bytes: &[u8]) -> OsString {
    path::to_path(bytes).into_os_string()
}

fn is_name(name: &[u8]) -> bool {
    !name.is_empty() && !name.contains(&b'=') && !name.contains(&0)
}

pub fn get(name: &[u8]) -> Option<Vec<u8>> {
    std::env::var_os(os_string(name)).filter(|_| is_name(name)).map(OsString::into_encoded_bytes)
}

pub fn all() -> impl Iterator<Item = (Vec<u8>, Vec<u8>)> {
    std::env::vars_os().map(|(name, value)| (name.into_encoded_bytes(), value.into_encoded_bytes()))
}

/// Sets or removes a variable. A name that no variable can have is ignored.
pub fn set(name: &[u8], value: Option<&[u8]>) {
    if !is_name(name) {
        return;
    }
    // SAFETY: only the core's thread writes, and Rust code on the others reads under the standard
    // library's lock. Scripts must be able to do this for the libraries and children that they affect.
    unsafe {
        match value.and_then(|value| value.split(|&byte| byte == 0).next()) {
            Some(value) => std::env::set_var(os_string(name), os_string(value)),
            None => std::env::remove_var(os_string(name)),
        }
    }
}

#[cfg(unix)]
pub fn host_name() -> Vec<u8> {
    let mut name = [0u8; 256];
    // SAFETY: the length given is the buffer's.
    unsafe { libc::gethostname(name.as_mut_ptr().cast(), name.len()) };
    name.into_iter().take_while(|&byte| byte != 0).collect()
}

#[cfg(not(unix))]
pub fn host_name() -> Vec<u8> {
    get(b"COMPUTERNAME").unwrap_or_default()
}

#[derive(Clone, Copy)]
pub enum Category {
    Messages,
    Characters,
    Time,
    Collation,
}

/// Sets one part of the C library's locale, and tells whether there is such a locale.
#[cfg(unix)]
pub fn set_locale(category: Category, name: &[u8]) -> bool {
    let category = [libc::LC_MESSAGES, libc::LC_CTYPE, libc::LC_TIME, libc::LC_COLLATE][category as usize];
    // SAFETY: the name ends in NUL, and the result is only compared with null.
    std::ffi::CString::new(name)
        .is_ok_and(|name| !unsafe { libc::setlocale(category, name.as_ptr()) }.is_null())
}

#[cfg(not(unix))]
pub fn set_locale(_: Category, name: &[u8]) -> bool {
    name == b"C"
}

/// Such as "10.0". It is empty on other systems.
pub fn windows_version() -> String {
    #[cfg(windows)]
    {
        let version = windows_version::OsVersion::current();
        format!("{}.{}", version.major, version.minor)
    }
    #[cfg(not(windows))]
    String::new()
}
