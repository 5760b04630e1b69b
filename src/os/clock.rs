//! Calendar time in the local zone, as the C library writes and reads it.

#[cfg(unix)]
mod local {
    use std::ffi::CString;

    unsafe extern "C" {
        fn tzset();
    }

    /// `strftime()`
    pub fn format(format: &[u8], seconds: i64) -> Vec<u8> {
        let (format, mut out) =
            (CString::new(format).unwrap_or_default(), vec![0u8; 256 + 16 * format.len()]);
        // SAFETY: a zeroed `tm` is valid, the format ends in NUL, and the length given is the buffer's.
        let len = unsafe {
            let mut parts = std::mem::zeroed();
            tzset();
            if libc::localtime_r(&(seconds as libc::time_t), &mut parts).is_null() {
                return b"(Invalid)".into();
            }
            libc::strftime(out.as_mut_ptr().cast(), out.len(), format.as_ptr(), &parts)
        };
        out.truncate(len);
        out
    }

    /// `strptime()`
    pub fn parse(format: &[u8], text: &[u8]) -> Option<i64> {
        let (format, text) = (CString::new(format).ok()?, CString::new(text).ok()?);
        // SAFETY: a zeroed `tm` is valid, and both strings end in NUL.
        unsafe {
            let mut parts = libc::tm { tm_isdst: -1, ..std::mem::zeroed() };
            let is_read = !libc::strptime(text.as_ptr(), format.as_ptr(), &mut parts).is_null();
            is_read.then(|| libc::mktime(&mut parts) as i64).filter(|&seconds| seconds != -1)
        }
    }
}

/// There is no calendar on other systems yet, so a time is its seconds.
#[cfg(not(unix))]
mod local {
    pub fn format(_: &[u8], seconds: i64) -> Vec<u8> {
        seconds.to_string().into()
    }

    pub fn parse(_: &[u8], text: &[u8]) -> Option<i64> {
        std::str::from_utf8(text).ok()?.parse().ok()
    }
}

pub use local::{format, parse};
