//! Reading the next key, with mappings applied.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::typeahead::Source;
use crate::base::error::{Result, bail};
use crate::base::interrupt;
use crate::base::key::{self, Code, Key};
use crate::editor::Editor;
use crate::editor::tables::Args;
use crate::engine::script::{Value, dict};
use crate::protocol::{FrontEndKind, Input};
use crate::state::autocommands::events::Event;
use crate::state::input::mappings::{Fit, MapKind, MapModes, Mapping, Remap};
use crate::state::input::mode::{Awaited, Mode, SelectAgain};
use crate::state::{Context, Scoped, opt};

impl Editor {
    /// The next key, with the mappings of the current mode applied.
    pub fn key(&mut self) -> Key {
        self.key_mapped_as(self.map_modes())
    }

    pub fn unmapped_key(&mut self) -> Key {
        self.key_mapped_as(MapModes::empty())
    }

    pub fn key_mapped_as(&mut self, modes: MapModes) -> Key {
        self.key_before(modes, None).unwrap_or(Key::IGNORE)
    }

    /// The next key, or `None` if there is none by the deadline.
    pub fn key_before(&mut self, modes: MapModes, deadline: Option<Instant>) -> Option<Key> {
        loop {
            let is_raw = !self.is_under(Context::NORMAL_KEYS)
                && self.popup_filters().iter().any(|(_, filter)| filter.stops_mappings);
            let key = self.unfiltered_key(if is_raw { MapModes::empty() } else { modes }, deadline)?;
            // A key that the editor made up to end an unfinished command is not the user's.
            let is_made_up = std::mem::take(&mut self.typeahead.gave_up)
                || self.typeahead.last_was_replayed
                || self.is_under(Context::NORMAL_KEYS)
                || key == Key::IGNORE;
            self.typeahead.script_command =
                (key.code == Code::ScriptCmd).then_some(self.typeahead.last_origin);
            self.noticed.is_safe = false;
            if is_made_up || !self.popup_takes(key) {
                return Some(if self.listens_to(Event::KeyInputPre) { self.announce_key(key) } else { key });
            }
        }
    }

    /// Fires KeyInputPre, which may put another key in its place.
    fn announce_key(&mut self, key: Key) -> Key {
        if matches!(key.code, Code::Ignore | Code::CursorHold) {
            return key;
        }
        let (bytes, is_typed) = (crate::base::key::to_bytes(&[key]), self.typeahead.last.typed);
        let details = dict! { "typed" => Value::Bool(is_typed), "typedchar" => if is_typed { &bytes[..] } else { b"" } };
        let (outer, mode) = (self.script.swap_vim("char", &bytes[..]), self.mode_name());
        let fired =
            self.with_text_locked(|ed| ed.fire_with(Event::KeyInputPre, Some(mode.as_bytes()), details));
        fired.unwrap_or_else(|error| self.report_uncaught(error));
        let wanted = self.script.swap_vim("char", outer).to_str().ok().filter(|wanted| **wanted != *bytes);
        wanted.and_then(|wanted| crate::base::key::from_bytes(&wanted).first().copied()).unwrap_or(key)
    }

    fn unfiltered_key(&mut self, modes: MapModes, deadline: Option<Instant>) -> Option<Key> {
        let mut timed_out = false;
        loop {
            if interrupt::is_set() && self.maps_interrupt(modes) {
                interrupt::clear();
            } else if interrupt::is_set() {
                return Some(self.key_for_interrupt());
            }
            if let Some(key) = self.typeahead.pending.replayed.pop_front() {
                (self.typeahead.last.typed, self.typeahead.last_was_replayed) = (false, true);
                return Some(key);
            }
            if self.typeahead.is_empty() {
                let drops = self.typeahead.drops_operator && matches!(self.mode, Mode::OperatorPending(_));
                if self.typeahead.scripted > 0 || drops {
                    self.typeahead.gave_up = deadline.is_none();
                    return deadline.is_none().then(|| self.key_that_gives_up());
                }
                self.fetch_key(deadline).then_some(())?;
                continue;
            }
            self.translate_key_code();
            let toggle = self.paste_toggle(modes);
            if self.takes_paste() || self.takes_paste_toggle(&toggle) {
                continue;
            }
            let (mapping, may_grow) = self.find_mapping(modes);
            let waiting = &self.typeahead.pending.keys;
            let may_grow = may_grow
                || waiting.len() < toggle.len()
                    && waiting.iter().zip(&toggle).all(|((key, _), wanted)| key.folded() == *wanted);
            if may_grow && !timed_out && self.typeahead.scripted == 0 {
                let patience = Duration::from_millis(self.get(opt::TIMEOUTLEN) as u64);
                timed_out = !self.fetch_key(self.get(opt::TIMEOUT).then(|| Instant::now() + patience));
                continue;
            }
            let Some(mapping) = mapping else {
                self.typeahead.depth = 0;
                self.typeahead.last_spelled = self.take_keys(1, Key::folded);
                return self
                    .typeahead
                    .last_spelled
                    .map(|key| self.through_langmap(key.folded().off_keypad(), self.typeahead.last));
            };
            if let Err(error) = self.expand(&mapping) {
                self.report_uncaught(error);
                return Some(Key::IGNORE);
            }
        }
    }

