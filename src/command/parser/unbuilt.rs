//! Commands of Vim that are not here. They are told apart from typing mistakes, and no more:
//! `exists()` and completion do not know them.

use crate::base::bytes::Scan;
use crate::base::error::{Error, err};
use crate::base::{bytes, error};

const NAMES: &str = "cs[cope] cst[ag] lcs[cope] nbc[lose] nb[key] nbs[tart] pe[rl] perld[o] \
    pyd[o] pyf[ile] py[thon] scs[cope] tc[l] tcld[o] tclf[ile]";

/// The error for `text`, which starts with no command of ours.
pub fn refusal(text: &[u8]) -> Error {
    let word = text.split_while(|c| c.is_ascii_alphanumeric()).0;
    let is_meant = |name: &str| {
        let (shortest, optional) = name.trim_end_matches(']').split_once('[').unwrap_or((name, ""));
        word.strip_prefix(shortest.as_bytes()).is_some_and(|rest| optional.as_bytes().starts_with(rest))
    };
    if bytes::abbreviates(word, "filter", 4) {
        return if text.after(word.len()).skip_white().len() > 1 {
            err!(476, "Invalid command")
        } else {
            error::argument_required()
        };
    }
    if NAMES.split(' ').any(is_meant) { not_available() } else { err!(492, "Not an editor command") }
}

pub fn not_available() -> Error {
    err!(319, "Sorry, the command is not available in this version")
}
