//! Defining, removing and running menu items.

use crate::action::asking::dialog;
use crate::base::error::{Error, Result, bail, err};
use crate::base::key::Code;
use crate::editor::Editor;
use crate::editor::input::typeahead::Source;
use crate::protocol::{CellPos, Request};
use crate::state::autocommands::events::Event;
use crate::state::input::menus::{MODE_NAMES, Menu, MenuAction, MenuMode, plain_name};
use crate::state::input::pointer::TextMenu;

const MAX_DEPTH: usize = 20;
const DEFAULT_PRIORITY: usize = 500;

/// The labels in `File.&Save\ As\.\.\.<Tab>:w`.
pub fn split_path(text: &str) -> Vec<String> {
    let (mut labels, mut chars) = (vec![String::new()], text.chars());
    while let Some(c) = chars.next() {
        match (c, labels.last_mut()) {
            ('.', _) | (_, None) => labels.push(String::new()),
            ('\\' | '\x16', Some(label)) => label.extend(chars.next()),
            (_, Some(label)) => label.push(c),
        }
    }
    labels.pop_if(|last| last.is_empty());
    labels
        .into_iter()
        .map(|label| label.replace("<Tab>", "\t").replace("<TAB>", "\t").replace("<tab>", "\t"))
        .collect()
}

pub fn names(text: &str) -> Vec<String> {
    split_path(text).iter().map(|label| plain_name(label).0).collect()
}

pub fn missing(path: &[String]) -> Error {
    err!(329, "No menu \"{}\"", path.last().map_or("", String::as_str))
}

/// The item at the end of `labels`, which is made if it is new, with the menus above it.
pub fn item_for<'a>(ed: &'a mut Editor, labels: &[String], priorities: &[usize]) -> Result<&'a mut Menu> {
    match labels {
        _ if labels.len() > MAX_DEPTH => bail!(474, "Invalid argument"),
        _ if labels.is_empty() || labels.iter().any(|label| plain_name(label).0.is_empty()) => {
            bail!(792, "Empty menu name")
        }
        [top] if ed.menus.root().find(&[plain_name(top).0]).is_none() => {
            bail!(331, "Must not add menu items directly to menu bar")
        }
        [above @ .., _] if above.iter().any(|label| Menu::new(label, 0).is_separator()) => {
            bail!(332, "Separator cannot be part of a menu path")
        }
        _ => {}
    }
    let translated = |label: &String| {
        let name = plain_name(label).0.to_lowercase();
        ed.menus.translations.iter().rfind(|pair| pair.0 == name).map(|pair| pair.1.clone())
    };
    let translations: Vec<Option<String>> = labels.iter().map(translated).collect();
    let mut menu = ed.menu_root_mut(labels);
    for (depth, (label, translation)) in labels.iter().zip(translations).enumerate() {
        if menu.actions.iter().take(MenuMode::Tip as usize).any(Option::is_some) {
            bail!(327, "Part of menu-item path is not sub-menu");
        }
        let priority =
            priorities.get(depth).copied().filter(|priority| *priority > 0).unwrap_or(DEFAULT_PRIORITY);
        let untranslated = translation.as_ref().map(|_| plain_name(label).0);
        let new = Menu { untranslated, ..Menu::new(translation.as_ref().unwrap_or(label), priority) };
        let index = menu.children.iter().position(|child| child.is_called(&new.name)).unwrap_or_else(|| {
            let index = menu.children.partition_point(|child| child.priority <= priority);
            menu.children.insert(index, new);
            index
        });
        menu = &mut menu.children[index];
    }
    if !menu.children.is_empty() {
        bail!(330, "Menu path must not lead to a sub-menu");
    }
    Ok(menu)
}

/// Calls `change` on what `path` names, where `*` is every entry of a menu.
pub fn change_at(menu: &mut Menu, path: &[String], change: &dyn Fn(&mut Menu)) -> Result {
    let Some((name, rest)) = path.split_first() else {
        change(menu);
        return Ok(());
    };
    if menu.children.is_empty() && !menu.name.is_empty() {
        bail!(327, "Part of menu-item path is not sub-menu");
    }
    if name != "*" && !menu.children.iter().any(|child| child.is_called(name)) {
        return Err(missing(&path[..1]));
    }
    menu.children
        .iter_mut()
        .filter(|child| name == "*" || child.is_called(name))
        .try_for_each(|child| change_at(child, rest, change))?;
    menu.drop_empty();
    Ok(())
}

