//! The `v:` variables and their first values.

use super::value::Guard;
use super::{Dict, List, Lock, Str, Value};

/// What `v:version` says.
pub const VERSION: i64 = 902;
pub const PATCH: i64 = 193;

const WRITABLE_STRINGS: &str =
    "char errmsg fcs_choice scrollstart statusmsg swapchoice this_session warningmsg";
const WRITABLE_NUMBERS: &str = "lnum mouse_col mouse_lnum mouse_win mouse_winid testing";
const FIXED_STRINGS: &str = "beval_text charconvert_from charconvert_to cmdarg exception fcs_reason fname \
    fname_diff fname_in fname_new fname_out folddashes insertmode operator option_command option_new option_old \
    option_oldglobal option_oldlocal option_type progname progpath register servername swapcommand swapname \
    termblinkresp termda1 termosc termrbgresp termrequest termresponse termrfgresp termstyleresp termu7resp throwpoint";
const FIXED_NUMBERS: &str = "beval_bufnr beval_col beval_lnum beval_winid beval_winnr cmdbang count dying \
    echospace foldend foldlevel foldstart prevcount profiling shell_error vim_did_enter vim_did_init windowid";
/// In the order of their numbers. No value of a script has number 11.
const TYPES: &str = "number string func list dict float bool none job channel blob - class object typealias enum enumvalue tuple";

/// The variables that old scripts may name without `v:`.
pub fn has_short_name(name: &[u8]) -> bool {
    matches!(name, b"count" | b"errmsg" | b"shell_error" | b"this_session" | b"version")
}

pub fn initial() -> Dict {
    let vars = Dict::new();
    let add = |name: &str, value: Value, guard: Guard| {
        vars.insert(name, value);
        vars.set_guard(name.as_bytes(), guard | Guard::FIXED);
    };
    let writable = |name: &str, value: Value| add(name, value, Guard::empty());
    let fixed = |name: &str, value: Value| add(name, value, Guard::READ_ONLY);
    WRITABLE_STRINGS.split_whitespace().for_each(|name| writable(name, Str::EMPTY.into()));
    WRITABLE_NUMBERS.split_whitespace().for_each(|name| writable(name, 0.into()));
    ["hlsearch", "searchforward"].into_iter().for_each(|name| writable(name, 1.into()));
    ["errors", "oldfiles"].into_iter().for_each(|name| writable(name, List::new().into()));
    writable("completed_item", Dict::new().into());
    FIXED_STRINGS.split_whitespace().for_each(|name| fixed(name, Str::EMPTY.into()));
    FIXED_NUMBERS.split_whitespace().for_each(|name| fixed(name, 0.into()));
    for (name, own) in
        [("collate", "LC_COLLATE"), ("ctype", "LC_CTYPE"), ("lang", "LC_MESSAGES"), ("lc_time", "LC_TIME")]
    {
        let mut given = ["LC_ALL", own, "LANG"].into_iter().filter_map(|name| std::env::var(name).ok());
        fixed(name, given.find(|locale| !locale.is_empty()).unwrap_or("C".into()).into());
    }
    fixed("clipmethod", "none".into());
    fixed("wayland_display", std::env::var("WAYLAND_DISPLAY").unwrap_or_default().into());
    fixed("stacktrace", List::new().into());
    ["clipproviders", "colornames", "event"].into_iter().for_each(|name| fixed(name, Dict::new().into()));
    TYPES
        .split_whitespace()
        .zip(0..)
        .filter(|(name, _)| *name != "-")
        .for_each(|(name, number)| fixed(&format!("t_{name}"), Value::Number(number)));
    let numbers = [
        ("count1", 1),
        ("maxcol", i32::MAX.into()),
        ("numbermax", i64::MAX),
        ("numbermin", i64::MIN),
        ("numbersize", 64),
        ("python3_version", 0x0308_00f0),
        ("sizeofint", 4),
        ("sizeoflong", size_of::<std::ffi::c_long>() as i64),
        ("sizeofpointer", size_of::<usize>() as i64),
        ("version", VERSION),
        ("versionlong", VERSION * 10_000 + PATCH),
    ];
    numbers.into_iter().for_each(|(name, number)| fixed(name, number.into()));
    fixed("argv", List::new().into());
    vars.get("event").iter().flat_map(Value::as_dict).for_each(|event| event.set_lock(Lock::Fixed));
    fixed("exiting", Value::Null);
    fixed("false", Value::Bool(false));
    fixed("none", Value::None);
    fixed("null", Value::Null);
    fixed("true", Value::Bool(true));
    vars.mark_as_scope();
    vars.set_lock(Lock::Fixed);
    vars
}
