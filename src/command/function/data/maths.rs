//! Functions on numbers and floats.

use std::hash::{BuildHasher, RandomState};

use crate::base::error::{Result, bail, invalid_argument};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::Value;

macro_rules! of_one {
    ($name:literal, $method:ident, $doc:literal) => {
        Builtin::new(concat!($name, "(float): float"), |_, args| Ok(float(args, 0)?.$method().into()), $doc)
    };
}

macro_rules! of_two {
    ($name:literal, $function:expr, $doc:literal) => {
        Builtin::new(
            concat!($name, "(float, float): float"),
            |_, args| Ok($function(float(args, 0)?, float(args, 1)?).into()),
            $doc,
        )
    };
}

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new("abs(float): first", abs, "The value without its sign"),
    of_one!("acos", acos, "The arc cosine"),
    Builtin::new(
        "and(number, number): number",
        |_, args| Ok((args.number(0)? & args.number(1)?).into()),
        "The bits that both have",
    ),
    of_one!("asin", asin, "The arc sine"),
    of_one!("atan", atan, "The arc tangent"),
    of_two!("atan2", f64::atan2, "The angle of a point"),
    of_one!("ceil", ceil, "Rounded up"),
    of_one!("cos", cos, "The cosine"),
    of_one!("cosh", cosh, "The hyperbolic cosine"),
    of_one!("exp", exp, "The exponential"),
    Builtin::new(
        "float2nr(float): number",
        |_, args| Ok((float(args, 0)? as i64).max(-i64::MAX).into()),
        "The whole part, as a Number",
    ),
    of_one!("floor", floor, "Rounded down"),
    of_two!("fmod", std::ops::Rem::rem, "The remainder of a division"),
    Builtin::new("invert(number): number", |_, args| Ok((!args.number(0)?).into()), "Each bit turned around"),
    Builtin::new("isinf(float): number", is_infinite, "1 or -1 for an infinity"),
    Builtin::new(
        "isnan(float): flag",
        |_, args| Ok(matches!(args[0], Value::Float(float) if float.is_nan()).into()),
        "Whether it is not a number",
    ),
    of_one!("log", ln, "The natural logarithm"),
    of_one!("log10", log10, "The logarithm to base 10"),
    Builtin::new(
        "or(number, number): number",
        |_, args| Ok((args.number(0)? | args.number(1)?).into()),
        "The bits that either has",
    ),
    of_two!("pow", f64::powf, "One number to the power of another"),
    Builtin::new("rand(?list<number>): number", random, "A pseudo-random number of 32 bits"),
    of_one!("round", round, "Rounded to the nearest"),
    of_one!("sin", sin, "The sine"),
    of_one!("sinh", sinh, "The hyperbolic sine"),
    of_one!("sqrt", sqrt, "The square root"),
    Builtin::new("srand(?number): list<number>", seed, "A state for `rand()`"),
    of_one!("tan", tan, "The tangent"),
    of_one!("tanh", tanh, "The hyperbolic tangent"),
    of_one!("trunc", trunc, "Rounded towards zero"),
    Builtin::new(
        "xor(number, number): number",
        |_, args| Ok((args.number(0)? ^ args.number(1)?).into()),
        "The bits that only one has",
    ),
];

fn float(args: Arguments, index: usize) -> Result<f64> {
    match args[index] {
        Value::Float(_) | Value::Number(_) => args[index].to_float(),
        _ => bail!(808, "Number or Float required"),
    }
}

fn abs(_: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(if let Value::Float(float) = args[0] {
        float.abs().into()
    } else {
        args.number(0)?.wrapping_abs().into()
    })
}

fn is_infinite(_: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(match args[0] {
        Value::Float(float) if float.is_infinite() => float.signum() as i64,
        _ => 0,
    }
    .into())
}

/// Spreads a seed over the generator's state with SplitMix32.
fn state_from(ed: &Editor, seed: Option<i64>) -> [u32; 4] {
    let seed = seed.or(ed.script.overrides.get(&b"srand"[..]).copied());
    let mut counter = seed.map_or_else(|| RandomState::new().hash_one(0) as u32, |seed| seed as u32);
    [(); 4].map(|()| {
        counter = counter.wrapping_add(0x9e37_79b9);
        let mixed = (counter ^ counter >> 16).wrapping_mul(0x85eb_ca6b);
        let mixed = (mixed ^ mixed >> 13).wrapping_mul(0xc2b2_ae35);
        mixed ^ mixed >> 16
    })
}

/// One step of xoshiro128**.
fn step(state: &mut [u32; 4]) -> u32 {
    let [a, b, c, d] = *state;
    *state = [a ^ d ^ b, b ^ c ^ a, c ^ a ^ b << 9, (d ^ b).rotate_left(11)];
    b.wrapping_mul(5).rotate_left(7).wrapping_mul(9)
}

fn seed(ed: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(state_from(ed, args.first().map(Value::to_number).transpose()?).into_iter().collect())
}

fn random(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(given) = args.first() else {
        let first = state_from(ed, None);
        return Ok(step(ed.script.random_seed.get_or_insert(first)).into());
    };
    let items = given.as_list().map(|list| list.to_vec()).unwrap_or_default();
    let [Value::Number(a), Value::Number(b), Value::Number(c), Value::Number(d)] = items[..] else {
        return Err(invalid_argument(&given.to_str()?));
    };
    let mut state = [a, b, c, d].map(|word| word as u32);
    let result = step(&mut state);
    given.as_list()?.replace(state.map(Value::from).into());
    Ok(result.into())
}