    pub fn map_modes(&self) -> MapModes {
        match (self.mode, self.visual) {
            (Mode::Normal, Some(visual)) if visual.select => MapModes::SELECT,
            (Mode::Normal, Some(_)) => MapModes::VISUAL,
            (Mode::Normal, None) => MapModes::NORMAL,
            (Mode::OperatorPending(_), _) => MapModes::OPERATOR,
            (Mode::Insert(_) | Mode::CommandLine, _) if self.get(opt::PASTE) => MapModes::empty(),
            (Mode::Insert(_), _) => MapModes::INSERT | self.language_modes(),
            (Mode::CommandLine, _)
                if self.modal.command_lines.last().is_some_and(|line| line.in_language) =>
            {
                MapModes::COMMAND_LINE | MapModes::LANGUAGE
            }
            (Mode::CommandLine, _) => MapModes::COMMAND_LINE,
            (Mode::HitEnter | Mode::More | Mode::Confirm, _) => MapModes::empty(),
        }
    }

    /// Whether any mapping or abbreviation may apply to what is typed in Insert mode.
    pub fn has_typing_maps(&self) -> bool {
        let all = [&self.buffer().mappings, &self.mappings]
            .into_iter()
            .flat_map(|all| [all.of(MapKind::Mapping), all.of(MapKind::Abbreviation)]);
        all.flatten().any(|mapping| mapping.modes.intersects(MapModes::INSERT | MapModes::LANGUAGE))
    }

    /// The mappings that apply to any key that is text.
    pub fn language_modes(&self) -> MapModes {
        if self.get(opt::IMINSERT) == 1 { MapModes::LANGUAGE } else { MapModes::empty() }
    }

    /// A CTRL-C that is mapped is a key like any other, while no script is running.
    fn maps_interrupt(&self, modes: MapModes) -> bool {
        let mut all =
            [&self.buffer().mappings, &self.mappings].into_iter().flat_map(|all| all.of(MapKind::Mapping));
        self.script.nesting == 0
            && all.any(|mapping| mapping.modes.intersects(modes) && mapping.spelled[0].is_interrupt())
    }

    /// The keys of 'pastetoggle', where it applies.
    fn paste_toggle(&self, modes: MapModes) -> Vec<Key> {
        if !self.is_set(opt::PASTETOGGLE)
            || modes.is_empty() && !self.get(opt::PASTE)
            || !matches!(self.mode, Mode::Normal | Mode::Insert(_))
        {
            return Vec::new();
        }
        key::from_notation(self.get(opt::PASTETOGGLE).as_bytes(), Default::default())
    }

    fn takes_paste_toggle(&mut self, keys: &[Key]) -> bool {
        let is_next = !keys.is_empty()
            && self
                .typeahead
                .pending
                .keys
                .iter()
                .take(keys.len())
                .map(|(key, _)| key.folded())
                .eq(keys.iter().copied());
        if is_next {
            self.take_keys(keys.len(), Key::folded);
            self.call_command("set", Args::text(b"paste!"))
                .unwrap_or_else(|error| self.report_uncaught(error));
        }
        is_next
    }

    fn key_for_interrupt(&mut self) -> Key {
        self.collect_input();
        self.typeahead.drop_all();
        // A script that is running keys has to see the interrupt too.
        if self.typeahead.scripted == 0 {
            interrupt::clear();
        }
        Key::INTERRUPT
    }

    /// What ends the command when the keys of `:normal` run out.
    fn key_that_gives_up(&mut self) -> Key {
        (self.typeahead.last, self.typeahead.last_was_replayed) = (Source::UNMAPPED, false);
        if self.mode == Mode::CommandLine { Key::INTERRUPT } else { Key::ESC }
    }

