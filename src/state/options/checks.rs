//! The checks that rows name, for values that their form alone would let through.

use super::Words;
use super::form::lists;
use crate::base::bytes::item_value;
use crate::base::chars;
use crate::base::error::{Result, bail};
use crate::state::autocommands::events::Event;
use crate::state::display::floats::named_border;

fn items(value: &str) -> impl Iterator<Item = &str> {
    value.split_terminator(',')
}

pub(super) fn not_empty(value: &str) -> bool {
    !value.is_empty()
}

pub(super) fn no_comma(value: &str) -> bool {
    !value.contains(',')
}

pub(super) fn no_wildcards(value: &str) -> bool {
    !value.contains(['*', '?', '[', '|', ';', '&', '<', '>', '\r', '\n'])
}

pub(super) fn part_of_a_name(value: &str) -> bool {
    !value.contains(['/', '\\', '*', '?', '[', '|', '<', '>'])
}

pub(super) fn one_way_to_back_up(value: &str) -> bool {
    items(value).filter(|item| lists("yes auto no", item)).count() == 1
}

pub(super) fn word_files(value: &str) -> bool {
    items(value).all(|item| item.ends_with(".add"))
}

pub(super) fn language_names(value: &str) -> bool {
    value.chars().all(|c| c.is_ascii_alphanumeric() || ".-_,@".contains(c))
}

pub(super) fn two_letter_codes(value: &str) -> bool {
    items(value).all(|item| item.len() == 2)
}

pub(super) fn ways_to_suggest(value: &str) -> bool {
    items(value).all(|item| {
        lists("best double fast", item)
            || item.starts_with("expr:")
            || item.starts_with("file:")
            || item.strip_prefix("timeout:").unwrap_or(item).parse::<i32>().is_ok()
    })
}

pub(super) fn numbers_after_colons(value: &str) -> bool {
    items(value).all(|item| item.split_once(':').is_none_or(|(_, number)| number.parse::<i32>().is_ok()))
}

pub(super) fn columns(value: &str) -> bool {
    !value.ends_with(',') && items(value).all(|item| item.parse::<i32>().is_ok())
}

pub(super) fn tab_widths(value: &str) -> Result {
    let is_width = |item: &str| item.parse::<u16>().is_ok_and(|width| (1..10_000).contains(&width));
    match items(value).find(|item| !is_width(item)) {
        _ if value == "0" => Ok(()),
        Some(item) if item.parse::<i64>().is_ok_and(|width| width <= 0) => {
            bail!(487, "Argument must be positive")
        }
        None if !value.ends_with(',') => Ok(()),
        _ => bail!(475, "Invalid argument: {value}"),
    }
}

pub(super) fn place_to_browse(value: &str) -> bool {
    lists(" last buffer current", value) || std::path::Path::new(value).is_dir()
}

pub(super) fn special_key(value: &str) -> bool {
    value.starts_with(['<', '^']) || value.chars().next().is_none_or(|c| !(' '..='~').contains(&c))
}

pub(super) fn cscope_kinds(value: &str) -> bool {
    items(value)
        .all(|item| matches!(item.as_bytes(), [kind, b'+' | b'-' | b'0'] if b"sgdctefia".contains(kind)))
}

pub(super) fn highlight_occasions(value: &str) -> bool {
    items(value).all(|item| {
        item.len() > 1 && item.chars().skip(1).take_while(|&c| c != ':').all(|c| "rbisuc2d=tn-".contains(c))
    })
}

pub(super) fn key_protocols(value: &str) -> bool {
    items(value).all(|item| {
        item.split_once(':').is_some_and(|(term, kind)| !term.is_empty() && lists("none mok2 kitty", kind))
    })
}

pub(super) fn three_sizes(value: &str) -> bool {
    items(value).count() == 3 && items(value).all(|item| item.parse::<u32>().is_ok_and(|size| size > 0))
}

