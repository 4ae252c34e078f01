//! Keeps the source laid out as `docs/architecture.md` describes it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const MAX_FILES_PER_FOLDER: usize = 15;

/// A module's names, from the crate's root down.
type Module = Vec<String>;
type Graph = BTreeMap<Module, BTreeSet<Module>>;

/// Every file under `folder`.
fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// Every path that the code spells out, with the braces of `use` expanded.
fn paths_in(code: &str) -> Vec<Module> {
    let code: Vec<_> = code.lines().filter_map(|line| line.split("//").next()).collect();
    let code = code.join(" ").replace("::{", " ::{ ").replace("::", " :: ").replace(":: {", "::{");
    let code = code
        .replace('}', " } ")
        .replace(|it: char| !it.is_alphanumeric() && !"_:{}".contains(it), " ");
    let (mut paths, mut prefixes, mut is_continued) = (Vec::<Module>::new(), Vec::new(), false);
    for token in code.split_whitespace() {
        match token {
            "::" => {}
            "::{" => prefixes.extend(paths.pop()),
            "}" => _ = prefixes.pop(),
            name if is_continued => paths.last_mut().unwrap().push(name.into()),
            name => paths.push(
                prefixes.last().into_iter().flatten().cloned().chain([name.into()]).collect(),
            ),
        }
        is_continued = token == "::" && !paths.is_empty();
    }
    paths
}

/// For each module, the modules beside it that it or its children use. A module and its own parent
/// count as one.
fn imports(sources: &BTreeMap<Module, String>) -> Graph {
    let mut graph = Graph::new();
    for (module, code) in sources {
        for path in paths_in(code) {
            let ups = path.iter().take_while(|name| *name == "super").count();
            let target = match path[0].as_str() {
                "crate" => path[1..].to_vec(),
                "super" => [&module[..module.len().saturating_sub(ups)], &path[ups..]].concat(),
                _ => continue,
            };
            let depth = module.iter().zip(&target).take_while(|(a, b)| a == b).count() + 1;
            if let Some((from, to)) = module.get(..depth).zip(target.get(..depth)) {
                graph.entry(from.to_vec()).or_default().insert(to.to_vec());
            }
        }
    }
    graph
}

/// The modules that use themselves by way of others.
fn modules_in_cycles(graph: &Graph) -> Vec<String> {
    let reaches_itself = |start: &&Module| {
        let (mut reached, mut waiting) = (BTreeSet::new(), vec![*start]);
        while let Some(module) = waiting.pop() {
            waiting
                .extend(graph.get(module).into_iter().flatten().filter(|&it| reached.insert(it)));
        }
        reached.contains(start)
    };
    graph.keys().filter(reaches_itself).map(|module| module.join("::")).collect()
}

fn module_of(file: &Path) -> Module {
    let path = file.with_extension("");
    let names = path.iter().map(|name| name.to_string_lossy().into_owned());
    names.filter(|name| name != "mod" && name != "lib").collect()
}

#[test]
fn no_modules_import_each_other() {
    let root = source_folder();
    let rust =
        files(&root).into_iter().filter(|file| file.extension().is_some_and(|it| it == "rs"));
    let read = |file: PathBuf| {
        (module_of(file.strip_prefix(&root).unwrap()), fs::read_to_string(file).unwrap())
    };
    let graph = imports(&rust.map(read).collect());
    assert!(graph[&vec!["paint".to_owned()]].contains(&vec!["scene".to_owned()]));
    assert_eq!(modules_in_cycles(&graph), [""; 0]);
}

#[test]
fn a_cycle_is_found_at_any_depth_and_in_any_spelling() {
    let cycles = |sources: &[(&str, &str)]| {
        let sources = sources.iter().map(|&(file, code)| (module_of(file.as_ref()), code.into()));
        modules_in_cycles(&imports(&sources.collect()))
    };
    let (a, b) =
        (("a/x.rs", "use crate::{b::{self, B}, z};"), ("b.rs", "fn f() { crate::c::g() }"));
    assert_eq!(cycles(&[a, b, ("c.rs", "// crate::a")]), [""; 0]);
    assert_eq!(cycles(&[a, b, ("c.rs", "use super::a::A;")]), ["a", "b", "c"]);
    assert_eq!(
        cycles(&[("a/x.rs", "use super::y;"), ("a/y.rs", "use crate::a::x;")]),
        ["a::x", "a::y"]
    );
}

#[test]
fn no_folder_has_too_many_files() {
    let mut counts = BTreeMap::<_, usize>::new();
    for file in files(&source_folder()) {
        *counts.entry(file.parent().unwrap().to_owned()).or_default() += 1;
    }
    counts.retain(|_, &mut count| count > MAX_FILES_PER_FOLDER);
    assert_eq!(counts, BTreeMap::new());
}
