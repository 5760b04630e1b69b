use super::*;

#[test]
fn no_function_is_declared_twice() {
    let mut seen = std::collections::HashSet::new();
    assert_eq!(names().filter(|name| !seen.insert(*name)).collect::<Vec<_>>(), [""; 0]);
}
