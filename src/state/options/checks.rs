//! Refusing the values that an option does not take.

use super::rules::{Form, form, lists};
use crate::base::bytes::item_value;
use crate::base::chars;
use crate::base::error::{Result, bail};
use crate::state::events::Event;

/// The checks that go beyond an option's [`Form`].
fn is_well_formed(name: &str, value: &str) -> bool {
    let mut items = value.split_terminator(',');
    let length = |item: &str| {
        item.split_once(':')
            .map_or(0, |(_, text)| if text.starts_with('\\') { 1 } else { text.chars().count() })
    };
    match name {
        "backupcopy" => items.filter(|item| lists("yes auto no", item)).count() == 1,
        "colorcolumn" | "vartabstop" | "varsofttabstop" if value.ends_with(',') => false,
        "dictionary" | "thesaurus" => !value.contains(['*', '?', '[', '|', ';', '&', '<', '>', '\r', '\n']),
        "spellfile" => items.all(|item| item.ends_with(".add")),
        "spelllang" => value.chars().all(|c| c.is_ascii_alphanumeric() || ".-_,@".contains(c)),
        "spellsuggest" => items.all(|item| {
            lists("best double fast", item)
                || item.starts_with("expr:")
                || item.starts_with("file:")
                || item.strip_prefix("timeout:").unwrap_or(item).parse::<i32>().is_ok()
        }),
        "breakindentopt" => {
            items.all(|item| item.split_once(':').is_none_or(|(_, number)| number.parse::<i32>().is_ok()))
        }
        "fillchars" | "listchars"
            if value.contains(char::is_control) || value.chars().any(|c| chars::width(c.into()) > 1) =>
        {
            false
        }
        "colorcolumn" => items.all(|item| item.parse::<i32>().is_ok()),
        "cursorlineopt" => !value.is_empty(),
        "browsedir" => lists(" last buffer current", value) || std::path::Path::new(value).is_dir(),
        "cedit" => {
            value.starts_with(['<', '^']) || value.chars().next().is_none_or(|c| !(' '..='~').contains(&c))
        }
        "cscopequickfix" => items
            .all(|item| matches!(item.as_bytes(), [kind, b'+' | b'-' | b'0'] if b"sgdctefia".contains(kind))),
        "foldmarker" => !value.starts_with(',') && !value.ends_with(','),
        "highlight" => items.all(|item| {
            item.chars().skip(1).take_while(|&c| c != ':').all(|c| "rbisuc2d=tn-".contains(c))
                && item.len() > 1
        }),
        "keyprotocol" => items.all(|item| {
            item.split_once(':')
                .is_some_and(|(term, kind)| !term.is_empty() && lists("none mok2 kitty", kind))
        }),
        "mkspellmem" => {
            items.clone().count() == 3 && items.all(|item| item.parse::<u32>().is_ok_and(|size| size > 0))
        }
        "termwinsize" => {
            value.is_empty()
                || value.split_once(['x', '*']).is_some_and(|(rows, cols)| {
                    [rows, cols].iter().all(|it| it.bytes().all(|c| c.is_ascii_digit()))
                })
        }
        "fillchars" => value.replace(":,", ":;").split_terminator(',').all(|item| length(item) == 1),
        "listchars" => {
            value.replace(":,", ":;").split_terminator(',').all(|item| match item.split(':').next() {
                Some("tab") => (2..=3).contains(&length(item)) || item.contains('\\'),
                Some("multispace" | "leadmultispace") => length(item) > 0,
                _ => length(item) == 1,
            })
        }
        "matchpairs" => value
            .chars()
            .collect::<Vec<_>>()
            .chunks(4)
            .all(|pair| matches!(pair, [_, ':', _] | [_, ':', _, ','])),
        "vartabstop" | "varsofttabstop" => {
            value == "0"
                || items.all(|item| item.parse::<u16>().is_ok_and(|width| (1..10_000).contains(&width)))
        }
        "wildmode" => {
            items.clone().count() <= 4
                && items
                    .flat_map(|item| item.split(':'))
                    .all(|word| lists(" full longest list lastused noselect", word))
        }
        "eventignore" | "eventignorewin" => items.all(|item| {
            let event = Event::named(item.strip_prefix('-').unwrap_or(item).as_bytes());
            item == "all" || event.is_some_and(|event| name == "eventignore" || event.is_in_window())
        }),
        "completeitemalign" => {
            value.len() == "abbr,kind,menu".len()
                && ["abbr", "kind", "menu"].iter().all(|it| value.contains(it))
        }
        "messagesopt" => {
            let is_limit =
                |name| item_value(value, name).map(|it| it.parse::<u16>().is_ok_and(|it| it <= 10_000));
            is_limit("history") == Some(true) && is_limit("wait").unwrap_or(value.contains("hit-enter"))
        }
        "pumborder" => {
            let styles = items.clone().filter(|item| !lists("margin shadow", item)).count();
            let is_whole = |marks: &str| marks.split(';').map(|mark| mark.chars().count()).eq([1; 8]);
            styles <= 1
                && (styles == 1 || !value.contains("margin"))
                && item_value(value, "custom").is_none_or(is_whole)
        }
        "tabpanelopt" => {
            item_value(value, "align").is_none_or(|side| lists("left right", side))
                && item_value(value, "columns").is_none_or(|count| count.parse::<u32>().is_ok())
        }
        "winhighlight" => items.all(|item| {
            item.split_once(':')
                .is_some_and(|(from, to)| !from.is_empty() && !to.is_empty() && !to.contains(':'))
        }),
        "helplang" => items.all(|item| item.len() == 2),
        "backupext" | "patchmode" | "langmenu" => !value.contains(['/', '\\', '*', '?', '[', '|', '<', '>']),
        "fileencoding" => !value.contains(','),
        _ => true,
    }
}

