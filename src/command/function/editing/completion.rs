//! Insert mode completion from scripts.

use crate::action::completion;
use crate::base::error::{Result, bail};
use crate::base::interrupt;
use crate::base::pos::Direction;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Value, dict};
use crate::state::input::mode::Mode;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "complete(number, >list): void",
        complete,
        "Offer suggestions for the text from a column on",
    ),
    Builtin::new("complete_add(string|dict): number", add, "Add a suggestion, from 'completefunc'"),
    Builtin::new(
        "complete_check(): number",
        |_, _| Ok(usize::from(interrupt::is_set()).into()),
        "Whether the search for suggestions should stop",
    ),
    Builtin::new("complete_info(?list<string>): dict<any>", info, "The state of completion"),
    Builtin::new(
        "pumvisible(): flag",
        |e, _| Ok(usize::from(e.completion.as_ref().is_some_and(|own| own.has_menu)).into()),
        "Whether the completion menu is shown",
    ),
    Builtin::new(
        "pum_getpos(): dict<number>",
        |e, _| Ok(completion::menu_place(e).into()),
        "Where the completion menu is",
    ),
];

fn complete(editor: &mut Editor, args: Arguments) -> Result<Value> {
    if !matches!(editor.mode, Mode::Insert(_)) {
        bail!(785, "complete() can only be used in Insert mode");
    }
    if args.list(1)?.is_null() {
        bail!(1298, "Non-NULL List required for argument 2");
    }
    let suggestions = completion::from_values(&args.list(1)?.to_vec())?;
    if let Some(col) = args.count(0)?.checked_sub(1) {
        completion::begin(
            editor,
            "eval",
            None,
            completion::Offer::new(col, suggestions),
            Direction::Forward,
        )?;
    }
    Ok(Value::default())
}

fn add(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let count = completion::from_values(args.values)?.len();
    editor.added_suggestions.extend(args.values.iter().cloned());
    Ok(count.into())
}

fn info(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let own = editor.completion.clone().unwrap_or_default();
    let all = dict! {
        "mode" => if editor.modal.after_ctrl_x { "ctrl_x" } else { own.kind },
        "pum_visible" => usize::from(own.has_menu),
        "items" => own.suggestions.iter().map(completion::to_dict).collect::<Value>(),
        "selected" => own.selected.map_or(-1, |index| own.shown[index] as i64),
    };
    if args.has(0) {
        let wanted = args.list(0)?.to_vec().iter().map(Value::to_str).collect::<Result<Vec<_>>>()?;
        all.keys().iter().filter(|key| !wanted.contains(key)).for_each(|key| drop(all.remove(&key[..])));
    }
    Ok(all.into())
}
