//! Highlight groups: named styles, which may link to each other.

pub mod colours;
mod defaults;
mod occasions;

use std::collections::BTreeMap;

use indexmap::IndexMap;

use crate::base::error::{Result, bail, err};
use crate::base::id::Origin;
use crate::protocol::{Attrs, Rgb, Style};

/// How many links are followed before they count as a loop.
const MAX_LINKS: usize = 100;
const MAX_GROUPS: usize = 20_000;

/// In the order in which they are listed.
pub const ATTRIBUTES: [(&str, Attrs); 11] = [
    ("bold", Attrs::BOLD),
    ("standout", Attrs::STANDOUT),
    ("underline", Attrs::UNDERLINE),
    ("undercurl", Attrs::UNDERCURL),
    ("underdouble", Attrs::UNDERDOUBLE),
    ("underdotted", Attrs::UNDERDOTTED),
    ("underdashed", Attrs::UNDERDASHED),
    ("italic", Attrs::ITALIC),
    ("reverse", Attrs::REVERSE),
    ("nocombine", Attrs::NOCOMBINE),
    ("strikethrough", Attrs::STRIKETHROUGH),
];

/// What `:highlight` can set, in the order in which it is listed.
pub const KEYS: [&str; 12] = [
    "term", "start", "stop", "cterm", "ctermfg", "ctermbg", "ctermul", "gui", "guifg", "guibg", "guisp",
    "font",
];

/// A group's number, as `hlID()` gives it. 0 is no group.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct GroupId(pub u16);

#[derive(Clone, Debug, Default)]
pub struct Group {
    pub name: String,
    /// What `settings` come to.
    pub style: Style,
    pub link: Option<GroupId>,
    /// The link that comes back when the group is cleared.
    pub default_link: Option<GroupId>,
    /// As they are listed, by their index in [`KEYS`].
    pub settings: BTreeMap<usize, String>,
    pub origin: Origin,
    /// Where that link was made.
    pub default_origin: Origin,
}

impl Group {
    pub fn setting(&self, key: &str) -> Option<&str> {
        self.settings.iter().find(|(index, _)| KEYS[**index] == key).map(|(_, value)| value.as_str())
    }

    pub fn attributes(&self, key: &str) -> Attrs {
        self.setting(key).and_then(parse_attributes).unwrap_or_default()
    }
}

fn parse_attributes(list: &str) -> Option<Attrs> {
    let one = |name: &str| match name.to_ascii_lowercase().as_str() {
        "none" | "" => Some(Attrs::empty()),
        "inverse" => Some(Attrs::REVERSE),
        name => ATTRIBUTES.iter().find(|known| known.0 == name).map(|known| known.1),
    };
    list.split(',').map(one).collect()
}

pub struct Highlights {
    /// By name in upper case.
    groups: IndexMap<String, Group>,
    /// 'background', as the defaults last saw it.
    dark: bool,
    has_syntax_groups: bool,
    /// `t_Co`
    pub terminal_colours: usize,
    /// The colours that scripts have named in `v:colornames`, as far as they were used.
    pub custom_colours: BTreeMap<String, Rgb>,
    /// The groups that stand in for others in the window that is being drawn.
    stand_ins: std::cell::RefCell<Vec<(GroupId, GroupId)>>,
}

impl Default for Highlights {
    fn default() -> Highlights {
        let mut highlights = Highlights {
            groups: IndexMap::new(),
            dark: false,
            has_syntax_groups: false,
            terminal_colours: 256,
            custom_colours: BTreeMap::new(),
            stand_ins: Default::default(),
        };
        highlights.reset(false);
        highlights
    }
}

impl Highlights {
    pub fn find(&self, name: &str) -> Option<GroupId> {
        self.groups.get_index_of(&name.to_ascii_uppercase()).map(|index| GroupId(index as u16 + 1))
    }

    /// The group of this name, which is made if it is new.
    pub fn intern(&mut self, name: &str) -> Result<GroupId> {
        if let Some(id) = self.find(name) {
            return Ok(id);
        }
        match () {
            _ if name.len() > 200 => bail!(1249, "Highlight group name too long"),
            _ if name.contains(char::is_control) => bail!(669, "Unprintable character in group name"),
            _ if self.groups.len() >= MAX_GROUPS => bail!(849, "Too many highlight and syntax groups"),
            _ => {
                self.groups.insert(name.to_ascii_uppercase(), Group { name: name.into(), ..Group::default() })
            }
        };
        Ok(GroupId(self.groups.len() as u16))
    }

