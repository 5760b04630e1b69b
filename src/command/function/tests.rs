use super::*;

#[test]
fn no_function_is_declared_twice() {
    let hidden: Vec<_> =
        names().enumerate().filter(|&(row, name)| find(name.as_bytes()) != Some(row)).collect();
    assert_eq!(hidden, []);
}
