//! Functions that feed keys to the editor or read them from the user.

use std::time::Instant;

use bstr::ByteSlice;

use crate::action::asking::dialog;
use crate::base::error::{Result, bail};
use crate::base::key::{self, Code, Key, Mods};
use crate::base::{chars, interrupt};
use crate::command::function::{Arguments, Builtin};
use crate::command::parser::user_command;
use crate::command::{cmdline, normal};
use crate::editor::Editor;
use crate::editor::input::typeahead::Source;
use crate::engine::script::{Str, Value};
use crate::state::input::mappings::{MapModes, Remap};
use crate::state::input::mode::Mode;
use crate::state::{Context, Scoped};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "feedkeys(string, ?string)",
        feed,
        "Queue keys as if they came from a mapping or were typed",
    )
    .not_in_sandbox(),
    Builtin::new(
        "getchar(?bool|number, ?dict): any",
        get_char,
        "Read one key, as a number if it is a character",
    ),
    Builtin::new(
        "getcharmod(): number",
        |ed, _| Ok(ed.script.last_key.map_or(0, |key| i64::from(key.mods.bits())).into()),
        "The modifiers of the key that `getchar()` gave",
    ),
    Builtin::new("getcharstr(?bool|number, ?dict): string", get_string, "Read one key, as a string"),
    Builtin::new("input(string, ?string, ?string): string", input, "Ask for a line of text"),
    Builtin::new("inputlist(list<string>): number", choose, "Show a list, and ask for the number of an item"),
    Builtin::new("inputrestore(): flag", restore, "Bring back the typeahead that `inputsave()` set aside"),
    Builtin::new("inputsave(): flag", save, "Set the typeahead aside"),
    Builtin::new(
        "inputsecret(string, ?string): string",
        |ed, args| Ok(ask(ed, b'*', args, "")?.unwrap_or_default().into()),
        "Like `input()`, showing only stars",
    ),
    Builtin::new("mode(?bool): string", mode, "The current mode"),
    Builtin::new("state(?string): string", state, "What the editor is busy with"),
    Builtin::new("visualmode(?bool): string", visual_mode, "The kind of the last Visual area"),
];

fn feed(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (keys, flags) = (key::from_bytes(&args.string(0)?), args.string(1)?);
    let has = |flag| flags.contains(&flag);
    let remap =
        if flags.iter().rfind(|flag| b"nm".contains(flag)) == Some(&b'n') { Remap::None } else { Remap::All };
    let source = Source { remap, typed: has(b't') || has(b'L'), ..Source::default() };
    if has(b'i') {
        ed.typeahead.push_front(&keys, source)
    } else {
        ed.typeahead.push_back(&keys, source)
    }
    if has(b'L') && keys.contains(&Key::char('\x03')) {
        interrupt::set();
    }
    if has(b'x') && has(b'!') {
        // Insert mode is not ended for want of keys, but waits for more.
        let outer = std::mem::replace(&mut ed.typeahead.drops_operator, true);
        let mut outcome = Ok(());
        while outcome.is_ok() && !ed.typeahead.is_empty() {
            outcome = ed.free_of(Context::NORMAL_KEYS, normal::serve_user).or_else(|error| ed.report(error));
        }
        ed.typeahead.drops_operator = outer;
        outcome?;
    } else if has(b'x') {
        ed.free_of(Context::NORMAL_KEYS, ed.hooks.run_typeahead)?;
    }
    Ok(().into())
}

fn read_key(ed: &mut Editor, args: Arguments) -> Result<Option<Key>> {
    let waits = matches!(args.first(), None | Some(Value::Number(-1)));
    let (peeks, options) = (!waits && args.flag(0)?, args.dict(1)?);
    let cursor = options.string("cursor")?.unwrap_or("msg".into());
    if !matches!(&*cursor, b"hide" | b"keep" | b"msg") {
        bail!(475, "Invalid value for argument cursor: {cursor}");
    }
    ed.messages.prompting =
        waits && cursor == "msg" && !ed.messages.rows.is_empty() && !ed.is_under(Context::SILENT);
    let key = loop {
        match ed.key_before(MapModes::empty(), (!waits).then(Instant::now)) {
            Some(key) if matches!(key.code, Code::Ignore | Code::CursorHold | Code::MouseMove) => {}
            key => break key,
        }
    };
    ed.messages.prompting = false;
    interrupt::check()?;
    key.filter(|_| peeks).into_iter().for_each(|key| ed.typeahead.put_back(key));
    // SHIFT is all that a control character cannot show.
    let held = |key: Key| ed.typeahead.as_pressed(key).spelled().mods & Mods::SHIFT;
    ed.script.last_key = key.map(|key| Key { mods: key.mods | held(key), ..key });
    let is_simplified = !options.contains("simplify") || options.flag("simplify")?;
    Ok(key.map(|key| if is_simplified { key } else { ed.typeahead.as_pressed(key) }))
}

