//! The lines that restore options, mappings and global variables.

use super::{Script, quoted};
use crate::action::options::default_of;
use crate::base::bytes::escape;
use crate::base::key::to_notation;
use crate::engine::script::Value;
use crate::state::input::mappings::{MapKind, MapModes, Mappings, Remap};
use crate::state::opt;
use crate::state::options::{self, Scope, Setting};
use crate::state::window::Window;

/// Options that describe this run of the editor, or the file as it was read.
const TRANSIENT: &str = "bomb columns compatible encoding endoffile endofline fileencoding fileformat key lines \
    modified scroll term ttytype window textmode";

const MODE_LETTERS: [(MapModes, char); 8] = [
    (MapModes::NORMAL, 'n'),
    (MapModes::VISUAL, 'x'),
    (MapModes::SELECT, 's'),
    (MapModes::OPERATOR, 'o'),
    (MapModes::INSERT, 'i'),
    (MapModes::COMMAND_LINE, 'c'),
    (MapModes::LANGUAGE, 'l'),
    (MapModes::TERMINAL, 't'),
];

fn is_transient(name: &str) -> bool {
    TRANSIENT.split_whitespace().any(|transient| transient == name)
}

impl Script<'_> {
    /// `reach` is empty for `:set` and `local` for `:setlocal`.
    fn option(&mut self, reach: &str, name: &str, setting: &Setting) {
        let line = match setting {
            Setting::Unset => return,
            Setting::Flag(on) => format!("set{reach} {}{name}", if *on { "" } else { "no" }).into_bytes(),
            Setting::Number(number) => format!("set{reach} {name}={number}").into_bytes(),
            Setting::Text(text) if text.contains('\n') => {
                let scope = if reach.is_empty() { "" } else { "l:" };
                [format!("let &{scope}{name} = ").into_bytes(), quoted(text.as_bytes())].concat()
            }
            Setting::Text(text) => {
                [format!("set{reach} {name}=").into_bytes(), escape(text.as_bytes(), b" \t\\|\"")].concat()
            }
        };
        self.line(line);
    }

    fn mappings(&mut self, mappings: &Mappings, place: &str) {
        let kinds = [(MapKind::Mapping, "map"), (MapKind::Abbreviation, "abbrev")];
        if kinds.iter().all(|(kind, _)| mappings.of(*kind).is_empty()) {
            return;
        }
        self.line("let s:cpo = &cpo | set cpo&vim");
        for (kind, command) in kinds {
            for mapping in mappings.of(kind) {
                let [lhs, rhs] = [&mapping.spelled, &mapping.rhs].map(|keys| to_notation(keys, " <|\\"));
                // A script has another number in another run.
                if mapping.remap == Remap::Script || lhs.contains("<SNR>") || rhs.contains("<SNR>") {
                    continue;
                }
                let remap = if mapping.remap == Remap::None { "nore" } else { "" };
                let flags =
                    [(mapping.expr, "<expr>"), (mapping.silent, "<silent>"), (mapping.nowait, "<nowait>")];
                let flags: String = flags.iter().filter(|(on, _)| *on).map(|(_, flag)| *flag).collect();
                let rhs = if rhs.is_empty() { "<Nop>" } else { &rhs };
                for (_, mode) in MODE_LETTERS.iter().filter(|(mode, _)| mapping.modes.contains(*mode)) {
                    self.line(format!("{mode}{remap}{command} {place}{flags}{lhs} {rhs}"));
                }
            }
        }
        self.line("let &cpo = s:cpo");
    }

    pub(super) fn compatibility(&mut self) {
        let compatible = self.ed.get(opt::COMPATIBLE);
        self.line(if compatible { "if !&cp | set cp | endif" } else { "if &cp | set nocp | endif" });
    }

    pub(super) fn global_settings(&mut self, skip_paths: bool) {
        let ed = self.ed;
        self.compatibility();
        self.mappings(&ed.mappings, "");
        for row in options::rows().filter(|row| !is_transient(row.name)) {
            let setting = ed.options.table(row.id.scope).setting(row.id);
            if *setting != default_of(ed, row)
                && !(skip_paths && matches!(row.name, "runtimepath" | "packpath"))
            {
                self.option("", row.name, setting);
            }
        }
    }

    pub(super) fn local_settings(&mut self, window: &Window) {
        let buffer = &self.ed.buffers[window.buffer];
        let all = self.wants("options") || self.wants("localoptions");
        if all {
            self.mappings(&buffer.mappings, "<buffer>");
        }
        for row in options::rows().filter(|row| !is_transient(row.name)) {
            let setting = match row.id.scope {
                Scope::Global => continue,
                Scope::Buffer | Scope::GlobalOrBuffer => buffer.options.setting(row.id),
                Scope::Window | Scope::GlobalOrWindow => window.options.setting(row.id),
            };
            if !(all || row.name.starts_with("fold") && self.wants("folds")) {
                continue;
            }
            // Setting these runs scripts, even when the value is the same.
            if let ("filetype" | "syntax" | "keymap", Setting::Text(text)) = (row.name, setting) {
                self.line([format!("if &{} !=# ", row.name).into_bytes(), quoted(text.as_bytes())].concat());
                self.option("local", row.name, setting);
                self.line("endif");
            } else {
                self.option("local", row.name, setting);
            }
        }
    }

    /// Those that start with a capital and hold a small letter.
    pub(super) fn variables(&mut self) {
        for (name, value) in self.ed.script.globals.entries() {
            if !name.first().is_some_and(u8::is_ascii_uppercase) || !name.iter().any(u8::is_ascii_lowercase) {
                continue;
            }
            let constant = match (&value, value.repr()) {
                (Value::Str(text), _) => quoted(text),
                (Value::Number(_) | Value::Float(_), Ok(text)) => text.to_vec(),
                _ => continue,
            };
            self.line([b"let ", &name[..], b" = ", &constant].concat());
        }
    }
}
