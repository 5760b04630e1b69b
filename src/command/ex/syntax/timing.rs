//! `:syntime`.

use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, invalid_argument};
use crate::command::ex::Args;
use crate::editor::Editor;
use crate::engine::syntax::Timing;

pub fn run(ed: &mut Editor, args: &Args) -> Result {
    match args.text {
        b"on" | b"off" => ed.times_syntax = args.text == b"on",
        b"clear" | b"report" if ed.syntax().items().is_empty() => {
            ed.message("No Syntax items defined for this buffer")
        }
        b"clear" => ed
            .syntax()
            .items()
            .iter()
            .flat_map(|item| item.patterns())
            .for_each(|it| it.timing.set(Timing::default())),
        b"report" => report(ed),
        other => return Err(invalid_argument(other)),
    }
    Ok(())
}

fn report(ed: &mut Editor) {
    let patterns =
        ed.syntax().items().iter().flat_map(|item| item.patterns().map(|pattern| (item.group, pattern)));
    let mut rows: Vec<(Timing, String)> = patterns
        .filter(|(_, pattern)| pattern.timing.get().count > 0)
        .map(|(group, pattern)| {
            let source = &pattern.text[1..pattern.text.rfind_byte(pattern.text[0]).unwrap_or(1).max(1)];
            (
                pattern.timing.get(),
                format!("{:18} {}", super::list::name(ed, group), source.upto(200).as_bstr()),
            )
        })
        .collect();
    rows.sort_by_key(|row| std::cmp::Reverse(row.0.total));
    ed.print_title("  TOTAL      COUNT  MATCH   SLOWEST     AVERAGE   NAME               PATTERN");
    for (Timing { total, count, matches, slowest }, pattern) in &rows {
        let [total, slowest, average] = [*total, *slowest, *total / *count].map(|time| time.as_secs_f64());
        ed.print_line(format!(
            "{total:10.6}   {count:<6} {matches:<6}{slowest:10.6}  {average:10.6}  {pattern}"
        ));
    }
    let (total, count) =
        rows.iter().fold((0.0, 0), |sum, row| (sum.0 + row.0.total.as_secs_f64(), sum.1 + row.0.count));
    ed.print(format!("\n\n{total:10.6}   {count}").as_bytes(), Default::default());
}
