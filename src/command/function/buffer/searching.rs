//! `search()`, `searchpair()` and their kin.

use std::rc::Rc;
use std::time::{Duration, Instant};

use crate::action::navigation::declarations::Scope;
use crate::action::navigation::search::{Found, Query};
use crate::action::navigation::{declarations, search};
use crate::base::bytes::cat;
use crate::base::chars;
use crate::base::error::{Result, invalid_argument};
use crate::base::pos::{Direction, Pos};
use crate::command::function::data::visiting::Visitor;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::pattern::{Flags, Pattern};
use crate::engine::script::{Str, Value, list};
use crate::state::opt;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("searchdecl(string, ?bool, ?bool): flag", declaration, "Go to where a name is declared"),
    Builtin::new(
        "search(string, ?string, ?number, ?number, ?any): number",
        search_line,
        "Go to a match of a pattern, and give its line",
    ),
    Builtin::new(
        "searchpair(string, string, string, ?string, ?any, ?number, ?number): number",
        pair_line,
        "Go to the other end of a nested pair",
    ),
    Builtin::new(
        "searchpairpos(string, string, string, ?string, ?any, ?number, ?number): list<number>",
        pair_position,
        "Like `searchpair()`, giving line and column",
    ),
    Builtin::new(
        "searchpos(string, ?string, ?number, ?number, ?any): list<number>",
        search_position,
        "Like `search()`, giving line and column",
    ),
];

struct Search {
    flags: Str,
    query: Query,
    skip: Option<Visitor>,
    deadline: Option<Instant>,
}

impl Search {
    /// `limits` are the stop line and the timeout. `None` if either is negative.
    fn new(
        ed: &mut Editor,
        flags: Str,
        allowed: &[u8],
        limits: Arguments,
        skip: Option<&Value>,
    ) -> Result<Option<Search>> {
        let has = |flag| flags.contains(&flag);
        if flags.iter().any(|flag| !b"bcnswWz".contains(flag) && !allowed.contains(flag))
            || has(b'n') && has(b's')
        {
            return Err(invalid_argument(&flags));
        }
        let (Ok(stop_line), Ok(timeout)) =
            (usize::try_from(limits.number(0)?), u64::try_from(limits.number(1)?))
        else {
            return Ok(None);
        };
        let wraps = flags
            .iter()
            .rfind(|flag| b"wWr".contains(flag))
            .map_or(ed.get(opt::WRAPSCAN), |flag| *flag == b'w');
        let query = Query {
            direction: Direction::forward_if(!has(b'b')),
            accepts_start: has(b'c'),
            by_end: has(b'e'),
            wraps,
            stop_line: (stop_line > 0).then_some(stop_line),
            from_column: has(b'z'),
        };
        let skip = skip.filter(|skip| skip.is_truthy()).map(|skip| Visitor::new(ed, skip)).transpose()?;
        let deadline = Instant::now().checked_add(Duration::from_millis(timeout)).filter(|_| timeout > 0);
        Ok(Some(Search { flags, query, skip, deadline }))
    }

    fn has(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }

    fn next(&mut self, ed: &mut Editor, pattern: &Pattern, from: Pos) -> Result<Option<Found>> {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() > deadline);
        ed.search.deadline = self.deadline;
        let found = if is_late { Ok(None) } else { search::find(ed, pattern, from, self.query) };
        ed.search.deadline = None;
        self.query.accepts_start = false;
        found
    }

    fn skips(&self, ed: &mut Editor, pos: Pos) -> Result<bool> {
        let Some(skip) = &self.skip else { return Ok(false) };
        let cursor = std::mem::replace(&mut ed.window_mut().cursor, pos);
        let verdict = skip.run(ed);
        ed.window_mut().cursor = ed.clamped(cursor);
        verdict?.to_bool()
    }

    fn arrive(&self, ed: &mut Editor, pos: Pos) {
        if self.has(b's') {
            ed.push_jump();
        }
        if !self.has(b'n') {
            let pos = ed.clamped(pos);
            ed.set_cursor(pos);
        }
    }
}

fn compile(ed: &Editor, source: &[u8]) -> Result<Rc<Pattern>> {
    match source {
        [] => ed.compile_saved(ed.search.patterns.last().ok_or_else(search::no_previous_pattern)?),
        _ => Pattern::cached(source, ed.pattern_flags()),
    }
}

