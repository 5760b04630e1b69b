//! One buffer line as cells.

pub(super) mod conceal;
pub(super) mod decorate;
pub(super) mod drawn;
pub(super) mod gutter;
pub(super) mod matches;
pub(super) mod virtual_text;
