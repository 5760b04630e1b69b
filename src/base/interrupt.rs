//! The flag that carries CTRL-C from a front end into every long loop of the core.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::error::{Fault, Result};

static PRESSED: AtomicBool = AtomicBool::new(false);

pub fn set() {
    PRESSED.store(true, Relaxed);
}

/// Lowers the flag and says whether it was up.
pub fn clear() -> bool {
    PRESSED.swap(false, Relaxed)
}

#[inline]
pub fn is_set() -> bool {
    PRESSED.load(Relaxed)
}

/// Fails while the flag is up. Whoever deals with the interrupt lowers it.
#[inline]
pub fn check() -> Result {
    if is_set() { Err(Fault::Interrupt.into()) } else { Ok(()) }
}
