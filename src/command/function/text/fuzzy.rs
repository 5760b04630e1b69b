//! `matchfuzzy()` and `matchfuzzypos()`.

use crate::base::error::{Result, bail, err};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::pattern::fuzzy::{self, Hit};
use crate::engine::script::{Value, list};
use crate::script;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "matchfuzzy(list, string, ?dict): list<any>",
        matching_items,
        "The items that have a string's characters in order, best first",
    ),
    Builtin::new(
        "matchfuzzypos(list, string, ?dict): list<any>",
        with_positions,
        "Like `matchfuzzy()`, with places and scores",
    ),
];

fn hits(ed: &mut Editor, args: Arguments, name: &str) -> Result<Vec<(Value, Hit)>> {
    let Value::List(items) = &args[0] else { bail!(686, "Argument of {name}() must be a List") };
    let (Value::Str(wanted), false) = (&args[1], args[1].is_null()) else {
        bail!(475, "Invalid argument: {}", args.string(1)?)
    };
    let options = args.dict(2)?;
    if options.is_null() {
        bail!(1297, "Non-NULL Dictionary required for argument 3");
    }
    let key = match options.get("key") {
        Some(Value::Str(key)) if !key.is_empty() => Some(key),
        Some(other) => bail!(475, "Invalid argument: {}", other.to_str()?),
        None => None,
    };
    let getter = options.get("text_cb").map(|getter| script::callback(ed, &getter)).transpose()?;
    if getter.as_ref().is_some_and(|getter| getter.is_null()) {
        bail!(475, "Invalid value for argument text_cb");
    }
    let limit = match options.get("limit") {
        Some(Value::Number(limit @ 1..)) => limit as usize,
        Some(Value::Number(_)) | None => usize::MAX,
        Some(_) => return Err(err!(475, "Invalid value for argument limit")),
    };
    let mut hits = Vec::new();
    for item in items.to_vec() {
        let text = match (&item, &key, &getter) {
            _ if hits.len() >= limit => break,
            (Value::Dict(dict), Some(key), _) => {
                dict.get(key).map(|text| text.to_str().map(Value::from)).transpose()?
            }
            (Value::Dict(_), None, Some(getter)) => {
                Some(script::call_with_self(ed, getter, &mut [item.clone()], None)?)
            }
            _ => Some(item.clone()),
        };
        if let Some(Value::Str(text)) = text {
            let hit = fuzzy::find(&text, wanted, options.contains("matchseq"));
            hits.extend(hit.map(|hit| (fuzzy::rank(&text, wanted, &hit), (item, hit))));
        }
    }
    hits.sort_by_key(|hit| hit.0);
    Ok(hits.into_iter().map(|hit| hit.1).collect())
}

fn matching_items(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(hits(ed, args, "matchfuzzy")?.into_iter().map(|hit| hit.0).collect())
}

fn with_positions(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let hits = hits(ed, args, "matchfuzzypos")?;
    let column = |pick: fn(&(Value, Hit)) -> Value| hits.iter().map(pick).collect::<Value>();
    Ok(list![
        column(|hit| hit.0.clone()),
        column(|hit| hit.1.positions.iter().copied().collect()),
        column(|hit| hit.1.score.into())
    ]
    .into())
}
