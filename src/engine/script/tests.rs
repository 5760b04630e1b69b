//! Properties of the parser, of JSON and of freeing values.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::ast::Dialect;
use super::json::{self, Flavour};
use super::parse::{Host, Parser, Reader};
use super::value::collect_cycles;
use super::{Dict, List, Str, Value, list};

const COMMANDS: [&str; 16] = [
    "call",
    "catch",
    "def",
    "echo",
    "else",
    "enddef",
    "endfor",
    "endfunction",
    "endif",
    "endtry",
    "for",
    "function",
    "if",
    "let",
    "try",
    "var",
];

struct FewCommands;

impl Host for FewCommands {
    fn modifiers_len(&self, _: &[u8], _: Dialect) -> usize {
        0
    }

    fn range_len(&self, text: &[u8]) -> usize {
        text.iter().take_while(|c| c.is_ascii_digit()).count()
    }

    fn command_name(&self, text: &[u8]) -> Option<(&'static str, usize)> {
        COMMANDS.into_iter().find(|name| text.starts_with(name.as_bytes())).map(|name| (name, name.len()))
    }

    fn command_len(&self, text: &[u8], _: Dialect) -> usize {
        text.len()
    }

    fn builtin(&self, _: &[u8]) -> Option<&'static super::signature::Head> {
        None
    }

    fn next_line(&mut self) -> Option<Str> {
        None
    }
}

fn scripts() -> impl Strategy<Value = String> {
    let signs =
        "x F( ) [ ] { } , : . .. -> => = =<< ' \" $\" \\ | # 1 0z 1.5 & @ < > ? - ! é list<".split(' ');
    let pieces: Vec<_> = signs.chain(COMMANDS).chain([" ", " ", " ", " ", " ", "\n", "\n"]).collect();
    prop::collection::vec(prop::sample::select(pieces), 0..24).prop_map(|pieces| pieces.concat())
}

fn values() -> impl Strategy<Value = Value> {
    let scalar = prop_oneof![
        any::<i64>().prop_map(Value::from),
        "[^\0]{0,6}".prop_map(Value::from),
        any::<bool>().prop_map(Value::Bool)
    ];
    scalar.prop_recursive(3, 20, 4, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            prop::collection::vec(("[a-z \"]{0,3}", inner), 0..4)
                .prop_map(|pairs| pairs.into_iter().collect::<Dict>().into()),
        ]
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 3000, ..Config::default() })]

    #[test]
    fn the_parser_gets_to_the_end_of_any_text(script in scripts(), dialect in 0..3usize) {
        let lines: Vec<Str> = script.split('\n').map(Str::from).collect();
        let (count, mut reader) = (lines.len(), Reader::new(lines, [Dialect::Legacy, Dialect::Vim9, Dialect::Def][dialect]));
        Parser::new(&mut FewCommands, &mut reader).all_commands();
        prop_assert_eq!(reader.lines_read(), count);
    }

    #[test]
    fn json_reads_what_it_wrote(value in values(), flavour in prop::bool::ANY) {
        let flavour = if flavour { Flavour::Json } else { Flavour::JavaScript };
        prop_assert_eq!(json::decode(&json::encode(&value, flavour).unwrap(), flavour).unwrap(), value);
    }
}

#[test]
fn only_unreachable_cycles_are_freed() {
    let (lost, kept) = (List::new(), List::new());
    lost.push(list![lost.clone()]);
    kept.push(kept.clone());
    drop(lost);
    assert_eq!((collect_cycles(), kept.len()), (2, 1));
}

#[test]
fn a_very_deep_list_is_freed_without_recursion() {
    let core = List::new();
    core.push(list![]);
    drop((0..500_000).fold(core.clone(), |inner, _| list![inner]));
    assert_eq!(core.len(), 1);
}