    pub fn group(&self, id: GroupId) -> Option<&Group> {
        self.groups.get_index(usize::from(id.0).checked_sub(1)?).map(|(_, group)| group)
    }

    pub fn group_mut(&mut self, id: GroupId) -> Option<&mut Group> {
        self.groups.get_index_mut(usize::from(id.0).checked_sub(1)?).map(|(_, group)| group)
    }

    pub fn iter(&self) -> impl Iterator<Item = (GroupId, &Group)> {
        (1..).map(GroupId).zip(self.groups.values())
    }

    /// The group at the end of the links from `id`.
    pub fn final_id(&self, id: GroupId) -> GroupId {
        std::iter::successors(Some(id), |id| self.group(*id)?.link).take(MAX_LINKS).last().unwrap_or(id)
    }

    /// The style that a group comes to when its links are followed.
    pub fn style(&self, id: GroupId) -> Style {
        let stand_ins = self.stand_ins.borrow();
        let mut chain = std::iter::successors(Some(id), |id| self.group(*id)?.link).take(MAX_LINKS);
        let stand_in = |id| Some(stand_ins.iter().find(|pair| pair.0 == id)?.1);
        let id = if stand_ins.is_empty() { id } else { chain.find_map(stand_in).unwrap_or(id) };
        self.group(self.final_id(id)).map(|group| group.style).unwrap_or_default()
    }

    pub fn style_named(&self, name: &str) -> Style {
        self.find(name).map(|id| self.style(id)).unwrap_or_default()
    }

    /// The colours of text and page in a window: those of Normal, or else those for 'background'.
    pub fn window_colours(&self) -> (Rgb, Rgb) {
        let normal = self.style_named("Normal");
        let bg = normal.bg.unwrap_or(if self.dark { Rgb::hex(0x1c1f26) } else { Rgb::WHITE });
        (normal.fg.unwrap_or(Rgb::hex(if bg.is_dark() { 0xdde1e8 } else { 0x1f2328 })), bg)
    }

    pub fn rgb(&self, name: &str) -> Option<Rgb> {
        match name.to_ascii_lowercase().as_str() {
            "fg" | "foreground" => Some(self.window_colours().0),
            "bg" | "background" => Some(self.window_colours().1),
            name => self.custom_colours.get(name).copied().or_else(|| colours::rgb(name)),
        }
    }

    /// A value in the form in which it is kept, or `None` for one that takes the setting away.
    fn checked(&self, key: &str, value: &str) -> Result<Option<String>> {
        let normal = || self.style_named("Normal");
        let checked = match key {
            _ if value.eq_ignore_ascii_case("none") => return Ok(None),
            "term" | "cterm" | "gui" => {
                let attrs = parse_attributes(value).ok_or_else(|| err!(418, "Illegal value: {value}"))?;
                ATTRIBUTES
                    .iter()
                    .filter(|known| attrs.contains(known.1))
                    .map(|known| known.0)
                    .collect::<Vec<_>>()
                    .join(",")
            }
            "ctermfg" | "ctermbg" | "ctermul" => match value.to_ascii_lowercase().as_str() {
                "fg" => normal().cterm_fg.ok_or_else(|| err!(419, "FG color unknown"))?,
                "bg" => normal().cterm_bg.ok_or_else(|| err!(420, "BG color unknown"))?,
                "ul" => bail!(453, "UL color unknown"),
                _ => colours::terminal(value, self.terminal_colours)
                    .ok_or_else(|| err!(421, "Color name or number not recognized: {key}={value}"))?,
            }
            .to_string(),
            "guifg" | "guibg" | "guisp" if self.rgb(value).is_none() => {
                bail!(254, "Cannot allocate color {value}")
            }
            _ => value.to_owned(),
        };
        Ok(Some(checked).filter(|checked| !checked.is_empty()))
    }

    /// Sets one of [`KEYS`], which takes a link away.
    pub fn set(&mut self, id: GroupId, key: &str, value: &str) -> Result {
        let index = KEYS.iter().position(|known| known.eq_ignore_ascii_case(key));
        let index = index.ok_or_else(|| err!(423, "Illegal argument: {key}={value}"))?;
        let value = self.checked(KEYS[index], value)?;
        if let Some(group) = self.group_mut(id) {
            group.settings.remove(&index);
            group.settings.extend(value.map(|value| (index, value)));
            group.link = None;
        }
        self.resolve(id);
        Ok(())
    }

