//! Reading and writing registers, with the clipboard and the read-only ones.

use super::Region;
use crate::action::asking::clipboard;
use crate::action::workspace::buffers;
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::{Error, Result, err};
use crate::base::id::BufferId;
use crate::base::pos::Shape;
use crate::editor::Editor;
use crate::engine::script::{List, Value, dict};
use crate::engine::text::Text;
use crate::state::autocommands::events::Event;
use crate::state::input::registers::Register;
use crate::state::navigation::search::SavedPattern;
use crate::state::{State, opt};

pub fn is_writable(name: char) -> bool {
    name.is_ascii_alphanumeric() || "\"-_*+".contains(name)
}

pub fn is_readable(name: char) -> bool {
    is_writable(name) || ".%#:/=~".contains(name)
}

pub fn invalid_name(name: char) -> Error {
    err!(354, "Invalid register name: '{}'", chars::printable(name.to_string().as_bytes()))
}

/// The register that a command uses when none is named, if 'clipboard' makes that a selection.
pub fn default_selection(state: &State) -> Option<char> {
    [("unnamedplus", '+'), ("unnamed", '*')]
        .into_iter()
        .find(|(item, _)| state.has_item(opt::CLIPBOARD, item))
        .map(|row| row.1)
}

/// What a register holds. Reading `=` evaluates its expression.
pub fn get(editor: &mut Editor, name: Option<char>) -> Result<Option<Register>> {
    let name = name.or_else(|| default_selection(editor)).unwrap_or('"');
    if name == '=' {
        let expression = editor.registers.expression.clone();
        return if expression.is_empty() {
            Ok(None)
        } else {
            from_value(&editor.evaluate(&expression)?).map(Some)
        };
    }
    Ok(clipboard::fetch(editor, name)?.unwrap_or_else(|| peek(editor, name)))
}

/// What a register holds, as far as that is known without asking anybody.
pub fn peek(state: &State, name: char) -> Option<Register> {
    let registers = &state.registers;
    let text = match name {
        '"' | '@' => return registers.stored.get(&registers.unnamed.unwrap_or('0')).cloned(),
        '.' => return Some(Register::from_string(registers.inserted.as_ref()?, Some(Shape::Chars))),
        '%' => Some(&state.buffer().name).filter(|name| !name.is_empty())?,
        '#' => &state.buffers.get(state.window().alternate?)?.name,
        ':' => registers.command.as_ref()?,
        '/' => &state.search.patterns.last()?.source,
        '=' => &registers.expression,
        '_' => &Vec::new(),
        _ => return registers.stored.get(&name.to_ascii_lowercase()).cloned(),
    };
    Some(Register::new(Text::of_line(text), Shape::Chars))
}

/// Why there is nothing to put from a register.
pub fn nothing_in(name: Option<char>) -> Error {
    match name.unwrap_or('"') {
        '.' => err!(29, "No inserted text yet"),
        ':' => err!(30, "No previous command line"),
        '%' => err!(32, "No file name"),
        '#' => err!(23, "No alternate file"),
        '/' => err!(35, "No previous regular expression"),
        name => err!(353, "Nothing in register {name}"),
    }
}

fn from_value(value: &Value) -> Result<Register> {
    Ok(match value {
        Value::List(list) | Value::Tuple(list) => Register::new(
            list.to_vec().iter().map(|item| Ok(item.to_str()?.to_vec())).collect::<Result<_>>()?,
            Shape::Lines,
        ),
        Value::Float(number) => Register::from_string(format!("{number:?}").as_bytes(), None),
        Value::Dict(_) => Register::from_string(&value.display()?, None),
        // Only a newline makes lines of it. A carriage return at the end is a key to be typed.
        _ => {
            let text = value.to_str()?;
            Register::from_string(&text, text.ends_with(b"\r").then_some(Shape::Chars))
        }
    })
}

