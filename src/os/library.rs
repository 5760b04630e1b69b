//! Calling a C function in a shared library, for `libcall()`.

use std::ffi::{CString, c_int};

pub enum Argument {
    Number(c_int),
    Text(CString),
}

/// What the function is said to return, and then what it has returned.
pub enum Outcome {
    Number(c_int),
    Text(Vec<u8>),
}

/// An empty `library` is the program with all that it has loaded. `None` if there is no such function.
pub fn call(library: &[u8], function: &[u8], argument: &Argument, gives_text: bool) -> Option<Outcome> {
    use std::ffi::{CStr, c_char, c_void};

    unsafe fn with<R>(address: *mut c_void, argument: &Argument) -> R {
        // SAFETY: the caller vouches for the type of the function.
        unsafe {
            match argument {
                Argument::Number(number) => {
                    std::mem::transmute::<*mut c_void, extern "C" fn(c_int) -> R>(address)(*number)
                }
                Argument::Text(text) => {
                    std::mem::transmute::<*mut c_void, extern "C" fn(*const c_char) -> R>(address)(
                        text.as_ptr(),
                    )
                }
            }
        }
    }

    let (library, function) = (CString::new(library).ok()?, CString::new(function).ok()?);
    // SAFETY: the names end in NUL, and the result is copied before the library is closed. That the function
    // has the type which the script gives it cannot be checked; the sandbox refuses such calls.
    unsafe {
        let handle = libc::dlopen(
            if library.is_empty() { std::ptr::null() } else { library.as_ptr() },
            libc::RTLD_LAZY,
        );
        if handle.is_null() {
            return None;
        }
        let address = libc::dlsym(handle, function.as_ptr());
        let outcome = (!address.is_null()).then(|| {
            match gives_text.then(|| with::<*const c_char>(address, argument)) {
                None => Outcome::Number(with(address, argument)),
                // A function that was taken for the wrong kind most likely gives one of these.
                Some(text) if matches!(text as isize, -1..=1) => Outcome::Text(Vec::new()),
                Some(text) => Outcome::Text(CStr::from_ptr(text).to_bytes().to_vec()),
            }
        });
        libc::dlclose(handle);
        outcome
    }
}
