//! Insert mode completion from scripts.

use crate::action::edit::completion;
use crate::base::error::{Result, bail};
use crate::base::interrupt;
use crate::base::pos::Direction;
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Dict, Value};
use crate::screen::overlay::completion_menu;
use crate::state::input::mode::Mode;
use crate::state::input::mode::{CtrlX, Inserting};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "complete(number, >list): void",
        complete,
        "Offer suggestions for the text from a column on",
    ),
    Builtin::new("complete_add(string|dict): number", add, "Add a suggestion, from 'completefunc'"),
    Builtin::new(
        "complete_check(): number",
        |e, _| {
            Ok(usize::from(
                interrupt::is_set() || e.suggesting_until.is_some_and(|end| end < std::time::Instant::now()),
            )
            .into())
        },
        "Whether the search for suggestions should stop",
    ),
    Builtin::new("complete_info(?list<string>): dict<any>", info, "The state of completion"),
    Builtin::new(
        "preinserted(): flag",
        |e, _| Ok(usize::from(e.completion.as_ref().is_some_and(|own| !own.preinserted.is_empty())).into()),
        "Whether the rest of a suggestion stands after the cursor",
    ),
    Builtin::new(
        "pumvisible(): flag",
        |e, _| Ok(usize::from(completion_menu::area(e).is_some()).into()),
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
        completion::drop_preinserted(editor)?;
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
    let none = Default::default();
    let own = editor.completion.as_ref().unwrap_or(&none);
    let wanted = match args.has(0) {
        true => args.list(0)?.to_vec().iter().map(Value::to_str).collect::<Result<Vec<_>>>()?,
        false => ["mode", "pum_visible", "items", "selected", "preinserted_text"].map(Into::into).into(),
    };
    let (wants, info) = (|name: &str| wanted.iter().any(|wanted| wanted == name), Dict::new());
    let item = |index: usize| completion::to_dict(&own.suggestions[index]);
    for name in &wanted {
        let value = match &**name {
            b"mode" => match editor.mode {
                Mode::Insert(Inserting { ctrl_x: Some(CtrlX::Choosing), .. }) => "ctrl_x".into(),
                Mode::Insert(Inserting { ctrl_x: Some(CtrlX::Scrolling), .. }) => "scroll".into(),
                _ => own.kind.into(),
            },
            b"pum_visible" => usize::from(own.has_menu).into(),
            b"preinserted_text" => (&own.preinserted).into(),
            b"selected" if wants("matches") && !wants("items") => {
                own.selected.map_or(-1, |index| index as i64).into()
            }
            b"selected" => own.selected.map_or(-1, |index| own.shown[index] as i64).into(),
            b"completed" if let Some(selected) = own.selection() => completion::to_dict(selected).into(),
            b"matches" if !wants("items") => own.shown.iter().map(|&index| item(index)).collect(),
            b"items" => {
                let items: Vec<_> = (0..own.suggestions.len()).map(item).collect();
                if wants("matches") {
                    items.iter().for_each(|item| item.insert("match", Value::Bool(false)));
                    own.shown.iter().for_each(|&index| items[index].insert("match", Value::Bool(true)));
                }
                items.into_iter().collect::<Value>()
            }
            _ => continue,
        };
        info.insert(name.clone(), value);
    }
    Ok(info.into())
}
