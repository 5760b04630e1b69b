//! Looking mappings up, and restoring them.

use crate::action::definitions::mappings;
use crate::action::definitions::mappings::{in_force, keys_in, letters_of, modes_named, table};
use crate::base::bytes::ByteSlice;
use crate::base::error::{Error, Result, bail, err};
use crate::base::id::Origin;
use crate::base::key::{self, Key};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Dict, Value, dict};
use crate::script;
use crate::state::input::mappings::{MapKind, MapModes, Mapping, Remap};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "maparg(string, ?string, ?bool, ?bool): any",
        |e, a| look_up(e, a, true),
        "What some keys are mapped to",
    ),
    Builtin::new(
        "mapcheck(string, ?string, ?bool): string",
        |e, a| look_up(e, a, false),
        "A mapping that starts like some keys",
    ),
    Builtin::new(
        "hasmapto(string, ?string, ?bool): flag",
        has_map_to,
        "Whether some mapping has these keys in its right side",
    ),
    Builtin::new("maplist(?bool): list<dict<any>>", list, "All mappings, or all abbreviations"),
    Builtin::new("mapset(string|dict, ?bool, ?dict): void", set, "Restore a mapping from what maparg() gave")
        .not_in_sandbox(),
];

fn kind(is_abbreviation: bool) -> MapKind {
    if is_abbreviation { MapKind::Abbreviation } else { MapKind::Mapping }
}

fn describe(mapping: &Mapping, is_local: bool, kind: MapKind) -> Dict {
    let entry = dict! {
        "lhs" => key::to_notation(&mapping.spelled, " "),
        "lhsraw" => key::to_bytes(&mapping.spelled),
        "rhs" => mapping.source.as_slice(),
        "noremap" => usize::from(mapping.remap != Remap::All),
        "script" => usize::from(mapping.remap == Remap::Script),
        "expr" => usize::from(mapping.expr),
        "silent" => usize::from(mapping.silent),
        "nowait" => usize::from(mapping.nowait),
        "buffer" => usize::from(is_local),
        "abbr" => usize::from(kind == MapKind::Abbreviation),
        "sid" => mapping.origin.script,
        "scriptversion" => if mapping.origin.vim9 { 999_999 } else { 1usize },
        "lnum" => mapping.origin.line,
        "mode" => letters_of(mapping.modes),
        "mode_bits" => usize::from(mapping.modes.bits()),
    };
    if mapping.spelled != mapping.lhs {
        entry.insert("lhsrawalt", key::to_bytes(&mapping.lhs));
    }
    entry
}

fn look_up(editor: &mut Editor, args: Arguments, is_exact: bool) -> Result<Value> {
    let keys = mappings::spelled_keys(editor, &args.string(0)?, false);
    let (modes, kind) = (modes_named(&args.string(1)?), kind(args.flag(2)?));
    let fits = |mapping: &Mapping| {
        !keys.is_empty() && mapping.starts_like(&keys) && (!is_exact || mapping.lhs.len() == keys.len())
    };
    let found = in_force(editor, kind)
        .into_iter()
        .filter(|(mapping, _)| mapping.modes.intersects(modes) && fits(mapping))
        .min_by_key(|(mapping, is_local)| (!is_local, !mapping.is_for(&keys)));
    Ok(match (found, args.flag(3)?) {
        (found, true) => {
            found.map(|(mapping, is_local)| describe(&mapping, is_local, kind)).unwrap_or_default().into()
        }
        (None, _) => "".into(),
        (Some((mapping, _)), _) if mapping.rhs.is_empty() => "<Nop>".into(),
        (Some((mapping, _)), _) => key::to_notation(&mapping.rhs, "").into(),
    })
}

fn has_map_to(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let (keys, modes) = (key::to_bytes(&keys_in(editor, &args.string(0)?)), modes_named(&args.string(1)?));
    let all = in_force(editor, kind(args.flag(2)?));
    Ok(usize::from(all.iter().any(|(mapping, _)| {
        mapping.modes.intersects(modes) && key::to_bytes(&mapping.rhs).contains_str(&keys)
    }))
    .into())
}

fn list(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let kind = kind(args.flag(0)?);
    Ok(in_force(editor, kind).iter().map(|(mapping, is_local)| describe(mapping, *is_local, kind)).collect())
}

fn set(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let missing = || err!(460, "Entries missing in mapset() dict argument");
    let (letters, is_abbreviation, entry) = match &args.values[0] {
        Value::Dict(entry) => (
            entry.string("mode")?.ok_or_else(missing)?,
            entry.number("abbr")?.ok_or_else(missing)? != 0,
            entry.clone(),
        ),
        _ if !matches!(args.values.get(2), Some(Value::Dict(_))) => return Err(args.wrong(2, "dict")),
        _ => (args.string(0)?, args.flag(1)?, args.dict(2)?),
    };
    let (modes, kind): (MapModes, _) = (modes_named(&letters), kind(is_abbreviation));
    if letters.iter().any(|letter| !b" !novxsilct".contains(letter))
        || letters.len() > 1
            && letters.iter().any(|letter| b"!ilct".contains(letter))
            && modes != modes_named(b"!")
    {
        bail!(1276, "Illegal map mode string: '{}'", letters.as_bstr());
    }
    let (Some(_), Some(lhs), Some(source)) =
        (entry.string("lhs")?, entry.string("lhsraw")?, entry.string("rhs")?)
    else {
        return Err(missing());
    };
    let number = |name| Ok::<_, Error>(entry.number(name)?.unwrap_or(0).max(0) as usize);
    let origin =
        Origin { script: number("sid")?, line: number("lnum")?, vim9: number("scriptversion")? == 999_999 };
    let spelled = Some(key::from_bytes(&lhs)).filter(|keys| !keys.is_empty()).ok_or_else(missing)?;
    let mapping = Mapping {
        modes,
        lhs: spelled.iter().map(|key| Key::new(key.code, key.mods)).collect(),
        spelled,
        rhs: if source.eq_ignore_ascii_case(b"<nop>") {
            Vec::new()
        } else {
            script::at_origin(editor, origin, |editor| keys_in(editor, &source))
        },
        source: source.to_vec(),
        remap: if entry.flag("script")? {
            Remap::Script
        } else if entry.flag("noremap")? {
            Remap::None
        } else {
            Remap::All
        },
        expr: entry.flag("expr")?,
        silent: entry.flag("silent")?,
        nowait: entry.flag("nowait")?,
        origin,
    };
    table(editor, entry.flag("buffer")?).add(kind, mapping);
    Ok(Value::default())
}