fn get_string(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if args.dict(1)?.contains("number") {
        bail!(475, "Invalid argument: number");
    }
    Ok(key::to_bytes(read_key(ed, args)?.as_slice()).into())
}

fn get_char(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let bytes = key::to_bytes(read_key(ed, args)?.as_slice());
    let wants_string = args.dict(1)?.get("number").is_some_and(|number| !number.is_truthy());
    Ok(if wants_string || bytes.first() == Some(&0x80) {
        bytes.into()
    } else {
        chars::decode(&bytes).0.into()
    })
}

/// All lines of the prompt but the last are shown as a message.
fn ask(ed: &mut Editor, kind: u8, args: Arguments, completion: &str) -> Result<Option<Str>> {
    let (text, start) = (args.string(0)?, args.string(1)?);
    let (above, prompt) = text.rsplit_once_str("\n").unwrap_or((b"", &text));
    if !above.is_empty() {
        ed.print_line(above);
    }
    // The first text is typed, so it can hold keys such as <Left>, but none that end the line.
    let harmless =
        |key: Key| if matches!(key.as_char(), Some('\r' | '\n' | '\x1b')) { Key::char(' ') } else { key };
    let has_keys =
        start.iter().any(|&byte| byte == 0x80 && start.to_str().is_err() || byte < b' ' && byte != b'\t');
    if has_keys {
        ed.typeahead.replay(key::from_bytes(&start).into_iter().map(harmless));
    }
    let line = cmdline::read_line(ed, kind, prompt, if has_keys { b"" } else { &start }, completion)?;
    interrupt::check().map(|()| line.map(Str::from))
}

fn input(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let completion = if args.has(2) { user_command::completion(&args.string(2)?)? } else { Str::EMPTY };
    Ok(ask(ed, b'@', args, &completion.to_str_lossy())?.unwrap_or_default().into())
}

fn choose(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(items) = args.list(0).ok().filter(|items| !items.is_null()) else {
        bail!(686, "Argument of inputlist() must be a List")
    };
    for item in items.to_vec() {
        ed.print_line(item.to_str()?);
    }
    Ok(dialog::read_number(ed, items.len()).into())
}

fn save(ed: &mut Editor, _: Arguments) -> Result<Value> {
    let pending = std::mem::take(&mut ed.typeahead.pending);
    ed.typeahead.saved.push(pending);
    Ok(0.into())
}

fn restore(ed: &mut Editor, _: Arguments) -> Result<Value> {
    Ok(ed.typeahead.saved.pop().map(|pending| ed.typeahead.pending = pending).is_none().into())
}

fn mode(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let name = ed.mode_name();
    Ok(if is_switched_on(args) { &name[..] } else { &name[..1] }.into())
}

fn visual_mode(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let shape = &mut ed.buffer_mut().marks.visual_shape;
    let last = if is_switched_on(args) { shape.take() } else { *shape };
    Ok(last.map(|shape| shape.letter().to_string()).unwrap_or_default().into())
}

/// Only a true value, a Number other than 0 or a String that is not empty counts.
fn is_switched_on(args: Arguments) -> bool {
    matches!(args.first(), Some(on @ (Value::Number(_) | Value::Bool(_) | Value::Str(_))) if on.is_truthy())
}

fn state(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let wanted = args.string(0)?;
    let flags = [
        (b'm', !ed.typeahead.is_empty()),
        (b'o', matches!(ed.mode, Mode::OperatorPending(_))),
        (b'a', ed.completion.is_some()),
        (b'x', !ed.autocommands.running.is_empty()),
        (b'S', !ed.noticed.is_safe),
        (b's', !ed.messages_fit()),
    ];
    let letters = flags.iter().filter(|flag| flag.1 && (wanted.is_empty() || wanted.contains(&flag.0)));
    Ok(letters.map(|flag| flag.0).collect::<Vec<u8>>().into())
}
