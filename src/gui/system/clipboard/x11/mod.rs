//! The selections of X11, as the ICCCM has them: any size, any text target, and Vim's shapes.

mod fetch;
mod serve;
mod targets;

use std::error::Error;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, mpsc};

use targets::{Form, TARGETS};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ConnectionExt, CreateWindowAux, EventMask, Window, WindowClass,
};
use x11rb::rust_connection::RustConnection;

use super::Fetched;
use crate::protocol::{Clip, Selection};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

x11rb::atom_manager! {
    Atoms: AtomCookies { CLIPBOARD, TARGETS, MULTIPLE, TIMESTAMP, INCR, TEXT, UTF8_STRING, VIGRID_SELECTION, }
}

/// What the thread that serves other clients shares with the one that copies and pastes.
struct Link {
    connection: RustConnection,
    /// It is never shown. It owns our selections, and is sent those of others.
    window: Window,
    atoms: Atoms,
    targets: Vec<(Atom, Form)>,
    owned: Mutex<[Option<Owned>; 2]>,
    /// Rung when a selection is lost.
    lost: Condvar,
}

#[derive(Clone)]
struct Owned {
    clip: Arc<Clip>,
    since: u32,
}

pub struct Selections {
    link: Arc<Link>,
    /// The events that answer our own requests.
    answers: mpsc::Receiver<Event>,
}

impl Link {
    fn open() -> Outcome<Link> {
        let (connection, screen) = x11rb::connect(None)?;
        let (window, root) = (connection.generate_id()?, connection.setup().roots[screen].root);
        let events = CreateWindowAux::new().event_mask(EventMask::PROPERTY_CHANGE);
        connection.create_window(0, window, root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &events)?;
        let atoms = Atoms::new(&connection)?.reply()?;
        let mut targets = Vec::new();
        for (cookie, form) in
            TARGETS.map(|(name, form)| (connection.intern_atom(false, name.as_bytes()), form))
        {
            targets.push((cookie?.reply()?.atom, form));
        }
        Ok(Link { connection, window, atoms, targets, owned: Mutex::default(), lost: Condvar::new() })
    }

    fn atom(&self, selection: Selection) -> Atom {
        match selection {
            Selection::Primary => AtomEnum::PRIMARY.into(),
            Selection::Clipboard => self.atoms.CLIPBOARD,
        }
    }

    fn form_of(&self, target: Atom) -> Option<Form> {
        self.targets.iter().find(|row| row.0 == target).map(|row| row.1)
    }

    fn owned(&self) -> MutexGuard<'_, [Option<Owned>; 2]> {
        self.owned.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn owner(&self, selection: Atom) -> Outcome<Window> {
        Ok(self.connection.get_selection_owner(selection)?.reply()?.owner)
    }
}

impl Selections {
    pub fn open() -> Option<Selections> {
        let (link, (sender, answers)) = (Arc::new(Link::open().ok()?), mpsc::channel());
        let shared = link.clone();
        std::thread::spawn(move || serve::run(&shared, &sender));
        Some(Selections { link, answers })
    }

    pub fn get(&mut self, selection: Selection) -> Fetched {
        self.own(selection)
            .map_or_else(|| self.fetch(selection).map_err(|why| why.to_string()), |own| Ok(Some(own)))
    }

    pub fn set(&mut self, selection: Selection, clip: Clip) -> Result<(), String> {
        let take = || -> Outcome {
            let (link, since) = (&self.link, self.server_time()?);
            // The lock keeps news of an earlier loss from being taken for that of this text.
            let mut owned = link.owned();
            owned[selection as usize] = Some(Owned { clip: Arc::new(clip), since });
            Ok(link.connection.set_selection_owner(link.window, link.atom(selection), since)?.check()?)
        };
        take().map_err(|why| why.to_string())
    }

    fn own(&self, selection: Selection) -> Option<Clip> {
        let own = self.link.owned()[selection as usize].clone()?;
        (self.link.owner(self.link.atom(selection)).ok()? == self.link.window).then(|| Clip::clone(&own.clip))
    }

    /// What we have put in the clipboard, if that is still there.
    pub fn owned(&self) -> Option<Clip> {
        self.own(Selection::Clipboard)
    }

    /// Until another client takes the clipboard, or the display has gone.
    pub fn wait_for_loss(&self) {
        let has_it = |owned: &mut [Option<Owned>; 2]| owned[Selection::Clipboard as usize].is_some();
        drop(self.link.lost.wait_while(self.link.owned(), has_it));
    }
}
