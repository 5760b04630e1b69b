//! The commands and functions for what is kept on disk besides the text.

use super::{Args, ExCommand};
use crate::action::asking::dialog;
use crate::action::files::secrets;
use crate::action::files::{expand, undo_history};
use crate::action::session::recovery;
use crate::action::session::swap_files;
use crate::action::session::viminfo;
use crate::action::workspace::buffers::editing;
use crate::base::bytes::ByteSlice;
use crate::base::error::{Result, bail};
use crate::base::id::BufferId;
use crate::command::builtin::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Value, dict};
use crate::os::path;
use crate::state::opt;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("rec[over]", recover)
        .bang()
        .completes("file")
        .doc("Get back the changes that a crash left unsaved"),
    ExCommand::new("X", |e, _| secrets::ask_for_new_key(e).map(drop))
        .doc("Ask for a key to encrypt the file with"),
    ExCommand::new("pre[serve]", preserve).doc("Bring the recovery journal up to date now"),
    ExCommand::new("sw[apname]", |e, _| {
        show_journal(e);
        Ok(())
    })
    .doc("Show the name of the recovery journal"),
    ExCommand::new("wu[ndo]", |e, a| {
        expand::one_name(e, a.text).and_then(|name| undo_history::write(e, &name, a.bang))
    })
    .bang()
    .needs_argument()
    .completes("file")
    .doc("Write the undo tree to a file"),
    ExCommand::new("rund[o]", |e, a| {
        expand::one_name(e, a.text).and_then(|name| undo_history::read(e, &name))
    })
    .needs_argument()
    .completes("file")
    .doc("Read the undo tree from a file"),
    ExCommand::new("rv[iminfo]", |e, a| on_viminfo(e, a, viminfo::read))
        .bang()
        .completes("file")
        .doc("Read histories, registers and marks"),
    ExCommand::new("wv[iminfo]", |e, a| on_viminfo(e, a, viminfo::write))
        .bang()
        .completes("file")
        .doc("Write histories, registers and marks"),
    ExCommand::new("ol[dfiles]", old_files).bang().in_sandbox().doc("List the files of earlier runs"),
];

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "swapinfo(string): dict<any>",
        journal_info,
        "What a recovery journal or a swap file of Vim's is for",
    ),
    Builtin::new(
        "swapname(buffer): string",
        |e, a| Ok(a.buffer(e, 0)?.map(|id| journal_name(e, id)).unwrap_or_default().into()),
        "The name of a buffer's recovery journal",
    ),
    Builtin::new(
        "swapfilelist(): list<string>",
        |e, _| {
            Ok(recovery::find(e, None)
                .iter()
                .map(|found| path::to_bytes(&found.journal))
                .chain(swap_files::all(e))
                .collect())
        },
        "The recovery journals and swap files of other editors",
    ),
    Builtin::new(
        "undofile(string): string",
        |e, a| Ok(undo_history::name_for(e, &a.string(0)?).unwrap_or_default().into()),
        "The name of a file's undo file",
    ),
];

fn journal_name(editor: &mut Editor, buffer: BufferId) -> Vec<u8> {
    editor.update_journals();
    editor.journals.flush();
    editor.journals.of(buffer).map(path::to_bytes).unwrap_or_default()
}

fn show_journal(editor: &mut Editor) {
    let name = journal_name(editor, editor.buffer().id);
    editor.message(if name.is_empty() { b"No swap file" } else { &name[..] });
}

fn preserve(editor: &mut Editor, _: &Args) -> Result {
    if !path::exists(&journal_name(editor, editor.buffer().id)) {
        bail!(313, "Cannot preserve, there is no swap file");
    }
    editor.status("File preserved");
    Ok(())
}

fn recover(editor: &mut Editor, args: &Args) -> Result {
    let name = if args.text.is_empty() { Vec::new() } else { expand::one_name(editor, args.text)? };
    recovery::recover(editor, &name, args.bang)
}

fn on_viminfo(editor: &mut Editor, args: &Args, work: fn(&mut Editor, &[u8], bool) -> Result) -> Result {
    let name = if args.text.is_empty() || &*editor.get(opt::VIMINFOFILE) == "NONE" {
        viminfo::file_name(editor)
    } else {
        Some(expand::one_name(editor, args.text)?)
    };
    name.map_or(Ok(()), |name| work(editor, &name, args.bang))
}

fn old_files(editor: &mut Editor, _: &Args) -> Result {
    let names = editor.script.get_vim("oldfiles").as_list().map(|names| names.to_vec()).unwrap_or_default();
    if names.is_empty() {
        editor.message("No old files");
    }
    for (name, number) in names.iter().map(Value::to_str).zip(1..) {
        let name = name?;
        if editor.passes_filter(&name) {
            editor.print_line(format!("{number}: {}", name.as_bstr()));
        }
    }
    if editor.modifiers.browse
        && !names.is_empty()
        && let Some(index) =
            dialog::read_choice(editor, names.len(), "Type number and <Enter> (q or empty cancels): ")?
    {
        editing::edit_file(editor, &expand::home(&names[index].to_str()?), &Default::default())?;
    }
    Ok(())
}

fn journal_info(_: &mut Editor, args: Arguments) -> Result<Value> {
    let name = args.string(0)?;
    let Some(found) = recovery::inspect(path::to_path(&name)) else {
        return Ok(swap_files::describe(&name).into());
    };
    let changed = found.journal.metadata().and_then(|facts| facts.modified()).ok();
    let seconds = changed
        .and_then(|time| time.duration_since(std::time::UNIX_EPOCH).ok())
        .unwrap_or_default()
        .as_secs();
    Ok(dict! { "fname" => found.file, "pid" => found.process, "dirty" => found.has_text, "mtime" => seconds }
        .into())
}
