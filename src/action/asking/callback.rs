//! Options that hold user code: the name of a function, a lambda or an expression.

use crate::base::error::Result;
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::state::opt;
use crate::state::options::{Opt, Words};

/// Calls the function of an option such as 'operatorfunc'.
pub fn call_option(editor: &mut Editor, option: Opt<Words>, arguments: Vec<Value>) -> Result<Value> {
    call_part(editor, option, &editor.get(option), arguments)
}

/// Calls a function that is named in an option, perhaps among other things.
pub fn call_part(
    editor: &mut Editor,
    option: Opt<Words>,
    text: &str,
    arguments: Vec<Value>,
) -> Result<Value> {
    let is_expression = ["{", "(", "function(", "funcref("].iter().any(|start| text.starts_with(start));
    let function = if let Some(kept) = editor.script.kept_as(text.as_bytes()) {
        kept.clone().into()
    } else if is_expression {
        editor.evaluate_for(editor.setter(option.0), text.as_bytes())?
    } else if let Some(setter) = editor.setter(option.0).filter(|_| option.0 == opt::COMPLETE.0) {
        // The name may be that of a function which only the script that set the option knows.
        editor.evaluate_for(Some(setter), format!("function('{}')", text.replace('\'', "''")).as_bytes())?
    } else {
        Value::from(text.as_bytes())
    };
    (editor.hooks.call)(editor, &function, arguments)
}

/// Evaluates an option such as 'indentexpr' where it was set.
pub fn evaluate_option(editor: &mut Editor, option: Opt<Words>) -> Result<Value> {
    editor.evaluate_for(editor.setter(option.0), editor.get(option).as_bytes())
}
