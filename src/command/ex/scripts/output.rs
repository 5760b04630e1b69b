//! `:echohl` and `:redir`.

use bstr::ByteSlice;

use crate::action::files::picking;
use crate::base::bytes::Scan;
use crate::base::error::{Result, bail, err, invalid_argument};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::script::runtime::Redirection;
use crate::os::path;
use crate::protocol::BrowseFor;
use crate::script::{redirect, setting};

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("echoh[l]", set_highlight)
        .completes("highlight")
        .in_sandbox()
        .doc("Pick the colours of what `:echo` shows"),
    ExCommand::new("redi[r]", redirect)
        .bang()
        .completes("file")
        .doc("Copy messages to a file, a register or a variable"),
];

fn set_highlight(ed: &mut Editor, args: &Args) -> Result {
    ed.script.echo_highlight = args.text.into();
    Ok(())
}

fn redirect(ed: &mut Editor, args: &Args) -> Result {
    redirect::prepare(ed)?;
    let redirection = match args.text {
        text if text.eq_ignore_ascii_case(b"END") => return Ok(()),
        [b'>', rest @ ..] => {
            let append = rest.starts_with(b">");
            let name =
                picking::file_argument(ed, rest.after(append.into()).skip_white(), BrowseFor::Save, b"")?;
            if path::is_folder(&name) {
                bail!(17, "\"{}\" is a directory", name.as_bstr());
            }
            if !append && path::exists(&name) && !picking::may_overwrite(ed, &name, args.bang) {
                bail!(189, "\"{}\" exists (add ! to override)", name.as_bstr());
            }
            let file = std::fs::File::options()
                .create(true)
                .write(true)
                .append(append)
                .truncate(!append)
                .open(path::to_path(&name));
            Redirection::File(file.map_err(|_| err!(190, "Cannot open \"{}\" for writing", name.as_bstr()))?)
        }
        [b'@', name, rest @ ..]
            if (name.is_ascii_alphabetic() || b"\"*+".contains(name))
                && matches!(rest, b"" | b">" | b">>") =>
        {
            if rest != b">>" && !name.is_ascii_uppercase() {
                setting::set_register(ed, *name, b"")?;
            }
            Redirection::Register(name.to_ascii_lowercase())
        }
        text => return Err(invalid_argument(text)),
    };
    redirect::begin(ed, redirection);
    Ok(())
}
