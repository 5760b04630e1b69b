//! `libcall()` and `libcallnr()`.

use std::ffi::CString;

use crate::base::error::{Result, err};
use crate::command::function::{Arguments, Builtin};
use crate::engine::script::Value;
use crate::os::library::{self, Argument, Outcome};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "libcall(string, string, >string|number): string",
        |_, args| call(args, true),
        "Call a C function that gives a string",
    )
    .not_restricted(),
    Builtin::new(
        "libcallnr(string, string, >string|number): number",
        |_, args| call(args, false),
        "Call a C function that gives a number",
    )
    .not_restricted(),
];

fn call(args: Arguments, gives_text: bool) -> Result<Value> {
    let function = args.strict_string(1)?;
    let argument = match args[2] {
        Value::Number(number) => Argument::Number(number as _),
        _ => Argument::Text(CString::new(args.string(2)?.to_vec()).unwrap_or_default()),
    };
    match library::call(&args.strict_string(0)?, &function, &argument, gives_text) {
        Some(Outcome::Number(number)) => Ok(number.into()),
        Some(Outcome::Text(text)) => Ok(text.into()),
        None => Err(err!(364, "Library call failed for \"{function}()\"")),
    }
}
