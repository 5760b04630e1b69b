//! The arguments of `:set`, and showing options.

use super::{Reach, default_of, find, is_terminal_code, setting, store, to_value};
use crate::action::files::expand;
use crate::base::bytes::{Scan, is_name_byte, is_white};
use crate::base::error::{Error, Result, bail, err};
use crate::base::{chars, key};
use crate::editor::Editor;
use crate::os::path;
use crate::state::options::{self, Form, OptionRow, Scope, Setting, Traits};
use crate::state::{Context, opt};

#[derive(Clone, Copy)]
pub struct Manner {
    pub reach: Reach,
    /// The text comes from a modeline, and is not trusted.
    pub modeline: bool,
    /// `:set!`: a listing has one option in each line.
    pub one_column: bool,
}

fn invalid() -> Error {
    err!(474, "Invalid argument")
}

/// Carries out all settings up to the first that fails.
pub fn run(ed: &mut Editor, mut text: &[u8], manner: Manner) -> Result {
    if text.is_empty() {
        list(ed, manner, false);
    }
    while !text.is_empty() {
        let (argument, rest) = split_argument(text);
        one(ed, argument, manner).map_err(|error| {
            if matches!(error.number(), Some(21 | 475)) { error } else { error.about(argument) }
        })?;
        text = rest;
    }
    Ok(())
}

