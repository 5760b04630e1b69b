//! `:sleep` and `:language`.

use std::time::{Duration, Instant};

use bstr::ByteSlice;

use crate::base::bytes::{Scan, abbreviates};
use crate::base::error::{Result, bail, invalid_argument};
use crate::base::interrupt;
use crate::command::ex::{Addresses, Args, ExCommand};
use crate::editor::Editor;
use crate::os::environment::{self, Category};

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("lan[guage]", language).completes("locale").doc("Show or set the locale"),
    ExCommand::new("sl[eep]", sleep)
        .range(Addresses::Number)
        .count()
        .bang()
        .argument()
        .doc("Wait for seconds, or with `m` milliseconds"),
];

fn sleep(ed: &mut Editor, args: &Args) -> Result {
    let time = match args.text {
        b"" => Duration::from_secs(args.range.last as u64),
        [b'm', ..] => Duration::from_millis(args.range.last as u64),
        text => return Err(invalid_argument(text)),
    };
    ed.wait_until(Instant::now().checked_add(time), |_| false);
    interrupt::check()
}

/// Each part of the locale, with its `v:` variable.
const PARTS: [(&str, Category, &str); 4] = [
    ("messages", Category::Messages, "lang"),
    ("ctype", Category::Characters, "ctype"),
    ("time", Category::Time, "lc_time"),
    ("collate", Category::Collation, "collate"),
];

fn language(ed: &mut Editor, args: &Args) -> Result {
    let (word, rest) = args.text.split_word();
    let part = PARTS.iter().find(|part| abbreviates(&word.to_ascii_lowercase(), part.0, 3));
    let name = if part.is_some() { rest } else { args.text };
    if name.is_empty() {
        let current = ed.script.get_vim(part.map_or("lang", |part| part.2)).to_str()?;
        ed.message(format!(
            "Current {}language: \"{current}\"",
            part.map(|part| format!("{} ", part.0)).unwrap_or_default()
        ));
        return Ok(());
    }
    for (_, category, variable) in part.map_or(&PARTS[..], std::slice::from_ref) {
        if !environment::set_locale(*category, name) {
            bail!(197, "Cannot set language to \"{}\"", name.as_bstr());
        }
        ed.script.set_vim(variable, name);
    }
    Ok(())
}
