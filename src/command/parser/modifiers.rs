//! Command modifiers, such as `:silent` and `:vertical`.

use std::rc::Rc;

use super::{Addresses, range};
use crate::base::bytes::{Scan, abbreviates, is_name_byte};
use crate::base::error;
use crate::base::error::{Result, invalid_range};
use crate::editor::Editor;
use crate::engine::pattern::{self, Flags, Pattern};
use crate::engine::script::ast::Dialect;
use crate::state::input::modifiers::{Modifiers, SplitSide};
use crate::state::{Context, Scoped, opt};

/// Each name with the length of its shortest abbreviation.
pub const MODIFIERS: [(&str, usize); 26] = [
    ("aboveleft", 3),
    ("belowright", 3),
    ("botright", 2),
    ("browse", 3),
    ("confirm", 4),
    ("filter", 4),
    ("hide", 3),
    ("horizontal", 3),
    ("keepalt", 5),
    ("keepjumps", 5),
    ("keepmarks", 3),
    ("keeppatterns", 5),
    ("leftabove", 5),
    ("legacy", 3),
    ("lockmarks", 3),
    ("noautocmd", 3),
    ("noswapfile", 3),
    ("rightbelow", 6),
    ("sandbox", 3),
    ("silent", 3),
    ("tab", 3),
    ("topleft", 2),
    ("unsilent", 3),
    ("verbose", 4),
    ("vertical", 4),
    ("vim9cmd", 4),
];

/// One modifier as it was written.
pub struct Written<'a> {
    pub name: &'static str,
    /// What comes before `:tab` or `:verbose`.
    pub count: &'a [u8],
    pub bang: bool,
    /// Of `:filter`.
    pattern: &'a [u8],
}

fn skip_separators(text: &[u8]) -> &[u8] {
    text.split_while(|c| b": \t".contains(&c)).1
}

/// Takes the modifier at the start of `text`, if there is one.
/// With `is_known`, all of `text` is known to be modifiers.
fn next<'a>(text: &mut &'a [u8], dialect: Dialect, is_known: bool) -> Option<Written<'a>> {
    let (count, rest) = skip_separators(text).split_while(|c| b"0123456789.$+- ".contains(&c));
    let (word, rest) = rest.split_at(if rest.starts_with(b"vim9") {
        4 + rest[4..].span(is_name_byte)
    } else {
        rest.span(|c| c.is_ascii_alphabetic())
    });
    let (name, _) = MODIFIERS
        .into_iter()
        .find(|(name, shortest)| name.as_bytes()[0] == word.at(0) && abbreviates(word, name, *shortest))?;
    let bang = matches!(name, "silent" | "filter") && rest.at(0) == b'!';
    let mut after = rest.after(bang.into()).skip_white();
    let is_variable = b"_(.[".contains(&rest.at(0))
        || matches!(
            after,
            [b'=', ..]
                | [b'-', b'>', ..]
                | [b'+' | b'-' | b'*' | b'/' | b'%', b'=', ..]
                | [b'.', b'.', b'=', ..]
        );
    let is_last = matches!(after.at(0), 0 | b'|' | b'"' | b'!') && !is_known;
    if !count.is_empty() && !matches!(name, "tab" | "verbose")
        || dialect.is_vim9() && is_variable
        || matches!(name, "hide" | "filter") && is_last
    {
        return None;
    }
    let mut pattern = &[][..];
    if name == "filter" && is_name_byte(after[0]) {
        (pattern, after) = after.split_word();
    } else if name == "filter" {
        pattern = after[1..].upto(pattern::find_end(&after[1..], after[0], true));
        after = after.get(pattern.len() + 2..)?;
    }
    if name == "filter" && after.skip_white().is_empty() && !is_known {
        return None;
    }
    *text = after.skip_white();
    Some(Written { name, count: count.trim_white_end(), bang, pattern })
}

pub fn modifiers_len(text: &[u8], dialect: Dialect) -> usize {
    let mut rest = text;
    while next(&mut rest, dialect, false).is_some() {}
    text.len() - rest.len()
}

