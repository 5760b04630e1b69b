//! `:syntax keyword`, `match`, `region` and `cluster`.

use bstr::ByteSlice;

use super::words::{Word, Words};
use crate::base::bytes::{Scan, cat};
use crate::base::chars;
use crate::base::error::{Result, bail, err, invalid_argument};
use crate::command::ex::settings::highlight;
use crate::editor::Editor;
use crate::engine::pattern::{self, Externals, Pattern};
use crate::engine::script::value::Case;
use crate::engine::syntax::{
    Base, Edge, Flags, Group, GroupList, Item, ItemPattern, Kind, Member, Offsets, SyncPoint,
};
use crate::script;
use crate::state::opt;

pub fn group(ed: &mut Editor, name: &[u8]) -> Result<Group> {
    Ok(highlight::group(ed, name)?.0.into())
}

fn group_list(ed: &mut Editor, key: &str, names: &[&[u8]]) -> Result<GroupList> {
    let mut list = GroupList {
        include: super::syntax(ed).settings.including.map_or(0, |including| including.0),
        ..GroupList::default()
    };
    for (at, &name) in names.iter().enumerate() {
        match name {
            b"ALL" | b"ALLBUT" | b"TOP" | b"CONTAINED" if !key.starts_with('c') => {
                bail!(407, "{} not allowed here", name.as_bstr())
            }
            b"ALL" | b"ALLBUT" | b"TOP" | b"CONTAINED" if at > 0 => {
                bail!(408, "{} must be first in contains list", name.as_bstr())
            }
            b"ALL" | b"ALLBUT" => list.base = Base::All,
            b"TOP" => list.base = Base::Top,
            b"CONTAINED" => list.base = Base::Contained,
            [b'@', cluster @ ..] => list.members.push(Member::Cluster(super::syntax(ed).cluster(cluster))),
            _ if name.find_byteset(br"\.*^$~[").is_none() => {
                list.members.push(Member::Group(group(ed, name)?))
            }
            _ => {
                let (pattern, before) =
                    (script::pattern(ed, &cat!["^", name, "$"], Case::Ignore)?, list.members.len());
                let fitting = ed.highlights.iter().filter(|(_, group)| {
                    pattern.is_match(group.name.as_bytes(), &pattern::Plain).unwrap_or(false)
                });
                list.members.extend(fitting.map(|(id, _)| Member::Group(id.0.into())));
                if list.members.len() == before {
                    bail!(409, "Unknown group name: {}", name.as_bstr());
                }
            }
        }
    }
    Ok(list)
}

fn offsets(text: &[u8]) -> Option<Offsets> {
    let mut offsets = Offsets::default();
    for part in text.split_str(",").filter(|part| !part.is_empty()) {
        let (key, value) = part.split_once_str("=")?;
        if key == b"lc" {
            offsets.context = value.split_number()?.0.min(i32::MAX as usize);
            offsets.match_start = offsets.match_start.or(Some((Edge::Start, offsets.context as isize)));
            continue;
        }
        let edge = [(b's', Edge::Start), (b'b', Edge::Start), (b'e', Edge::End)]
            .into_iter()
            .find(|edge| edge.0 == value.at(0))?
            .1;
        let by: i32 = if value.len() > 1 { value[1..].to_str().ok()?.parse().ok()? } else { 0 };
        *match key {
            b"ms" => &mut offsets.match_start,
            b"me" => &mut offsets.match_end,
            b"hs" => &mut offsets.highlight_start,
            b"he" => &mut offsets.highlight_end,
            b"rs" => &mut offsets.region_start,
            b"re" => &mut offsets.region_end,
            _ => return None,
        } = Some((edge, by as isize));
    }
    Some(offsets)
}

fn item_pattern(ed: &Editor, key: &str, text: &[u8], group: Group, flags: Flags) -> Result<ItemPattern> {
    let (source, rest) = text[1..].split_at(pattern::find_end(&text[1..], text[0], true));
    let externals = match key {
        "" => Externals::Forbid,
        "start" => Externals::Define,
        _ => Externals::Use,
    };
    let ignore_case = ed.syntax().settings.ignore_case;
    let pattern = Pattern::cached(
        source,
        pattern::Flags {
            ignore_case,
            externals,
            last_substitute: Some(b"~"),
            old_engine: ed.get(opt::REGEXPENGINE) == 1,
            ..pattern::Flags::default()
        },
    )?;
    let offsets =
        offsets(rest.after(1)).ok_or_else(|| err!(402, "Garbage after pattern: {}", text.as_bstr()))?;
    let takes_line_end =
        matches!(key, "" | "end") && pattern.has_line_end() && !flags.contains(Flags::EXCLUDE_NEWLINE);
    Ok(ItemPattern {
        pattern,
        text: text.to_vec(),
        offsets,
        group,
        takes_line_end,
        timing: Default::default(),
    })
}

/// `ab[cd]` stands for `ab`, `abc` and `abcd`.
fn spellings(word: &[u8]) -> Result<Vec<Vec<u8>>> {
    let mut bytes = word.iter().copied();
    let word: Vec<u8> =
        std::iter::from_fn(|| bytes.next().map(|c| if c == b'\\' { bytes.next().unwrap_or(c) } else { c }))
            .collect();
    let Some((stem, tail)) = word.split_once_str("[") else { return Ok(vec![word]) };
    match tail.split_once_str("]") {
        None => bail!(789, "Missing ']': {}", word.as_bstr()),
        Some((tail, [])) => Ok(chars::clusters(tail)
            .map(|cluster| cluster.0)
            .chain([tail.len()])
            .map(|len| cat![stem, &tail[..len]])
            .collect()),
        Some((tail, after)) => {
            bail!(890, "Trailing char after ']': {}]{}", cat![stem, "[", tail].as_bstr(), after.as_bstr())
        }
    }
}

