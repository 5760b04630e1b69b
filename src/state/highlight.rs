//! Highlight groups: named styles, which may link to each other.

use indexmap::IndexMap;

use crate::protocol::{Attrs, Rgb, Style};

/// A group's number, as `hlID()` gives it. 0 is no group.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct GroupId(pub u16);

#[derive(Clone, Debug, Default)]
pub struct Group {
    pub name: String,
    pub style: Style,
    pub link: Option<GroupId>,
}

pub struct Highlights {
    /// By name in upper case.
    groups: IndexMap<String, Group>,
}

/// How many links are followed before they count as a loop.
const MAX_LINKS: usize = 100;

impl Default for Highlights {
    fn default() -> Highlights {
        let mut highlights = Highlights { groups: IndexMap::new() };
        let colours = |fg: Option<(u32, u8)>, bg: Option<(u32, u8)>, attrs| Style {
            fg: fg.map(|colour| Rgb::hex(colour.0)),
            bg: bg.map(|colour| Rgb::hex(colour.0)),
            cterm_fg: fg.map(|colour| colour.1),
            cterm_bg: bg.map(|colour| colour.1),
            attrs,
            cterm_attrs: attrs,
            special: None,
        };
        let (none, black) = (Attrs::empty(), Some((0, 0)));
        for (names, style) in [
            ("NonText EndOfBuffer SpecialKey Directory", colours(Some((0x2f5fb3, 4)), None, none)),
            ("ErrorMsg", colours(Some((0xffffff, 15)), Some((0xc62828, 1)), none)),
            ("WarningMsg", colours(Some((0xc62828, 1)), None, none)),
            ("MoreMsg Question", colours(Some((0x1b7a3d, 2)), None, Attrs::BOLD)),
            ("ModeMsg Title TabLineSel CursorLineNr", colours(None, None, Attrs::BOLD)),
            ("LineNr", colours(Some((0x6e7480, 8)), None, none)),
            ("StatusLine IncSearch", colours(None, None, Attrs::REVERSE | Attrs::BOLD)),
            ("StatusLineNC VertSplit TabLine TabLineFill", colours(black, Some((0xd9dce1, 7)), none)),
            ("Search WildMenu", colours(black, Some((0xffe27a, 11)), none)),
            ("Visual", colours(None, Some((0xc5d8f5, 7)), none)),
        ] {
            for name in names.split(' ') {
                let group = Group { name: name.into(), style, link: None };
                highlights.groups.insert(name.to_ascii_uppercase(), group);
            }
        }
        highlights
    }
}

impl Highlights {
    pub fn find(&self, name: &str) -> Option<GroupId> {
        self.groups.get_index_of(&name.to_ascii_uppercase()).map(|index| GroupId(index as u16 + 1))
    }

    pub fn group(&self, id: GroupId) -> Option<&Group> {
        self.groups.get_index(usize::from(id.0).checked_sub(1)?).map(|(_, group)| group)
    }

    /// The style that a group comes to when its links are followed.
    pub fn style(&self, id: GroupId) -> Style {
        let chain = std::iter::successors(self.group(id), |group| self.group(group.link?));
        chain.take(MAX_LINKS).last().map(|group| group.style).unwrap_or_default()
    }

    pub fn style_named(&self, name: &str) -> Style {
        self.find(name).map(|id| self.style(id)).unwrap_or_default()
    }
}
