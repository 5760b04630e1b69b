//! The thread that hands our selections to the clients that ask.

use std::collections::HashMap;
use std::sync::mpsc;

use x11rb::NONE;
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ChangeWindowAttributesAux, ConnectionExt, EventMask, PropMode, Property,
    SELECTION_NOTIFY_EVENT, SelectionNotifyEvent, SelectionRequestEvent, Window,
};
use x11rb::wrapper::ConnectionExt as _;

use super::{Link, Outcome, Owned};
use crate::protocol::Selection;

/// More than this goes in pieces.
const PIECE_BYTES: usize = 256 << 10;

/// A text on its way. The next piece is due when the client has deleted the last.
struct Transfer {
    kind: Atom,
    bytes: Vec<u8>,
    sent: usize,
}

struct Server<'a> {
    link: &'a Link,
    /// By the window and the property that each goes to.
    transfers: HashMap<(Window, Atom), Transfer>,
}

/// Until the display has gone. The events that answer our own requests go to `answers`.
pub fn run(link: &Link, answers: &mpsc::Sender<Event>) {
    let mut server = Server { link, transfers: HashMap::new() };
    while let Ok(event) = link.connection.wait_for_event() {
        // A client may go away at any moment, and that is no reason to stop.
        let _ = server.handle(event, answers).and_then(|()| Ok(link.connection.flush()?));
    }
    *link.owned() = Default::default();
    link.lost.notify_all();
}

impl Server<'_> {
    fn handle(&mut self, event: Event, answers: &mpsc::Sender<Event>) -> Outcome {
        let link = self.link;
        match event {
            Event::SelectionRequest(request) => self.answer(&request)?,
            Event::SelectionClear(loss) => {
                let mut owned = link.owned();
                if link.owner(loss.selection)? != link.window {
                    owned[self.index_of(loss.selection)] = None;
                    link.lost.notify_all();
                }
            }
            Event::PropertyNotify(news) if news.window != link.window && news.state == Property::DELETE => {
                self.send_piece(news.window, news.atom)?
            }
            Event::DestroyNotify(gone) => self.transfers.retain(|place, _| place.0 != gone.window),
            Event::PropertyNotify(news) if news.window != link.window => {}
            _ => answers.send(event)?,
        }
        Ok(())
    }

    fn index_of(&self, selection: Atom) -> usize {
        (if selection == self.link.atoms.CLIPBOARD { Selection::Clipboard } else { Selection::Primary })
            as usize
    }

    fn answer(&mut self, request: &SelectionRequestEvent) -> Outcome {
        let SelectionRequestEvent { requestor, selection, target, time, .. } = *request;
        // The oldest clients name no property.
        let property = if request.property == NONE { target } else { request.property };
        let owned = self.link.owned()[self.index_of(selection)].clone();
        let is_granted = match owned {
            Some(owned) if target == self.link.atoms.MULTIPLE => {
                self.put_several(&owned, requestor, property)?
            }
            Some(owned) => self.put(&owned, requestor, target, property)?,
            None => false,
        };
        let property = if is_granted { property } else { NONE };
        let response_type = SELECTION_NOTIFY_EVENT;
        let notice =
            SelectionNotifyEvent { response_type, sequence: 0, time, requestor, selection, target, property };
        self.link.connection.send_event(false, requestor, EventMask::NO_EVENT, notice)?;
        Ok(())
    }

    /// The property holds pairs of a target and a property.
    fn put_several(&mut self, owned: &Owned, window: Window, property: Atom) -> Outcome<bool> {
        let connection = &self.link.connection;
        let wish = connection.get_property(false, window, property, AtomEnum::ANY, 0, 256)?.reply()?;
        let mut pairs: Vec<Atom> = wish.value32().into_iter().flatten().collect();
        for [target, property] in pairs.as_chunks_mut().0 {
            if !self.put(owned, window, *target, *property)? {
                *property = NONE;
            }
        }
        connection.change_property32(PropMode::REPLACE, window, property, wish.type_, &pairs)?;
        Ok(true)
    }

    /// Says whether we have that target.
    fn put(&mut self, owned: &Owned, window: Window, target: Atom, property: Atom) -> Outcome<bool> {
        let Link { connection, atoms, targets, .. } = self.link;
        let put_numbers = |kind: Atom, numbers: &[u32]| {
            Ok(connection
                .change_property32(PropMode::REPLACE, window, property, kind, numbers)
                .map(|_| true)?)
        };
        if target == atoms.TARGETS {
            let all = [atoms.TARGETS, atoms.MULTIPLE, atoms.TIMESTAMP]
                .into_iter()
                .chain(targets.iter().map(|row| row.0));
            return put_numbers(AtomEnum::ATOM.into(), &all.collect::<Vec<_>>());
        } else if target == atoms.TIMESTAMP {
            return put_numbers(AtomEnum::INTEGER.into(), &[owned.since]);
        }
        let Some(form) = self.link.form_of(target) else { return Ok(false) };
        // `TEXT` leaves the choice of a type to the owner.
        let kind = if target == atoms.TEXT { atoms.UTF8_STRING } else { target };
        let bytes = form.encode(&owned.clip);
        if bytes.len() <= self.piece_bytes() {
            connection.change_property8(PropMode::REPLACE, window, property, kind, &bytes)?;
            return Ok(true);
        }
        let events = EventMask::PROPERTY_CHANGE | EventMask::STRUCTURE_NOTIFY;
        connection.change_window_attributes(window, &ChangeWindowAttributesAux::new().event_mask(events))?;
        let size = u32::try_from(bytes.len()).unwrap_or(u32::MAX);
        self.transfers.insert((window, property), Transfer { kind, bytes, sent: 0 });
        put_numbers(atoms.INCR, &[size])
    }

    fn piece_bytes(&self) -> usize {
        PIECE_BYTES.min(self.link.connection.maximum_request_bytes() / 2)
    }

    /// An empty piece ends the text.
    fn send_piece(&mut self, window: Window, property: Atom) -> Outcome {
        let most = self.piece_bytes();
        let Some(Transfer { kind, bytes, sent }) = self.transfers.get_mut(&(window, property)) else {
            return Ok(());
        };
        let piece = &bytes[*sent..bytes.len().min(*sent + most)];
        self.link.connection.change_property8(PropMode::REPLACE, window, property, *kind, piece)?;
        *sent += piece.len();
        if piece.is_empty() {
            self.transfers.remove(&(window, property));
        }
        Ok(())
    }
}
