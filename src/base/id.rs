//! Names for things that user code can destroy at any time. An id is never used twice.

/// A buffer's number, as `:ls` shows it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BufferId(pub usize);

/// A window's id, as `win_getid()` gives it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WindowId(pub usize);

/// A tab page's identity, which stays when tab pages are reordered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TabId(pub usize);

/// The place in a script where something was defined or set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// The script's `<SID>` number, or 0 when it was typed.
    pub script: usize,
    pub line: usize,
    /// Whether expressions and commands defined here have Vim9 syntax.
    pub vim9: bool,
}
