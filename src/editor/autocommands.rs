//! Running the autocommands of an event, and running anything with another window current.

use std::rc::Rc;

use super::Editor;
use crate::base::error::{Result, bail};
use crate::base::id::{BufferId, WindowId};
use crate::engine::pattern::{Flags, Pattern, Plain};
use crate::engine::script::runtime::Running;
use crate::os::path;
use crate::state::autocommands::events::Event;
use crate::state::autocommands::{Autocommand, Occasion, Subject};
use crate::state::options::Scope;
use crate::state::{Context, Scoped, Window, opt};

const MAX_NESTING: usize = 10;

/// An event, and what it is about.
pub struct Trigger<'a> {
    pub event: Event,
    pub buffer: Option<BufferId>,
    /// `<afile>`. The buffer's name stands in for an empty one.
    pub file: &'a [u8],
    /// What the patterns match, if not the file.
    pub word: Option<&'a [u8]>,
    /// Only those of this group run.
    pub group: Option<&'a [u8]>,
    /// They run even inside an autocommand that is not `++nested`.
    pub forced: bool,
}

impl<'a> Trigger<'a> {
    pub fn new(event: Event, buffer: BufferId) -> Trigger<'a> {
        Trigger { event, buffer: Some(buffer), file: b"", word: None, group: None, forced: false }
    }
}

impl Editor {
    /// Whether any autocommand waits for this event.
    pub fn listens_to(&self, event: Event) -> bool {
        !self.autocommands.of(event).is_empty()
    }

    /// Whether any autocommand waits for this event about a file.
    pub fn would_fire(&self, event: Event, file: &[u8]) -> bool {
        let trigger = Trigger { event, buffer: None, file, word: None, group: None, forced: false };
        self.listens_to(event) && !self.matching(&trigger, &self.occasion(&trigger)).is_empty()
    }

    /// Runs the autocommands of an event for the current buffer.
    pub fn fire(&mut self, event: Event) -> Result {
        self.fire_about(event, self.window().buffer, b"").map(drop)
    }

    /// The same for an event whose patterns match something other than a file name.
    pub fn fire_for(&mut self, event: Event, subject: &[u8]) -> Result {
        self.trigger(Trigger {
            file: subject,
            word: Some(subject),
            ..Trigger::new(event, self.window().buffer)
        })
        .map(drop)
    }

    /// Says whether any ran.
    pub fn fire_about(&mut self, event: Event, buffer: BufferId, file: &[u8]) -> Result<bool> {
        self.trigger(Trigger { file, ..Trigger::new(event, buffer) })
    }

    /// Says whether any ran.
    pub fn trigger(&mut self, trigger: Trigger) -> Result<bool> {
        let store = &self.autocommands;
        if !self.listens_to(trigger.event)
            || self.is_under(Context::NO_AUTOCOMMANDS | Context::NO_NESTING.when(!trigger.forced))
            || self.ignores(&trigger)
        {
            return Ok(false);
        }
        if store.running.len() >= MAX_NESTING {
            bail!(218, "Autocommand nesting too deep");
        }
        let occasion = self.occasion(&trigger);
        let due = self.matching(&trigger, &occasion);
        if due.is_empty() {
            return Ok(false);
        }
        let outermost = self.autocommands.running.is_empty();
        self.autocommands.did_filetype |= trigger.event == Event::FileType;
        self.autocommands.types_announced += usize::from(trigger.event == Event::FileType);
        self.autocommands.running.push(occasion);
        // What an autocommand searches for or changes is not the user's to repeat.
        let (search, modifiers) = (
            outermost.then(|| (self.search.patterns.clone(), self.redo.clone())),
            std::mem::take(&mut self.modifiers),
        );
        let (mut due, mut result) = (due.iter(), Ok(()));
        while result.is_ok()
            && let Some(autocommand) = due.next()
        {
            result = self.run_autocommand(trigger.event, autocommand, &mut due);
        }
        self.modifiers = modifiers;
        self.autocommands.running.pop();
        if let Some(search) = search {
            self.search.patterns.restore(search.0);
            self.redo = search.1;
            self.autocommands.did_filetype = false;
        }
        result.map(|()| true)
    }

    /// An event of a buffer that is not current is ignored if all of its windows ignore it.
    fn ignores(&self, trigger: &Trigger) -> bool {
        let in_window = |id| trigger.event.is_among(&self.windows[id].options.get(opt::EVENTIGNOREWIN));
        let in_its_windows = || match trigger.buffer.filter(|&buffer| buffer != self.window().buffer) {
            None => in_window(self.current),
            Some(buffer) => {
                self.windows_on(buffer).next().is_some() && self.windows_on(buffer).all(in_window)
            }
        };
        trigger.event.is_among(&self.get(opt::EVENTIGNORE))
            || in_its_windows() && trigger.event.is_in_window()
    }

    fn occasion(&self, trigger: &Trigger) -> Occasion {
        let buffer = trigger.buffer.and_then(|id| self.buffers.get(id));
        let (file, full) = match (trigger.file, buffer) {
            (b"", Some(buffer))
                if trigger.word.is_none() && matches!(trigger.event, Event::FileType | Event::Syntax) =>
            {
                let name = buffer.options.get(if trigger.event == Event::Syntax {
                    opt::SYNTAX
                } else {
                    opt::FILETYPE
                });
                (name.as_bytes().to_vec(), name.as_bytes().to_vec())
            }
            (b"", Some(buffer)) if trigger.word.is_none() => (buffer.name.clone(), buffer.file.path.clone()),
            (file, _) if file.is_empty() || !trigger.event.is_about_files() => (file.to_vec(), file.to_vec()),
            (file, _) => (file.to_vec(), path::full(file)),
        };
        Occasion {
            event: trigger.event,
            file,
            buffer: trigger.buffer,
            matched: trigger.word.map_or(full, <[u8]>::to_vec),
        }
    }