/// White space ends an argument, except after a backslash or between the name and what it does.
fn split_argument(text: &[u8]) -> (&[u8], &[u8]) {
    let name = text.span(is_name_byte);
    let gap = text.after(name).white_len();
    let mut at = if matches!(
        text.after(name + gap),
        [b'=' | b'?' | b':' | b'&' | b'!', ..] | [b'+' | b'-' | b'^', b'=', ..]
    ) {
        name + gap
    } else {
        name
    };
    while at < text.len() && !is_white(text[at]) {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    (text.upto(at), text.after(at).skip_white())
}

fn one(ed: &mut Editor, argument: &[u8], manner: Manner) -> Result {
    let bracketed = argument.strip_prefix(b"<").map(|inner| {
        (inner.split_while(|byte| byte != b'>').0, argument.after(inner.span(|byte| byte != b'>') + 2))
    });
    let (word, rest) = bracketed.unwrap_or_else(|| {
        argument.split_at(if argument.starts_with(b"t_") {
            argument.len().min(4)
        } else {
            argument.span(is_name_byte)
        })
    });
    let (rest, reach) = (rest.skip_white(), manner.reach);
    let prefixed = |prefix: &'static [u8]| Some((prefix, find(word.strip_prefix(prefix)?)?));
    let Some((prefix, row)) =
        find(word).map(|row| (&b""[..], row)).or_else(|| prefixed(b"no")).or_else(|| prefixed(b"inv"))
    else {
        return match (word, rest) {
            _ if manner.modeline && (word == b"all" || is_terminal_code(word)) => {
                bail!(520, "Not allowed in a modeline")
            }
            (b"all", b"") => {
                list(ed, manner, true);
                Ok(())
            }
            (b"termcap", b"") => {
                list_terminal_codes(ed);
                Ok(())
            }
            (b"all", b"&") => reset_all(ed, reach),
            _ if bracketed.is_some() && !argument.contains(&b'>') => Err(invalid()),
            _ if is_terminal_code(word) || bracketed.is_some() => terminal_code(ed, word, rest),
            (_, b"?") if is_obsolete(word) => bail!(519, "Option not supported"),
            _ if is_obsolete(word) => Ok(()),
            _ => bail!(518, "Unknown option"),
        };
    };
    if manner.modeline && row.is(Traits::SECURE) {
        bail!(520, "Not allowed in a modeline");
    }
    if manner.modeline && row.is(Traits::EXPRESSION) && !ed.get(opt::MODELINEEXPR) {
        bail!(992, "Not allowed in a modeline when 'modelineexpr' is off");
    }
    if row.is(Traits::SECURE) {
        ed.check_not_sandboxed()?;
    }
    let old = match setting(ed, row, reach) {
        Setting::Unset => setting(ed, row, Reach::Both),
        old => old,
    };
    let is_shared = matches!(row.id.scope, Scope::GlobalOrBuffer | Scope::GlobalOrWindow);
    let new = match (rest, &old) {
        (b"?", _) | (b"", Setting::Number(_) | Setting::Text(_)) if prefix.is_empty() || rest == b"?" => {
            show(ed, row, reach);
            return Ok(());
        }
        (b"&vi", _) => super::effects::vi_default(ed, row),
        (b"&" | b"&vim", _) if row.id == opt::SCROLL.0 => Setting::Number(0),
        (b"&" | b"&vim", _) => default_of(ed, row),
        // For text `:set` drops the local value, and for the others `:setlocal` does.
        (b"<", _) if is_shared => {
            let drops = matches!(old, Setting::Text(_)) != (reach == Reach::Local);
            let new = if drops { Setting::Unset } else { setting(ed, row, Reach::Global) };
            return store(ed, row, Reach::Local, new);
        }
        (b"<", _) => setting(ed, row, Reach::Global),
        (b"" | b"!", Setting::Flag(flag)) => {
            Setting::Flag(if rest == b"!" || prefix == b"inv" { !flag } else { prefix.is_empty() })
        }
        ([b'=' | b':', ..] | [b'+' | b'-' | b'^', b'=', ..], Setting::Flag(_)) => return Err(invalid()),
        ([b'+' | b'-' | b'^', b'=', ..], _) if row.is(Traits::SECRET) => return Err(invalid()),
        _ if !prefix.is_empty() && !matches!(old, Setting::Flag(_)) => return Err(invalid()),
        ([b'=' | b':', value @ ..], _) => assigned(row, &old, b'=', value)?,
        ([operator @ (b'+' | b'-' | b'^'), b'=', value @ ..], _) => assigned(row, &old, *operator, value)?,
        _ => bail!(488, "Trailing characters"),
    };
    super::store_from(ed, row, reach, new, manner.modeline || ed.is_under(Context::SANDBOX))
}

/// The options of Vi that mean nothing today. An old `.exrc` may still set them.
fn is_obsolete(word: &[u8]) -> bool {
    const NAMES: &str = "ap autoprint beautify bf fl flash gr graphic hardtabs ht mesg novice op open optimize \
        redraw slow slowopen sourceany w300 w1200 w9600";
    NAMES.split(' ').any(|name| [Some(word), word.strip_prefix(b"no")].contains(&Some(name.as_bytes())))
}

fn unescaped(value: &[u8]) -> Vec<u8> {
    let (mut out, mut bytes) = (Vec::new(), value.iter().copied());
    while let Some(byte) = bytes.next() {
        out.push(if byte == b'\\' { bytes.next().unwrap_or(byte) } else { byte });
    }
    out
}

fn terminal_code(ed: &mut Editor, name: &[u8], rest: &[u8]) -> Result {
    match rest {
        [b'=' | b':', value @ ..] => super::set_terminal_code(ed, name, &unescaped(value)),
        b"&" => super::set_terminal_code(ed, name, if name == b"t_Co" { b"256" } else { b"" }),
        _ => {
            let value =
                ed.option_notes.terminal.get(name).cloned().ok_or_else(|| err!(846, "Key code not set"))?;
            ed.print_line([name, b"=", &value].concat());
            Ok(())
        }
    }
}

fn number(row: &OptionRow, text: &str) -> Option<i64> {
    let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
    let magnitude = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => i64::from_str_radix(&digits[2..], 16),
        [b'0', b'o' | b'O', ..] => i64::from_str_radix(&digits[2..], 8),
        [b'0', ..] => i64::from_str_radix(digits, 8).or_else(|_| digits.parse()),
        _ => digits.parse(),
    };
    let as_key = || match (text.as_bytes(), key::parse_bracketed(text.as_bytes())) {
        (_, Some((key, _))) => key::Key::new(key.code, key.mods).number(),
        ([b'^', letter], _) => Some((letter.to_ascii_uppercase() ^ 0x40).into()),
        ([only], _) => Some((*only).into()),
        _ => None,
    };
    magnitude.ok().map(|magnitude| sign * magnitude).or_else(|| as_key().filter(|_| row.form == Form::Key))
}

