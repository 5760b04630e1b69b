//! What the core and a front end say to each other.
//!
//! A front end posts [`Input`] and is given whole [`Frame`]s. Neither side waits for the other,
//! except that the core waits for the [`Answer`] to a [`Request`].

mod cell;
mod chrome;
mod frame;
mod input;
mod request;

pub use cell::*;
pub use chrome::*;
pub use frame::*;
pub use input::*;
pub use request::*;

/// What shows the editor to the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrontEndKind {
    Window,
    Terminal,
    /// Standard input and output are not a terminal (`--not-a-term`).
    Pipe,
    /// Nothing is shown and no keys come (`-es`, `--headless`).
    None,
}

/// The core thread's end of a front end.
pub trait FrontEnd: Send {
    fn kind(&self) -> FrontEndKind;

    /// Whether it serves the selections of a desktop.
    fn has_clipboard(&self) -> bool {
        self.kind() == FrontEndKind::Window
    }

    /// The size of the grid at start. Later sizes come as [`Input::Resize`].
    fn size(&self) -> GridSize;

    /// Takes over the terminal, or lets the window show with the next frame. No keys are read
    /// before it, and a second call does nothing.
    fn start(&mut self) {}

    /// Whether anybody sees frames. If not, the core need not build them.
    fn wants_frames(&self) -> bool {
        true
    }

    /// Shows a frame, without waiting for it to be drawn.
    fn show(&mut self, frame: Frame);

    /// Waits for the answer. [`Request::Exit`] does not return.
    fn request(&mut self, request: Request) -> Answer;
}
