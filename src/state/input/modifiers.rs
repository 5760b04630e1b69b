//! The modifiers in force for the command being run, such as `:silent` and `:vertical`.

use std::rc::Rc;

use crate::engine::pattern::Pattern;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SplitSide {
    AboveLeft,
    BelowRight,
    TopLeft,
    BottomRight,
}

#[derive(Clone, Default)]
pub struct Modifiers {
    pub browse: bool,
    pub vim9: bool,
    pub confirm: bool,
    pub hide: bool,
    pub keep_alt: bool,
    pub keep_jumps: bool,
    pub keep_marks: bool,
    pub keep_patterns: bool,
    pub lock_marks: bool,
    pub no_swap_file: bool,
    pub vertical: bool,
    pub horizontal: bool,
    pub side: Option<SplitSide>,
    /// `:tab`: the number of the tab page that a new one goes after.
    pub tab: Option<usize>,
    /// `:filter`: the pattern, and whether it is the matching lines that are kept.
    pub filter: Option<(Rc<Pattern>, bool)>,
}