    /// What decides which mode takes the next key. A callback or a peer may change it during a wait.
    fn course(&self) -> impl PartialEq + use<> {
        let phase = self.buffer().terminal.as_ref().map(|terminal| terminal.phase);
        (
            self.modal.suspended.is_some(),
            matches!(self.mode, Mode::Insert(inserting) if inserting.is_stopping),
            phase,
        )
    }

    /// Waits for input, and says whether any came by the deadline.
    fn fetch_key(&mut self, deadline: Option<Instant>) -> bool {
        self.update_journals_if_due();
        if deadline.is_none() {
            // A start-up file may have brought up a prompt.
            self.front_end.start();
        }
        let had = self.typeahead.pending.keys.len();
        let (course, is_between_commands) =
            (self.course(), had == 0 && matches!(self.modal.awaited, Awaited::Command | Awaited::ForJob));
        let has_turned = |editor: &Editor| is_between_commands && editor.course() != course;
        let has_news = |editor: &Editor| {
            !editor.typeahead.input.is_empty()
                || editor.typeahead.pending.keys.len() != had
                || has_turned(editor)
        };
        self.modal.is_blocked = !is_between_commands && self.mode != Mode::CommandLine;
        let has_come = self.wait_for_input(deadline, has_news);
        self.modal.is_blocked = false;
        if !has_come {
            return interrupt::is_set();
        }
        if has_turned(self) {
            self.typeahead.push_front(&[Key::IGNORE], Source::UNMAPPED);
        }
        match self.typeahead.input.pop_front() {
            Some(Input::Key(key)) => self.take_pressed(key),
            Some(input) => {
                (self.hooks.handle_input)(self, input).unwrap_or_else(|error| self.report_uncaught(error))
            }
            None => {}
        }
        true
    }

    /// Adds a key from the front end to the typeahead.
    pub fn take_pressed(&mut self, key: Key) {
        self.hide_balloon();
        self.pointer.modeless.take_if(|_| key.folded() != Key::ctrl('Y'));
        self.typeahead.has_seen_modifiers |=
            key.folded() != key && self.front_end.kind() == FrontEndKind::Terminal;
        let exact = self.has_gui || self.typeahead.has_seen_modifiers;
        self.typeahead.push_back(&[key], Source { exact, ..Source::TYPED });
    }

    /// Whether a mapping of the current mode asks for this very key next.
    pub fn has_mapping_for(&self, key: Key) -> bool {
        let modes = if self.modal.awaited == Awaited::ForJob { MapModes::TERMINAL } else { self.map_modes() };
        let waiting = &self.typeahead.pending.keys;
        let mut all =
            [&self.buffer().mappings, &self.mappings].into_iter().flat_map(|all| all.of(MapKind::Mapping));
        all.any(|mapping| {
            mapping.modes.intersects(modes)
                && mapping.fit(waiting.len(), key, true) == Some(Fit::Exact)
                && waiting
                    .iter()
                    .enumerate()
                    .all(|(index, (key, source))| mapping.fit(index, *key, source.exact).is_some())
        })
    }

    /// The longest mapping that the waiting keys start with, and whether more keys could match
    /// a longer one.
    fn find_mapping(&self, modes: MapModes) -> (Option<Rc<Mapping>>, bool) {
        let keys = &self.typeahead.pending.keys;
        let [local, global] =
            [self.buffer().mappings.of(MapKind::Mapping), self.mappings.of(MapKind::Mapping)];
        let Some(&(first, source)) = keys.front().filter(|_| local.len() + global.len() > 0) else {
            return (None, false);
        };
        // <Plug> exists only to be mapped, so it is mapped even from a :noremap.
        let is_plug = first.code == Code::Plug;
        if matches!(self.mode, Mode::Insert(_))
            && (self.completion.as_ref().is_some_and(|completion| completion.owns(first))
                || self.mode.is_after_ctrl_x()
                    && first.folded().as_char().is_some_and(|c| c.is_ascii_control() || c == 's'))
        {
            return (None, false);
        }
        if !is_plug
            && (source.remap == Remap::None || source.remap == Remap::Script && first.code != Code::Snr)
        {
            return (None, false);
        }
        // The worst fit among the keys that are there.
        let fit = |mapping: &Mapping| {
            let mut waiting = keys.iter().take(mapping.lhs.len()).enumerate();
            waiting.try_fold(Fit::Exact, |worst, (index, &(key, source))| {
                let fit = mapping.fit(index, self.through_langmap(key, source), source.exact)?;
                (source.remap != Remap::None || is_plug).then_some(worst.min(fit))
            })
        };
        let (mut best, mut may_grow) = (None::<(&Rc<Mapping>, Fit)>, false);
        for mapping in local.iter().rev().chain(global.iter().rev()) {
            let Some(fit) = mapping.modes.intersects(modes).then(|| fit(mapping)).flatten() else { continue };
            if mapping.lhs.len() > keys.len() {
                may_grow |= !best.is_some_and(|(found, _)| found.nowait);
            } else if best.is_none_or(|(found, its)| (mapping.lhs.len(), fit) > (found.lhs.len(), its)) {
                best = Some((mapping, fit));
            }
        }
        (best.map(|(mapping, _)| mapping.clone()), may_grow)
    }

