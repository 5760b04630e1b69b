//! `:isearch`, `:dlist`, `:checkpath` and their kin, which look through included files.

use Outcome::{Jump, List, Preview, Show};

use super::{Addresses, Args, ExCommand};
use crate::action::navigation::includes;
use crate::action::navigation::includes::{Inclusion, Resolution};
use crate::action::places::tags::included::{Outcome, Query, carry_out, compile};
use crate::base::bytes::{Scan, cat};
use crate::base::error::{Result, trailing_characters};
use crate::editor::Editor;
use crate::engine::pattern::find_end;

const fn row(name: &'static str, run: crate::command::parser::Run) -> ExCommand {
    ExCommand::new(name, run).range(Addresses::WholeFile).bang().protects(pattern_end)
}

pub const COMMANDS: &[ExCommand] = &[
    row("is[earch]", |e, a| typed(e, a, false, Show))
        .doc("Show the first line with a word, here or in included files"),
    row("il[ist]", |e, a| typed(e, a, false, List))
        .doc("List the lines with a word, here and in included files"),
    row("ij[ump]", |e, a| typed(e, a, false, Jump)).doc("Go to the first line with a word"),
    row("isp[lit]", |e, a| typed(e, a, false, Outcome::Split)).doc("Split and do :ijump"),
    row("ps[earch]", |e, a| typed(e, a, false, Preview)).doc("Do :ijump in the preview window"),
    row("ds[earch]", |e, a| typed(e, a, true, Show)).doc("Show the definition of a macro"),
    row("dli[st]", |e, a| typed(e, a, true, List)).doc("List the definitions of a macro"),
    row("dj[ump]", |e, a| typed(e, a, true, Jump)).doc("Go to the definition of a macro"),
    row("dsp[lit]", |e, a| typed(e, a, true, Outcome::Split)).doc("Split and do :djump"),
    ExCommand::new("che[ckpath]", check_path)
        .bang()
        .doc("List the included files that are missing, or with ! all"),
];

fn pattern_end(text: &[u8]) -> usize {
    let start = text.span(|byte| byte.is_ascii_digit() || byte == b' ');
    if text.at(start) == b'/' {
        (start + find_end(&text[start + 1..], b'/', true) + 2).min(text.len())
    } else {
        0
    }
}

fn typed(editor: &mut Editor, args: &Args, only_macros: bool, outcome: Outcome) -> Result {
    let (count, text) =
        args.text.split_number().map_or((1, args.text), |(count, rest)| (count, rest.skip_white()));
    let source = match text.strip_prefix(b"/").map(|rest| rest.split_at(find_end(rest, b'/', true))) {
        Some((_, rest)) if !rest.after(1).skip_white().is_empty() => {
            return Err(trailing_characters(&rest[1..]));
        }
        Some((source, _)) => source.to_vec(),
        None => cat!("\\<", text, "\\>"),
    };
    let query =
        Query { pattern: compile(editor, &source)?, lines: args.range, only_macros, in_comments: args.bang };
    carry_out(editor, &query, count, outcome)
}

fn check_path(editor: &mut Editor, args: &Args) -> Result {
    let mut inclusions = includes::gather(editor, editor.text().all())?.inclusions;
    inclusions.retain(|inclusion| args.bang || matches!(inclusion.resolution, Resolution::Missing));
    match (inclusions.is_empty(), args.bang) {
        (true, true) => editor.message("No included files"),
        (true, false) => editor.message("All included files were found"),
        (false, true) => editor.print_title("--- Included files in path ---"),
        (false, false) => editor.print_title("--- Included files not found in path ---"),
    }
    let mut shown: &[Vec<u8>] = &[];
    for Inclusion { written, resolution, through } in &inclusions {
        let known = shown.iter().zip(through).take_while(|(old, new)| old == new).count();
        through
            .iter()
            .enumerate()
            .skip(known)
            .for_each(|(depth, file)| editor.print_line(cat!("  ".repeat(depth), file, " -->")));
        shown = through;
        let entry = match resolution {
            Resolution::Found(file) => file.clone(),
            Resolution::SeenBefore => cat!(written, "  (Already listed)"),
            Resolution::Missing => cat!(written, if args.bang { "  NOT FOUND" } else { "" }),
        };
        editor.print_line(cat!("  ".repeat(through.len()), entry));
    }
    Ok(())
}
