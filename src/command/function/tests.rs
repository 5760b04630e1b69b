#[test]
fn no_function_is_declared_twice() {
    let mut seen = std::collections::HashSet::new();
    crate::command::fill_tables();
    assert_eq!(
        crate::command::builtin::names().filter(|name| !seen.insert(*name)).collect::<Vec<_>>(),
        [""; 0]
    );
}
