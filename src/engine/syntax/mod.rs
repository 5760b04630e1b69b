//! Syntax highlighting: the items that `:syntax` defines, and what they make of a text.

mod item;
mod membership;
mod scan;
mod stack;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::{Duration, Instant};

use bstr::ByteSlice;
pub use item::{Base, Edge, Flags, Group, GroupList, Item, ItemPattern, Kind, Member, Offsets};
use rustc_hash::FxHashMap;
use scan::Scanner;
pub use stack::Span;
use stack::Stack;

use crate::base::chars::{self, CharSet};
use crate::base::pos::{ByteCol, Line};
use crate::engine::pattern::Context;
use crate::engine::text::Text;

/// Where sync patterns are defined, reading starts at least this many lines back in their stead.
const LINES_FOR_SYNC_PATTERNS: usize = 300;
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
    known: RefCell<Known>,
}

pub struct Cluster {
    pub name: Vec<u8>,
    pub members: Vec<Member>,
}

/// How to find where reading can start.
#[derive(Default)]
pub struct Sync {
    pub min_lines: usize,
    pub max_lines: usize,
    /// How many lines above a change a match may start.
    pub line_breaks: usize,
    /// The region that a C comment is.
    pub c_comment: Option<Group>,
    pub has_patterns: bool,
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
struct Known {
    stacks: BTreeMap<Line, Rc<Stack>>,
    spans: FxHashMap<Line, Rc<[Span]>>,
    allowed: membership::Cache,
    /// A line took longer than it may, so nothing more is read.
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
    /// 'redrawtime'
    pub patience: Duration,
}

impl Syntax {
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    pub fn clusters(&self) -> &[Cluster] {
        &self.clusters
    }

    /// Says yes once, after a line took too long and colouring was given up.
    pub fn has_just_given_up(&self) -> bool {
        let known = &mut *self.known.borrow_mut();
        known.gave_up && !std::mem::replace(&mut known.told, true)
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
        *self.known.get_mut() = Known::default();
    }

    /// The text has changed from this line on.
    pub fn changed_from(&mut self, line: Line) {
        let (known, first) = (self.known.get_mut(), line.saturating_sub(self.sync.line_breaks));
        if known.stacks.last_key_value().is_some_and(|(last, _)| *last > first) {
            known.stacks.split_off(&(first + 1));
            known.spans.retain(|line, _| *line < first);
        }
    }

    /// The stretches of a line, which cover it and its end.
    pub fn spans(&self, subject: Subject, line: Line) -> Rc<[Span]> {
        let known = &mut *self.known.borrow_mut();
        if self.items.is_empty() || known.gave_up {
            return Rc::default();
        }
        if let Some(spans) = known.spans.get(&line) {
            return spans.clone();
        }
        let mut spans: Vec<Span> = Vec::new();
        self.read(known, subject, line, &mut |span, _| match spans.last_mut() {
            Some(last) if Span { end: span.end, ..*last } == span => last.end = span.end,
            _ => spans.push(span),
        });
        if known.spans.len() >= LINES_WORTH_READING {
            known.spans.clear();
        }
        known.spans.entry(line).or_insert(spans.into()).clone()
    }

    /// The groups of the items that a place is in, the outermost first.
    pub fn stack_at(&self, subject: Subject, line: Line, col: ByteCol) -> Vec<Group> {
        let mut groups = None;
        self.read(&mut self.known.borrow_mut(), subject, line, &mut |span, stack| {
            if span.end > col && groups.is_none() {
                groups = Some(stack.groups());
            }
        });
        groups.unwrap_or_default()
    }

    /// How many items with `fold` go on from the line before into this one.
    pub fn folds_open_before(&self, subject: Subject, line: Line) -> usize {
        let known = &mut *self.known.borrow_mut();
        if line > 1 && !known.gave_up && !known.stacks.contains_key(&line) {
            self.read(known, subject, line - 1, &mut |_, _| {});
        }
        known
            .stacks
            .get(&line)
            .map_or(0, |stack| stack.open.iter().filter(|open| open.flags.contains(Flags::FOLD)).count())
    }

    /// Reads up to and through `line`, for whose characters `visit` is called.
    fn read(&self, known: &mut Known, subject: Subject, line: Line, visit: &mut dyn FnMut(Span, &Stack)) {
        let reach = self.reach().max(LINES_WORTH_READING);
        let (first, stack) = match known.stacks.range(line.saturating_sub(reach)..=line).next_back() {
            Some((&first, stack)) => (first, Stack::clone(stack)),
            None if line <= reach => (1, Stack::default()),
            None => self.sync(subject.text, line),
        };
        let mut scanner = Scanner::new(self, subject, &mut known.allowed, stack);
        let mut shared = None::<Rc<Stack>>;
        for number in first..=line {
            let deadline = Instant::now() + subject.patience;
            scanner.line(number, deadline, if number == line { Some(&mut *visit) } else { None });
            let after = shared
                .filter(|shared| **shared == scanner.stack)
                .unwrap_or_else(|| Rc::new(scanner.stack.clone()));
            shared = Some(known.stacks.entry(number + 1).or_insert(after).clone());
            known.gave_up |= Instant::now() > deadline;
            if known.gave_up || crate::base::interrupt::is_set() {
                return;
            }
        }
    }

    /// How many lines back reading starts when nothing is known.
    fn reach(&self) -> usize {
        let Sync { min_lines, max_lines, has_patterns, .. } = self.sync;
        let wanted = min_lines.saturating_add(min_lines / 2);
        if has_patterns { wanted.max(max_lines).max(LINES_FOR_SYNC_PATTERNS) } else { wanted }
    }

    /// A line at or before `line` where reading can start, and what is open there.
    fn sync(&self, text: &Text, line: Line) -> (Line, Stack) {
        let first = line.saturating_sub(self.reach()).max(1);
        let is_comment =
            |item: &Item| Some(item.group) == self.sync.c_comment && matches!(item.kind, Kind::Region { .. });
        let Some(comment) = self.items.iter().rposition(is_comment) else { return (first, Stack::default()) };
        let mut above = (1..first)
            .rev()
            .take(self.sync.max_lines.max(LINES_WORTH_READING))
            .map(|number| text.line(number));
        let is_open = above.find_map(|line| {
            Some((line.rfind("/*"), line.rfind("*/"))).filter(|marks| *marks != (None, None))
        });
        (
            first,
            if is_open.is_some_and(|(open, close)| open > close) {
                Stack::inside(self, comment)
            } else {
                Stack::default()
            },
        )
    }
}