pub fn check_text(name: &str, value: &str) -> Result {
    let form = form(name);
    if let Form::Flags(flags) | Form::FlagList(flags) = form
        && let Some(flag) = value.chars().find(|c| !(flags.contains(*c) || *c == ',' && form.has_commas()))
    {
        bail!(539, "Illegal character <{flag}>");
    }
    match name {
        "commentstring" if !value.is_empty() && !value.contains("%s") => {
            bail!(537, "'commentstring' must be empty or contain %s")
        }
        "comments" => value.replace("\\,", "").split_terminator(',').try_for_each(check_comment),
        "guicursor" | "mouseshape" => value.split_terminator(',').try_for_each(check_shape),
        "printoptions" => value.split_terminator(',').try_for_each(check_print_option),
        "statusline" | "tabline" | "rulerformat" if !value.starts_with("%!") => check_format(value),
        "complete" => value.replace("\\,", "").split(',').try_for_each(check_completion_source),
        "viminfo"
            if let Some(item) =
                value.split(',').find(|item| item.len() == 1 && "\"'/:<@sf".contains(item)) =>
        {
            bail!(526, "Missing number after <{item}>")
        }
        "foldmarker" if !value.contains(',') => bail!(536, "Comma required"),
        "showbreak" if value.chars().any(|c| chars::width(c.into()) != 1) => {
            bail!(595, "'showbreak' contains unprintable or wide character")
        }
        "term" | "ttytype" if value.is_empty() => bail!(529, "Cannot set 'term' to empty string"),
        "viminfo" if !value.is_empty() && !value.contains('\'') => bail!(528, "Must specify a ' value"),
        _ if !form.allows(value) || !is_well_formed(name, value) => bail!(474, "Invalid argument"),
        _ => Ok(()),
    }
}

/// Gives the number as it is to be stored.
pub fn check_number(name: &str, value: i64) -> Result<i64> {
    const POSITIVE: &str = "cmdheight cmdwinheight maxsearchcount numberwidth tabstop winheight winwidth";
    const NOT_NEGATIVE: &str = "conceallevel foldcolumn helpheight history report scrolloff shiftwidth sidescroll \
        sidescrolloff textwidth timeoutlen titlelen updatecount updatetime winminheight winminwidth";
    let most = match name {
        "conceallevel" => 3,
        "foldcolumn" => 12,
        "history" => 10_000,
        "iminsert" | "imsearch" | "regexpengine" => 2,
        "numberwidth" => 20,
        "tabstop" | "shiftwidth" | "softtabstop" | "maxsearchcount" => 9999,
        _ => i64::MAX,
    };
    match name {
        "lines" if value < 2 => bail!(593, "Need at least 2 lines"),
        "columns" if value < 12 => bail!(594, "Need at least 12 columns"),
        _ if value < 1 && lists(POSITIVE, name) || value < 0 && lists(NOT_NEGATIVE, name) => {
            bail!(487, "Argument must be positive")
        }
        _ if value > most || value < 0 && name == "regexpengine" => bail!(474, "Invalid argument"),
        "pyxversion" if !matches!(value, 0 | 2 | 3) => bail!(474, "Invalid argument"),
        "foldlevel" => Ok(value.max(0)),
        "maxcombine" => Ok(value.clamp(0, 6)),
        _ => Ok(value),
    }
}

