//! The items of 'diffopt' that bear on comparing.

use std::borrow::Cow;

use imara_diff::Algorithm;

use crate::base::bytes::{Scan, is_white};
use crate::base::chars;

/// Which white space makes no difference. Each takes in those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Ignored {
    #[default]
    None,
    AtEnd,
    Amount,
    All,
}

/// How finely the changes within a line are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Inline {
    None,
    #[default]
    Simple,
    Char,
    Word,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) algorithm: Algorithm,
    pub(super) indent_heuristic: bool,
    pub(super) ignores_case: bool,
    pub(super) white: Ignored,
    /// The most lines, of all texts together, in a block whose lines are paired by likeness.
    pub(super) linematch: usize,
    pub ignores_blank: bool,
    pub inline: Inline,
    pub has_filler: bool,
    pub has_anchors: bool,
    pub context: Option<usize>,
}

impl Options {
    /// Items that it does not know are passed over.
    pub fn parse<'a>(items: impl IntoIterator<Item = &'a str>) -> Options {
        let mut options = Options { algorithm: Algorithm::Myers, ..Options::default() };
        for item in items {
            match item.split_once(':').unwrap_or((item, "")) {
                ("algorithm", "histogram" | "patience") => options.algorithm = Algorithm::Histogram,
                ("algorithm", "minimal") => options.algorithm = Algorithm::MyersMinimal,
                ("algorithm", _) => options.algorithm = Algorithm::Myers,
                ("anchor", _) => options.has_anchors = true,
                ("context", lines) => options.context = lines.parse().ok(),
                ("filler", _) => options.has_filler = true,
                ("iblank", _) => options.ignores_blank = true,
                ("icase", _) => options.ignores_case = true,
                ("indent-heuristic", _) => options.indent_heuristic = true,
                ("inline", "none") => options.inline = Inline::None,
                ("inline", "char") => options.inline = Inline::Char,
                ("inline", "word") => options.inline = Inline::Word,
                ("inline", _) => options.inline = Inline::Simple,
                ("iwhite", _) => options.white = options.white.max(Ignored::Amount),
                ("iwhiteall", _) => options.white = Ignored::All,
                ("iwhiteeol", _) => options.white = options.white.max(Ignored::AtEnd),
                ("linematch", lines) => {
                    (options.linematch, options.has_filler) = (lines.parse().unwrap_or(0), true)
                }
                _ => {}
            }
        }
        options
    }

    /// A line as it is compared.
    pub fn compared<'a>(&self, line: &'a [u8]) -> Cow<'a, [u8]> {
        let line = if self.white == Ignored::None { line } else { line.trim_white_end() };
        let mut line =
            if self.ignores_case { chars::map_chars(line, chars::fold).into() } else { Cow::from(line) };
        if self.white == Ignored::All {
            line.to_mut().retain(|&byte| !is_white(byte));
        } else if self.white == Ignored::Amount {
            line.to_mut().iter_mut().filter(|byte| is_white(**byte)).for_each(|byte| *byte = b' ');
            line.to_mut().dedup_by(|next, last| *next == b' ' && *last == b' ');
        }
        line
    }
}
