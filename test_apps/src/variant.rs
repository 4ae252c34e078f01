//! The first argument of an app.

use std::{env, process};

/// The value of the variant named on the command line. Answers `--list` and exits.
pub fn choose<T: Copy>(variants: &[(&str, T)]) -> T {
    let wanted = env::args().nth(1).unwrap_or_default();
    if let Some(&(_, value)) = variants.iter().find(|(name, _)| *name == wanted) {
        return value;
    }
    let names = variants.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(" ");
    if wanted == "--list" {
        println!("{names}");
        process::exit(0);
    }
    eprintln!("arguments: VARIANT [DIRECTORY], where VARIANT is one of: {names}");
    process::exit(2);
}

/// Calls the chosen variant.
pub fn run(variants: &[(&str, fn())]) {
    choose(variants)();
}

/// For an app whose one variant is `default`.
pub fn only_default() {
    choose(&[("default", ())]);
}
