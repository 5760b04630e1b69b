//! The tree of menus.

use super::mappings::Remap;
use super::mode::Awaited;
use crate::base::key::Key;
use crate::state::State;

/// The top menu that each window has for itself.
pub const WIN_BAR: &str = "WinBar";

/// The letters by which the modes are listed. A set of modes has a bit for each, in this order.
pub const MODE_NAMES: [&str; 8] = ["n", "v", "s", "o", "i", "c", "tl", "t"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MenuMode {
    Normal,
    Visual,
    Select,
    Operator,
    Insert,
    CommandLine,
    Terminal,
    /// No mode, but the place where an item's tip is kept.
    Tip,
}

impl MenuMode {
    pub const ALL: [MenuMode; 8] = {
        use MenuMode::*;
        [Normal, Visual, Select, Operator, Insert, CommandLine, Terminal, Tip]
    };

    pub const fn bit(self) -> u8 {
        1 << self as u8
    }

    pub fn all_in(modes: u8) -> impl Iterator<Item = MenuMode> {
        MenuMode::ALL.into_iter().filter(move |mode| modes & mode.bit() != 0)
    }
}

#[derive(Clone, Debug, Default)]
pub struct MenuAction {
    pub keys: Vec<Key>,
    pub remap: Remap,
    pub silent: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Menu {
    /// As it was defined, with its `&` and the text after a tab.
    pub label: String,
    pub name: String,
    /// The name before `:menutranslate`, by which it can be found too.
    pub untranslated: Option<String>,
    /// A byte offset in `name`.
    pub mnemonic: Option<usize>,
    pub priority: usize,
    pub icon: String,
    pub actions: [Option<MenuAction>; 8],
    pub disabled: u8,
    pub children: Vec<Menu>,
}

/// A label without its marks, and where its mnemonic is. `&&` is an ampersand.
pub fn plain_name(label: &str) -> (String, Option<usize>) {
    let (mut name, mut mnemonic) = (String::new(), None);
    let mut chars = label.split('\t').next().unwrap_or("").chars();
    while let Some(c) = chars.next() {
        let marked = if c == '&' { chars.next() } else { None };
        mnemonic = mnemonic.or(marked.filter(|marked| *marked != '&').map(|_| name.len()));
        name.push(marked.unwrap_or(c));
    }
    (name, mnemonic)
}

impl Menu {
    pub fn new(label: &str, priority: usize) -> Menu {
        let (name, mnemonic) = plain_name(label);
        Menu { label: label.into(), name, mnemonic, priority, ..Menu::default() }
    }

    pub fn is_called(&self, name: &str) -> bool {
        self.name == name || self.untranslated.as_deref() == Some(name)
    }

    pub fn is_separator(&self) -> bool {
        self.name.starts_with('-') && self.name.ends_with('-')
    }

    /// The right-aligned text.
    pub fn keys_text(&self) -> &str {
        self.label.split_once('\t').map_or("", |(_, text)| text)
    }

    /// The modes in which it, or anything below it, does something.
    pub fn modes(&self) -> u8 {
        let own = MenuMode::ALL
            .into_iter()
            .filter(|mode| self.actions[*mode as usize].is_some())
            .map(MenuMode::bit);
        own.chain(self.children.iter().map(Menu::modes)).fold(0, |all, modes| all | modes)
    }

    pub fn find(&self, path: &[String]) -> Option<&Menu> {
        path.iter().try_fold(self, |menu, name| menu.children.iter().find(|child| child.is_called(name)))
    }

    /// Takes the modes away from it and all below it, and drops what is left with none.
    pub fn remove_modes(&mut self, modes: u8) {
        MenuMode::all_in(modes).for_each(|mode| self.actions[mode as usize] = None);
        self.children.iter_mut().for_each(|child| child.remove_modes(modes));
        self.drop_empty();
    }

    pub fn drop_empty(&mut self) {
        self.children.retain(|child| child.modes() & !MenuMode::Tip.bit() != 0);
    }
}

#[derive(Default)]
pub struct Menus {
    root: Menu,
    version: u64,
    /// From a name in lower case to the label that takes its place.
    pub translations: Vec<(String, String)>,
}

impl Menus {
    /// Its children are the top menus.
    pub fn root(&self) -> &Menu {
        &self.root
    }

    pub fn root_mut(&mut self) -> &mut Menu {
        self.version += 1;
        &mut self.root
    }

    /// Changes whenever the menus may have.
    pub fn version(&self) -> u64 {
        self.version
    }
}

impl State {
    /// The root of the menus that `path` is in.
    pub fn menu_root(&self, path: &[String]) -> &Menu {
        if path.first().is_some_and(|top| top == WIN_BAR) { &self.window().menus } else { self.menus.root() }
    }

    /// The windows have to be arranged after a change.
    pub fn menu_root_mut(&mut self, path: &[String]) -> &mut Menu {
        if path.first().is_some_and(|top| top == WIN_BAR) {
            &mut self.window_mut().menus
        } else {
            self.menus.root_mut()
        }
    }

    pub fn menu_mode(&self) -> MenuMode {
        use super::mode::Mode;
        match (self.mode, self.visual) {
            _ if self.modal.awaited == Awaited::ForJob => MenuMode::Terminal,
            (Mode::Insert(_), _) => MenuMode::Insert,
            (Mode::CommandLine, _) => MenuMode::CommandLine,
            (Mode::OperatorPending(_), _) => MenuMode::Operator,
            (_, Some(visual)) if visual.select => MenuMode::Select,
            (_, Some(_)) => MenuMode::Visual,
            _ => MenuMode::Normal,
        }
    }
}
