//! `:syntax list`.

use bstr::ByteSlice;

use super::words::FLAGS;
use crate::base::error::{Result, bail};
use crate::editor::Editor;
use crate::engine::syntax::{Base, Flags, Group, GroupList, Item, ItemPattern, Kind, Member};
use crate::state::State;
use crate::state::display::highlight::GroupId;

pub fn name(state: &State, group: Group) -> &str {
    state.highlights.group(GroupId(group as u16)).map_or("NONE", |group| &group.name)
}

fn members(state: &State, members: &[Member]) -> Vec<String> {
    let show = |member: &Member| match *member {
        Member::Group(group) => name(state, group).into(),
        Member::Base(Base::All, _) => if members.len() == 1 { "ALL" } else { "ALLBUT" }.into(),
        Member::Base(Base::Top, _) => "TOP".into(),
        Member::Base(Base::Contained | Base::None, _) => "CONTAINED".into(),
        Member::Cluster(cluster) => format!("@{}", state.syntax().clusters()[cluster].name.as_bstr()),
    };
    members.iter().map(show).collect()
}

fn group_list(state: &State, key: &str, list: &Option<GroupList>) -> String {
    let Some(list) = list else { return String::new() };
    let base = (list.base != Base::None).then_some(Member::Base(list.base, list.include));
    let all: Vec<Member> = base.into_iter().chain(list.members.iter().copied()).collect();
    format!("{key}={} ", members(state, &all).join(","))
}

fn describe(state: &State, item: &Item) -> String {
    let skips = Flags::SKIP_WHITE | Flags::SKIP_NEWLINE | Flags::SKIP_EMPTY;
    let flags = |among: Flags| {
        FLAGS
            .iter()
            .filter(|flag| (item.flags & among).contains(flag.1))
            .map(|flag| format!("{} ", flag.0))
            .collect::<String>()
    };
    let mut group = 0;
    let mut pattern = |key: &str, pattern: &ItemPattern| {
        let changes = std::mem::replace(&mut group, pattern.group) != pattern.group;
        format!(
            "{}{key}{} ",
            if changes { format!("matchgroup={} ", name(state, group)) } else { String::new() },
            pattern.text.as_bstr()
        )
    };
    let lists =
        [("contains", &item.contains), ("containedin", &item.contained_in), ("nextgroup", &item.next)];
    let is_keyword = item.openers().is_empty();
    let gap = |list: String| if is_keyword && !list.is_empty() { list + " " } else { list };
    let lists = lists.map(|(key, list)| gap(group_list(state, key, list))).concat() + &flags(skips);
    let patterns = match &item.kind {
        Kind::Keywords { words, .. } => {
            return format!("{}{lists}{}", flags(!skips), bstr::join(" ", words).as_bstr());
        }
        Kind::Match(only) => pattern("match ", only),
        Kind::Region { starts, skip, ends } => {
            let keyed = [("start=", starts.as_slice()), ("skip=", skip.as_slice()), ("end=", ends)];
            keyed
                .into_iter()
                .flat_map(|(key, patterns)| patterns.iter().map(move |one| (key, one)))
                .map(|(key, one)| pattern(key, one))
                .collect()
        }
    };
    format!("{patterns} {}{lists}", flags(!skips))
}

fn list_group(ed: &mut Editor, group: Group) {
    let id = GroupId(group as u16);
    let mut lines: Vec<String> = ed
        .syntax()
        .items()
        .iter()
        .filter(|item| item.group == group)
        .map(|item| describe(ed, item))
        .collect();
    let link = ed.highlights.group(id).and_then(|group| group.link).filter(|_| !lines.is_empty());
    lines.extend(link.map(|link| format!("links to {}", name(ed, link.0.into()))));
    for (at, line) in lines.iter().enumerate() {
        ed.print_line(format!("{:14} ", if at == 0 { name(ed, group) } else { "" }));
        ed.print(if at == 0 { b"xxx" } else { b"   " }, id);
        ed.print(format!(" {line}").as_bytes(), GroupId::default());
    }
}

fn list_cluster(ed: &mut Editor, cluster: usize) {
    let cluster = &ed.syntax().clusters()[cluster];
    let names =
        if cluster.members.is_empty() { "NONE".into() } else { members(ed, &cluster.members).join(",") };
    ed.print_line(format!("{:14} cluster={names} ", cluster.name.to_str_lossy()));
}

pub fn list(ed: &mut Editor, names: &[u8]) -> Result {
    let syntax = ed.syntax();
    if syntax.items().is_empty() && syntax.clusters().is_empty() {
        ed.message("No Syntax items defined for this buffer");
        return Ok(());
    }
    let (groups, clusters): (std::collections::BTreeSet<_>, _) =
        (syntax.items().iter().map(|item| item.group).collect(), syntax.clusters().len());
    ed.print_title("--- Syntax items ---");
    if names.is_empty() {
        groups.into_iter().for_each(|group| list_group(ed, group));
        (0..clusters).for_each(|cluster| list_cluster(ed, cluster));
    }
    for name in names.fields_with(char::is_whitespace) {
        match (
            name.strip_prefix(b"@").map(|name| ed.syntax().find_cluster(name)),
            ed.highlights.find(&name.to_str_lossy()),
        ) {
            (Some(Some(cluster)), _) => list_cluster(ed, cluster),
            (Some(None), _) => bail!(392, "No such syntax cluster: {}", name.as_bstr()),
            (None, Some(id)) => list_group(ed, id.0.into()),
            (None, None) => bail!(28, "No such highlight group name: {}", name.as_bstr()),
        }
    }
    Ok(())
}

/// `:syntax sync` with no argument.
pub fn list_sync(ed: &mut Editor) {
    let sync = &ed.syntax().sync;
    let mut limits = match sync.min_lines {
        0 => String::new(),
        usize::MAX => "; from the first line".into(),
        lines => format!("; minimal {lines} lines before top line"),
    };
    limits
        .extend((sync.max_lines > 0).then(|| format!("; maximal {} lines before top line", sync.max_lines)));
    limits.extend((sync.line_breaks > 0).then(|| format!("; match {} line breaks", sync.line_breaks)));
    let mut lines = vec![match (sync.c_comment, sync.points.is_empty(), sync.min_lines) {
        (Some(_), ..) => format!("syncing on C-style comments{limits}"),
        (None, false, _) => format!("--- Syntax sync items ---{limits}"),
        (None, true, 0) => "no syncing".into(),
        (None, true, usize::MAX) => "syncing starts at the first line".into(),
        (None, true, lines) => format!("syncing starts {lines} lines before top line"),
    }];
    lines.extend(sync.points.iter().map(|point| {
        let key = if point.is_there { "groupthere" } else { "grouphere" };
        let target = point.region.map(|region| format!("{key} {} ", name(ed, region))).unwrap_or_default();
        format!("{:14} xxx match {}  {target}", name(ed, point.name), point.pattern.text.as_bstr())
    }));
    lines.iter().for_each(|line| ed.print_line(line));
}
