//! `:substitute` and its repeats: reading what to replace, with what, and how.

use super::global::check_delimiter;
use super::print::{self, Manner};
use crate::action::edit::substitute::Substitution;
use crate::action::navigation::search;
use crate::action::navigation::search::Slot;
use crate::base::bytes::{Scan, plural};
use crate::base::error::{Error, Result, bail, err, trailing_characters};
use crate::base::pos::LineRange;
use crate::command::ex::Addresses::CursorLine;
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::pattern::{Flags, Pattern, expand_tilde, find_end};
use crate::state::navigation::search::SubstituteFlags;
use crate::state::{Context, opt};

const fn row(name: &'static str, run: fn(&mut Editor, &Args) -> Result) -> ExCommand {
    ExCommand::new(name, run).range(CursorLine).protects(pattern_and_replacement_len)
}

pub const COMMANDS: &[ExCommand] = &[
    row("s[ubstitute]", |e, a| substitute(e, a, false)).doc("Replace the matches of a pattern"),
    row("sm[agic]", |e, a| with_magic(e, a, true)).doc("Substitute with 'magic' on"),
    row("sno[magic]", |e, a| with_magic(e, a, false)).doc("Substitute with 'magic' off"),
    row("&", |e, a| substitute(e, a, false)).doc("Repeat the last substitute"),
    row("~", |e, a| substitute(e, a, true)).doc("Repeat the last substitute with the last search pattern"),
];

/// The pattern, its delimiter, the replacement and the rest.
type Parts<'a> = (&'a [u8], u8, &'a [u8], &'a [u8]);

/// `None` if the command is a repeat.
fn split(text: &[u8], magic: bool) -> Option<Parts<'_>> {
    let (pattern, delimiter, rest) = match text {
        [b'\\', delimiter @ (b'/' | b'?' | b'&'), rest @ ..] => (&text[..0], *delimiter, rest),
        [delimiter, rest @ ..] if !b"0123456789cegriIp|\"& \t".contains(delimiter) => {
            let end = find_end(rest, *delimiter, magic);
            (&rest[..end], *delimiter, rest.after(end + 1))
        }
        _ => return None,
    };
    let mut end = 0;
    while end < rest.len() && rest[end] != delimiter {
        end += 1 + usize::from(rest[end] == b'\\');
    }
    Some((pattern, delimiter, rest.upto(end), rest.after(end + 1)))
}

fn pattern_and_replacement_len(text: &[u8]) -> usize {
    split(text, true).map_or(0, |parts| text.len() - parts.3.len())
}

fn with_magic(editor: &mut Editor, args: &Args, magic: bool) -> Result {
    let before = editor.get(opt::MAGIC);
    editor.set(opt::MAGIC, magic);
    let outcome = substitute(editor, args, false);
    editor.set(opt::MAGIC, before);
    outcome
}

/// Also gives whether `r` was among them, and what follows them.
fn parse_flags<'a>(editor: &Editor, text: &'a [u8]) -> (SubstituteFlags, bool, &'a [u8]) {
    let sticky = if editor.get(opt::EDCOMPATIBLE) {
        editor.search.flags
    } else {
        SubstituteFlags { all: editor.get(opt::GDEFAULT), ..SubstituteFlags::default() }
    };
    let fresh = SubstituteFlags { all: sticky.all, confirm: sticky.confirm, ..SubstituteFlags::default() };
    let (mut flags, text) = text.strip_prefix(b"&").map_or((fresh, text), |rest| (editor.search.flags, rest));
    let (letters, rest) = text.split_while(|letter| b"gcnerp#liI".contains(&letter));
    for letter in letters {
        match letter {
            b'g' => flags.all ^= true,
            b'c' => flags.confirm ^= true,
            b'e' => flags.no_error ^= true,
            b'n' => flags.count_only = true,
            b'i' | b'I' => flags.ignore_case = Some(*letter == b'i'),
            b'r' => {}
            _ => {
                (flags.print, flags.list, flags.number) =
                    (true, flags.list || *letter == b'l', flags.number || *letter == b'#')
            }
        }
    }
    (flags, letters.contains(&b'r'), rest.skip_white())
}

