//! Asking another client for its selection.

use std::time::{Duration, Instant};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{Atom, AtomEnum, ConnectionExt, GetPropertyReply, PropMode, Property};
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use super::{Outcome, Selections};
use crate::base::interrupt;
use crate::protocol::{Clip, Selection};

/// How long the owner may take for each step.
const PATIENCE: Duration = Duration::from_secs(4);
const MAX_BYTES: usize = 2 << 30;

impl Selections {
    /// `None` if there is no owner, or it has no text.
    pub(super) fn fetch(&self, selection: Selection) -> Outcome<Option<Clip>> {
        let (link, selection) = (&self.link, self.link.atom(selection));
        if link.owner(selection)? == NONE {
            return Ok(None);
        }
        // An owner that cannot list its targets is asked for each.
        let listed = self.convert(selection, link.atoms.TARGETS)?.filter(|reply| reply.format == 32);
        let listed: Option<Vec<Atom>> = listed.map(|reply| reply.value32().into_iter().flatten().collect());
        for &(target, form) in &link.targets {
            if listed.as_ref().is_some_and(|listed| !listed.contains(&target)) {
                continue;
            }
            // The answer may be of another type than was asked for, as for `TEXT`.
            let reply = self.convert(selection, target)?.filter(|reply| reply.format == 8);
            if let Some(clip) =
                reply.and_then(|reply| link.form_of(reply.type_).unwrap_or(form).decode(reply.value))
            {
                return Ok(Some(clip));
            }
        }
        Ok(None)
    }

    /// `None` if the owner refuses.
    fn convert(&self, selection: Atom, target: Atom) -> Outcome<Option<GetPropertyReply>> {
        let (link, property) = (&self.link, self.link.atoms.VIGRID_SELECTION);
        // What is late for an earlier request must not pass for the answer to this one.
        link.connection.delete_property(link.window, property)?.check()?;
        self.answers.try_iter().for_each(drop);
        link.connection.convert_selection(link.window, selection, target, property, CURRENT_TIME)?;
        let is_granted = self.answer(|event| match event {
            // Some owners name the type that they chose in place of the target.
            Event::SelectionNotify(notice) if notice.selection == selection => Some(notice.property != NONE),
            _ => None,
        })?;
        if !is_granted {
            return Ok(None);
        }
        let take = || -> Outcome<GetPropertyReply> {
            Ok(link
                .connection
                .get_property(true, link.window, property, AtomEnum::ANY, 0, u32::MAX / 4)?
                .reply()?)
        };
        let mut whole = take()?;
        if whole.type_ != link.atoms.INCR {
            return Ok(Some(whole));
        }
        whole.value.clear();
        while whole.value.len() < MAX_BYTES {
            self.answer(|event| {
                matches!(event, Event::PropertyNotify(news) if news.atom == property && news.state == Property::NEW_VALUE)
                    .then_some(())
            })?;
            let piece = take()?;
            if piece.type_ != NONE && piece.value.is_empty() {
                return Ok(Some(whole));
            } else if piece.type_ != NONE {
                (whole.type_, whole.format) = (piece.type_, piece.format);
                whole.value.extend(piece.value);
            }
        }
        Err("it holds more than 2 GB".into())
    }

    /// Owning a selection takes a real time, and only an event tells one.
    pub(super) fn server_time(&self) -> Outcome<u32> {
        let (link, property) = (&self.link, self.link.atoms.TIMESTAMP);
        link.connection.change_property8(PropMode::REPLACE, link.window, property, AtomEnum::STRING, &[])?;
        self.answer(|event| match event {
            Event::PropertyNotify(news) if news.atom == property => Some(news.time),
            _ => None,
        })
    }

    fn answer<T>(&self, wanted: impl Fn(&Event) -> Option<T>) -> Outcome<T> {
        self.link.connection.flush()?;
        let deadline = Instant::now() + PATIENCE;
        while Instant::now() < deadline {
            match self.answers.recv_timeout(Duration::from_millis(50)) {
                Ok(event) if let Some(answer) = wanted(&event) => return Ok(answer),
                Err(std::sync::mpsc::RecvTimeoutError::Disconnected) => {
                    return Err("the display has gone".into());
                }
                Err(_) if interrupt::is_set() => return Err("interrupted".into()),
                _ => {}
            }
        }
        Err("the program that has it does not answer".into())
    }
}