    fn matching(&self, trigger: &Trigger, occasion: &Occasion) -> Vec<Rc<Autocommand>> {
        let applies = |autocommand: &&Rc<Autocommand>| match &autocommand.subject {
            _ if trigger.group.is_some_and(|group| group != autocommand.group) => false,
            Subject::Buffer(id) => trigger.buffer == Some(*id),
            Subject::Files { glob, compiled, whole_name } => {
                let pattern =
                    || compiled.get_or_init(|| Pattern::new(glob, Flags::default()).ok().map(Box::new));
                let matches = |name: &[u8]| {
                    may_match(glob, name)
                        && pattern()
                            .as_ref()
                            .is_some_and(|pattern| pattern.is_match(name, &Plain).unwrap_or(false))
                };
                if *whole_name {
                    matches(&occasion.matched) || matches(&occasion.file)
                } else {
                    matches(path::tail(&occasion.matched))
                }
            }
        };
        self.autocommands.of(trigger.event).iter().filter(applies).cloned().collect()
    }

    /// An `:if` or the like that it leaves open goes on in the `later` ones.
    fn run_autocommand(
        &mut self,
        event: Event,
        autocommand: &Autocommand,
        later: &mut std::slice::Iter<Rc<Autocommand>>,
    ) -> Result {
        if autocommand.removed.get() {
            return Ok(());
        }
        if autocommand.once {
            self.autocommands.remove(event, |other| std::ptr::eq(other, autocommand));
        }
        let place = [event.name().as_bytes(), b" Autocommands for \"", &autocommand.pattern, b"\""].concat();
        self.trace(8, |_| [b"Executing ", &place[..]].concat());
        self.trace(9, |_| [b"autocommand ", &autocommand.command[..]].concat());
        self.script.enter(Running::Autocommand(place.into(), autocommand.origin));
        let context = (self.context() - Context::NO_NESTING) | Context::NO_NESTING.when(!autocommand.nested);
        let command = self.script.trouble.command;
        let mut more = |_: &mut Editor| later.next().map(|next| next.command.clone());
        let result = self.in_context(context, |ed| {
            (ed.hooks.run_block)(ed, &autocommand.command, autocommand.origin, &mut more)
                .or_else(|error| ed.report(error))
        });
        self.script.trouble.command = command;
        self.script.leave();
        result
    }

    pub fn without_autocommands<T>(&mut self, work: impl FnOnce(&mut Editor) -> T) -> T {
        self.under(Context::NO_AUTOCOMMANDS, work)
    }

    /// Runs `work` with another window current. No autocommands tell of the switch.
    pub fn in_window<T>(&mut self, window: WindowId, work: impl FnOnce(&mut Editor) -> T) -> T {
        if window == self.current {
            return work(self);
        }
        let (home, previous, visual) = (self.current, self.tab().previous, self.visual.take());
        let in_its_tab = self.tab_of(window).map(|tab| self.current_window_of(tab));
        self.make_current(window);
        let result = work(self);
        for window in in_its_tab.into_iter().chain([home]) {
            if self.windows.get(window).is_some() {
                self.make_current(window);
            }
        }
        if self.current == home {
            self.state.tab_mut().previous = previous;
            self.visual = visual;
        }
        result
    }

    /// Runs `work` in each loaded buffer, and in the current one last.
    pub fn in_each_buffer(&mut self, mut work: impl FnMut(&mut Editor) -> Result) -> Result {
        let mut ids: Vec<BufferId> =
            self.buffers.iter().filter(|buffer| buffer.loaded).map(|buffer| buffer.id).collect();
        ids.sort_by_key(|id| *id == self.window().buffer);
        for id in ids {
            if self.buffers.get(id).is_some() {
                self.in_buffer(id, &mut work)?;
            }
        }
        Ok(())
    }

    /// Runs `work` with a buffer current: in a window on it, or in one that is on no tab page.
    pub fn in_buffer<T>(&mut self, buffer: BufferId, work: impl FnOnce(&mut Editor) -> T) -> T {
        let mut near = [self.current].into_iter().chain(self.tab().windows());
        if let Some(window) = near.find(|window| self.windows[*window].buffer == buffer) {
            return self.in_window(window, work);
        }
        self.prepare_buffer(buffer);
        let options = self.options.locals(Scope::Window);
        let hidden = self.windows.add(|id| Window::new(id, buffer, options));
        self.autocommands.windows.push(hidden);
        let result = self.in_window(hidden, work);
        self.autocommands.windows.pop();
        if self.current == hidden {
            let fallback = self.tab().current;
            self.make_current(fallback);
        }
        self.windows.remove(hidden);
        result
    }
}

/// Rules a name out by the letters that a pattern ends in, so that few of the thousand patterns for
/// file types are ever compiled.
fn may_match(pattern: &[u8], name: &[u8]) -> bool {
    let Some(body) = pattern.strip_suffix(b"$") else { return true };
    let mut escapes = body.windows(2).filter(|pair| pair[0] == b'\\');
    let ending =
        &body[body.len() - body.iter().rev().take_while(|byte| byte.is_ascii_alphanumeric()).count()..];
    // Any other escape may be a choice, or give the letters a meaning.
    escapes.any(|pair| !b".cC".contains(&pair[1]))
        || body[..body.len() - ending.len()].ends_with(b"\\")
        || !name.is_ascii()
        || name.len().checked_sub(ending.len()).is_some_and(|at| name[at..].eq_ignore_ascii_case(ending))
}
