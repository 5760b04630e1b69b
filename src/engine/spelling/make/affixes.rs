//! Reading an `.aff` file. What it says of the whole language goes to the [`Maker`].

use rustc_hash::FxHashMap;

use super::flags::{Flag, Notation};
use super::{Input, Maker, Note, decoded, lines};
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::engine::disk::file_format::Encoding;
use crate::engine::spelling::compound::RULE_SIGNS;
use crate::engine::spelling::format::Ending;
use crate::engine::spelling::language::{PREFIX_WITHOUT_SUFFIX, Pair};
use crate::engine::spelling::letters::{self, Condition};
use crate::engine::spelling::sound::{self, Folding, Phonetics};

/// What a flag that names no affix can stand for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Rare,
    KeepsCase,
    Bad,
    NeedsAffix,
    Circumfix,
    NotSuggested,
    NeedsCompound,
    CompoundRoot,
    ForbidsCompound,
    PermitsCompound,
}

const ROLES: [(&str, Role); 10] = [
    ("RARE RAR", Role::Rare),
    ("KEEPCASE KEP", Role::KeepsCase),
    ("BAD FORBIDDENWORD", Role::Bad),
    ("NEEDAFFIX", Role::NeedsAffix),
    ("CIRCUMFIX", Role::Circumfix),
    ("NOSUGGEST", Role::NotSuggested),
    ("NEEDCOMPOUND ONLYINCOMPOUND", Role::NeedsCompound),
    ("COMPOUNDROOT", Role::CompoundRoot),
    ("COMPOUNDFORBIDFLAG", Role::ForbidsCompound),
    ("COMPOUNDPERMITFLAG", Role::PermitsCompound),
];

/// The rest of the line is their value.
const INFO: &str = "NAME HOME VERSION AUTHOR EMAIL COPYRIGHT";
/// Their one value is text, and they may be given once.
const SETTINGS: &str = "SET MIDWORD SYLLABLE SOFOFROM SOFOTO FOL LOW UPP COMPOUNDFLAG";
const LIMITS: &str = "COMPOUNDWORDMAX COMPOUNDMIN COMPOUNDSYLMAX COMPOUNDRULES";
const UNUSED: &str = "TRY CHECKCOMPOUNDDUP CHECKCOMPOUNDREP CHECKCOMPOUNDCASE CHECKCOMPOUNDTRIPLE";

fn is_among(names: &str, item: &[u8]) -> bool {
    names.split(' ').any(|name| name.as_bytes() == item)
}

pub struct Affix {
    /// How many bytes of the word it takes the place of.
    pub strips: usize,
    pub adds: Vec<u8>,
    pub flags: Vec<Flag>,
    pub condition: Condition,
    pub combines: bool,
}

#[derive(Default)]
pub struct Affixes {
    pub notation: Notation,
    pub encoding: Option<Encoding>,
    pub roles: FxHashMap<Role, Flag>,
    pub prefixes: FxHashMap<Flag, Vec<Affix>>,
    pub suffixes: FxHashMap<Flag, Vec<Affix>>,
    /// The classes of the flags of prefixes that are put before words only when those are checked.
    pub prefix_classes: FxHashMap<Flag, u8>,
    pub compound_classes: FxHashMap<Flag, u8>,
}

/// The affixes that a line such as `SFX a Y 3` has announced.
struct Group {
    name: Vec<u8>,
    flag: Flag,
    combines: bool,
    left: usize,
}

struct Reading<'a> {
    maker: &'a mut Maker,
    file: &'a str,
    line: usize,
    out: Affixes,
    group: Option<Group>,
    /// The flags whose group says that it goes on later.
    continued: Vec<Flag>,
    /// The items that have been met, with their first values.
    given: FxHashMap<Vec<u8>, Vec<u8>>,
    rules: Vec<Vec<u8>>,
    lists: FxHashMap<&'static str, Vec<Pair>>,
    similar: Vec<u8>,
    sound_flags: u8,
}

