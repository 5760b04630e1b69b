//! Showing the `info` of the selected suggestion, in a popup or the preview window.

use crate::action::display::popups;
use crate::action::display::preview;
use crate::action::options;
use crate::action::workspace::buffers::editing;
use crate::base::error::Result;
use crate::editor::Editor;
use crate::engine::text::Text;
use crate::state::display::floats::{Role, Visibility};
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
        [true, ..] | [_, true, _] => popups::show_info(editor, text),
        [.., true] if editor.modal.command_window.is_none() => in_preview_window(editor, text),
        _ => Ok(()),
    }
}

pub fn hide(editor: &mut Editor) {
    if let Some(popup) = editor.popup_for(Role::Info).and_then(|window| editor.popup_mut(window)) {
        popup.visibility = Visibility::Hidden;
    }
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
            options::make_scratch(editor)?;
            options::set_local(editor, opt::BUFLISTED, false)?;
        }
        editor.buffer_mut().reset_text(text);
        Ok(())
    });
    editor.set(opt::PREVIEWHEIGHT, height);
    editor.completion = completion;
    outcome
}