/// One more than the number of the first group that took part in a match.
fn first_group(found: &Found) -> usize {
    (1..10).find(|&group| found.groups.group(group).is_some()).map_or(1, |group| group + 1)
}

/// The match, and with the `p` flag its group.
fn find(ed: &mut Editor, args: Arguments) -> Result<Option<(Pos, Option<usize>)>> {
    let Some(mut search) = Search::new(ed, args.string(1)?, b"ep", args.from(2), args.get(4))? else {
        return Ok(None);
    };
    let (pattern, mut from, mut first) = (compile(ed, &args.string(0)?)?, ed.cursor(), None);
    while let Some(found) = search.next(ed, &pattern, from)?.filter(|found| Some(found.pos) != first) {
        if !search.skips(ed, found.pos)? {
            search.arrive(ed, found.pos);
            return Ok(Some((found.pos, search.has(b'p').then(|| first_group(&found)))));
        }
        (from, first) = (found.pos, first.or(Some(found.pos)));
    }
    Ok(None)
}

fn search_line(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(find(ed, args)?.map_or(0, |(pos, group)| group.unwrap_or(pos.line)).into())
}

fn search_position(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let found = find(ed, args)?;
    let place = found.map_or([0, 0], |(pos, _)| [pos.line, pos.col + 1]);
    let group = args.string(1)?.contains(&b'p').then(|| found.and_then(|found| found.1).unwrap_or(0));
    Ok(place.into_iter().chain(group).collect())
}

/// The other end of the pair, and what `searchpair()` gives.
fn find_pair(ed: &mut Editor, args: Arguments) -> Result<Option<(Pos, usize)>> {
    let (start, middle, end) = (args.string(0)?, args.string(1)?, args.string(2)?);
    let Some(mut search) = Search::new(ed, args.string(3)?, b"mr", args.from(5), args.get(4))? else {
        return Err(invalid_argument(args.number(5)?.min(args.number(6)?).to_string().as_bytes()));
    };
    let ends = cat![r"\m\(", start, r"\m\)\|\(", end, r"\m\)"];
    let all = if middle.is_empty() { ends.clone() } else { cat![ends, r"\|\(", middle, r"\m\)"] };
    let flags = Flags { smart_case: false, ..ed.pattern_flags() };
    let (ends, all) = (Pattern::cached(&ends, flags)?, Pattern::cached(&all, flags)?);
    let forward = search.query.direction.is_forward();
    let (mut from, mut first, mut last, mut depth, mut reached) = (ed.cursor(), None, None, 1, Vec::new());
    while let Some(found) =
        search.next(ed, if depth == 1 { &all } else { &ends }, from)?.filter(|found| Some(found.pos) != first)
    {
        from = found.pos;
        if last.replace(from) == Some(from) {
            // A pattern with `\zs` can find the same place again.
            let line = ed.text().line(from.line);
            from.col = if forward {
                chars::next_cluster(line, from.col)
            } else {
                chars::prev_cluster(line, from.col)
            };
        }
        first = first.or(Some(found.pos));
        if search.skips(ed, found.pos)? {
            continue;
        }
        depth += if first_group(&found) == if forward { 2 } else { 3 } { 1 } else { -1 };
        if depth == 0 {
            reached.push(found.pos);
            depth = 1;
            if !search.has(b'r') {
                break;
            }
        }
    }
    let Some(&pos) = reached.last() else { return Ok(None) };
    search.arrive(ed, pos);
    Ok(Some((pos, if search.has(b'm') { reached.len() } else { pos.line })))
}

fn pair_line(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(find_pair(ed, args)?.map_or(0, |found| found.1).into())
}

fn pair_position(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(find_pair(ed, args)?.map_or(list![0, 0], |(pos, _)| list![pos.line, pos.col + 1]).into())
}

fn declaration(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let scope = Scope { is_global: args.flag(1)?, skips_closed_blocks: args.flag(2)? };
    let found = declarations::find(ed, &args.string(0)?, scope)?;
    found.into_iter().for_each(|pos| ed.set_cursor(pos));
    Ok(usize::from(found.is_none()).into())
}