impl Maker {
    pub(super) fn read_affixes(&mut self, input: Input) -> Affixes {
        self.notes.push(Note::Progress(format!("Reading affix file {}...", input.name)));
        let (out, given, lists) = Default::default();
        let (continued, rules, similar) = Default::default();
        let sound_flags = sound::LETTERS_ONLY;
        let mut reading = Reading {
            maker: self,
            file: input.name,
            line: 0,
            out,
            group: None,
            continued,
            given,
            rules,
            lists,
            similar,
            sound_flags,
        };
        for (raw, number) in lines(input).filter(|(line, _)| !line.starts_with(b"#")) {
            reading.line = number;
            match decoded(raw, reading.out.encoding.as_ref()) {
                Some(line) => reading.take_line(&line),
                None => reading.complain("Conversion failure for word", raw),
            }
        }
        reading.finish()
    }
}

impl Reading<'_> {
    fn complain(&mut self, what: &str, text: &[u8]) {
        let about = if text.is_empty() { String::new() } else { format!(": {}", text.as_bstr()) };
        self.maker.warn(format!("{what} in {} line {}{about}", self.file, self.line));
    }

    fn has(&self, item: &str) -> bool {
        self.given.contains_key(item.as_bytes())
    }

    fn flag(&mut self, text: &[u8]) -> Flag {
        let (mut rest, notation) = (text, self.out.notation);
        let flag = notation.take(&mut rest);
        match flag {
            None if notation == Notation::Number => self.complain("Flag is not a number", text),
            None => self.complain("Illegal flag", text),
            Some(_) if !rest.is_empty() => self.complain("Affix name too long", text),
            Some(_) => {}
        }
        flag.unwrap_or(0)
    }

    fn take_line(&mut self, line: &[u8]) {
        let all: Vec<&[u8]> = line.split(|&byte| byte <= b' ').filter(|field| !field.is_empty()).collect();
        let Some(&item) = all.first() else { return };
        let is_first = !self.given.contains_key(item);
        // A `#` may also be a flag, so a comment starts only after the values that an item needs.
        let value = all.get(1).copied().filter(|_| all.get(2).is_none_or(|next| next[0] == b'#'));
        let is_bare = all.get(1).is_none_or(|next| next[0] == b'#');
        let role = ROLES.iter().find(|row| is_among(row.0, item)).map(|row| row.1);
        self.given.entry(item.into()).or_insert_with(|| value.unwrap_or_default().into());
        match (item, value, &all[1..]) {
            (_, _, [_, ..]) if is_among(INFO, item) => {
                let info = &mut self.maker.language.info;
                info.extend(cat!(
                    if info.is_empty() { "" } else { "\n" },
                    item,
                    " ",
                    line.skip_white().split_word().1.trim_ascii_end()
                ));
            }
            (b"SET", Some(name), _) if is_first => {
                self.out.encoding = self.maker.encoding_named(name, self.file)
            }
            (b"FLAG", Some(name), _) if self.out.notation == Notation::Single => self.take_notation(name),
            (_, Some(_), _) if is_first && is_among(SETTINGS, item) => {}
            (_, Some(flag), _) if let Some(role) = role.filter(|role| !self.out.roles.contains_key(role)) => {
                let flag = self.flag(flag);
                self.out.roles.insert(role, flag);
                if matches!(role, Role::ForbidsCompound | Role::PermitsCompound)
                    && !self.out.prefixes.is_empty()
                {
                    self.complain(
                        &format!("Defining {} after PFX item may give wrong results", item.as_bstr()),
                        b"",
                    );
                }
            }
            (_, Some(number), _) if is_first && is_among(LIMITS, item) => {
                if number.split_number().is_none_or(|found| found.0 == 0) {
                    self.complain(&format!("Wrong {} value", item.as_bstr()), number);
                }
            }
            // Hunspell starts with the number of rules.
            (b"COMPOUNDRULE", Some(count), _)
                if self.rules.is_empty() && count.iter().all(u8::is_ascii_digit) => {}
            (b"COMPOUNDRULE", Some(rule), _) => self.rules.push(rule.into()),
            (b"CHECKCOMPOUNDPATTERN", Some(count), _) if count.split_number().is_none() => {
                self.complain("Wrong CHECKCOMPOUNDPATTERN value", count)
            }
            (b"CHECKCOMPOUNDPATTERN", Some(_), _) => {}
            (b"CHECKCOMPOUNDPATTERN", _, [end, start, ..]) => self.add_pair("joints", end, start),
            (
                b"NOBREAK" | b"NOSPLITSUGS" | b"NOCOMPOUNDSUGS" | b"NOSUGFILE" | b"PFXPOSTPONE"
                | b"IGNOREEXTRA",
                ..,
            ) if is_bare => {}
            (b"PFX" | b"SFX", _, [name, strip, add, condition, extra @ ..]) if self.group.is_some() => {
                self.check_extra(extra, "-");
                self.take_affix(item == b"PFX", name, [strip, add, condition])
            }
            (b"PFX" | b"SFX", _, [name, combines, count, extra @ ..]) if self.group.is_none() => {
                self.start_group(item == b"PFX", [name, combines, count], extra)
            }
            (b"REP" | b"REPSAL", Some(count), _) if !count[0].is_ascii_digit() => {
                self.complain("Expected REP(SAL) count", b"")
            }
            (b"REP" | b"REPSAL", Some(_), _) => {}
            (b"REP" | b"REPSAL", _, [from, to, extra @ ..]) => {
                self.check_extra(extra, "");
                self.add_pair(
                    if item == b"REP" { "letters" } else { "sounds" },
                    &from.replace("_", " "),
                    &to.replace("_", " "),
                );
            }
            (b"MAP", Some(count), _) if is_first && !count[0].is_ascii_digit() => {
                self.complain("Expected MAP count", b"")
            }
            (b"MAP", Some(_), _) if is_first => {}
            (b"MAP", Some(group), _) => self.take_similar(group),
            (b"SAL", _, [from, to, ..]) => self.take_sound_rule(from, to),
            (b"COMMON", _, words) => words.iter().for_each(|word| self.maker.language.add_common(word)),
            _ if is_among(UNUSED, item) => {}
            _ => self.complain("Unrecognized or duplicate item", item),
        }
    }

    fn take_notation(&mut self, name: &[u8]) {
        match Notation::named(name) {
            Some(notation) => self.out.notation = notation,
            None => self.complain("Invalid value for FLAG", name),
        }
        let out = &self.out;
        if !(out.roles.is_empty()
            && out.prefixes.is_empty()
            && out.suffixes.is_empty()
            && self.rules.is_empty())
        {
            self.complain("FLAG after using flags", name);
        }
    }

    fn check_extra(&mut self, extra: &[&[u8]], allowed: &str) {
        if let [first, ..] = extra
            && first[0] != b'#'
            && *first != allowed.as_bytes()
            && !self.has("IGNOREEXTRA")
        {
            self.complain("Trailing text", first);
        }
    }

    fn add_pair(&mut self, list: &'static str, from: &[u8], to: &[u8]) {
        self.lists.entry(list).or_default().push((letters::folded(from), letters::folded(to)));
    }

    fn take_similar(&mut self, group: &[u8]) {
        for code in letters::codes(group) {
            if letters::codes(&self.similar).any(|known| known == code) {
                self.complain("Duplicate character in MAP", b"");
            }
            crate::base::chars::encode(code, &mut self.similar);
        }
        self.similar.push(b'/');
    }

    fn take_sound_rule(&mut self, from: &[u8], to: &[u8]) {
        let flag = match from {
            b"followup" => sound::FOLLOW_UP,
            b"collapse_result" => sound::COLLAPSE,
            b"remove_accents" => sound::LETTERS_ONLY,
            _ => return self.add_pair("rules", from, if to == b"_" { b"" } else { to }),
        };
        self.sound_flags = self.sound_flags & !flag | if matches!(to, b"1" | b"true") { flag } else { 0 };
    }

    fn start_group(&mut self, is_prefix: bool, [name, combines, count]: [&[u8]; 3], extra: &[&[u8]]) {
        let flag = self.flag(name);
        let groups = if is_prefix { &mut self.out.prefixes } else { &mut self.out.suffixes };
        let earlier = groups.get(&flag).map(|affixes| affixes.first().map(|affix| affix.combines));
        groups.entry(flag).or_default();
        match earlier {
            Some(_) if !self.continued.contains(&flag) => self.complain("Duplicate affix", name),
            Some(Some(before)) if before != (combines == b"Y") => {
                self.complain("Different combining flag in continued affix block", name)
            }
            None if self.out.roles.values().any(|&taken| taken == flag) => {
                self.complain("Affix also used for BAD/RARE/KEEPCASE/NEEDAFFIX/NEEDCOMPOUND/NOSUGGEST", name)
            }
            _ => {}
        }
        let goes_on = extra.first().is_some_and(|it| it == b"S");
        self.continued.extend(goes_on.then_some(flag));
        self.check_extra(&extra[usize::from(goes_on)..], "");
        if !matches!(combines, b"Y" | b"N") {
            self.complain("Expected Y or N", combines);
        }
        let left = count.split_number().map_or(0, |found| found.0);
        self.group = (left > 0).then(|| Group { name: name.into(), flag, combines: combines == b"Y", left });
    }

    fn take_affix(&mut self, is_prefix: bool, name: &[u8], [strip, add, condition]: [&[u8]; 3]) {
        let Some(group) = self.group.as_mut().filter(|group| group.name == name) else {
            return self.complain("Unrecognized or duplicate item", if is_prefix { b"PFX" } else { b"SFX" });
        };
        group.left -= 1;
        let (flag, combines) = (group.flag, group.combines);
        self.group.take_if(|group| group.left == 0);
        let (adds, flags) = add.split_once_str("/").unwrap_or((add, b""));
        let [strip, adds, source] = [(strip, b"0"), (adds, b"0"), (condition, b".")]
            .map(|(text, none)| if text == none { b"" } else { text });
        let Some(condition) = Condition::parse(source) else {
            return self.complain("Broken condition", source);
        };
        if self.maker.is_ascii && !(strip.is_ascii() && adds.is_ascii()) {
            return;
        }
        let affix = Affix {
            strips: strip.len(),
            adds: adds.into(),
            flags: self.out.notation.list(flags),
            condition,
            combines,
        };
        if is_prefix
            && self.has("PFXPOSTPONE")
            && strip.is_empty()
            && flags.is_empty()
            && self.postpone(flag, &affix, source).is_some()
        {
            return;
        }
        if is_prefix { &mut self.out.prefixes } else { &mut self.out.suffixes }
            .entry(flag)
            .or_default()
            .push(affix);
    }

    /// `None` if there is no class or no number left for it.
    fn postpone(&mut self, flag: Flag, affix: &Affix, source: &[u8]) -> Option<()> {
        let class = self.out.prefix_classes.get(&flag).copied().or_else(|| self.maker.classes.next())?;
        self.out.prefix_classes.insert(flag, class);
        let conditions = &mut self.maker.language.conditions;
        let number = conditions.iter().position(|known| known.0 == source).unwrap_or_else(|| {
            conditions.push((source.into(), affix.condition.clone()));
            conditions.len() - 1
        });
        let regions = if affix.combines { 0 } else { PREFIX_WITHOUT_SUFFIX };
        self.maker
            .prefixes
            .add(&letters::folded(&affix.adds), Ending { bits: number.try_into().ok()?, class, regions })
    }

    /// Gives the flags of a rule their classes.
    fn add_rule(&mut self, mut rule: &[u8]) {
        let (maker, classes) = (&mut *self.maker, &mut self.out.compound_classes);
        let mut out = Vec::from_iter((!maker.language.compounding.rules.is_empty()).then_some(b'/'));
        while let Some(&first) = rule.first() {
            if b"/?*+[]".contains(&first) {
                out.extend(rule.split_off_first());
            } else if let Some(flag) = self.out.notation.take(&mut rule) {
                let fresh = || maker.classes.rfind(|class| !RULE_SIGNS.contains(class));
                let Some(class) = classes.get(&flag).copied().or_else(fresh) else {
                    return maker.warn("Too many compound flags".into());
                };
                classes.insert(flag, class);
                out.push(class);
            }
        }
        maker.language.compounding.rules.extend(out);
    }

    /// Of several regions, the first that says something of the whole language decides.
    fn finish(mut self) -> Affixes {
        let setting = |name: &str| self.given.get(name.as_bytes()).cloned().unwrap_or_default();
        let [midword, syllables, from, to, compound_flag] =
            ["MIDWORD", "SYLLABLE", "SOFOFROM", "SOFOTO", "COMPOUNDFLAG"].map(setting);
        let limits = ["COMPOUNDWORDMAX", "COMPOUNDMIN", "COMPOUNDSYLMAX"]
            .map(|name| setting(name).split_number().map_or(0, |it| it.0.min(255) as u8));
        let switches = ["NOBREAK", "NOSPLITSUGS", "NOCOMPOUNDSUGS", "NOSUGFILE"].map(|name| self.has(name));
        let any_order = (!compound_flag.is_empty()).then(|| cat!(compound_flag, "+"));
        any_order.into_iter().chain(std::mem::take(&mut self.rules)).for_each(|rule| self.add_rule(&rule));
        let [rules, letters, sounds, joints] =
            ["rules", "letters", "sounds", "joints"].map(|name| self.lists.remove(name).unwrap_or_default());
        let (maker, file) = (self.maker, self.file);
        if limits[2] > 0 && syllables.is_empty() {
            maker.warn("COMPOUNDSYLMAX used without SYLLABLE".into());
        }
        let folding = match (from.is_empty(), to.is_empty(), rules.is_empty()) {
            (false, false, true) => Some(Folding::Map((from, to))),
            (no_from, no_to, no_rules) => {
                if no_from != no_to {
                    maker.warn(format!("Missing SOFO{} line in {file}", if no_from { "FROM" } else { "TO" }));
                } else if !no_from {
                    maker.warn(format!("Both SAL and SOFO lines in {file}"));
                }
                (!no_rules).then(|| Folding::Rules(Phonetics::new(self.sound_flags, rules)))
            }
        };
        fn settle<T: Default + PartialEq>(slot: &mut T, value: T) -> bool {
            let differs = value != T::default() && *slot != T::default() && *slot != value;
            if *slot == T::default() {
                *slot = value;
            }
            differs
        }
        let language = &mut maker.language;
        let disputes = [
            ("COMPOUNDWORDMAX", settle(&mut language.compounding.most_words, limits[0])),
            ("COMPOUNDMIN", settle(&mut language.compounding.least_letters, limits[1])),
            ("COMPOUNDSYLMAX", settle(&mut language.compounding.most_syllables, limits[2])),
            ("SYLLABLE", settle(&mut language.syllables, syllables)),
            ("MIDWORD", settle(&mut language.midword, midword)),
        ];
        settle(&mut language.replacements, letters);
        settle(&mut language.sound_replacements, sounds);
        settle(&mut language.similar, self.similar);
        language.compounding.joints.extend(joints);
        language.folding = language.folding.take().or(folding);
        language.has_no_breaks |= switches[0];
        language.suggests_no_splits |= switches[1];
        language.suggests_no_compounds |= switches[2];
        maker.wants_sounds &= !switches[3];
        for (name, _) in disputes.into_iter().filter(|dispute| dispute.1) {
            maker.warn(format!("{name} value differs from what is used in another .aff file"));
        }
        self.out
    }
}