pub(super) fn rows_by_columns(value: &str) -> bool {
    let is_number = |text: &str| text.bytes().all(|c| c.is_ascii_digit());
    value.is_empty()
        || value.split_once(['x', '*']).is_some_and(|(rows, cols)| is_number(rows) && is_number(cols))
}

/// Whether each `name:characters` item has narrow characters, and as many as `fits` allows for its name.
fn named_characters(value: &str, fits: impl Fn(&str, usize) -> bool) -> Result {
    for (name, text) in items(&value.replace(":,", ":;")).filter_map(|item| item.split_once(':')) {
        let text = unescaped(text.into());
        if text.chars().any(|c| c.is_control() || chars::width(c.into()) > 1) {
            bail!(1512, "Wrong character width for field \"{name}\"");
        } else if !fits(name, text.chars().count()) {
            bail!(1511, "Wrong number of characters for field \"{name}\"");
        }
    }
    Ok(())
}

pub(super) fn fill_characters(value: &str) -> Result {
    named_characters(value, |_, count| count == 1)
}

pub(super) fn list_characters(value: &str) -> Result {
    named_characters(value, |name, count| match name {
        "tab" | "leadtab" => (2..=3).contains(&count),
        "multispace" | "leadmultispace" => count > 0,
        _ => count == 1,
    })?;
    if item_value(value, "leadtab").is_some() && item_value(value, "tab").is_none() {
        bail!(1572, "'listchars' field \"leadtab\" requires \"tab\" to be specified");
    }
    Ok(())
}

pub(super) fn character_pairs(value: &str) -> bool {
    value.chars().collect::<Vec<_>>().chunks(4).all(|pair| matches!(pair, [_, ':', _] | [_, ':', _, ',']))
}

pub(super) fn wild_modes(value: &str) -> bool {
    let is_mode = |word| lists(" full longest list lastused noselect", word);
    items(value).count() <= 4 && items(value).flat_map(|item| item.split(':')).all(is_mode)
}

fn events_that(value: &str, fits: impl Fn(Event) -> bool) -> bool {
    let named = |item: &str| Event::named(item.strip_prefix('-').unwrap_or(item).as_bytes());
    items(value).all(|item| item == "all" || named(item).is_some_and(&fits))
}

pub(super) fn events(value: &str) -> bool {
    events_that(value, |_| true)
}

pub(super) fn window_events(value: &str) -> bool {
    events_that(value, |event| event.is_in_window())
}

pub(super) fn each_menu_column(value: &str) -> bool {
    items(value).count() == 3 && ["abbr", "kind", "menu"].iter().all(|column| value.contains(column))
}

pub(super) fn message_limits(value: &str) -> bool {
    let is_limit = |name| item_value(value, name).map(|it| it.parse::<u16>().is_ok_and(|it| it <= 10_000));
    is_limit("history") == Some(true) && is_limit("wait").unwrap_or(value.contains("hit-enter"))
}

pub(super) fn one_border(value: &str) -> bool {
    let styles = items(value).filter(|item| !lists("margin shadow", item)).count();
    let is_whole = |marks: &str| marks.split(';').map(|mark| mark.chars().count()).eq([1; 8]);
    styles <= 1
        && (styles == 1 || !value.contains("margin"))
        && item_value(value, "custom").is_none_or(is_whole)
}

pub(super) fn panel_place(value: &str) -> bool {
    item_value(value, "align").is_none_or(|side| lists("left right", side))
        && item_value(value, "columns").is_none_or(|count| count.parse::<u32>().is_ok())
}

pub(super) fn group_pairs(value: &str) -> bool {
    items(value).all(|item| {
        item.split_once(':').is_some_and(|(from, to)| !from.is_empty() && !to.is_empty() && !to.contains(':'))
    })
}

pub(super) fn comment_string(value: &str) -> Result {
    if !value.is_empty() && !value.contains("%s") {
        bail!(537, "'commentstring' must be empty or contain %s");
    }
    Ok(())
}

