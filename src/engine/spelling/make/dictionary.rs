//! Reading a `.dic` file, and making all forms of its words.

use rustc_hash::FxHashSet;

use super::affixes::{Affix, Affixes, Role};
use super::flags::Flag;
use super::{Input, Maker, Note, decoded, lines};
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, err};
use crate::base::interrupt;
use crate::engine::spelling::letters::Traits;

const TRAITS: [(Role, Traits); 6] = [
    (Role::Rare, Traits::RARE),
    (Role::KeepsCase, Traits::MIXED_CASE.union(Traits::FIXED_CASE)),
    (Role::Bad, Traits::BANNED),
    (Role::NotSuggested, Traits::NOT_SUGGESTED),
    (Role::NeedsCompound, Traits::ONLY_IN_COMPOUND),
    (Role::CompoundRoot, Traits::IS_COMPOUND),
];

/// A word with the affixes that it has got so far: at most two suffixes and a prefix.
#[derive(Clone, Default)]
struct Form {
    text: Vec<u8>,
    traits: Traits,
    prefix_classes: Vec<u8>,
    compound_classes: Vec<u8>,
    suffixes: usize,
    has_prefix: bool,
    /// It has one half of a circumfix.
    is_open: bool,
}

impl Affixes {
    fn names(&self, flags: &[Flag], role: Role) -> bool {
        self.roles.get(&role).is_some_and(|flag| flags.contains(flag))
    }

    /// Gives a form what some flags say of it.
    fn mark(&self, form: &mut Form, flags: &[Flag]) {
        form.traits.extend(TRAITS.iter().filter(|row| self.names(flags, row.0)).map(|row| row.1));
        form.prefix_classes.extend(flags.iter().filter_map(|flag| self.prefix_classes.get(flag)));
        form.compound_classes.extend(flags.iter().filter_map(|flag| self.compound_classes.get(flag)));
    }

    fn attach(&self, form: &Form, affix: &Affix, is_prefix: bool) -> Option<Form> {
        let (word, kept) = (&form.text, form.text.len().checked_sub(affix.strips).filter(|&kept| kept > 0)?);
        let text = match is_prefix {
            true => {
                affix.condition.fits_start(word).then(|| [&affix.adds, &word[affix.strips..]].concat())?
            }
            false => affix.condition.fits_end(word).then(|| [&word[..kept], &affix.adds].concat())?,
        };
        let mut new = Form { text, ..form.clone() };
        self.mark(&mut new, &affix.flags);
        (new.has_prefix, new.suffixes) =
            (form.has_prefix || is_prefix, form.suffixes + usize::from(!is_prefix));
        new.is_open ^= self.names(&affix.flags, Role::Circumfix);
        if new.has_prefix || !affix.combines {
            new.prefix_classes.clear();
        }
        if self.names(&affix.flags, Role::ForbidsCompound) {
            new.compound_classes.clear();
        }
        if !self.compound_classes.is_empty() && !self.names(&affix.flags, Role::PermitsCompound) {
            new.traits |= if is_prefix { Traits::STARTS_COMPOUND } else { Traits::ENDS_COMPOUND };
        }
        new.traits.set(Traits::HAS_AFFIX, !self.prefix_classes.is_empty());
        Some(new)
    }
}

/// A backslash protects a slash or another backslash.
fn split_entry(line: &[u8]) -> (Vec<u8>, &[u8]) {
    let (mut word, mut rest) = (Vec::new(), line);
    loop {
        match rest {
            [] => return (word, rest),
            [b'/', flags @ ..] => return (word, flags.split_word().0),
            [b'\\', byte @ (b'/' | b'\\'), after @ ..] | [byte, after @ ..] => {
                word.push(*byte);
                rest = after;
            }
        }
    }
}

impl Maker {
    pub fn read_dictionary(&mut self, affixes: Input, entries: Input) -> Result {
        let (affixes, name, mut lines) = (self.read_affixes(affixes), entries.name, lines(entries));
        self.notes.push(Note::Progress(format!("Reading dictionary file {name}...")));
        if !lines.next().is_some_and(|(count, _)| count.skip_white().at(0).is_ascii_digit()) {
            self.notes.push(Note::Error(err!(760, "No word count in {name}")));
        }
        let (mut seen, mut duplicates, mut skipped) = (FxHashSet::default(), 0, 0);
        for (raw, number) in
            lines.filter(|(line, _)| !matches!(line.trim_ascii_end(), [] | [b'#' | b'/', ..]))
        {
            interrupt::check()?;
            let Some(line) = decoded(raw.trim_ascii_end(), affixes.encoding.as_ref()) else {
                self.warn(format!("Conversion failure for word in {name} line {number}: {}", raw.as_bstr()));
                continue;
            };
            // Hunspell has notes after a tab.
            let (word, flags) = split_entry(line.split_while(|byte| byte != b'\t').0);
            if self.is_ascii && !word.is_ascii() {
                skipped += 1;
                continue;
            }
            if !seen.insert(word.clone()) {
                let what = if self.reports_all_duplicates { "Duplicate" } else { "First duplicate" };
                if self.reports_all_duplicates || duplicates == 0 {
                    self.warn(format!("{what} word in {name} line {number}: {}", word.as_bstr()));
                }
                duplicates += 1;
            }
            let (flags, mut form) = (affixes.notation.list(flags), Form { text: word, ..Form::default() });
            affixes.mark(&mut form, &flags);
            self.grow(&affixes, &form, &flags, &flags, &flags)?;
        }
        if duplicates > 0 {
            self.warn(format!("{duplicates} duplicate word(s) in {name}"));
        }
        if skipped > 0 {
            self.warn(format!("Ignored {skipped} word(s) with non-ASCII characters in {name}"));
        }
        Ok(())
    }

    /// Stores a form, whose last part has the flags `own`, and all that these suffixes and prefixes make of it.
    fn grow(
        &mut self,
        affixes: &Affixes,
        form: &Form,
        own: &[Flag],
        suffixes: &[Flag],
        prefixes: &[Flag],
    ) -> Result {
        if !form.is_open {
            let alone = [&[0][..], &form.compound_classes].concat();
            let classes = if affixes.names(own, Role::NeedsAffix) { &[] } else { &alone[..] };
            // A sign that needs an affix may still be a part of a compound, as the hyphen in "start-end".
            let parts = if classes.is_empty() { &form.compound_classes[..] } else { &[] };
            self.store(&form.text, form.traits, self.regions, &[classes, &form.prefix_classes].concat())?;
            self.store(&form.text, form.traits | Traits::ONLY_IN_COMPOUND, self.regions, parts)?;
        }
        for suffix in suffixes.iter().filter_map(|flag| affixes.suffixes.get(flag)).flatten() {
            if let Some(new) =
                affixes.attach(form, suffix, false).filter(|_| suffix.combines || !form.has_prefix)
            {
                let more = if new.suffixes < 2 { &suffix.flags[..] } else { &[] };
                let prefixes = if suffix.combines && !new.has_prefix {
                    [prefixes, &suffix.flags].concat()
                } else {
                    Vec::new()
                };
                self.grow(affixes, &new, &suffix.flags, more, &prefixes)?;
            }
        }
        for prefix in prefixes.iter().filter_map(|flag| affixes.prefixes.get(flag)).flatten() {
            if let Some(new) =
                affixes.attach(form, prefix, true).filter(|_| prefix.combines || form.suffixes == 0)
            {
                let more = if form.suffixes == 0 && prefix.combines { &prefix.flags[..] } else { &[] };
                self.grow(affixes, &new, &prefix.flags, more, &[])?;
            }
        }
        Ok(())
    }
}
