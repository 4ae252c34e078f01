//! `treatments.txt` lists how every function of the registry is treated, so that a change to the
//! table or to the registry cannot reclass a function unnoticed.

use std::collections::BTreeSet;

/// Each function with the heading that it is under.
fn entries(list: &str) -> BTreeSet<(&str, &str)> {
    let groups = list.split("# ").filter_map(|group| group.split_once('\n'));
    groups
        .flat_map(|(heading, names)| names.split_whitespace().map(move |name| (name, heading)))
        .collect()
}

#[test]
fn every_function_is_treated_as_listed() {
    let path = concat!(env!("OUT_DIR"), "/treatments.txt");
    let built = std::fs::read_to_string(path).unwrap();
    let (built, listed) = (entries(&built), entries(include_str!("treatments.txt")));
    assert_eq!(built.len(), crate::gl::table::FUNCTION_COUNT);
    let changed: Vec<_> = built.symmetric_difference(&listed).collect();
    assert!(changed.is_empty(), "{changed:#?}\nIf these are right, copy {path} to src/tests/.");
}