/// Writes a register as `setreg()` does. An upper-case letter appends.
pub fn set(editor: &mut Editor, name: char, register: Register) -> Result {
    match name {
        '_' => {}
        '=' => editor.registers.expression = register.to_string(),
        '/' => {
            let (source, magic) = (register.to_string(), editor.get(opt::MAGIC));
            let patterns = &mut editor.search.patterns;
            patterns.of_search =
                (!source.is_empty()).then_some(SavedPattern { source, magic, no_smart_case: false });
            (patterns.substitute_is_newer, patterns.unhighlighted) = (false, false);
            (patterns.direction, patterns.offset) = Default::default();
            patterns.assigned = Some(patterns.of_search.clone().into());
        }
        '"' | '@' => store(editor, '0', register),
        '#' => {
            let name = register.to_string();
            let numbered = Scan::split_number(&name[..]).map(|found| BufferId(found.0));
            let id = numbered.map_or_else(|| buffers::matching(editor, &name, true), Ok)?;
            editor.buffers.get(id).ok_or_else(|| buffers::missing(id.0))?;
            editor.window_mut().alternate = Some(id);
        }
        _ if is_writable(name) => {
            let unnamed = editor.registers.unnamed;
            store(editor, name, register);
            editor.registers.unnamed = unnamed;
        }
        _ => return Err(invalid_name(name)),
    }
    Ok(())
}

/// Also points the unnamed register at it.
fn store(editor: &mut Editor, name: char, register: Register) {
    let (slot, on_new_line) = (name.to_ascii_lowercase(), editor.cpo('>'));
    match editor.registers.stored.get_mut(&slot).filter(|_| name.is_ascii_uppercase()) {
        Some(old) if on_new_line => old.lines.append(register.lines),
        Some(old) => old.append(register),
        None => drop(editor.registers.stored.insert(slot, register)),
    }
    editor.registers.unnamed = Some(slot);
    clipboard::offer(editor, name).unwrap_or_else(|error| editor.report_uncaught(error));
}

fn check_writable(name: Option<char>) -> Result<Option<char>> {
    if name.is_some_and(|name| !is_writable(name)) {
        Err(Error::beep())
    } else {
        Ok(name.filter(|&name| name != '"'))
    }
}

pub fn store_yanked(editor: &mut Editor, name: Option<char>, register: Register) -> Result {
    if let Some(name) = check_writable(name)? {
        store(editor, name, register);
        return Ok(());
    }
    for (item, name) in [("unnamed", '*'), ("unnamedplus", '+')] {
        if editor.has_item(opt::CLIPBOARD, item) {
            store(editor, name, register.clone());
        }
    }
    store(editor, '0', register);
    Ok(())
}

/// More than a line pushes the numbered registers down; less goes to `-`.
pub fn store_deleted(editor: &mut Editor, name: Option<char>, register: Register, numbered: bool) -> Result {
    let is_small = register.shape != Shape::Lines && register.lines.line_count() == 1;
    let target = check_writable(name)?.or_else(|| default_selection(editor)).or(name.map(|_| '0'));
    if let Some(target) = target {
        store(editor, target, register.clone());
    }
    if !is_small || numbered {
        let stored = &mut editor.registers.stored;
        let older: Vec<_> = ('1'..='9').map(|digit| stored.remove(&digit)).collect();
        stored.extend(('2'..='9').zip(older).filter_map(|(digit, register)| Some((digit, register?))));
        stored.insert('1', register.clone());
        if !name.is_some_and(|name| name.is_ascii_uppercase()) {
            editor.registers.unnamed = Some('1');
        }
    }
    if is_small && name.is_none() {
        store(editor, '-', register);
    }
    Ok(())
}

/// Fires TextYankPost for what an operator has just stored.
pub fn announce(editor: &mut Editor, operator: char, name: Option<char>, region: &Region) -> Result {
    if !editor.listens_to(Event::TextYankPost) {
        return Ok(());
    }
    let register = peek(editor, '"').unwrap_or_default();
    let details = dict! {
        "operator" => operator.to_string(),
        "regname" => name.map(String::from).unwrap_or_default(),
        "regcontents" => register.lines.iter().map(Value::from).collect::<List>(),
        "regtype" => register.type_name(),
        "inclusive" => Value::Bool(region.inclusive),
        "visual" => Value::Bool(region.is_selection),
    };
    editor.with_text_locked(|editor| editor.fire_with(Event::TextYankPost, None, details))
}