pub fn action(ed: &Editor, path: &[String], mode: MenuMode) -> Result<MenuAction> {
    if (1..path.len())
        .any(|depth| ed.menu_root(path).find(&path[..depth]).is_some_and(|menu| menu.children.is_empty()))
    {
        bail!(327, "Part of menu-item path is not sub-menu");
    }
    let menu =
        ed.menu_root(path).find(path).ok_or_else(|| err!(334, "Menu not found: {}", path.join(".")))?;
    if !menu.children.is_empty() {
        bail!(333, "Menu path must lead to a menu item");
    }
    let name =
        ["Normal", "Visual", "Select", "Op-pending", "Insert", "Cmdline", "Terminal", "Tip"][mode as usize];
    let action = menu.actions[mode as usize].clone().filter(|_| menu.disabled & mode.bit() == 0);
    action.ok_or_else(|| err!(335, "Menu not defined for {name} mode"))
}

impl MenuAction {
    pub fn source(&self) -> Source {
        Source { remap: self.remap, silent: self.silent, ..Source::MAPPED }
    }
}

/// Does what the user has picked.
pub fn run(ed: &mut Editor, path: &[String]) -> Result {
    let action = action(ed, path, ed.menu_mode())?;
    ed.close_undo_step();
    ed.typeahead.push_back(&action.keys, action.source());
    Ok(())
}

/// Opens a menu at a cell, or at the pointer.
pub fn pop_up(ed: &mut Editor, path: Vec<String>, at: Option<CellPos>) -> Result {
    ed.fire_for(Event::MenuPopup, MODE_NAMES[ed.menu_mode() as usize].as_bytes())?;
    let path = shown_path(ed, &path)?;
    if ed.has_gui {
        dialog::ask_window(ed, Request::PopupMenu(path, at));
        return Ok(());
    }
    let pointer = CellPos { row: ed.pointer.row.max(0) as usize, col: ed.pointer.col.max(0) as usize };
    let mode = ed.menu_mode();
    let items = ed.menus.root().find(&path).into_iter().flat_map(|menu| &menu.children);
    let items = items.filter(|item| item.is_separator() || item.modes() & !item.disabled & mode.bit() != 0);
    let labels: Vec<String> =
        items.map(|item| if item.is_separator() { String::new() } else { item.name.clone() }).collect();
    ed.pointer.menu = Some(TextMenu { labels, at: at.unwrap_or(pointer), selected: None });
    let is_picked = pick_in_cells(ed);
    let picked = ed
        .pointer
        .menu
        .take()
        .filter(|_| is_picked)
        .and_then(|menu| menu.labels.get(menu.selected?).cloned());
    let Some(path) = picked.map(|name| [path, vec![name]].concat()) else { return Ok(()) };
    match action(ed, &path, mode) {
        Ok(action) => ed.typeahead.push_front(&action.keys, action.source()),
        Err(_) => return pop_up(ed, path, at),
    }
    Ok(())
}

/// Lets the user choose in the menu of a terminal, and says whether they did.
fn pick_in_cells(ed: &mut Editor) -> bool {
    loop {
        let (key, row) = (ed.unmapped_key(), ed.pointer.row as usize);
        let area = ed.pointer.menu.as_ref().map(|menu| menu.area(ed));
        let Some((menu, area)) = ed.pointer.menu.as_mut().zip(area) else { return false };
        let is_item = |index: &usize| menu.labels.get(*index).is_some_and(|label| !label.is_empty());
        let pointed = row.checked_sub(area.row).filter(is_item);
        menu.selected = match key.code {
            Code::Char('\r' | '\n') => return true,
            Code::Char('\x1b' | '\x03') => return false,
            Code::Char('k') | Code::Up | Code::WheelUp => {
                (0..menu.selected.unwrap_or(0)).rfind(is_item).or(menu.selected)
            }
            Code::Char('j') | Code::Down | Code::WheelDown => (menu.selected.map_or(0, |index| index + 1)
                ..menu.labels.len())
                .find(is_item)
                .or(menu.selected),
            Code::Release(_) if pointed.is_none() && menu.selected.is_none() => None,
            Code::Press(_) | Code::Release(_) => {
                menu.selected = pointed;
                return true;
            }
            Code::Drag(_) | Code::MouseMove => pointed,
            _ => menu.selected,
        };
    }
}

/// The names of a submenu as the window knows them.
pub fn shown_path(ed: &Editor, path: &[String]) -> Result<Vec<String>> {
    let root = ed.menus.root();
    if root.find(path).is_some_and(|menu| menu.children.is_empty()) {
        bail!(336, "Menu path must lead to a sub-menu");
    }
    let names: Option<Vec<String>> =
        (1..=path.len()).map(|depth| Some(root.find(&path[..depth])?.name.clone())).collect();
    names.ok_or_else(|| err!(337, "Menu not found - check menu names"))
}

/// The menu of the bar that ALT opens with this letter.
pub fn with_mnemonic(ed: &Editor, letter: char) -> Option<Vec<String>> {
    let has_it =
        |menu: &&Menu| menu.mnemonic.is_some_and(|at| menu.name[at..].to_lowercase().starts_with(letter));
    ed.menus.root().children.iter().find(has_it).map(|menu| vec![menu.name.clone()])
}