fn no_previous() -> Error {
    err!(33, "No previous substitute regular expression")
}

fn substitute(editor: &mut Editor, args: &Args, uses_last_search: bool) -> Result {
    let magic = editor.get(opt::MAGIC);
    let parts = split(args.text, magic);
    if let Some((_, delimiter, ..)) = parts {
        if delimiter == b'\\' {
            bail!(10, "\\ should be followed by /, ? or &");
        }
        check_delimiter(delimiter)?;
    }
    let given = parts.map(|parts| parts.2.to_vec()).filter(|given| given != b"%" || !editor.cpo('/'));
    let typed = given.or_else(|| editor.search.replacement.clone()).ok_or_else(no_previous)?;
    if !editor.modifiers.keep_patterns {
        editor.search.replacement = Some(typed.clone());
    }
    let (flags, has_r, rest) = parse_flags(editor, parts.map_or(args.text, |parts| parts.3));
    editor.search.flags = flags;
    let lines = match rest.split_number() {
        Some((0, _)) if !flags.no_error => bail!(939, "Positive count required"),
        Some((count, [])) => LineRange::new(
            args.range.last,
            args.range.last.saturating_add(count.max(1) - 1).min(editor.last_line()),
        ),
        None if rest.is_empty() => args.range,
        other => return Err(trailing_characters(other.map_or(rest, |(_, rest)| rest))),
    };
    if !flags.count_only && !editor.get(opt::MODIFIABLE) {
        return editor.check_modifiable(editor.buffer().id);
    }
    let saved = match parts {
        Some((source, delimiter, ..)) if !args.text.starts_with(b"\\&") => {
            let source = if delimiter == b'?' {
                search::split_pattern(editor, source, delimiter).0
            } else {
                source.to_vec()
            };
            search::use_pattern(editor, &source, Slot::Substitute, false)?.0
        }
        None if uses_last_search || has_r => search::use_pattern(editor, b"", Slot::Substitute, false)?.0,
        _ => editor.search.patterns.of_substitute.clone().ok_or_else(no_previous)?,
    };
    let pattern = match flags.ignore_case {
        Some(ignore_case) => Pattern::cached(
            &saved.source,
            Flags { magic: saved.magic, ignore_case, smart_case: false, ..editor.pattern_flags() },
        )?,
        None => editor.compile_saved(&saved)?,
    };
    let previous = editor.search.expanded_replacement.as_deref().unwrap_or_default();
    let replacement = if typed.starts_with(b"\\=") { typed } else { expand_tilde(&typed, previous, magic) };
    if !replacement.starts_with(b"\\=") && !editor.modifiers.keep_patterns {
        editor.search.expanded_replacement = Some(replacement.clone());
    }
    let in_global = editor.is_under(Context::GLOBAL);
    if !in_global {
        editor.search.tally = Default::default();
    }
    let matched = Substitution::new(editor, pattern, &replacement, flags).run(editor, lines)?;
    if !matched && !in_global && !flags.no_error {
        return Err(search::not_found(&saved.source));
    } else if !in_global {
        report(editor);
    }
    print::after_change(
        editor,
        (flags.print && matched).then_some(Manner { list: flags.list, number: flags.number }),
    )
}

/// Tells how much was replaced, if that is more than 'report', and says whether it was.
pub fn report(editor: &mut Editor) -> bool {
    let ((count, lines), counts_only) =
        (std::mem::take(&mut editor.search.tally), editor.search.flags.count_only);
    let tells = count > 0 && counts_only
        || count > editor.get(opt::REPORT)
            && (editor.typeahead.last.typed || lines > 1 || editor.get(opt::REPORT) == 0);
    if tells {
        let what = if counts_only { ["match", "matches"] } else { ["substitution", "substitutions"] }
            [usize::from(count != 1)];
        editor.status(format!("{count} {what} on {lines} line{}", plural(lines)));
    }
    tells
}
