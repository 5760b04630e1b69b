//! The bars above the text: menus, tools and tabs.

use super::{Canvas, Layout, Target};
use crate::gui::draw::Rect;
use crate::gui::font::{Symbol, Type};
use crate::protocol::{Chrome, MenuItem, MenuKind, TabLabel, ToolbarStyle};

pub fn tools(chrome: &Chrome) -> &[MenuItem] {
    chrome.menus.iter().find(|menu| menu.name == "ToolBar").map_or(&[], MenuItem::children)
}

/// At scale 1.
pub fn toolbar_height(style: ToolbarStyle) -> i32 {
    16 + if style.icons { i32::from(style.icon_size) } else { 0 } + if style.text { 16 } else { 0 }
}

/// `open` names the menu that is down, and `mnemonics` says whether those are underlined.
pub fn draw(canvas: &mut Canvas, chrome: &Chrome, layout: &Layout, open: Option<&str>, mnemonics: bool) {
    let header = Rect { h: layout.header(), ..canvas.bounds };
    if header.is_empty() {
        return;
    }
    canvas.begin(header);
    canvas.fill(header, canvas.theme.bar);
    canvas.fill(Rect { y: header.bottom() - canvas.px(1), ..header }, canvas.theme.line);
    if layout.menu_bar > 0 {
        menu_bar(canvas, &chrome.menus, Rect { h: layout.menu_bar, ..header }, open, mnemonics);
    }
    if let Some(style) = chrome.toolbar.filter(|_| layout.toolbar > 0) {
        toolbar(canvas, tools(chrome), style, Rect { y: layout.menu_bar, h: layout.toolbar, ..header });
    }
    if layout.tab_bar > 0 {
        tab_bar(canvas, &chrome.tabs, Rect { y: header.h - layout.tab_bar, h: layout.tab_bar, ..header });
    }
}

fn menu_bar(canvas: &mut Canvas, menus: &[MenuItem], bar: Rect, open: Option<&str>, mnemonics: bool) {
    let (mut x, padding) = (canvas.px(4), canvas.px(9));
    for (index, menu) in menus.iter().enumerate().filter(|(_, menu)| menu.is_in_bar()) {
        let rect =
            Rect { x, w: canvas.measure(&menu.name, Type::Body) + 2 * padding, ..bar }.inset(0, canvas.px(3));
        if open == Some(&menu.name) {
            canvas.rounded(rect, canvas.theme.pressed, 6);
            canvas.hit(rect, Target::BarMenu(index), &menu.name);
        } else {
            canvas.flat_button(rect, Target::BarMenu(index), &menu.name);
        }
        let color = if menu.enabled { canvas.theme.text } else { canvas.theme.disabled };
        canvas.marked_text(&menu.name, menu.mnemonic.filter(|_| mnemonics), rect.inset(padding, 0), color);
        x = rect.right();
    }
}

fn toolbar(canvas: &mut Canvas, tools: &[MenuItem], style: ToolbarStyle, bar: Rect) {
    let icon = if style.icons { canvas.px(i32::from(style.icon_size)) } else { 0 };
    let (mut x, padding) = (canvas.px(6), canvas.px(6));
    for (index, tool) in tools.iter().enumerate() {
        if tool.kind == MenuKind::Separator {
            canvas.fill(
                Rect { x: x + padding, w: canvas.px(1), ..bar }.inset(0, canvas.px(9)),
                canvas.theme.line,
            );
            x += 2 * padding + canvas.px(1);
            continue;
        }
        let text_width = if style.text { canvas.measure(&tool.name, Type::Small) } else { 0 };
        let rect =
            Rect::new(x, bar.y + canvas.px(1), icon.max(text_width) + 2 * padding, bar.h - canvas.px(5));
        let color =
            if tool.enabled { canvas.theme.text.mix(canvas.theme.bar, 14) } else { canvas.theme.disabled };
        if tool.enabled {
            canvas.flat_button(
                rect,
                Target::Tool(index),
                if tool.tip.is_empty() { &tool.name } else { &tool.tip },
            );
        }
        let caption = if style.text { canvas.px(16) } else { 0 };
        if style.icons {
            let (bitmap, at) = (canvas.fonts.icon(&tool.icon, icon), rect.centered(icon, icon + caption));
            canvas.sprite(bitmap, at.x, at.y, color);
        }
        if style.text {
            let within = Rect { y: rect.centered(0, icon + caption).y + icon, h: caption, ..rect };
            canvas.centered_text(&tool.name, Type::Small, within, color);
        }
        x = rect.right() + canvas.px(1);
    }
}

fn tab_bar(canvas: &mut Canvas, tabs: &[TabLabel], bar: Rect) {
    let (margin, button) = (canvas.px(6), canvas.px(26));
    let room = bar.w - 3 * margin - button;
    let width = (room / tabs.len() as i32).clamp(canvas.px(72), canvas.px(190));
    let fitting = (room / width).max(1) as usize;
    let current = tabs.iter().position(|tab| tab.current).unwrap_or(0);
    let mut x = margin;
    for (index, tab) in tabs.iter().enumerate().skip((current + 1).saturating_sub(fitting)).take(fitting) {
        draw_tab(canvas, tab, index, Rect::new(x, bar.y + canvas.px(3), width, bar.h - canvas.px(3)));
        x += width;
    }
    let plus = Rect { x: x + margin, w: button, ..bar }.centered(button, button);
    canvas.flat_button(plus, Target::TabNew, "New tab");
    canvas.symbol(Symbol::Plus, plus, canvas.theme.faint);
}

fn draw_tab(canvas: &mut Canvas, tab: &TabLabel, index: usize, rect: Rect) {
    let theme = canvas.theme;
    let pointed_at = matches!(canvas.hovered, Some(Target::Tab(at) | Target::TabClose(at)) if at == index);
    let (text, faint) = (theme.on_page.mix(theme.page, 12), theme.on_page.mix(theme.page, 45));
    if tab.current {
        // Its lower corners lie below the bar and are cut off, which joins the tab to the page.
        canvas.framed(Rect { h: rect.h + canvas.px(10), ..rect }, theme.page, theme.line, 8);
    } else if pointed_at {
        canvas.rounded(Rect { h: rect.h - canvas.px(4), ..rect }.inset(canvas.px(2), 0), theme.hover, 6);
    }
    canvas.hit(rect, Target::Tab(index), if tab.tip.is_empty() { &tab.text } else { &tab.tip });
    let (size, padding) = (canvas.px(20), canvas.px(12));
    let within =
        Rect::new(rect.x + padding, rect.y, rect.w - padding - size - canvas.px(8), rect.h - canvas.px(2));
    canvas.text(&tab.text, Type::Body, within, if tab.current { text } else { theme.faint });
    if tab.current || pointed_at {
        let close = Rect { x: within.right() + canvas.px(2), w: size, ..within }.centered(size, size);
        canvas.flat_button(close, Target::TabClose(index), "Close tab");
        canvas.symbol(Symbol::Close, close, if tab.current { faint } else { theme.faint });
    }
}
