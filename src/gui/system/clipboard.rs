//! The clipboard and the primary selection.

use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use sha2::{Digest, Sha256};

use super::{desktop, placement};
use crate::protocol::{Answer, Clip, Frame, FrontEnd, FrontEndKind, GridSize, Request, Selection, TextShape};

/// Starts the process that keeps copied text after the editor has gone.
pub const HOLD_FLAG: &str = "--hold-clipboard";

#[derive(Default)]
pub struct Clipboard {
    /// Opened on first use.
    system: Option<arboard::Clipboard>,
    /// What was last put in each selection. Text alone does not always tell its shape.
    own: [Option<Clip>; 2],
}

/// A file with the digest of the last block that was copied, by which another vigrid knows it.
fn block_note() -> Option<PathBuf> {
    Some(placement::state_folder()?.join("copied-block"))
}

impl Clipboard {
    fn system(&mut self) -> Option<&mut arboard::Clipboard> {
        if self.system.is_none() {
            self.system = arboard::Clipboard::new().ok();
        }
        self.system.as_mut()
    }

    pub fn get(&mut self, selection: Selection) -> Option<Clip> {
        let text = desktop::get_selection(self.system()?, selection).ok()?;
        if let Some(own) = self.own[selection as usize].as_ref().filter(|own| own.text == text) {
            return Some(own.clone());
        }
        let noted = block_note().and_then(|file| std::fs::read(file).ok());
        let shape = match () {
            _ if noted.is_some_and(|digest| digest == Sha256::digest(&text)[..]) => TextShape::Block,
            _ if text.ends_with('\n') => TextShape::Lines,
            _ => TextShape::Chars,
        };
        Some(Clip { text: if cfg!(windows) { text.replace("\r\n", "\n") } else { text }, shape })
    }

    pub fn set(&mut self, selection: Selection, clip: Clip) -> Option<()> {
        desktop::set_selection(self.system()?, selection, &clip.text).ok()?;
        if let Some(file) = block_note().filter(|_| clip.shape == TextShape::Block) {
            placement::write_state(&file, &Sha256::digest(&clip.text));
        }
        self.own[selection as usize] = Some(clip);
        Some(())
    }

    /// Under X11 and Wayland, copied text goes with its owner. So a small process takes it over,
    /// and ends as soon as something else is copied.
    pub fn hand_over(&mut self) -> Option<()> {
        let own =
            self.own[Selection::Clipboard as usize].clone().filter(|_| desktop::SELECTIONS_HAVE_OWNERS)?;
        self.get(Selection::Clipboard).filter(|now| *now == own)?;
        let mut command = Command::new(std::env::current_exe().ok()?);
        let holder =
            command.arg(HOLD_FLAG).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
        holder.ok()?.stdin.take()?.write_all(own.text.as_bytes()).ok()
    }
}

/// Serves standard input as the clipboard's text until that is replaced.
pub fn hold_clipboard() -> Option<()> {
    let mut text = String::new();
    std::io::stdin().read_to_string(&mut text).ok()?;
    desktop::hold(&mut arboard::Clipboard::new().ok()?, &text).ok()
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
            Request::GetSelection(selection) => {
                self.clipboard.get(selection).map_or(Answer::None, Answer::Clip)
            }
            Request::SetSelection(selection, clip) => {
                self.clipboard.set(selection, clip).map_or(Answer::None, |()| Answer::Done)
            }
            Request::Exit(_) => {
                self.clipboard.hand_over();
                self.inner.request(request)
            }
            _ => self.inner.request(request),
        }
    }
}
