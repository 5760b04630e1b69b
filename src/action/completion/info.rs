//! Showing the `info` of the selected suggestion, in a popup or the preview window.

use crate::action::buffers::editing;
use crate::action::display::popups;
use crate::action::display::preview;
use crate::base::bytes::item_value;
use crate::base::error::Result;
use crate::editor::Editor;
use crate::engine::script::{dict, list};
use crate::engine::text::Text;
use crate::screen::overlay::completion_menu;
use crate::state::display::annotations::Role;
use crate::state::opt;

pub fn show(editor: &mut Editor) -> Result {
    let selection = editor
        .completion
        .as_ref()
        .filter(|completion| completion.has_menu)
        .and_then(|completion| completion.selection());
    let Some(info) = selection.map(|suggestion| &suggestion.details[3]).filter(|info| !info.is_empty())
    else {
        hide(editor);
        return Ok(());
    };
    let text: Text = info.split(|&byte| byte == b'\n').collect();
    match ["popup", "popuphidden", "preview"].map(|item| editor.has_item(opt::COMPLETEOPT, item)) {
        [true, ..] | [_, true, _] => in_popup(editor, &text),
        [.., true] if editor.modal.command_window.is_none() => in_preview_window(editor, text),
        _ => Ok(()),
    }
}

pub fn hide(editor: &mut Editor) {
    editor.popups.iter_mut().filter(|popup| popup.role == Role::Info).for_each(|popup| popup.hidden = true);
}

fn in_popup(editor: &mut Editor, text: &Text) -> Result {
    let (Some(menu), option) = (completion_menu::area(editor), editor.get(opt::COMPLETEPOPUP)) else {
        return Ok(());
    };
    let (left, right) =
        (menu.col.saturating_sub(1), editor.get(opt::COLUMNS).saturating_sub(menu.col + menu.cols + 1));
    let item = editor
        .completion
        .as_ref()
        .and_then(|own| own.selected?.checked_sub(own.first_in_menu.get()))
        .unwrap_or(0);
    let has_border = item_value(&option, "border") != Some("off");
    let line = menu.row + 1 + if item_value(&option, "align") == Some("menu") { 0 } else { item };
    let (pos, col) =
        if right < 20 && left > right { ("topright", left) } else { ("topleft", menu.col + menu.cols + 2) };
    let options = dict! {
        "pos" => pos, "col" => col, "line" => line.saturating_sub(has_border.into()).max(1), "fixed" => 1,
        "highlight" => item_value(&option, "highlight").unwrap_or("PmenuSel"),
        "border" => if has_border { list![] } else { list![0, 0, 0, 0] }, "padding" => list![0, !has_border, 0, !has_border],
        "close" => if has_border { "button" } else { "none" }, "drag" => has_border, "resize" => has_border,
    };
    for (name, key) in [("height", "maxheight"), ("width", "maxwidth")] {
        options.insert(
            key,
            item_value(&option, name).and_then(|number| number.parse::<i64>().ok()).unwrap_or(0),
        );
    }
    let index = popups::for_role(editor, Role::Info, options)?;
    let buffer = editor.windows[editor.popups[index].window].buffer;
    editor.buffers[buffer].reset_text(text.clone());
    editor.popups[index].hidden = editor.has_item(opt::COMPLETEOPT, "popuphidden");
    Ok(())
}

fn in_preview_window(editor: &mut Editor, text: Text) -> Result {
    let (completion, height) = (editor.completion.take(), editor.get(opt::PREVIEWHEIGHT));
    editor.set(opt::PREVIEWHEIGHT, text.line_count().max(3).min(height));
    let typed_in = editor.buffer().id;
    let outcome = preview::in_preview(editor, |editor| {
        if editor.buffer().id == typed_in
            || !editor.buffer().name.is_empty()
            || &*editor.get(opt::BUFTYPE) != "nofile"
        {
            editing::edit_file(editor, b"", &Default::default())?;
            editor.run_line(b"setlocal buftype=nofile bufhidden=wipe noswapfile nobuflisted")?;
        }
        editor.buffer_mut().reset_text(text);
        Ok(())
    });
    editor.set(opt::PREVIEWHEIGHT, height);
    editor.completion = completion;
    outcome
}
