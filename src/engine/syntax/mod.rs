//! Syntax highlighting: the items that `:syntax` defines, and what they make of a text.

mod gapped;
mod item;
mod known;
mod membership;
mod scan;
mod stack;
mod sync;

use std::cell::RefCell;
use std::rc::Rc;
use std::time::{Duration, Instant};

pub use item::{Base, Edge, Flags, Group, GroupList, Item, ItemPattern, Kind, Member, Offsets, Timing};
use known::Known;
use rustc_hash::FxHashMap;
use scan::Scanner;
pub use stack::Span;
use stack::Stack;
pub use sync::{Sync, SyncPoint};

use crate::base::chars::{self, CharSet};
use crate::base::pos::{ByteCol, Line, Pos};
use crate::engine::changes::change::LineShift;
use crate::engine::pattern::Context;
use crate::engine::text::Text;

/// Reading on from a line that is known is preferred to syncing, up to this far.
const LINES_WORTH_READING: usize = 500;

#[derive(Default)]
pub struct Syntax {
    /// In the order of their definition. Later ones win.
    items: Vec<Item>,
    /// The items that have each keyword. Those that ignore case are filed under the folded word.
    keywords: [FxHashMap<Vec<u8>, Vec<usize>>; 2],
    has_contained_in: bool,
    clusters: Vec<Cluster>,
    pub sync: Sync,
    pub settings: Settings,
    reading: RefCell<Reading>,
}

pub struct Cluster {
    pub name: Vec<u8>,
    pub members: Vec<Member>,
}

#[derive(Default)]
pub struct Settings {
    pub ignore_case: bool,
    pub conceal: bool,
    pub fold_at_minimum: bool,
    /// `toplevel`, `notoplevel`, or empty for the default.
    pub spell: &'static str,
    /// `:syntax iskeyword`, and its text.
    pub keyword: Option<(CharSet, String)>,
    /// While `:syntax include` reads a file: its number, and the cluster for its top level.
    pub including: Option<(u32, usize)>,
    pub includes_made: u32,
}

/// What has been worked out so far.
#[derive(Default)]
struct Reading {
    known: Known,
    allowed: membership::Cache,
    /// The time that drawing this frame has taken.
    spent: Duration,
    /// That became more than it may, so nothing more is read for the screen.
    gave_up: bool,
    told: bool,
}

/// What reading a text needs besides the items.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub text: &'a Text,
    pub context: &'a dyn Context,
    /// 'synmaxcol', or 0.
    pub max_col: ByteCol,
    /// 'redrawtime', when reading for the screen.
    pub patience: Option<Duration>,
    /// `:syntime on`
    pub is_timed: bool,
}

impl Syntax {
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    pub fn clusters(&self) -> &[Cluster] {
        &self.clusters
    }

    /// A frame has been drawn. Says yes once, after that took too long and colouring was given up.
    pub fn has_just_given_up(&self) -> bool {
        let reading = &mut *self.reading.borrow_mut();
        reading.spent = Duration::ZERO;
        reading.gave_up && !std::mem::replace(&mut reading.told, true)
    }

    pub fn add(&mut self, mut item: Item) {
        if let Some((tag, cluster)) = self.settings.including {
            item.include = tag;
            if !item.flags.contains(Flags::CONTAINED) {
                item.flags |= Flags::CONTAINED;
                self.clusters[cluster].members.push(Member::Group(item.group));
            }
        }
        self.items.push(item);
        self.index(self.items.len() - 1);
        self.forget();
    }

    fn index(&mut self, at: usize) {
        let item = &self.items[at];
        self.has_contained_in |= item.contained_in.is_some();
        if let Kind::Keywords { words, ignore_case } = &item.kind {
            for word in words {
                let key = if *ignore_case { chars::map_chars(word, chars::fold) } else { word.clone() };
                self.keywords[usize::from(*ignore_case)].entry(key).or_default().push(at);
            }
        }
    }

    pub fn remove(&mut self, group: Group) {
        if self.items.iter().any(|item| item.group == group) {
            self.items.retain(|item| item.group != group);
            self.keywords = Default::default();
            (0..self.items.len()).for_each(|at| self.index(at));
            self.forget();
        }
    }

    pub fn find_cluster(&self, name: &[u8]) -> Option<usize> {
        self.clusters.iter().position(|cluster| cluster.name.eq_ignore_ascii_case(name))
    }

    /// The number of the cluster with this name, which is made if need be.
    pub fn cluster(&mut self, name: &[u8]) -> usize {
        self.find_cluster(name).unwrap_or_else(|| {
            self.clusters.push(Cluster { name: name.to_vec(), members: Vec::new() });
            self.clusters.len() - 1
        })
    }

    pub fn members_mut(&mut self, cluster: usize) -> &mut Vec<Member> {
        self.forget();
        &mut self.clusters[cluster].members
    }

    pub fn forget(&mut self) {
        *self.reading.get_mut() = Reading::default();
    }

    pub fn follow(&mut self, LineShift { at, removed, added }: LineShift) {
        let above = self.sync.line_breaks.min(at.saturating_sub(1));
        self.reading.get_mut().known.edited(at - above, removed + above, added + above);
    }