fn assigned(row: &OptionRow, old: &Setting, operator: u8, value: &[u8]) -> Result<Setting> {
    let mut value = String::from_utf8_lossy(&unescaped(value)).into_owned();
    let old = match old {
        Setting::Text(old) => old,
        Setting::Number(old) => {
            let value = number(row, &value).ok_or_else(|| err!(521, "Number required after ="))?;
            return Ok(Setting::Number(match operator {
                b'+' => old.saturating_add(value),
                b'-' => old.saturating_sub(value),
                b'^' => old.saturating_mul(value),
                _ => value,
            }));
        }
        _ => return Err(invalid()),
    };
    if row.is(Traits::FILE_NAMES) {
        let items = value
            .split(',')
            .map(|item| String::from_utf8_lossy(&expand::variables(item.as_bytes())).into_owned());
        value = items.collect::<Vec<_>>().join(",");
    }
    // A word that the form lists is kept as it was written, until something is added to it.
    if !matches!(row.form, Form::ListOf(_)) {
        value = (row.shorthand)(&value).unwrap_or(value);
    }
    let spelled = (row.shorthand)(old).filter(|_| !old.is_empty());
    Ok(Setting::Text(combined(row.form, spelled.as_deref().unwrap_or(old), operator, &value).into()))
}

fn combined(form: Form, old: &str, operator: u8, value: &str) -> String {
    let comma = if form.has_commas() { "," } else { "" };
    let (framed, item) = (format!("{comma}{old}{comma}"), format!("{comma}{value}{comma}"));
    let joined = |first: &str, second: &str| {
        // In a list of folders, or of characters, a comma at the end is an item.
        let ends_in_separator = operator == b'+'
            && !matches!(form, Form::Folders | Form::Characters)
            && first.ends_with(',')
            && !first.ends_with(",,");
        let between = if first.is_empty() || second.is_empty() || ends_in_separator { "" } else { comma };
        format!("{first}{between}{second}")
    };
    let text = match operator {
        b'=' => value.to_owned(),
        b'-' if value.is_empty() || !framed.contains(&item) => old.to_owned(),
        b'-' => framed
            .replacen(&item, comma, 1)
            .get(comma.len()..)
            .and_then(|rest| rest.strip_suffix(comma))
            .unwrap_or("")
            .to_owned(),
        _ if matches!(form, Form::List | Form::Folders | Form::ListOf(_) | Form::Characters)
            && framed.contains(&item) =>
        {
            old.to_owned()
        }
        b'+' => joined(old, value),
        _ => joined(value, old),
    };
    // Of a flag that is there twice, the later one stays.
    match form {
        Form::Flags(_) => text
            .char_indices()
            .filter(|(at, flag)| !text[at + flag.len_utf8()..].contains(*flag))
            .map(|(_, flag)| flag)
            .collect(),
        Form::FlagList(_) => {
            let flags: Vec<&str> = text.split(',').collect();
            flags
                .iter()
                .enumerate()
                .filter(|(at, flag)| !flags[at + 1..].contains(flag))
                .map(|(_, flag)| *flag)
                .collect::<Vec<_>>()
                .join(",")
        }
        _ => text,
    }
}