    fn resolve(&mut self, id: GroupId) {
        let Some(group) = self.group(id) else { return };
        let (rgb, number) = (|key| self.rgb(group.setting(key)?), |key| group.setting(key)?.parse().ok());
        let style = Style {
            fg: rgb("guifg"),
            bg: rgb("guibg"),
            special: rgb("guisp"),
            attrs: group.attributes("gui"),
            cterm_fg: number("ctermfg"),
            cterm_bg: number("ctermbg"),
            cterm_attrs: group.attributes("cterm"),
        };
        let is_normal = group.name == "Normal";
        self.group_mut(id).into_iter().for_each(|group| group.style = style);
        if is_normal {
            self.follow_normal();
        }
    }

    /// Updates the groups that have `fg` or `bg` for a colour.
    fn follow_normal(&mut self) {
        let follows = |value: &String| matches!(value.as_str(), "fg" | "bg" | "foreground" | "background");
        let groups =
            self.iter().filter(|(_, group)| group.name != "Normal" && group.settings.values().any(follows));
        groups.map(|(id, _)| id).collect::<Vec<_>>().into_iter().for_each(|id| self.resolve(id));
    }

    pub fn clear(&mut self, id: GroupId) {
        if let Some(group) = self.group_mut(id) {
            group.settings.clear();
            group.link = group.default_link;
            group.origin = if group.link.is_some() { group.default_origin } else { group.origin };
        }
        self.resolve(id);
    }

    /// `:highlight clear`
    pub fn reset(&mut self, dark: bool) {
        (1..=self.groups.len()).for_each(|number| self.clear(GroupId(number as u16)));
        self.apply_defaults(dark, |_| true);
        self.apply_links(defaults::LINKS, |_| true);
        if self.has_syntax_groups {
            self.apply_links(defaults::SYNTAX_LINKS, |_| true);
        }
    }

    /// Defines `Comment` and its kin. Those that a script has set stay so, unless `afresh`.
    pub fn add_syntax_groups(&mut self, afresh: bool) {
        self.has_syntax_groups = true;
        let is_free = |group: &Group| afresh || group.settings.is_empty() && group.link.is_none();
        self.apply_defaults(self.dark, |group| {
            is_free(group) && defaults::SYNTAX_GROUPS.iter().any(|row| row.0 == group.name)
        });
        self.apply_links(defaults::SYNTAX_LINKS, is_free);
    }

    fn apply_links(&mut self, links: &[(&str, &str)], wanted: impl Fn(&Group) -> bool) {
        for (target, sources) in links {
            for source in sources.split(' ') {
                let (Ok(source), target) = (self.intern(source), self.find(target)) else { continue };
                if let Some(group) = self.group_mut(source).filter(|group| wanted(group)) {
                    (group.link, group.default_link) = (target, target);
                }
            }
        }
    }

    /// Changes the groups that are still as they were by default.
    pub fn set_background(&mut self, dark: bool) {
        let before = self.default_settings(self.dark);
        self.apply_defaults(dark, |group| {
            group.link.is_none() && before.get(group.name.as_str()) == Some(&group.settings)
        });
    }

    fn default_settings(&self, dark: bool) -> IndexMap<&'static str, BTreeMap<usize, String>> {
        let pair = |setting: &str| {
            let (key, value) = setting.split_once('=')?;
            Some((KEYS.iter().position(|known| *known == key)?, value.to_owned()))
        };
        let settings = |light: &str, changes: &str| {
            light.split(' ').chain(changes.split(' ').filter(|_| dark)).filter_map(pair).collect()
        };
        defaults::GROUPS
            .iter()
            .chain(defaults::SYNTAX_GROUPS.iter().filter(|_| self.has_syntax_groups))
            .map(|(name, light, changes)| (*name, settings(light, changes)))
            .collect()
    }

    fn apply_defaults(&mut self, dark: bool, wanted: impl Fn(&Group) -> bool) {
        self.dark = dark;
        for (name, settings) in self.default_settings(dark) {
            let Ok(id) = self.intern(name) else { continue };
            if let Some(group) = self.group_mut(id).filter(|group| wanted(group)) {
                group.settings = settings;
                self.resolve(id);
            }
        }
        self.follow_normal();
    }
}