    /// The stretches of a line, which cover it and its end.
    pub fn spans(&self, subject: Subject, line: Line) -> Rc<[Span]> {
        let reading = &mut *self.reading.borrow_mut();
        let Some(start) = self.start_of(reading, subject, line) else { return Rc::default() };
        if let Some(spans) = reading.known.spans(line, &start) {
            return spans;
        }
        let mut spans: Vec<Span> = Vec::new();
        let visit = &mut |span: Span, _: &Stack| match spans.last_mut() {
            Some(last) if Span { end: span.end, ..*last } == span => last.end = span.end,
            _ => spans.push(span),
        };
        let is_whole = self.read(reading, subject, (line, 0, &start), line, Some(visit));
        let spans: Rc<[Span]> = spans.into();
        if is_whole {
            reading.known.note_spans(line, start, spans.clone());
        }
        spans
    }

    /// Calls `visit` for the pieces of a line, with the items that each is in.
    fn visit(&self, subject: Subject, line: Line, visit: scan::Visit) {
        let reading = &mut *self.reading.borrow_mut();
        if let Some(start) = self.start_of(reading, subject, line) {
            self.read(reading, subject, (line, 0, &start), line, Some(visit));
        }
    }

    /// The groups of the items that a place is in, the outermost first.
    pub fn stack_at(&self, subject: Subject, line: Line, col: ByteCol) -> Vec<Group> {
        let mut groups = None;
        self.visit(subject, line, &mut |span, stack| {
            if span.end > col && groups.is_none() {
                groups = Some(stack.groups());
            }
        });
        groups.unwrap_or_default()
    }

    /// How many items with `fold` go on from the line before into this one. With `:syntax foldlevel
    /// minimum`, the fewest that are open in the line before another opens. With it comes a number that
    /// stands for all that is open there.
    pub fn fold_level(&self, subject: Subject, line: Line) -> (usize, u64) {
        let start = self.start_of(&mut self.reading.borrow_mut(), subject, line);
        let (at_start, fingerprint) = start.map_or((0, 0), |stack| (stack.fold_level(), stack.fingerprint()));
        let (mut level, mut lowest) = (at_start, at_start);
        if self.settings.fold_at_minimum && line <= subject.text.line_count() {
            self.visit(subject, line, &mut |_, stack| {
                lowest = lowest.min(stack.fold_level());
                level = if stack.fold_level() > lowest { lowest } else { level };
            });
        }
        (level, fingerprint)
    }

    /// Whether the words in a stretch are checked for their spelling.
    pub fn checks_spelling(&self, span: &Span) -> bool {
        let [wanted, unwanted] = [&b"Spell"[..], b"NoSpell"].map(|name| self.find_cluster(name));
        let Some(item) = span.holder.and_then(|item| self.items.get(item as usize)) else {
            return self.settings.spell == "toplevel"
                || wanted.is_none() && self.settings.spell != "notoplevel";
        };
        let contains =
            |cluster| item.contains.as_ref().is_some_and(|list| membership::has_cluster(self, list, cluster));
        match (wanted, unwanted) {
            (None, None) => self.settings.spell != "notoplevel",
            _ => wanted.is_none_or(contains) && !unwanted.is_some_and(contains),
        }
    }

    /// What is open at the start of a line. `None` if there are no items, or reading was cut off.
    fn start_of(&self, reading: &mut Reading, subject: Subject, line: Line) -> Option<Rc<Stack>> {
        if self.items.is_empty() || reading.gave_up && subject.patience.is_some() {
            return None;
        }
        let reach = self.reach().max(LINES_WORTH_READING);
        loop {
            let (first, col, stack) = match reading.known.resume(line, reach.saturating_add(reach / 2)) {
                Some((first, stack)) if first == line => return Some(stack),
                Some((first, stack)) => (first, 0, stack),
                None => {
                    let (first, col, stack) = if line <= reach {
                        (1, 0, Stack::default())
                    } else {
                        self.starting_place(subject, line)
                    };
                    let stack = Rc::new(stack);
                    reading.known.begin(first, stack.clone());
                    (first, col, stack)
                }
            };
            if first < line && !self.read(reading, subject, (first, col, &stack), line - 1, None) {
                return None;
            }
        }
    }

    /// Reads from a place through the line `last`, or until it comes to what is known. Says no if time
    /// ran out, or CTRL-C was typed.
    fn read(
        &self,
        reading: &mut Reading,
        subject: Subject,
        (first, col, stack): (Line, ByteCol, &Stack),
        last: Line,
        mut visit: Option<scan::Visit>,
    ) -> bool {
        let began = subject.patience.map(|_| Instant::now());
        let deadline = began
            .zip(subject.patience)
            .map(|(began, patience)| began + patience.saturating_sub(reading.spent));
        let mut scanner = Scanner::new(self, subject, &mut reading.allowed, stack.clone(), deadline);
        let mut is_whole = true;
        for line in first..=last {
            scanner.line(
                Pos::new(line, if line == first { col } else { 0 }),
                visit.as_mut().map(|visit| &mut **visit as scan::Visit),
            );
            is_whole = !scanner.is_cut_off();
            if !is_whole || reading.known.note(line + 1, &scanner.stack) {
                break;
            }
        }
        reading.spent += began.map(|began| began.elapsed()).unwrap_or_default();
        reading.gave_up |= !is_whole && deadline.is_some_and(|deadline| Instant::now() > deadline);
        is_whole
    }
}
