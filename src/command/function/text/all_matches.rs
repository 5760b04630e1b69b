//! `matchbufline()` and `matchstrlist()`: every match of a pattern in many lines.

use super::matching::compile;
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::{Result, bail};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::pattern::Pattern;
use crate::engine::script::{Value, dict};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "matchbufline(buffer, string, string|number, string|number, ?dict): list<dict<any>>",
        in_buffer,
        "All matches in some lines of a buffer",
    ),
    Builtin::new(
        "matchstrlist(list, string, ?dict): list<dict<any>>",
        in_list,
        "All matches in some strings",
    ),
];

struct Search {
    pattern: std::rc::Rc<Pattern>,
    with_groups: bool,
    found: Vec<Value>,
}

impl Search {
    /// The pattern is the second argument, and the options are at `options`.
    fn new(ed: &Editor, args: Arguments, options: usize) -> Result<Search> {
        let with_groups = match args.dict(options)?.get("submatches") {
            None => false,
            Some(flag @ Value::Bool(_)) => flag.is_truthy(),
            Some(_) => bail!(475, "Invalid value for argument submatches"),
        };
        Ok(Search { pattern: compile(ed, &args.strict_string(1)?)?, with_groups, found: Vec::new() })
    }

    /// Each match says under `key` which text it is in.
    fn add(&mut self, ed: &Editor, text: &[u8], key: &str, number: usize) -> Result {
        let mut from = 0;
        while let Some(found) = self.pattern.find(text, from, &ed.surroundings())? {
            let range = found.range();
            let entry = dict! { key => number, "byteidx" => range.start, "text" => found.group_in(0, text) };
            if self.with_groups {
                entry.insert(
                    "submatches",
                    (1..10).map(|group| found.group_in(group, text)).collect::<Value>(),
                );
            }
            self.found.push(entry.into());
            if range.end >= text.len() || range.end <= from {
                break;
            }
            from = range.end.max(range.start + chars::cluster_len(text.after(range.start)));
        }
        Ok(())
    }
}

fn in_buffer(ed: &mut Editor, args: Arguments) -> Result<Value> {
    for index in [0, 2, 3] {
        if !matches!(args[index], Value::Str(_) | Value::Number(_)) {
            return Err(args.wrong(index, "string|number"));
        }
    }
    let mut search = Search::new(ed, args, 4)?;
    let Some(id) = args.buffer(ed, 0)? else { bail!(158, "Invalid buffer name: {}", args[0].to_str()?) };
    let buffer = &ed.buffers[id];
    let (first, last) = (args.line_in(ed, buffer, 2)?, args.line_in(ed, buffer, 3)?);
    match () {
        _ if !buffer.loaded => bail!(681, "Buffer is not loaded"),
        _ if first < 1 => bail!(475, "Invalid value for argument lnum"),
        _ if last < first => bail!(475, "Invalid value for argument end_lnum"),
        _ => {}
    }
    for line in first..=last.min(buffer.text().line_count()) {
        search.add(ed, buffer.text().line(line), "lnum", line)?;
    }
    Ok(search.found.into())
}

fn in_list(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (items, mut search) = (args.list(0)?.to_vec(), Search::new(ed, args, 2)?);
    for (index, item) in items.iter().enumerate() {
        if let (Value::Str(text), false) = (item, item.is_null()) {
            search.add(ed, text, "idx", index)?;
        }
    }
    Ok(search.found.into())
}
