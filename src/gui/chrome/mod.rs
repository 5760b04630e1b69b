//! What is drawn around and over the grid. It is drawn afresh for every frame, on a [`Canvas`]
//! that also notes what can be clicked where.

pub mod bars;
mod canvas;
mod layout;
pub mod menu;
pub mod scrollbar;
mod theme;

pub use canvas::{Canvas, Hit, Target, hit_at};
pub use layout::Layout;
pub use theme::Theme;
