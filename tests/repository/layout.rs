//! The layers of docs/architecture.md. A module imports only from those below it, by module path, and
//! the files in one folder import each other one way only.

use std::collections::BTreeSet;
use std::path::Path;

/// From the lowest layer up. Within a layer, a module may use only those before it.
const MODULES: &str = "context error wire options bridge timestamp tokens diag ser canonicalize de value adapters derive stream \
                       cddl determinism entry tags manual";

type Module = Vec<String>;

/// Each path in `source` that starts with `crate` or `super`, with its braces expanded.
fn paths(source: &str) -> Vec<Module> {
    let is_doc = |line: &str| line.trim_start().starts_with("//") || line.contains("](crate");
    let code: Vec<&str> = source.lines().filter(|line| !is_doc(line)).collect();
    // Macros expand in the caller's crate, which sees only the re-exports.
    let code = code.join(" ").replace("$crate", "").replace("::", " : ");
    let code = code.replace(|it: char| !it.is_alphanumeric() && !"_ :{},".contains(it), " ; ");
    let code = code.replace('{', " { ").replace('}', " } ").replace(',', " , ");
    let (mut tokens, mut found) = (code.split_whitespace().peekable(), Vec::new());
    while let Some(first) = tokens.next() {
        if !matches!(first, "crate" | "super") || tokens.peek() != Some(&":") {
            continue;
        }
        let (mut path, mut braces, mut is_name_due) = (vec![first.to_owned()], Vec::new(), false);
        for token in tokens.by_ref() {
            match token {
                ":" => is_name_due = true,
                "{" if is_name_due => braces.push(path.len()),
                "," | "}" if !braces.is_empty() => {
                    found.extend((!is_name_due).then(|| path.clone()));
                    path.truncate(braces[braces.len() - 1]);
                    is_name_due = true;
                    if token == "}" {
                        braces.pop();
                    }
                }
                _ if token != ";" && std::mem::take(&mut is_name_due) => path.push(token.into()),
                _ if braces.is_empty() => break,
                _ => {}
            }
        }
        found.extend((path.len() > 1 && !is_name_due).then_some(path));
    }
    found
}

/// Adds each module under `file`, with the absolute path of each thing that it imports.
fn collect(file: &Path, module: &[String], imports: &mut Vec<(Module, Module)>) {
    let name = file.file_stem().unwrap().to_str().unwrap();
    let mut module = module.to_vec();
    module.extend((!matches!(name, "mod" | "src")).then(|| name.to_owned()));
    if file.is_dir() {
        file.read_dir().unwrap().for_each(|it| collect(&it.unwrap().path(), &module, imports));
    } else if name != "lib" && file.extension().is_some_and(|it| it == "rs") {
        let source = std::fs::read_to_string(file).unwrap();
        for path in paths(source.split("#[cfg(test)]").next().unwrap()) {
            let ups = path.iter().take_while(|it| *it == "super").count();
            let base = if ups == 0 { &[][..] } else { &module[..module.len() - ups] };
            imports.push((module.clone(), [base, &path[ups.max(1)..]].concat()));
        }
    }
}

fn imports() -> Vec<(Module, Module)> {
    let mut imports = Vec::new();
    collect(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut imports);
    imports
}

/// The imports between two children of one module that lie on a circle. A `mod.rs` is the parent of the
/// files beside it, so it is no part of a circle.
fn circles(imports: &[(Module, Module)]) -> BTreeSet<(String, String)> {
    let siblings = |(from, to): &(Module, Module)| {
        let shared = from.iter().zip(to).position(|(a, b)| a != b)?;
        Some((from[..=shared].join("::"), to[..=shared].join("::")))
    };
    let mut edges: BTreeSet<_> = imports.iter().filter_map(siblings).collect();
    loop {
        let before = edges.clone();
        let (sources, targets): (BTreeSet<_>, BTreeSet<_>) = before.iter().cloned().unzip();
        edges.retain(|(from, to)| targets.contains(from) && sources.contains(to));
        if edges == before {
            return edges;
        }
    }
}

#[test]
fn imports_lead_downwards() {
    let layer = |module: &Module| MODULES.split(' ').position(|it| it == module[0]);
    for (from, to) in imports() {
        assert!(layer(&to).is_some() && layer(&to) <= layer(&from), "{from:?} imports {to:?}");
    }
}

#[test]
fn the_files_in_a_folder_import_each_other_one_way() {
    assert_eq!(circles(&imports()), BTreeSet::new());
}

#[test]
fn a_circle_is_found() {
    let mut imports = imports();
    let [found] = &paths("use crate::wire::{order::{self}};")[..] else { panic!() };
    imports.push((vec!["wire".into(), "walk".into()], found[1..].to_vec()));
    assert!(circles(&imports).contains(&("wire::notation".into(), "wire::walk".into())));
}