    #[inline]
    fn through_langmap(&self, key: Key, source: Source) -> Key {
        let applies = !self.langmap.is_empty()
            && (matches!(self.mode, Mode::Normal | Mode::OperatorPending(_))
                || self.modal.awaited == Awaited::Behind('"'))
            && self.modal.awaited != Awaited::Text
            && (source.typed || self.get(opt::LANGREMAP));
        key.as_char().filter(|_| applies).and_then(|c| self.langmap.get(&c)).map_or(key, |&c| Key::char(c))
    }

    /// Removes keys from the typeahead, and gives the last of them. Typed ones are recorded in `form`.
    fn take_keys(&mut self, count: usize, form: impl Fn(Key) -> Key) -> Option<Key> {
        let mut last = None;
        for _ in 0..count {
            let (key, source) = self.typeahead.pending.keys.pop_front()?;
            (self.typeahead.last, self.typeahead.last_was_replayed, last) = (source, false, Some(key));
            if source.typed {
                self.typeahead.last_recorded_len = count;
                self.note_typed(form(key));
            }
        }
        last
    }

    fn note_typed(&mut self, key: Key) {
        self.typeahead.log.take_if(|log| std::io::Write::write_all(log, &key::to_bytes(&[key])).is_err());
        if self.registers.recording.is_some() {
            self.typeahead.recorded.push(key);
        }
        if !matches!(self.mode, Mode::Insert(_) | Mode::CommandLine) && !self.is_under(Context::OPEN_UNDO) {
            self.close_undo_step();
        }
        self.messages.unseen_rows = 0;
        if self.mode == Mode::Normal && self.script.nesting == 0 {
            self.messages.replaceable |= self.messages_fit();
        }
    }

    fn expand(&mut self, mapping: &Mapping) -> Result {
        // A macro has to find this mapping again.
        self.take_keys(mapping.lhs.len(), |key| {
            if key.folded().spelled() == key.spelled() { key.folded() } else { key }
        });
        self.typeahead.depth += 1;
        if self.typeahead.depth >= self.get(opt::MAXMAPDEPTH) {
            self.typeahead.depth = 0;
            bail!(223, "Recursive mapping");
        }
        let silent = mapping.silent || self.typeahead.last.silent;
        let keys = self.keys_of(mapping)?;
        let remap = if self.get(opt::REMAP) { mapping.remap } else { Remap::None };
        self.typeahead.push_front(&keys, Source { remap, silent, ..Source::MAPPED });
        self.typeahead.last_origin = mapping.origin;
        // `:map ab abc` is not endless: a right side that starts with the left keeps its first key.
        if keys.starts_with(&mapping.lhs)
            && let Some((_, first)) = self.typeahead.pending.keys.front_mut()
        {
            first.remap = Remap::None;
        }
        if mapping.modes.contains(MapModes::VISUAL)
            && let Some(visual) = self.visual.as_mut().filter(|visual| visual.select)
        {
            visual.select = false;
            self.modal.select_again = Some(SelectAgain::AfterMapping);
        }
        Ok(())
    }

    /// The right side of a mapping or an abbreviation.
    pub fn keys_of(&mut self, mapping: &Mapping) -> Result<Vec<Key>> {
        if !mapping.expr {
            return Ok(mapping.rhs.clone());
        }
        let (window, cursor) = (self.current, self.cursor());
        let value = self.under(Context::TEXT_LOCK | Context::NORMAL_LOCK, |editor| {
            (editor.hooks.evaluate)(editor, &key::to_bytes(&mapping.rhs), mapping.origin)
        });
        if self.current == window {
            self.window_mut().cursor = cursor;
        }
        Ok(key::from_bytes(&value?.to_str()?))
    }
}
