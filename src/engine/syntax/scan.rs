//! Reading one line after another, with a stack of the items that are open.

use std::rc::Rc;
use std::time::Instant;

use rustc_hash::FxHashMap;

use super::item::{end_of, moved, start_of};
use super::membership::{Allowed, Cache, Rule};
use super::stack::{Ending, Externals, NEVER, Open, Span, Stack};
use super::{Edge, Flags, Group, ItemPattern, Kind, Subject, Syntax};
use crate::base::bytes::{Scan, is_white};
use crate::base::pos::{ByteCol, Pos};
use crate::base::{chars, interrupt};
use crate::engine::pattern::{Context, Match, OptionSet};
use crate::engine::text::Text;

/// Items nest no deeper than this.
const MAX_DEPTH: usize = 500;

/// The next place in the line where a pattern begins an item.
struct Candidate {
    item: usize,
    /// Of the start pattern.
    group: Group,
    col: ByteCol,
    highlight_start: Pos,
    /// Where the start pattern ends, and where the body of a region begins.
    matched_to: Pos,
    body_start: Pos,
    /// Not known yet for a region that may span lines.
    ending: Option<Ending>,
    externals: Externals,
}

/// What the patterns of a syntax see of the editor.
struct Surroundings<'a> {
    editor: &'a dyn Context,
    syntax: &'a Syntax,
    externals: &'a Externals,
    deadline: Option<Instant>,
}

impl Context for Surroundings<'_> {
    fn is_in(&self, set: OptionSet, c: u32) -> bool {
        match &self.syntax.settings.keyword {
            Some((keyword, _)) if set == OptionSet::Keyword => keyword.has_word_char(c),
            _ => self.editor.is_in(set, c),
        }
    }

    fn word_class(&self, c: u32) -> u32 {
        self.syntax
            .settings
            .keyword
            .as_ref()
            .map_or_else(|| self.editor.word_class(c), |(keyword, _)| chars::class(c, keyword).0)
    }

    fn virtual_column(&self, line: &[u8], col: ByteCol) -> usize {
        self.editor.virtual_column(line, col)
    }

    fn external(&self, number: usize) -> &[u8] {
        self.externals.as_ref().and_then(|texts| texts.get(number)).map_or(&[], Vec::as_slice)
    }

    fn deadline(&self) -> Option<Instant> {
        self.deadline
    }
}

/// What is called for each character, with the items that it is in.
pub type Visit<'a> = &'a mut dyn FnMut(Span, &Stack);

pub struct Scanner<'a> {
    syntax: &'a Syntax,
    subject: Subject<'a>,
    cache: &'a mut Cache,
    pub stack: Stack,
    here: Pos,
    line: &'a [u8],
    deadline: Option<Instant>,
    allowed: (Rule, Rc<Allowed>),
    /// The result of the last search, which holds until the stack changes or its place is passed.
    ahead: Option<Option<Candidate>>,
    /// For each pattern, a column of this line before which it does not match, and one from which to look for it.
    not_before: FxHashMap<(usize, usize), (ByteCol, ByteCol)>,
    /// The items that matched no text here and led on to their `nextgroup`.
    passed: Vec<usize>,
}