/// The item that the arguments of the subcommand `kind` describe.
pub fn item(ed: &mut Editor, kind: &[u8], text: &[u8]) -> Result<Item> {
    match item_or_sync_point(ed, kind, text)? {
        (item, None) => Ok(item),
        _ => bail!(393, "group[t]here not accepted here"),
    }
}

/// `:syntax sync match` and `region`.
pub fn sync_point(ed: &mut Editor, kind: &[u8], text: &[u8]) -> Result {
    let (item, target) = item_or_sync_point(ed, kind, text)?;
    let (region, is_there) = target.map_or((None, false), |(region, is_there)| (Some(region), is_there));
    if region.is_some_and(|region| {
        region != 0 && !ed.syntax().items().iter().any(|item| item.is_region() && item.group == region)
    }) {
        bail!(394, "Didn't find region item for {}", super::list::name(ed, region.unwrap_or(0)));
    }
    let (starts, ends) = match item.kind {
        Kind::Match(pattern) => (vec![pattern], Vec::new()),
        Kind::Region { starts, ends, .. } => (starts, ends),
        Kind::Keywords { .. } => return Ok(()),
    };
    let point = |pattern| SyncPoint { name: item.group, pattern, region, is_there, ends: ends.clone() };
    super::syntax(ed).sync.points.extend(starts.into_iter().map(point));
    Ok(())
}

/// Also gives the group of `grouphere` or `groupthere`, and whether it is the latter.
fn item_or_sync_point(ed: &mut Editor, kind: &[u8], text: &[u8]) -> Result<(Item, Option<(Group, bool)>)> {
    let mut target = None;
    let (name, rest) = text.split_word();
    let settings = &ed.syntax().settings;
    let (ignore_case, flags) =
        (settings.ignore_case, if settings.conceal { Flags::CONCEAL } else { Flags::empty() });
    let blank = Kind::Keywords { words: Vec::new(), ignore_case };
    let mut item = Item {
        group: 0,
        flags,
        kind: blank,
        contains: None,
        contained_in: None,
        next: None,
        conceal_char: None,
        include: 0,
    };
    let (mut words, mut keywords, mut patterns, mut match_group) =
        (Words::new(kind, rest), Vec::new(), Vec::new(), 0);
    if rest.is_empty() {
        return Err(if kind == b"region" {
            err!(399, "Not enough arguments: syntax region {}", text.as_bstr())
        } else {
            invalid_argument(text)
        });
    }
    item.group = group(ed, name)?;
    while let Some(word) = words.next()? {
        match word {
            Word::Flag(flag) => item.flags |= flag,

            Word::List(key @ "contains", names) => item.contains = Some(group_list(ed, key, &names)?),
            Word::List(key @ "containedin", names) => item.contained_in = Some(group_list(ed, key, &names)?),
            Word::List(key, names) => item.next = Some(group_list(ed, key, &names)?),
            Word::Value("cchar", value) if !chars::is_printable(chars::decode(value).0) => {
                bail!(844, "Invalid cchar value")
            }
            Word::Value("cchar", value) => item.conceal_char = value.chars().next(),
            Word::Value("matchgroup", name) => {
                match_group = if name == b"NONE" { 0 } else { group(ed, name)? }
            }
            Word::Value(key, name) => {
                target = Some((if name == b"NONE" { 0 } else { group(ed, name)? }, key == "groupthere"))
            }
            Word::Pattern(key, text) => {
                patterns.push((key, item_pattern(ed, key, text, match_group, item.flags)?))
            }
            Word::Plain(word) if kind == b"keyword" => keywords.extend(spellings(word)?),
            Word::Plain(_) => return Err(invalid_argument(text)),
        }
    }
    let mut take = |key: &str| {
        patterns.extract_if(.., |pattern| pattern.0 == key).map(|pattern| pattern.1).collect::<Vec<_>>()
    };
    item.kind = match (kind, take("").pop(), take("start"), take("skip"), take("end")) {
        (b"keyword", ..) => Kind::Keywords { words: keywords, ignore_case },
        (b"match", Some(pattern), ..) => Kind::Match(pattern),
        (b"region", _, starts, _, ends) if starts.is_empty() || ends.is_empty() => {
            bail!(399, "Not enough arguments: syntax region {}", text.as_bstr())
        }
        (b"region", _, starts, mut skips, ends) if skips.len() < 2 => {
            Kind::Region { starts, skip: skips.pop(), ends }
        }
        _ => return Err(invalid_argument(text)),
    };
    Ok((item, target))
}

pub fn cluster(ed: &mut Editor, text: &[u8]) -> Result {
    let (name, rest) = text.split_word();
    if rest.is_empty() {
        bail!(400, "No cluster specified");
    }
    let (cluster, mut words) = (super::syntax(ed).cluster(name), Words::new(b"cluster", rest));
    while let Some(word) = words.next()? {
        let Word::List(key @ ("contains" | "add" | "remove"), names) = word else {
            return Err(invalid_argument(text));
        };
        let list = group_list(ed, key, &names)?;
        let base = (list.base != Base::None).then_some(Member::Base(list.base, list.include));
        let given: Vec<Member> = base.into_iter().chain(list.members).collect();
        let members = super::syntax(ed).members_mut(cluster);
        members.retain(|member| key != "contains" && !given.contains(member));
        members.extend(given.into_iter().filter(|_| key != "remove"));
    }
    Ok(())
}
