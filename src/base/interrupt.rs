//! The flag that carries CTRL-C from a front end into every long loop of the core.

use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::error::{Fault, Result};

static PRESSED: AtomicBool = AtomicBool::new(false);

static LISTENER: OnceLock<fn()> = OnceLock::new();

pub fn set() {
    PRESSED.store(true, Relaxed);
    LISTENER.get().into_iter().for_each(|tell| tell());
}

/// For the one kind of loop that cannot look at the flag, which is Python's.
pub fn also_tell(listener: fn()) {
    LISTENER.get_or_init(|| listener);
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
