//! The keys that wait to be read.

use std::collections::VecDeque;

use crate::base::chars;
use crate::base::id::Origin;
use crate::base::key::{self, Key};
use crate::protocol::Input;
use crate::state::input::mappings::Remap;

/// Where some keys come from, which decides how they are treated.
#[derive(Clone, Copy, Debug, Default)]
pub struct Source {
    pub remap: Remap,
    /// Typed keys are recorded, end undo steps and survive an error.
    pub typed: bool,
    pub silent: bool,
    /// They come from an abbreviation, and do not end another.
    pub abbreviated: bool,
    /// The front end has told which keys were pressed, so a Tab is no CTRL-I and `é` no ALT-i.
    pub exact: bool,
}

impl Source {
    pub const MAPPED: Source =
        Source { remap: Remap::All, typed: false, silent: false, abbreviated: false, exact: false };
    pub const UNMAPPED: Source = Source { remap: Remap::None, ..Source::MAPPED };
    pub const TYPED: Source = Source { typed: true, ..Source::MAPPED };
}

/// What `:normal` sets aside while its own keys run.
#[derive(Default)]
pub struct Pending {
    /// Keys that the editor feeds itself, as for `.`. They go first and are never mapped.
    pub replayed: VecDeque<Key>,
    pub keys: VecDeque<(Key, Source)>,
}

#[derive(Default)]
pub struct Typeahead {
    pub pending: Pending,
    /// What `inputsave()` has set aside.
    pub saved: Vec<Pending>,
    /// The last key stood in for one that a script did not supply.
    pub gave_up: bool,
    /// What the front end sent and nobody has looked at yet.
    pub input: VecDeque<Input>,
    /// Input that waits for Normal mode. A `<Drop>` among the keys says when it is due.
    pub deferred: VecDeque<Input>,
    /// While above 0, running out of keys ends the command in place of waiting for the user.
    pub scripted: usize,
    /// Set by `feedkeys()` with `x!`, which waits for the rest of any command but an operator.
    pub drops_operator: bool,
    /// The key that was taken last, with its modifiers apart from it.
    pub last_spelled: Option<Key>,
    /// A terminal has shown that it reports modifiers.
    pub has_seen_modifiers: bool,
    /// While above 0, `:normal` is running, whose keys never go to a terminal's job.
    pub in_normal_command: usize,
    /// Where the last key came from.
    pub last: Source,
    pub last_was_replayed: bool,
    /// Where the last mapping that was expanded is from.
    pub last_origin: Origin,
    /// If the last key was `<ScriptCmd>`, where its command is to run.
    pub script_command: Option<Origin>,
    /// The keys typed since `q`, and how many of them the last key took.
    pub recorded: Vec<Key>,
    pub last_recorded_len: usize,
    /// The file of `-w`, which gets every typed key.
    pub log: Option<std::fs::File>,
    /// Mappings expanded since a key last came out.
    pub depth: usize,
}

impl Typeahead {
    pub fn is_empty(&self) -> bool {
        self.pending.replayed.is_empty() && self.pending.keys.is_empty()
    }

    pub fn is_replaying(&self) -> bool {
        !self.pending.replayed.is_empty()
    }

    /// Whether the next key comes from a mapping, a macro or the like.
    pub fn next_is_mapped(&self) -> bool {
        self.is_replaying() || self.pending.keys.front().is_some_and(|(_, source)| !source.typed)
    }

    pub fn push_front(&mut self, keys: &[Key], source: Source) {
        keys.iter().rev().for_each(|&key| self.pending.keys.push_front((key, source)));
    }

    pub fn push_back(&mut self, keys: &[Key], source: Source) {
        self.pending.keys.extend(keys.iter().map(|&key| (key, source)));
    }

    /// Makes the key that was just read the next one again, still to be mapped.
    pub fn put_back(&mut self, key: Key) {
        if self.last_was_replayed {
            return self.pending.replayed.push_front(key);
        }
        if self.last.typed {
            self.recorded.pop();
        }
        self.push_front(&[self.as_pressed(key)], self.last);
    }

    /// The key that was just read, with the modifiers that were folded into it.
    pub fn as_pressed(&self, key: Key) -> Key {
        self.last_spelled.filter(|pressed| pressed.folded() == key).unwrap_or(key)
    }

    /// Makes these the very next keys.
    pub fn replay(&mut self, keys: impl IntoIterator<Item = Key>) {
        let before = self.pending.replayed.len();
        self.pending.replayed.extend(keys);
        self.pending.replayed.rotate_left(before);
    }

    pub fn replay_text(&mut self, text: impl AsRef<[u8]>) {
        self.replay(key::typing(text.as_ref()));
    }

    /// Drops all that the user did not type, as after an error.
    pub fn drop_mapped(&mut self) {
        self.pending.replayed.clear();
        while self.next_is_mapped() {
            self.pending.keys.pop_front();
        }
    }

    pub fn drop_all(&mut self) {
        self.pending = Pending::default();
        self.input.retain(|input| !matches!(input, Input::Key(_)));
    }

    /// The next key if it is already there, as it is before mapping.
    pub fn peek(&self) -> Option<Key> {
        let sent = || match self.input.front() {
            Some(Input::Key(key)) if self.scripted == 0 => Some(*key),
            _ => None,
        };
        let next = self.pending.replayed.front().copied().or(self.pending.keys.front().map(|next| next.0));
        next.or_else(sent).map(Key::folded)
    }

    /// The keys that the user has typed already, unless others come before them.
    pub fn typed_ahead(&self) -> impl Iterator<Item = Key> {
        let is_next = !self.next_is_mapped() && self.scripted == 0;
        let sent =
            self.input.iter().map_while(|input| if let Input::Key(key) = input { Some(*key) } else { None });
        self.pending.keys.iter().map(|own| own.0).chain(sent).map(Key::folded).take_while(move |_| is_next)
    }

    /// Whether the next key is a mark that combines with the one before.
    pub fn next_is_combining(&self) -> bool {
        self.peek().and_then(Key::as_char).is_some_and(|c| chars::is_combining(c.into()))
    }
}
