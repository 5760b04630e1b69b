//! Where the text of a window falls in rows and cells, and which part of it is in view.

pub mod gutter;
pub mod labels;
pub mod layout;
mod resizing;
mod rows;
mod scroller;

pub use gutter::Gutter;
pub use layout::Layout;
pub use rows::Rows;
pub use scroller::{Height, Scroller};
