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
