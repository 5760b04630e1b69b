//! The menu bar of macOS and Windows, made from the same tree as the one that is drawn elsewhere.

use std::sync::Arc;

use muda::{IsMenuItem, Menu, MenuEvent, MenuItemKind, PredefinedMenuItem, Submenu};
use winit::window::Window;

use crate::protocol::{Chrome, Input, InputSender, MenuItem, MenuKind};

/// Joins the names of a path to the id of its item. No name has it.
const JOINT: &str = "\n";
const QUIT: &str = "quit";

pub struct NativeMenu {
    bar: Menu,
    /// What it was made from, or `None` while it is hidden.
    source: Option<Arc<[MenuItem]>>,
}

fn label(item: &MenuItem) -> String {
    let (before, after) = item.name.split_at_checked(item.mnemonic.unwrap_or(0)).unwrap_or(("", &item.name));
    let mark = if item.mnemonic.is_some() { "&" } else { "" };
    let keys =
        if cfg!(windows) && !item.keys.is_empty() { format!("\t{}", item.keys) } else { String::new() };
    format!("{}{mark}{}{keys}", before.replace('&', "&&"), after.replace('&', "&&"))
}

fn build(item: &MenuItem, above: &str) -> muda::Result<Box<dyn IsMenuItem>> {
    let id = format!("{above}{JOINT}{}", item.name);
    Ok(match &item.kind {
        MenuKind::Separator => Box::new(PredefinedMenuItem::separator()),
        MenuKind::Item => Box::new(muda::MenuItem::with_id(id, label(item), item.enabled, None)),
        MenuKind::Submenu(children) => {
            let menu = Submenu::with_id(&id, label(item), item.enabled);
            children.iter().try_for_each(|child| menu.append(&*build(child, &id)?))?;
            Box::new(menu)
        }
    })
}

fn have_same_shape(old: &[MenuItem], new: &[MenuItem]) -> bool {
    let is_same =
        |(a, b): (&MenuItem, &MenuItem)| label(a) == label(b) && have_same_shape(a.children(), b.children());
    old.len() == new.len() && old.iter().zip(new).all(is_same)
}

/// All that a change of mode usually needs.
fn update_greying<'a>(built: &[MenuItemKind], items: impl Iterator<Item = &'a MenuItem>) {
    for (built, item) in built.iter().zip(items) {
        built.as_menuitem().into_iter().for_each(|it| it.set_enabled(item.enabled));
        if let Some(menu) = built.as_submenu() {
            menu.set_enabled(item.enabled);
            update_greying(&menu.items(), item.children().iter());
        }
    }
}

impl NativeMenu {
    /// On macOS the first menu is the application's, whose Quit has to ask about changes.
    const OWN_MENUS: usize = cfg!(target_os = "macos") as usize;

    pub fn new(window: &Window, input: InputSender) -> NativeMenu {
        MenuEvent::set_event_handler(Some(move |event: MenuEvent| {
            let path = event.id.0.split(JOINT).skip(1).map(String::from).collect();
            input.send(if event.id.0 == QUIT { Input::Close } else { Input::Menu(path) });
        }));
        let bar = Menu::new();
        if Self::OWN_MENUS > 0 {
            let quit = muda::MenuItem::with_id(QUIT, "Quit vigrid", true, "Cmd+Q".parse().ok());
            let _ = Submenu::with_items("vigrid", true, &[&PredefinedMenuItem::hide(None), &quit])
                .and_then(|own| bar.append(&own));
        }
        super::desktop::attach_menu(&bar, window);
        NativeMenu { bar, source: None }
    }

    /// Takes the bar over from the chrome that is drawn.
    pub fn follow(&mut self, chrome: &mut Chrome) {
        let wanted = std::mem::take(&mut chrome.menu_bar).then(|| chrome.menus.clone());
        let in_bar = || wanted.iter().flat_map(|menus| menus.iter()).filter(|menu| menu.is_in_bar());
        match (&self.source, &wanted) {
            (None, None) => {}
            (Some(old), Some(new)) if Arc::ptr_eq(old, new) => {}
            (Some(old), Some(new)) if have_same_shape(old, new) => {
                update_greying(self.bar.items().get(Self::OWN_MENUS..).unwrap_or_default(), in_bar());
            }
            _ => {
                while self.bar.remove_at(Self::OWN_MENUS).is_some() {}
                // A menu that the system refuses is left out.
                in_bar().for_each(|menu| _ = build(menu, "").and_then(|menu| self.bar.append(&*menu)));
            }
        }
        self.source = wanted;
    }
}
