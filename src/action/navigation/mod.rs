//! Finding places in the text and in other files, and going to them.

pub mod declarations;
pub mod includes;
pub mod marks;
pub mod scroll;
pub mod search;
