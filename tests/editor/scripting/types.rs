//! Tuples, type aliases and generic functions.

use super::vim9::{both_give, has_error, in_def, run};
use crate::{evals, fails, leaves};

#[test]
fn tuples_are_read_like_lists() {
    evals("[(), (1,), (1, 2) + (3,), (1, 2, 3)[1:], (1, 2)[-1]]", "[(), (1, ), (1, 2, 3), (2, 3), 2]");
    evals(
        "[len((1, 2)), max((1, 5)), join((1, 2)), reverse((1, 2)), json_encode((1, 2))]",
        "[2, 5, '1 2', (2, 1), '[1,2]']",
    );
    evals("[list2tuple([1]), tuple2list((1,)), (1,) == (1,), (1,) is (1,)]", "[(1, ), [1], 1, 0]");
    leaves("let [a; b] = (1, 2, 3)", "[a, b]", "[1, (2, 3)]");
    leaves("let n = 0 | call foreach((1, 2), 'let n += v:val')", "n", "3");
}

#[test]
fn a_tuple_cannot_change_but_what_it_holds_can() {
    fails("let t = (1, 2) | let t[0] = 3", "E1532");
    fails("call map((1,), '2')", "E1524");
    both_give("var t = (1, [2])\nt[1][0] = 5\ng:r = t", "(1, [5])");
}

#[test]
fn tuples_have_a_type_for_each_item() {
    both_give(
        "var t: tuple<number, ...list<string>> = (1, 'a', 'b')\ng:r = typename(t)",
        "'tuple<number, ...list<string>>'",
    );
    has_error(in_def("var t: tuple<number, string> = (1, 2)"), "E1012");
    has_error(run("var t: tuple<number> = (1, 2)"), "E1012");
    has_error(in_def("var t: tuple<...list<number>> = (1,)\necho t + ('a',)"), "E1540");
}

#[test]
fn a_list_that_is_declared_to_hold_anything_stays_so() {
    assert_eq!(
        run("var l: list<any> = [1]\nvar m = [l]\nm[0]->add('x')\ng:r = typename(m)"),
        "'list<list<any>>'"
    );
}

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
fn a_nested_generic_function_is_a_closure() {
    let body = "var step = 2\ndef Fill<T>(x: T, n: number): list<T>\nreturn n == 0 ? [] : [x] + Fill<T>(x, n - step)\nenddef\n\
        g:r = [Fill<string>('a', 4), Fill<number>(1, 2)]";
    assert_eq!(in_def(body), "[['a', 'a'], [1]]");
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
