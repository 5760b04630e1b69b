//! The clipboard and the primary selection.

#[cfg(all(unix, not(target_os = "macos")))]
mod owners;
mod plain;
#[cfg(all(unix, not(target_os = "macos")))]
mod x11;

#[cfg(all(unix, not(target_os = "macos")))]
use owners::Selections;
#[cfg(all(unix, not(target_os = "macos")))]
pub use owners::hold_clipboard;
#[cfg(not(all(unix, not(target_os = "macos"))))]
use plain::Selections;

use crate::protocol::{Answer, Clip, Frame, FrontEnd, FrontEndKind, GridSize, Request, Selection, TextShape};

/// Starts the process that keeps copied text after the editor has gone.
pub const HOLD_FLAG: &str = "--hold-clipboard";

/// What a selection holds, or nothing if that is not text, or why it could not be had.
type Fetched = Result<Option<Clip>, String>;

/// The system keeps what was copied.
#[cfg(not(all(unix, not(target_os = "macos"))))]
pub fn hold_clipboard() -> Option<()> {
    None
}

fn clip_of_text(text: Vec<u8>) -> Clip {
    Clip { shape: if text.ends_with(b"\n") { TextShape::Lines } else { TextShape::Chars }, text }
}

/// Opened on first use. It answers `None` where the desktop's selections are out of reach.
#[derive(Default)]
pub enum Clipboard {
    #[default]
    Unopened,
    Open(Selections),
    /// 'clipmethod' has no way that works.
    Off,
}

impl Clipboard {
    fn selections(&mut self) -> Option<&mut Selections> {
        if let Clipboard::Unopened = self {
            *self = Clipboard::Open(Selections::open()?);
        }
        if let Clipboard::Open(selections) = self { Some(selections) } else { None }
    }

    pub fn get(&mut self, selection: Selection) -> Answer {
        self.selections()
            .map_or(Answer::None, |all| all.get(selection).map_or_else(Answer::Failed, Answer::Clip))
    }

    fn set(&mut self, selection: Selection, clip: Clip) -> Answer {
        let outcome = self.selections().map(|all| all.set(selection, clip));
        outcome.map_or(Answer::None, |outcome| outcome.map_or_else(Answer::Failed, |()| Answer::Done))
    }
}

/// A front end, with the selections served on the core's own thread.
pub struct WithClipboard<F> {
    inner: F,
    clipboard: Clipboard,
}

impl<F> WithClipboard<F> {
    pub fn new(inner: F) -> WithClipboard<F> {
        WithClipboard { inner, clipboard: Clipboard::default() }
    }
}

impl<F: FrontEnd> FrontEnd for WithClipboard<F> {
    fn kind(&self) -> FrontEndKind {
        self.inner.kind()
    }

    fn has_clipboard(&self) -> bool {
        true
    }

    fn size(&self) -> GridSize {
        self.inner.size()
    }

    fn start(&mut self) {
        self.inner.start();
    }

    fn wants_frames(&self) -> bool {
        self.inner.wants_frames()
    }

    fn show(&mut self, frame: Frame) {
        self.inner.show(frame);
    }

    fn request(&mut self, request: Request) -> Answer {
        match request {
            Request::GetSelection(selection) => self.clipboard.get(selection),
            Request::SetSelection(selection, clip) => self.clipboard.set(selection, clip),
            #[cfg(all(unix, not(target_os = "macos")))]
            Request::ReachSelections(server) => {
                self.clipboard = server.and_then(Selections::through).map_or(Clipboard::Off, Clipboard::Open);
                if matches!(self.clipboard, Clipboard::Off) { Answer::None } else { Answer::Done }
            }
            #[cfg(all(unix, not(target_os = "macos")))]
            Request::Exit(_) => {
                if let Clipboard::Open(selections) = &mut self.clipboard {
                    selections.hand_over();
                }
                self.inner.request(request)
            }
            _ => self.inner.request(request),
        }
    }
}
