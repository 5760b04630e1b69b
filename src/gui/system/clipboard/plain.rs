//! The selections of Wayland, macOS and Windows, by way of arboard. They carry text alone.

use std::path::PathBuf;

use arboard::{Clipboard, Error};
use sha2::{Digest, Sha256};

use super::{Fetched, clip_of_text};
use crate::gui::system::placement;
use crate::protocol::{Clip, Selection, TextShape};

pub struct Selections {
    system: Clipboard,
    /// What was last put in each. Text alone does not always tell its shape.
    own: [Option<Clip>; 2],
}

/// A file with the digest of the last block that was copied, by which another vigrid knows it.
fn block_note() -> Option<PathBuf> {
    Some(placement::state_folder()?.join("copied-block"))
}

impl Selections {
    pub fn open() -> Option<Selections> {
        Some(Selections { system: Clipboard::new().ok()?, own: Default::default() })
    }

    pub fn get(&mut self, selection: Selection) -> Fetched {
        let text = match getter(&mut self.system, selection).text() {
            Ok(text) => text,
            Err(Error::ContentNotAvailable) => return Ok(None),
            Err(error) => return Err(error.to_string()),
        };
        if let Some(own) = self.own[selection as usize].as_ref().filter(|own| own.text == text.as_bytes()) {
            return Ok(Some(own.clone()));
        }
        let noted = block_note().and_then(|file| std::fs::read(file).ok());
        let is_block = noted.is_some_and(|digest| digest == Sha256::digest(&text)[..]);
        let clip = clip_of_text(if cfg!(windows) { text.replace("\r\n", "\n") } else { text }.into());
        Ok(Some(if is_block { Clip { shape: TextShape::Block, ..clip } } else { clip }))
    }

    pub fn set(&mut self, selection: Selection, clip: Clip) -> Result<(), String> {
        let text = String::from_utf8_lossy(&clip.text);
        setter(&mut self.system, selection).text(&*text).map_err(|error| error.to_string())?;
        if let Some(file) = block_note().filter(|_| clip.shape == TextShape::Block) {
            placement::write_state(&file, &Sha256::digest(&*text));
        }
        self.own[selection as usize] = Some(clip);
        Ok(())
    }

    /// What we have put in the clipboard, if that is still there.
    #[cfg(all(unix, not(target_os = "macos")))]
    pub fn owned(&mut self) -> Option<Clip> {
        let own = self.own[Selection::Clipboard as usize].clone()?;
        self.get(Selection::Clipboard).ok()?.filter(|now| *now == own)
    }

    /// Serves the clipboard until another program takes it.
    #[cfg(all(unix, not(target_os = "macos")))]
    pub fn hold(&mut self, clip: &Clip) -> Option<()> {
        arboard::SetExtLinux::wait(self.system.set()).text(String::from_utf8_lossy(&clip.text)).ok()
    }
}

#[cfg(all(unix, not(target_os = "macos")))]
fn kind(selection: Selection) -> arboard::LinuxClipboardKind {
    match selection {
        Selection::Primary => arboard::LinuxClipboardKind::Primary,
        Selection::Clipboard => arboard::LinuxClipboardKind::Clipboard,
    }
}

#[cfg(all(unix, not(target_os = "macos")))]
fn getter(system: &mut Clipboard, selection: Selection) -> arboard::Get<'_> {
    arboard::GetExtLinux::clipboard(system.get(), kind(selection))
}

#[cfg(all(unix, not(target_os = "macos")))]
fn setter(system: &mut Clipboard, selection: Selection) -> arboard::Set<'_> {
    arboard::SetExtLinux::clipboard(system.set(), kind(selection))
}

/// There is one clipboard, which both registers stand for.
#[cfg(not(all(unix, not(target_os = "macos"))))]
fn getter(system: &mut Clipboard, _: Selection) -> arboard::Get<'_> {
    system.get()
}

#[cfg(not(all(unix, not(target_os = "macos"))))]
fn setter(system: &mut Clipboard, _: Selection) -> arboard::Set<'_> {
    system.set()
}
