//! Tuples, type aliases and generic functions.

use super::vim9::{both_give, has_error, run};

#[test]
fn an_alias_stands_for_its_type() {
    let alias =
        "type Row = list<number>\ndef Sum(...row: Row): number\nreturn row->reduce((a, b) => a + b)\nenddef";
    assert_eq!(run(&format!("{alias}\ng:r = [Sum(1, 2), typename(Row)]")), "[3, 'typealias<list<number>>']");
    has_error(run(&format!("{alias}\nvar row: Row = ['a']")), "E1012");
    has_error(run(&format!("{alias}\nvar x = Row")), "E1403");
    has_error(run("var x: Nothing"), "E1010");
}

#[test]
fn a_generic_function_is_checked_for_each_list_of_types() {
    let pair = "def Pair<T, U>(a: T, b: U): tuple<T, U>\nreturn (a, b)\nenddef";
    let calls = "g:r = [Pair<number, string>(1, 'a'), typename(Pair<bool, bool>), call('Pair<number, number>', [1, 2])]";
    let value = "[(1, 'a'), 'func(bool, bool): tuple<bool, bool>', (1, 2)]";
    assert_eq!(run(&format!("{pair}\n{calls}")), value);
    assert_eq!(run(&format!("{pair}\ndef F()\n{calls}\nenddef\nF()")), value);
    has_error(run(&format!("{pair}\nPair<number, string>(1, 2)")), "E1013");
    has_error(run(&format!("{pair}\nPair<number>(1, 2)")), "E1557");
    has_error(run(&format!("{pair}\nPair(1, 2)")), "E1559");
}

#[test]
fn types_without_end_are_refused() {
    let nested = |depth| format!("var x: {}number{}\ng:r = x", "list<".repeat(depth), ">".repeat(depth));
    both_give(&nested(5000), "[]");
    has_error(run(&nested(100_000)), "E1169");
    let doubling: String = (1..40).map(|n| format!("type T{n} = tuple<T{0}, T{0}>\n", n - 1)).collect();
    has_error(run(&format!("type T0 = number\n{doubling}")), "E1169");
    has_error(run("def F<T>()\nF<list<T>>()\nenddef\nF<number>()"), "E132");
}