/// Runs `work` with the modifiers in `text` in force, and with no others. Under `:silent!` an error
/// ends here.
pub fn with_modifiers<T: Default>(
    ed: &mut Editor,
    mut text: &[u8],
    work: impl FnOnce(&mut Editor) -> Result<T>,
) -> Result<T> {
    let outer = std::mem::take(&mut ed.modifiers);
    if text.is_empty() {
        return ed.restoring(|ed| ed.modifiers = outer, work);
    }
    let written: Vec<Written> = std::iter::from_fn(|| next(&mut text, Dialect::Legacy, true)).collect();
    let has = |name| written.iter().any(|modifier| modifier.name == name);
    let verbose = has("verbose").then(|| ed.get(opt::VERBOSE));
    let ignored = has("noautocmd").then(|| ed.get(opt::EVENTIGNORE));
    let restore = |ed: &mut Editor| {
        verbose.into_iter().for_each(|level| ed.set(opt::VERBOSE, level));
        ignored.into_iter().for_each(|events| ed.set(opt::EVENTIGNORE, events));
        ed.modifiers = outer;
    };
    ed.restoring(restore, |ed| {
        ed.in_context(written.iter().fold(ed.context(), context_with), |ed| {
            match written.iter().try_for_each(|modifier| apply(ed, modifier)).and_then(|()| work(ed)) {
                Err(error) if ed.is_under(Context::SILENT_ERRORS) => ed.report(error).map(|()| T::default()),
                result => result,
            }
        })
    })
}

fn context_with(context: Context, modifier: &Written) -> Context {
    match modifier.name {
        "sandbox" => context | Context::SANDBOX,
        "silent" => context | Context::SILENT | Context::SILENT_ERRORS.when(modifier.bang),
        "unsilent" => context - Context::SILENT,
        _ => context,
    }
}

fn apply(ed: &mut Editor, modifier: &Written) -> Result {
    let flags: &mut Modifiers = &mut ed.state.modifiers;
    match modifier.name {
        "aboveleft" | "leftabove" => flags.side = Some(SplitSide::AboveLeft),
        "belowright" | "rightbelow" => flags.side = Some(SplitSide::BelowRight),
        "botright" | "topleft"
            if flags.side
                == Some(if modifier.name == "topleft" {
                    SplitSide::BottomRight
                } else {
                    SplitSide::TopLeft
                }) =>
        {
            error::bail!(442, "Can't split topleft and botright at the same time")
        }
        "botright" => flags.side = Some(SplitSide::BottomRight),
        "topleft" => flags.side = Some(SplitSide::TopLeft),
        "browse" => flags.browse = true,
        "confirm" => flags.confirm = true,
        "vim9cmd" => flags.vim9 = true,
        "hide" => flags.hide = true,
        "horizontal" => flags.horizontal = true,
        "keepalt" => flags.keep_alt = true,
        "keepjumps" => flags.keep_jumps = true,
        "keepmarks" => flags.keep_marks = true,
        "keeppatterns" => flags.keep_patterns = true,
        "lockmarks" => flags.lock_marks = true,
        "noswapfile" => flags.no_swap_file = true,
        "vertical" => flags.vertical = true,
        "filter" => {
            let pattern = Pattern::new(
                modifier.pattern,
                Flags { ignore_case: ed.get(opt::IGNORECASE), ..Flags::default() },
            )?;
            ed.modifiers.filter = Some((Rc::new(pattern), !modifier.bang));
        }
        "noautocmd" => ed.set(opt::EVENTIGNORE, "all"),
        "tab" => {
            let after = range::parse(ed, modifier.count, Addresses::Tabs)?.last;
            ed.modifiers.tab = Some(
                usize::try_from(after)
                    .ok()
                    .filter(|&after| after <= ed.tabs.len())
                    .ok_or_else(invalid_range)?,
            );
        }
        "verbose" => ed.set(opt::VERBOSE, modifier.count.split_number().map_or(1, |number| number.0)),
        _ => {}
    }
    Ok(())
}