pub(super) fn two_markers(value: &str) -> Result {
    match value.split_once(',') {
        None => bail!(536, "Comma required"),
        Some(("", _) | (_, "")) => bail!(474, "Invalid argument"),
        Some(_) => Ok(()),
    }
}

pub(super) fn single_cells(value: &str) -> Result {
    if value.chars().any(|c| chars::width(c.into()) != 1) {
        bail!(595, "'showbreak' contains unprintable or wide character");
    }
    Ok(())
}

pub(super) fn terminal_name(value: &str) -> Result {
    if value.is_empty() {
        bail!(529, "Cannot set 'term' to empty string");
    }
    Ok(())
}

pub(super) fn history_items(value: &str) -> Result {
    if let Some(item) = items(value).find(|item| item.len() == 1 && "\"'/:<@sf".contains(item)) {
        bail!(526, "Missing number after <{item}>");
    }
    if !value.is_empty() && !value.contains('\'') {
        bail!(528, "Must specify a ' value");
    }
    Ok(())
}

pub(super) fn completion_sources(value: &str) -> Result {
    value.replace("\\,", "").split(',').try_for_each(check_completion_source)
}

pub(super) fn comment_leaders(value: &str) -> Result {
    items(&value.replace("\\,", "")).try_for_each(check_comment)
}

pub(super) fn shapes(value: &str) -> Result {
    items(value).try_for_each(check_shape)
}

pub(super) fn print_options(value: &str) -> Result {
    items(value).try_for_each(check_print_option)
}

pub(super) fn backspace_level(value: &str) -> Option<String> {
    ["", "indent,eol", "indent,eol,start", "indent,eol,nostop"]
        .get(value.parse::<usize>().ok()?)
        .map(|it| (*it).into())
}

pub(super) fn wrap_bits(value: &str) -> Option<String> {
    let bits: u8 = value.parse().ok()?;
    let flags = ["b", "s", "h,l", "<,>", "[,]"].into_iter().zip(0..).filter(|(_, bit)| bits >> bit & 1 == 1);
    Some(flags.map(|(flag, _)| flag).collect::<Vec<_>>().join(","))
}

pub(super) fn help_when_empty(value: &str) -> Option<String> {
    value.is_empty().then(|| ":help".into())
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
pub(super) fn status_format(mut format: &str) -> Result {
    if format.starts_with("%!") {
        return Ok(());
    }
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
            Some(letter) if "fFtcvVlLnkoObBrRhHyYwWmMqpPaNS=<*#TX%@".contains(letter) => {}
            other => bail!(539, "Illegal character <{}>", other.map_or("^@".into(), String::from)),
        }
    }
    if groups > 0 {
        bail!(542, "Unbalanced groups");
    }
    Ok(())
}

/// 'statuslineopt'
pub(super) fn status_height(value: &str) -> bool {
    items(value).filter_map(|item| item.strip_prefix("maxheight:")).all(|rows| rows.parse::<u32>().is_ok())
}

/// 'previewpopup' and 'completepopup'
pub(super) fn popup_items(value: &str) -> bool {
    items(value).all(|item| match item.split_once(':').unwrap_or_default() {
        ("height" | "width", cells) => cells.parse::<u32>().is_ok(),
        ("border", style) => lists("on off", style) || named_border(style).is_some(),
        ("close" | "resize" | "shadow", flag) => lists("on off", flag),
        ("align", place) => lists("item menu", place),
        _ => true,
    })
}

/// 'listchars' or 'fillchars' with the characters in place that are given as `\x41` or `\u2192`.
pub fn unescaped(option: Words) -> Words {
    let mut parts = option.split('\\');
    let decoded = |part: &str| {
        let digits = [('x', 2), ('u', 4), ('U', 8)].into_iter().find(|kind| part.starts_with(kind.0))?.1;
        Some(format!(
            "{}{}",
            char::from_u32(u32::from_str_radix(part.get(1..=digits)?, 16).ok()?)?,
            &part[digits + 1..]
        ))
    };
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| text + &decoded(part).unwrap_or_else(|| format!("\\{part}"))).into()
}
