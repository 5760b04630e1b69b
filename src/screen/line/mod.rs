//! One buffer line as cells.

pub(super) mod conceal;
pub(super) mod decorate;
pub(super) mod drawn;
pub mod gutter;
pub(super) mod labels;
pub mod layout;
pub(super) mod matches;
pub(super) mod virtual_text;
