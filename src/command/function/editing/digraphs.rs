//! Functions that read and define digraphs.

use crate::base::bytes::ByteSlice;
use crate::base::error::{Result, bail};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::digraphs;
use crate::engine::script::{Value, list};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("digraph_get(string): string", get, "The character that a digraph stands for"),
    Builtin::new("digraph_getlist(?bool): list<list<string>>", get_all, "The user's digraphs, or all"),
    Builtin::new("digraph_set(string, string): bool", |e, a| define(e, a.values), "Define a digraph"),
    Builtin::new("digraph_setlist(list): bool", set_all, "Define several digraphs"),
];

fn pair(value: &Value) -> Result<[char; 2]> {
    let text = value.to_str()?;
    match text.chars().collect::<Vec<_>>()[..] {
        [first, second] if first == '\x1b' || second == '\x1b' => bail!(104, "Escape not allowed in digraph"),
        [first, second] => Ok([first, second]),
        _ => bail!(1214, "Digraph must be just two characters: {}", text.as_bstr()),
    }
}

fn get(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let [first, second] = pair(&args.values[0])?;
    Ok(editor.digraphs.find(first, second).to_string().into())
}

fn get_all(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let standard = args.flag(0)?.then(digraphs::standard).into_iter().flatten();
    Ok(standard
        .chain(editor.digraphs.own.iter().copied())
        .map(|(pair, meaning)| list![String::from_iter(pair), meaning.to_string()])
        .collect())
}

fn define(editor: &mut Editor, entry: &[Value]) -> Result<Value> {
    let [typed, meaning] = entry else {
        bail!(1216, "digraph_setlist() argument must be a list of lists with two items")
    };
    let (typed, meaning) = (pair(typed)?, meaning.to_str()?);
    let [only] = meaning.chars().collect::<Vec<_>>()[..] else {
        bail!(1215, "Digraph must be one character: {}", meaning.as_bstr())
    };
    editor.digraphs.define(typed, only);
    Ok(Value::Bool(true))
}

fn set_all(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let items = |value: &Value| value.as_list().map_or(vec![Value::default()], |list| list.to_vec());
    items(&args.values[0]).iter().try_fold(Value::Bool(true), |_, entry| define(editor, &items(entry)))
}
