//! `:isearch`, `:dlist`, `:checkpath` and their kin, which look through included files.

use Outcome::{Jump, List, Preview, Show};

use super::{Addresses, Args, ExCommand};
use crate::action::buffers::editing;
use crate::action::display::preview;
use crate::action::navigation::includes;
use crate::action::navigation::includes::{Inclusion, Resolution};
use crate::action::windows::{self, Split};
use crate::action::words;
use crate::base::bytes::{Scan, cat, escape};
use crate::base::error::{Result, bail, err, trailing_characters};
use crate::base::pos::{Line, LineRange, Pos};
use crate::editor::Editor;
use crate::engine::pattern::{Flags, Pattern, find_end};
use crate::os::path;

/// What is done with the matches.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Show,
    List,
    Jump,
    Split,
    Preview,
}

const fn row(name: &'static str, run: super::row::Run) -> ExCommand {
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

struct Query {
    pattern: Pattern,
    lines: LineRange,
    only_macros: bool,
    /// Lines that are comments count.
    in_comments: bool,
}

struct Hit {
    /// Empty for the current buffer.
    file: Vec<u8>,
    pos: Pos,
    text: Vec<u8>,
}

fn pattern_end(text: &[u8]) -> usize {
    let start = text.span(|byte| byte.is_ascii_digit() || byte == b' ');
    if text.at(start) == b'/' {
        (start + find_end(&text[start + 1..], b'/', true) + 2).min(text.len())
    } else {
        0
    }
}

fn compile(editor: &Editor, source: &[u8]) -> Result<Pattern> {
    Pattern::new(source, Flags { smart_case: false, ..editor.pattern_flags() })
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

/// The same for the word under the cursor, from a line on.
pub fn for_word(
    editor: &mut Editor,
    first: Line,
    only_macros: bool,
    count: usize,
    outcome: Outcome,
) -> Result {
    let word =
        words::keyword(editor, editor.cursor()).ok_or_else(|| err!(349, "No identifier under cursor"))?;
    let pattern = compile(editor, &cat!("\\V\\<", escape(&editor.line()[word], b"\\"), "\\>"))?;
    let query = Query {
        pattern,
        lines: LineRange::new(first, editor.last_line()),
        only_macros,
        in_comments: count > 1 || outcome == List,
    };
    carry_out(editor, &query, count, outcome)
}

fn is_comment(before: &[u8]) -> bool {
    let code = before.skip_white();
    code.starts_with(b"* ")
        || bstr::ByteSlice::contains_str(code, "//")
        || bstr::ByteSlice::rfind(code, "/*") > bstr::ByteSlice::rfind(code, "*/")
}

fn find(editor: &mut Editor, query: &Query) -> Result<Vec<Hit>> {
    let mut hits = Vec::new();
    for stretch in includes::gather(editor, query.lines)?.stretches {
        for (text, line) in stretch.text.lines(stretch.lines).zip(stretch.lines) {
            let from = if query.only_macros { includes::defined_at(editor, text)? } else { Some(0) };
            let Some(found) = from
                .map(|from| query.pattern.find(text, from, &editor.surroundings()))
                .transpose()?
                .flatten()
            else {
                continue;
            };
            let col = found.range().start;
            if if query.only_macros {
                Some(col) == from
            } else {
                query.in_comments || !is_comment(&text[..col])
            } {
                hits.push(Hit { file: stretch.file.clone(), pos: Pos::new(line, col), text: text.to_vec() });
            }
        }
    }
    Ok(hits)
}

fn carry_out(editor: &mut Editor, query: &Query, count: usize, outcome: Outcome) -> Result {
    let hits = find(editor, query)?;
    let Some(hit) = hits.get(if outcome == List { 0 } else { count.saturating_sub(1) }) else {
        return Err(if query.only_macros {
            err!(388, "Couldn't find definition")
        } else {
            err!(389, "Couldn't find pattern")
        });
    };
    if hit.file.is_empty() && hit.pos.line == editor.cursor().line && !matches!(outcome, List | Preview) {
        bail!(387, "Match is on current line");
    }
    let own = editor.buffer().id;
    let go = |editor: &mut Editor| {
        match editor.buffer_named(&hit.file).or(hit.file.is_empty().then_some(own)) {
            Some(id) if id == editor.buffer().id => editor.push_jump(),
            Some(id) => editing::show(editor, id)?,
            None => editing::edit_file(editor, &hit.file, &Default::default())?,
        }
        let pos = editor.clamped(hit.pos);
        editor.set_cursor(pos);
        Ok(())
    };
    match outcome {
        Show => editor.print_visible(&hit.text, Default::default()),
        List => list(editor, &hits),
        Jump => go(editor)?,
        Outcome::Split => {
            windows::split(editor, Split::by_modifiers(editor, false, None)).and_then(|()| go(editor))?
        }
        Preview => preview::in_preview(editor, go)?,
    }
    Ok(())
}

fn list(editor: &mut Editor, hits: &[Hit]) {
    let mut heading = None;
    for (hit, number) in hits.iter().zip(1..) {
        let file = if hit.file.is_empty() { editor.buffer().name.clone() } else { hit.file.clone() };
        if heading.replace(&hit.file) != Some(&hit.file) && !file.is_empty() {
            editor.print_line(path::abbreviate_home(&file));
        }
        editor.print_line(cat!(format!("{number:3}: {:4} ", hit.pos.line), hit.text));
    }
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
