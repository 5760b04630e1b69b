//! Which items may begin at a place, going by `contains`, `containedin` and `nextgroup`.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Base, Flags, Group, GroupList, Item, Member, Syntax};

/// This bounds how deep they nest.
const MAX_BASED_CLUSTERS: usize = 100;

/// What decides which items may begin. The numbers are those of items.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Rule {
    /// Those that are not `contained`. A transparent item at the top level may be around.
    Top(Option<usize>),
    /// Those that this item contains, or that are contained in it.
    Inside(usize),
    /// The `nextgroup` of this item.
    After(usize),
    Nothing,
}

#[derive(Default)]
pub struct Allowed {
    /// For each item.
    pub items: Vec<bool>,
    /// Each pattern that can begin an item, as the item and its place in that, the strongest first.
    pub openers: Vec<(usize, usize)>,
    pub has_keywords: bool,
}

#[derive(Default)]
pub struct Cache(FxHashMap<Rule, Rc<Allowed>>);

impl Cache {
    pub fn get(&mut self, syntax: &Syntax, rule: Rule) -> Rc<Allowed> {
        self.0.entry(rule).or_insert_with(|| Rc::new(allowed(syntax, rule))).clone()
    }
}

/// A list with its clusters spelled out.
#[derive(Default)]
struct Expanded {
    base: Base,
    include: u32,
    groups: FxHashSet<Group>,
    clusters: FxHashSet<usize>,
    /// The clusters that have a base of their own.
    based: Vec<Expanded>,
}

impl Expanded {
    fn new(syntax: &Syntax, list: &GroupList) -> Expanded {
        let mut all = Expanded { base: list.base, include: list.include, ..Expanded::default() };
        all.add(syntax, &list.members, &mut FxHashSet::default());
        all
    }

    /// `opened` has the clusters with a base that were met, since one may name itself.
    fn add(&mut self, syntax: &Syntax, members: &[Member], opened: &mut FxHashSet<usize>) {
        let mut pending = members.to_vec();
        while let Some(member) = pending.pop() {
            match member {
                Member::Group(group) => drop(self.groups.insert(group)),
                Member::Base(base, include) => (self.base, self.include) = (base, include),
                Member::Cluster(cluster) if self.clusters.insert(cluster) => {
                    let members = &syntax.clusters[cluster].members;
                    if !members.iter().any(|member| matches!(member, Member::Base(..))) {
                        pending.extend(members);
                    } else if opened.len() < MAX_BASED_CLUSTERS && opened.insert(cluster) {
                        let mut inner = Expanded::default();
                        inner.add(syntax, members, opened);
                        self.based.push(inner);
                    }
                }
                Member::Cluster(_) => {}
            }
        }
    }

    fn has(&self, item: &Item) -> bool {
        let is_listed = self.groups.contains(&item.group) || self.based.iter().any(|inner| inner.has(item));
        let is_contained = item.flags.contains(Flags::CONTAINED);
        let is_candidate = item.include == self.include && !is_listed;
        match self.base {
            Base::None => is_listed,
            Base::All => is_candidate,
            Base::Top => is_candidate && !is_contained,
            Base::Contained => is_candidate && is_contained,
        }
    }
}

fn allowed(syntax: &Syntax, rule: Rule) -> Allowed {
    let (list, around) = match rule {
        Rule::Top(around) => (None, around),
        Rule::Inside(item) => (syntax.items[item].contains.as_ref(), Some(item)),
        Rule::After(item) => (syntax.items[item].next.as_ref(), None),
        Rule::Nothing => (None, None),
    };
    let list = list.map(|list| Expanded::new(syntax, list));
    let allows = |item: &Item| {
        let is_invited = item
            .contained_in
            .as_ref()
            .zip(around)
            .is_some_and(|(hosts, around)| Expanded::new(syntax, hosts).has(&syntax.items[around]));
        is_invited
            || list
                .as_ref()
                .map_or(matches!(rule, Rule::Top(_)) && !item.flags.contains(Flags::CONTAINED), |list| {
                    list.has(item)
                })
    };
    let items: Vec<bool> = syntax.items.iter().map(allows).collect();
    let chosen = || syntax.items.iter().enumerate().rev().filter(|(at, _)| items[*at]);
    let openers =
        chosen().flat_map(|(at, item)| (0..item.openers().len()).map(move |which| (at, which))).collect();
    Allowed { openers, has_keywords: chosen().any(|(_, item)| item.openers().is_empty()), items }
}

/// Whether a list takes in a cluster, by name or by way of another.
pub fn has_cluster(syntax: &Syntax, list: &GroupList, cluster: usize) -> bool {
    Expanded::new(syntax, list).clusters.contains(&cluster) != matches!(list.base, Base::All | Base::Top)
}