fn check_completion_source(item: &str) -> Result {
    let (source, limit) = item.trim_start().rsplit_once('^').unwrap_or((item.trim_start(), "0"));
    match source.chars().next() {
        Some(flag) if !".wbuUksidt]Fo".contains(flag) => bail!(539, "Illegal character <{flag}>"),
        Some(flag) if source.len() > 1 && !"ksF".contains(flag) => {
            bail!(535, "Illegal character after <{flag}>")
        }
        _ if limit.parse::<u32>().is_err() => bail!(535, "Illegal character after <^>"),
        _ => Ok(()),
    }
}

fn check_comment(item: &str) -> Result {
    let (flags, text) = item.split_once(':').map_or((item, None), |(flags, text)| (flags, Some(text)));
    match (flags.chars().find(|c| !"nbsmexflrO-".contains(*c) && !c.is_ascii_digit()), text) {
        (Some(flag), _) => bail!(539, "Illegal character <{flag}>"),
        (_, None) => bail!(524, "Missing colon"),
        (_, Some("")) => bail!(525, "Zero length string"),
        _ => Ok(()),
    }
}

/// An item of 'guicursor' or 'mouseshape'.
fn check_shape(item: &str) -> Result {
    let Some((modes, shape)) = item.split_once(':') else { bail!(545, "Missing colon") };
    let is_known =
        |mode: &str| lists("a n v i r c ci cr o ve e s sd vs vd m ml sm", &mode.to_ascii_lowercase());
    if !modes.split('-').all(is_known) {
        bail!(546, "Illegal mode");
    }
    for part in shape.split('-') {
        let sized = ["ver", "hor", "blinkwait", "blinkon", "blinkoff"]
            .into_iter()
            .find_map(|word| part.strip_prefix(word));
        match sized {
            Some(size) if !size.starts_with(|c: char| c.is_ascii_digit()) => bail!(548, "Digit expected"),
            Some("0") if !part.starts_with("blink") => bail!(549, "Illegal percentage"),
            _ => {}
        }
    }
    Ok(())
}

fn check_print_option(item: &str) -> Result {
    let Some((name, value)) = item.split_once(':') else { bail!(550, "Missing colon") };
    let is_size = lists("top bottom left right header", name);
    if !is_size && !lists("syntax number wrap duplex portrait paper collate jobsplit formfeed", name) {
        bail!(551, "Illegal component");
    }
    if is_size && !value.starts_with(|c: char| c.is_ascii_digit()) {
        bail!(552, "Digit expected");
    }
    Ok(())
}

/// The items of 'statusline' and its kin.
fn check_format(mut format: &str) -> Result {
    let mut groups = 0;
    while let Some((_, item)) = format.split_once('%') {
        let mut rest = item.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-' || c == '.').chars();
        let letter = rest.next();
        format = rest.as_str();
        match letter {
            Some('(') => groups += 1,
            Some(')') if groups == 0 => bail!(542, "Unbalanced groups"),
            Some(')') => groups -= 1,
            Some('{') => {
                let closed = format
                    .strip_prefix('%')
                    .map_or_else(|| format.split_once('}'), |inner| inner.split_once("%}"));
                let Some((_, after)) = closed else { bail!(540, "Unclosed expression sequence") };
                format = after;
            }
            Some(letter) if "fFtcvVlLnkoObBrRhHyYwWmMqpPaNS=<*#TX%".contains(letter) => {}
            other => bail!(539, "Illegal character <{}>", other.map_or("^@".into(), String::from)),
        }
    }
    if groups > 0 {
        bail!(542, "Unbalanced groups");
    }
    Ok(())
}
