//! The system's tables of encodings, for those that the web has left behind.

pub use platform::Converter;

#[cfg(unix)]
mod platform {
    use std::ffi::CString;
    use std::ptr;

    /// It keeps its shift state from one call to the next.
    pub struct Converter(libc::iconv_t);

    impl Converter {
        pub fn open(from: &str, to: &str) -> Option<Converter> {
            // A suffix such as `//IGNORE` would make it drop text in silence.
            let name = |name: &str| CString::new(name).ok().filter(|_| !name.contains('/'));
            let (from, to) = (name(from)?, name(to)?);
            // SAFETY: both names are valid C strings.
            let handle = unsafe { libc::iconv_open(to.as_ptr(), from.as_ptr()) };
            (handle as isize != -1).then(|| Converter(handle))
        }

        /// Converts up to the first thing that it cannot, and says how many bytes that took.
        pub fn convert(&mut self, input: &[u8], out: &mut Vec<u8>) -> usize {
            let (mut rest, mut left) = (input.as_ptr().cast_mut().cast(), input.len());
            while left > 0 && self.step(&raw mut rest, &raw mut left, out) == Some(libc::E2BIG) {}
            input.len() - left
        }

        /// Adds what it still holds back, and what leads back to the first shift state.
        pub fn finish(&mut self, out: &mut Vec<u8>) {
            self.step(ptr::null_mut(), ptr::null_mut(), out);
        }

        /// Gives the number of the error, if there was one.
        fn step(&mut self, rest: *mut *mut libc::c_char, left: *mut usize, out: &mut Vec<u8>) -> Option<i32> {
            let mut buffer = [0u8; 4096];
            let (mut end, mut room) = (buffer.as_mut_ptr().cast(), buffer.len());
            // SAFETY: the input is null or is only read, and `room` bytes at `end` may be written.
            let outcome = unsafe { libc::iconv(self.0, rest, left, &raw mut end, &raw mut room) };
            let error = std::io::Error::last_os_error().raw_os_error().filter(|_| outcome == usize::MAX);
            out.extend_from_slice(&buffer[..buffer.len() - room]);
            error
        }
    }

    impl Drop for Converter {
        fn drop(&mut self) {
            // SAFETY: the handle is open, and is not used again.
            unsafe { libc::iconv_close(self.0) };
        }
    }
}

/// There is none, so such an encoding is not known there.
#[cfg(not(unix))]
mod platform {
    pub enum Converter {}

    impl Converter {
        pub fn open(_: &str, _: &str) -> Option<Converter> {
            None
        }

        pub fn convert(&mut self, _: &[u8], _: &mut Vec<u8>) -> usize {
            match *self {}
        }

        pub fn finish(&mut self, _: &mut Vec<u8>) {
            match *self {}
        }
    }
}