fn reset_all(ed: &mut Editor, reach: Reach) -> Result {
    for row in options::rows()
        .filter(|row| !row.is(Traits::OF_THE_SCREEN) && ![opt::MODIFIED.0, opt::SCROLL.0].contains(&row.id))
    {
        let default = default_of(ed, row);
        if setting(ed, row, reach) != default && (reach != Reach::Local || row.id.scope != Scope::Global) {
            ed.without_autocommands(|ed| store(ed, row, reach, default))?;
        }
    }
    Ok(())
}

fn shown(ed: &Editor, row: &OptionRow, reach: Reach) -> Vec<u8> {
    let (name, value) = (row.name.as_bytes(), setting(ed, row, reach));
    match (&value, (row.default)()) {
        (Setting::Flag(flag), _) => [if *flag { b"  " } else { b"no" }, name].concat(),
        (Setting::Number(code), _) if *code != 0 && row.form == Form::Key => {
            let key = key::Key::from_number(*code);
            format!("  {}={}", row.name, key::to_notation(key.as_slice(), "")).into_bytes()
        }
        (Setting::Unset, Setting::Flag(_)) => [b"--", name].concat(),
        (Setting::Text(text), _) if row.is(Traits::FILE_NAMES) => {
            let items: Vec<Vec<u8>> =
                text.split(',').map(|item| path::abbreviate_home(item.as_bytes())).collect();
            [b"  ", name, b"=", &items.join(&b',')].concat()
        }
        _ => [b"  ", name, b"=", &to_value(row, &value).to_str().unwrap_or_default()].concat(),
    }
}

fn show(ed: &mut Editor, row: &OptionRow, reach: Reach) {
    let text = chars::printable(&shown(ed, row, reach));
    ed.print_result(text.as_bytes());
    let global = ed.options.table(row.id.scope).setter(row.id);
    match if reach == Reach::Global { global } else { ed.setter(row.id) } {
        Some(setter) if setter.is_untrusted && setter.origin.script == 0 && ed.get(opt::VERBOSE) > 0 => {
            ed.print_line(format!("\tLast set from modeline line {}", setter.origin.line))
        }
        Some(setter) => ed.print_origin(setter.origin),
        None => {}
    }
}

/// Short settings go in columns, and long ones after them.
fn list(ed: &mut Editor, Manner { reach, one_column, .. }: Manner, all: bool) {
    const COLUMN: usize = 20;
    ed.print_title(
        ["--- Options ---", "--- Global option values ---", "--- Local option values ---"][reach as usize],
    );
    let is_changed = |row: &OptionRow| {
        ![default_of(ed, row), Setting::Unset].contains(&setting(ed, row, reach))
            && !row.is(Traits::OF_THE_SCREEN)
    };
    let is_in_reach = |row: &OptionRow| reach != Reach::Local || row.id.scope != Scope::Global;
    let mut rows: Vec<&OptionRow> = options::rows()
        .filter(|row| is_in_reach(row) && (all || is_changed(row)) && ed.passes_filter(row.name.as_bytes()))
        .collect();
    rows.sort_by_key(|row| row.name);
    let (short, long): (Vec<String>, Vec<String>) = rows
        .iter()
        .map(|row| chars::printable(&shown(ed, row, reach)))
        .partition(|text| text.len() < COLUMN && !one_column);
    let height = short.len().div_ceil(((ed.get(opt::COLUMNS) + 1) / COLUMN).max(1));
    let lines = (0..height).map(|row| {
        short[row..].iter().step_by(height).map(|text| format!("{text:COLUMN$}")).collect::<String>()
    });
    for line in lines.chain(long) {
        ed.print_result(line.trim_end().as_bytes());
    }
}

fn list_terminal_codes(ed: &mut Editor) {
    let mut codes: Vec<_> =
        ed.option_notes.terminal.iter().map(|(name, value)| [&name[..], b"=", value].concat()).collect();
    codes.sort();
    ed.print_title("--- Terminal codes ---");
    codes.iter().for_each(|code| ed.print_line(chars::printable(code)));
}
