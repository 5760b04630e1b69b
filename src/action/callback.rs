//! Options that hold user code: the name of a function, a lambda or an expression.

use crate::base::error::Result;
use crate::editor::Editor;
use crate::engine::script::Value;
use crate::state::options::{Opt, Words};

/// Calls the function of an option such as 'operatorfunc'.
pub fn call_option(editor: &mut Editor, option: Opt<Words>, arguments: Vec<Value>) -> Result<Value> {
    let text = editor.get(option);
    let is_expression = ["{", "(", "function(", "funcref("].iter().any(|start| text.starts_with(start));
    let function = if let Some(kept) = editor.script.kept_as(text.as_bytes()) {
        kept.clone().into()
    } else if is_expression {
        evaluate_option(editor, option)?
    } else {
        Value::from(text.as_bytes())
    };
    (editor.hooks.call)(editor, &function, arguments)
}

/// Evaluates an option such as 'indentexpr' where it was set.
pub fn evaluate_option(editor: &mut Editor, option: Opt<Words>) -> Result<Value> {
    editor.evaluate_for(editor.setter(option.0), editor.get(option).as_bytes())
}
