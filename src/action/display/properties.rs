//! Placing, finding and removing text properties.

use crate::base::error::{Result, bail, err};
use crate::base::id::BufferId;
use crate::base::pos::{Direction, Line, LineRange, Pos};
use crate::engine::changes::anchored::properties::{Label, Properties, Property};
use crate::state::State;

/// A line and a column as a script gives them, which count from 1 and may be anything.
pub type Given = [i64; 2];

/// The number of the type with a name: one of a buffer, or with none a global one.
pub fn own_type(state: &State, name: &[u8], buffer: Option<BufferId>) -> Option<usize> {
    state
        .property_types
        .iter()
        .position(|kind| !name.is_empty() && kind.name[..] == *name && kind.buffer == buffer)
}

/// The type that a name means in a buffer: its own, or else the global one.
pub fn type_named(state: &State, name: &[u8], buffer: BufferId) -> Result<usize> {
    let found = own_type(state, name, Some(buffer)).or_else(|| own_type(state, name, None));
    found.ok_or_else(|| err!(971, "Property type {} does not exist", String::from_utf8_lossy(name)))
}

/// Attaches a property from one place to just before another.
pub fn place(state: &mut State, buffer: BufferId, kind: usize, id: i64, start: Given, end: Given) -> Result {
    if id < 0 && state.buffers[buffer].properties.lowest_label_id().is_some() {
        bail!(1293, "Cannot use a negative id after adding a textprop with text");
    }
    attach(state, buffer, Property { id, kind, ..Property::default() }, start, end)
}

/// Shows virtual text at a place, or with column 0 beside its line. Gives its id.
pub fn place_label(
    state: &mut State,
    buffer: BufferId,
    kind: usize,
    label: Label,
    [line, col]: Given,
) -> Result<i64> {
    let own = &state.buffers[buffer];
    let id = own.properties.lowest_label_id().unwrap_or(0) - 1;
    let at = [line, if col == 0 { own.text().line(line.max(0) as usize).len() as i64 + 1 } else { col }];
    attach(state, buffer, Property { id, kind, label: Some(label.into()), ..Property::default() }, at, at)
        .map(|()| id)
}

fn attach(
    state: &mut State,
    buffer: BufferId,
    property: Property,
    [first, start]: Given,
    [last, end]: Given,
) -> Result {
    let (includes, buffer) = (state.property_types[property.kind].includes, &mut state.buffers[buffer]);
    if !buffer.loaded {
        bail!(275, "Cannot add text property to unloaded buffer");
    }
    let is_wrong = |&line: &i64| line < first.max(1) || line as usize > buffer.text().line_count();
    if let Some(wrong) = [first, last].into_iter().find(is_wrong) {
        bail!(966, "Invalid line number: {wrong}");
    }
    if start < 1 || start as usize > buffer.text().line(first as usize).len() + 1 {
        bail!(964, "Invalid column number: {start}");
    }
    let lines = LineRange::new(first as Line, last as Line);
    for line in lines {
        let (starts, ends, past) =
            (line == lines.first, line == lines.last, buffer.text().line(line).len() + 1);
        let from = if starts { start as usize - 1 } else { 0 };
        let cols = from..if ends { (end.max(1) as usize - 1).clamp(from, past) } else { past };
        buffer.properties.add(line, Property { cols, starts, ends, includes, ..property.clone() });
    }
    Ok(())
}

/// Which properties are meant: those with the id or one of the types, or with `both` of them.
pub struct Wanted {
    pub id: Option<i64>,
    pub kinds: Vec<usize>,
    pub both: bool,
}

impl Wanted {
    fn picks(&self, property: &Property) -> bool {
        let (by_id, by_type) = (self.id == Some(property.id), self.kinds.contains(&property.kind));
        if self.both { by_id && by_type } else { by_id || by_type }
    }

    /// The only lines in which any can be, if the id tells that.
    fn known_lines(&self, properties: &Properties) -> Option<Vec<Line>> {
        let id = self.id.filter(|&id| id != 0 && (self.both || self.kinds.is_empty()))?;
        Some(properties.lines_with(id))
    }
}

/// Whether a search passes over the property that it starts in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AtStart {
    Take,
    Skip,
}

/// The nearest property in a direction. Of one that spans lines, it gives the part where that starts.
pub fn find<'a>(
    properties: &'a Properties,
    wanted: &Wanted,
    from: Pos,
    direction: Direction,
    at_start: AtStart,
) -> Option<(Line, &'a Property)> {
    let is_under = |&(line, it): &(Line, &Property)| {
        line == from.line && (it.cols.contains(&from.col) || it.cols.start == from.col)
    };
    let first_part = |(line, part): (Line, &'a Property)| {
        let is_first = |it: &&Property| it.starts && !it.ends && it.is_part_of(part);
        let mut above =
            properties.back_from(line - 1).filter_map(|(line, all)| Some((line, all.iter().find(is_first)?)));
        if part.starts { Some((line, part)) } else { above.next() }
    };
    let picked = |(line, all): (Line, &'a [Property])| {
        all.iter().filter(|it| wanted.picks(it)).map(move |it| (line, it))
    };
    let under: Vec<_> =
        picked((from.line, properties.in_line(from.line))).filter(is_under).filter_map(first_part).collect();
    if at_start == AtStart::Take && !under.is_empty() {
        return if direction.is_forward() { under.first().copied() } else { under.last().copied() };
    }
    let is_other =
        |(_, it): &(Line, &Property)| it.starts && !under.iter().any(|own| std::ptr::eq(own.1, *it));
    let start = |(line, it): &(Line, &Property)| Pos::new(*line, it.cols.start);
    let is_next = |it: &(Line, &Property)| {
        is_other(it) && start(it) != from && (start(it) > from) == direction.is_forward()
    };
    let in_line = |line: Line| (line, properties.in_line(line));
    match (wanted.known_lines(properties), direction) {
        (Some(lines), Direction::Forward) => lines.into_iter().map(in_line).flat_map(picked).find(is_next),
        (Some(lines), Direction::Backward) => lines.into_iter().map(in_line).flat_map(picked).rfind(is_next),
        (None, Direction::Forward) => {
            properties.in_lines(LineRange::new(from.line, Line::MAX)).flat_map(picked).find(is_next)
        }
        (None, Direction::Backward) => {
            properties.back_from(from.line).flat_map(|line| picked(line).rev()).find(is_next)
        }
    }
}

/// Removes at most `each_line` of the wanted ones from each of some lines, and says how many went.
pub fn remove(properties: &mut Properties, wanted: &Wanted, lines: LineRange, each_line: usize) -> usize {
    let has_any = |(_, all): &(Line, &[Property])| all.iter().any(|it| wanted.picks(it));
    let known = wanted.known_lines(properties).filter(|_| lines.count() > 1);
    let found =
        known.unwrap_or_else(|| properties.in_lines(lines).filter(has_any).map(|(line, _)| line).collect());
    let mut removed = 0;
    for line in found.into_iter().filter(|&line| lines.contains(line)) {
        let before = removed;
        properties.remove(line, |property| {
            let goes = wanted.picks(property) && removed - before < each_line;
            removed += usize::from(goes);
            goes
        });
    }
    removed
}