impl<'a> Scanner<'a> {
    pub fn new(
        syntax: &'a Syntax,
        subject: Subject<'a>,
        cache: &'a mut Cache,
        stack: Stack,
        deadline: Option<Instant>,
    ) -> Scanner<'a> {
        let allowed = (Rule::Nothing, cache.get(syntax, Rule::Nothing));
        let (here, not_before) = (Pos::START, FxHashMap::default());
        Scanner {
            syntax,
            subject,
            cache,
            stack,
            here,
            line: &[],
            deadline,
            allowed,
            ahead: None,
            not_before,
            passed: Vec::new(),
        }
    }

    /// Reads a line, and calls `visit` for each character and for the end.
    pub fn line(&mut self, from: Pos, visit: Option<Visit>) {
        (self.here, self.line, self.ahead) = (from, self.subject.text.line(from.line), None);
        // What is far past 'synmaxcol' cannot change the colours, and would take long to search.
        if let Some(cut) =
            Some(self.subject.max_col.saturating_mul(2)).filter(|cut| (1..self.line.len()).contains(cut))
        {
            self.line = &self.line[..chars::cluster_start(self.line, cut)];
        }
        self.not_before.clear();
        self.stack.count_lines_from(1, from.line);
        self.resume();
        self.characters(visit);
        self.stack.count_lines_from(from.line + 1, 1);
    }

    /// Whether time has run out, or CTRL-C was typed.
    pub fn is_cut_off(&self) -> bool {
        interrupt::is_set() || self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }

    fn characters(&mut self, mut visit: Option<Visit>) {
        loop {
            if self.subject.max_col > 0 && self.here.col >= self.subject.max_col
                || self.here.col % 64 == 63 && self.is_cut_off()
            {
                self.stack = Stack::default();
                return;
            }
            let (is_last, next) =
                (self.here.col >= self.line.len(), chars::next_cluster(self.line, self.here.col));
            // At the end of a line with text nothing is looked for, but what was found there before begins.
            let is_spent = is_last && !self.line.is_empty();
            if !is_spent {
                self.begin_items();
            } else if self.ahead.is_some() {
                self.begin_pattern();
            }
            if let Some(visit) = &mut visit {
                let showing = self
                    .stack
                    .open
                    .iter()
                    .rfind(|open| (open.highlight_start..open.ending.highlight_end).contains(&self.here));
                visit(
                    Span {
                        end: next + usize::from(is_last),
                        ..showing.map(|open| open.look).unwrap_or_default()
                    },
                    &self.stack,
                );
            }
            if !is_spent {
                self.end_items();
            }
            if is_last {
                return;
            }
            self.here.col = next;
            self.end_items();
            if next == self.line.len()
                && !self.next_flags().intersects(Flags::SKIP_NEWLINE | Flags::SKIP_EMPTY)
            {
                self.stack.next_of = None;
            }
        }
    }

    fn next_flags(&self) -> Flags {
        self.stack.next_of.map_or(Flags::empty(), |item| self.syntax.items[item].flags)
    }

    fn surroundings<'b>(&self, externals: &'b Externals) -> Surroundings<'b>
    where
        'a: 'b,
    {
        Surroundings { editor: self.subject.context, syntax: self.syntax, externals, deadline: self.deadline }
    }

    fn find(&self, pattern: &ItemPattern, from: ByteCol, externals: &Externals) -> Option<Match> {
        let (from, began) =
            (from.saturating_sub(pattern.offsets.context), self.subject.is_timed.then(Instant::now));
        let context = self.surroundings(externals);
        let found = pattern
            .pattern
            .find_in_known_line(self.subject.text, self.here.line, self.line, from, &context)
            .ok()?;
        if let Some(began) = began {
            pattern.timing.update(|timing| timing.with(began.elapsed(), found.is_some()));
        }
        found
    }

    /// At the start of a line, looks for the ends of what is still open.
    fn resume(&mut self) {
        let depth = self.stack.open.len();
        for at in self.stack.outermost_binding().unwrap_or(depth.saturating_sub(1))..depth {
            let open = &self.stack.open[at];
            if (open.flags.contains(Flags::KEEP_END) || at + 1 == depth)
                && (open.ending.end == NEVER || open.ending.end.line < self.here.line)
            {
                self.look_for_end(at, self.here.col);
            }
        }
        self.stack.keep_ends();
        self.end_items();
    }

    fn look_for_end(&mut self, at: usize, from: ByteCol) {
        let open = &self.stack.open[at];
        if self.syntax.items[open.item].is_region() && !open.is_delimiter {
            let unended = if open.flags.contains(Flags::ONE_LINE) {
                self.here.with_col(self.line.len())
            } else {
                NEVER
            };
            self.stack.open[at].ending =
                self.region_end(open.item, from, &open.externals).unwrap_or(Ending::at(unended));
        }
    }

    /// Where in this line, from a column on, a region ends.
    fn region_end(&self, item: usize, start: ByteCol, externals: &Externals) -> Option<Ending> {
        let (item, text) = (&self.syntax.items[item], self.subject.text);
        let Kind::Region { skip, ends, .. } = &item.kind else { return None };
        let mut from = start;
        let (pattern, found) = loop {
            let matches = ends.iter().rev().filter_map(|end| Some((end, self.find(end, from, externals)?)));
            let (pattern, found) = matches.min_by_key(|(_, found)| found.start().col)?;
            let skipped = skip.as_ref().and_then(|skip| Some((skip, self.find(skip, from, externals)?)));
            let Some((skip, skipped)) =
                skipped.filter(|(_, skipped)| skipped.start().col <= found.start().col)
            else {
                break (pattern, found);
            };
            let past = end_of(text, &skipped, skip.offsets.match_end, 1);
            from = Some(past.col.max(from + 1))
                .filter(|&col| past.line == self.here.line && col < self.line.len())?;
        };
        let floor = self.here.with_col(start);
        let end = end_of(text, &found, pattern.offsets.match_end, 1).max(floor);
        let highlight_end = end_of(text, &found, pattern.offsets.highlight_end, 1).clamp(floor, end);
        let ending = Ending { end, highlight_end, delimiter: None, takes_line_end: pattern.takes_line_end };
        if pattern.group == 0 || pattern.group == item.group {
            return Some(ending);
        }
        let (edge, by) = pattern.offsets.region_end.unwrap_or((Edge::Start, 0));
        let body_end = moved(text, &found, edge, by).clamp(floor, end);
        Some(Ending {
            end: body_end,
            highlight_end: body_end,
            delimiter: Some((pattern.group, highlight_end)),
            ..ending
        })
    }

    /// Closes the items that end here.
    fn end_items(&mut self) {
        let (here, at_line_end) = (self.here, self.here.col >= self.line.len());
        while let Some(open) = self.stack.open.last_mut().filter(|open| open.ending.end <= here) {
            self.ahead = None;
            if let Some((group, end)) = open.ending.delimiter.filter(|delimiter| delimiter.1 > here) {
                open.become_delimiter(group, end);
                self.stack.next_of = None;
                return;
            }
            let (item, flags, takes_line_end) = (open.item, open.flags, open.ending.takes_line_end);
            let leads_on = open.leads_on(self.syntax)
                && (!at_line_end || flags.intersects(Flags::SKIP_NEWLINE | Flags::SKIP_EMPTY));
            self.stack.next_of = leads_on.then_some(item);
            self.stack.open.pop();
            let (depth, binding) = (self.stack.open.len(), self.stack.outermost_binding());
            // An `extend` item may have run past the ends that were found for those around it.
            for at in binding.filter(|_| flags.contains(Flags::EXTEND)).unwrap_or(depth)..depth {
                self.look_for_end(at, here.col);
            }
            let is_free = self.stack.open.last().is_some_and(|open| {
                !open.flags.contains(Flags::KEEP_END) && self.syntax.items[open.item].is_region()
            });
            if is_free {
                self.look_for_end(depth - 1, here.col);
            }
            self.stack.keep_ends();
            if is_free && takes_line_end && binding.is_none() && at_line_end {
                return;
            }
        }
    }

    /// Opens the items that begin here, one inside the other.
    fn begin_items(&mut self) {
        self.passed.clear();
        let mut has_keyword = false;
        while self.stack.open.len() < MAX_DEPTH {
            let inner = self.stack.open.last().map_or(Rule::Top(None), |open| open.rule);
            let rule = self
                .stack
                .next_of
                .filter(|_| inner != Rule::Nothing || self.syntax.has_contained_in)
                .map_or(inner, Rule::After);
            if rule != self.allowed.0 {
                (self.allowed, self.ahead) = ((rule, self.cache.get(self.syntax, rule)), None);
            }
            let passed = self.passed.len();
            has_keyword = !has_keyword && self.begin_keyword();
            let has_begun = has_keyword || self.begin_pattern();
            let flags = self.next_flags();
            let waits = flags.contains(Flags::SKIP_WHITE) && is_white(self.line.at(self.here.col))
                || flags.contains(Flags::SKIP_EMPTY) && self.line.is_empty();
            match (has_begun, self.stack.next_of) {
                _ if self.passed.len() > passed => {}
                (false, None) => return,
                (false, Some(_)) if waits => return,
                (false, Some(_)) if !self.passed.is_empty() => return self.stack.next_of = None,
                _ => self.stack.next_of = None,
            }
            if has_keyword {
                return;
            }
        }
    }

    fn begin_keyword(&mut self) -> bool {
        let (col, context) = (self.here.col, self.surroundings(&None));
        let is_word =
            |col| col < self.line.len() && context.is_in(OptionSet::Keyword, chars::char_at(self.line, col));
        if !self.allowed.1.has_keywords
            || !is_word(col)
            || col > 0 && is_word(chars::prev_cluster(self.line, col))
        {
            return false;
        }
        let end = std::iter::successors(Some(col), |&col| Some(chars::next_cluster(self.line, col)))
            .find(|&col| !is_word(col))
            .unwrap_or(col);
        let [exact, folded] = &self.syntax.keywords;
        let usable =
            |items: Option<&Vec<usize>>| items?.iter().copied().rfind(|&item| self.allowed.1.items[item]);
        let by_folding = || {
            usable(
                Some(folded)
                    .filter(|table| !table.is_empty())?
                    .get(&chars::map_chars(&self.line[col..end], chars::fold)),
            )
        };
        let Some(item) = usable(exact.get(&self.line[col..end])).or_else(by_folding) else { return false };
        self.stack.push(self.syntax, item, self.here, Ending::at(self.here.with_col(end)));
        self.stack.keep_ends();
        true
    }

    fn begin_pattern(&mut self) -> bool {
        let col = self.here.col;
        let is_stale = self
            .ahead
            .as_ref()
            .is_none_or(|ahead| ahead.as_ref().is_some_and(|candidate| candidate.col < col));
        if is_stale
            && !self.search()
            && self
                .ahead
                .as_ref()
                .is_none_or(|ahead| ahead.as_ref().is_none_or(|candidate| candidate.col > col))
        {
            self.ahead = None;
        }
        let Some(candidate) =
            self.ahead.as_mut().and_then(|ahead| ahead.take_if(|candidate| candidate.col == col))
        else {
            return false;
        };
        self.ahead = None;
        let (at, item) = (candidate.item, &self.syntax.items[candidate.item]);
        if candidate.ending.map_or(candidate.matched_to, |ending| ending.end) == self.here
            && item.next.is_some()
        {
            self.stack.next_of = Some(at);
            self.passed.push(at);
            return true;
        }
        let ending =
            candidate.ending.or_else(|| self.region_end(at, candidate.matched_to.col, &candidate.externals));
        let open = self.stack.push(self.syntax, at, self.here, ending.unwrap_or(Ending::at(NEVER)));
        (open.highlight_start, open.externals) = (candidate.highlight_start, candidate.externals);
        if item.is_region() && candidate.group != 0 {
            let mut delimiter = Open { externals: None, ..open.clone() };
            delimiter.become_delimiter(candidate.group, candidate.body_start);
            (delimiter.flags, delimiter.ending.takes_line_end) = (Flags::empty(), false);
            delimiter.begun = NEVER;
            self.stack.open.push(delimiter);
        }
        self.stack.keep_ends();
        true
    }

    /// Finds the first pattern that matches from here on. Says no if one was passed over that may
    /// yet match from the next column, so that the result holds only for this one.
    fn search(&mut self) -> bool {
        let (allowed, text, here) = (self.allowed.1.clone(), self.subject.text, self.here);
        let (mut best, mut is_lasting) = (None::<Candidate>, true);
        for &(at, which) in &allowed.openers {
            let (item, limit) = (&self.syntax.items[at], best.as_ref().map_or(ByteCol::MAX, |best| best.col));
            let pattern = &item.openers()[which];
            let known = self.not_before.get(&(at, which)).copied();
            if known.is_some_and(|(col, _)| col >= limit) {
                continue;
            }
            let found = self
                .find(pattern, known.map_or(here.col, |(_, origin)| origin.max(here.col)), &None)
                .map(|found| (start_of(text, &found, pattern.offsets.match_start), found));
            let col = found
                .as_ref()
                .filter(|(start, _)| start.line == here.line)
                .map_or(ByteCol::MAX, |(start, _)| start.col);
            self.not_before.insert((at, which), (col, found.as_ref().map_or(0, |(_, found)| found.origin)));
            let Some((start, found)) = found.filter(|_| col < limit) else { continue };
            if self.passed.contains(&at)
                || self.stack.open.iter().any(|open| open.item == at && open.begun == here && col <= here.col)
            {
                is_lasting = false;
                continue;
            }
            let externals = externals(&found, self.subject.text);
            let ending = if item.is_region() {
                let ending = item
                    .flags
                    .contains(Flags::ONE_LINE)
                    .then(|| self.region_end(at, found.end().col, &externals));
                if ending == Some(None) {
                    continue;
                }
                ending.flatten()
            } else {
                let end = end_of(text, &found, pattern.offsets.match_end, 0);
                if end < start {
                    is_lasting &= found.start() != found.end();
                    continue;
                }
                let highlight_end = end_of(text, &found, pattern.offsets.highlight_end, 0).min(end);
                Some(Ending { end, highlight_end, delimiter: None, takes_line_end: pattern.takes_line_end })
            };
            let highlight_start = start_of(text, &found, pattern.offsets.highlight_start).max(start);
            let body_start = end_of(text, &found, pattern.offsets.region_start, 0);
            best = Some(Candidate {
                item: at,
                group: pattern.group,
                col,
                highlight_start,
                matched_to: found.end(),
                body_start,
                ending,
                externals,
            });
        }
        self.ahead = Some(best);
        is_lasting
    }
}

/// The texts of the `\z(` groups of a match.
fn externals(found: &Match, text: &Text) -> Externals {
    let piece = |number| {
        found
            .external(number)
            .map_or(Vec::new(), |(start, end)| text.line(start.line).between(start.col, end.col).to_vec())
    };
    (1..10).any(|number| found.external(number).is_some()).then(|| (0..10).map(piece).collect())
}
