//! The floors of docs/architecture.md: a module imports only from those below it, by module path.

use std::path::Path;

/// From the lowest on. Within a floor, too, a module may use only those before it.
const MODULES: &str = "error wire options bridge diag ser de canonicalize value adapters stream cddl entry cli bin manual";

fn check(path: &Path, below: &[&str], faults: &mut Vec<String>) {
    if path.is_dir() {
        return path.read_dir().unwrap().for_each(|it| check(&it.unwrap().path(), below, faults));
    }
    if path.extension().is_some_and(|extension| extension != "rs") {
        return;
    }
    let source = std::fs::read_to_string(path).unwrap();
    for line in source.lines().filter(|line| !line.trim_start().starts_with("//")) {
        // Macros expand in the caller's crate, which sees only the re-exports.
        for import in line.replace("$crate", "").split("crate::").skip(1) {
            let modules = match import.strip_prefix('{') {
                Some(list) => list.split(',').collect(),
                None => vec![import],
            };
            let first = |it: &str| it.trim().split([':', ';', '}', ')']).next().unwrap().to_owned();
            if !modules.into_iter().all(|module| below.contains(&&*first(module))) {
                faults.push(format!("{}: {}", path.display(), line.trim()));
            }
        }
    }
}

#[test]
fn imports_lead_downwards() {
    let modules: Vec<&str> = MODULES.split(' ').collect();
    let mut faults = Vec::new();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("src").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if name != "lib" {
            let floor = modules.iter().position(|&module| module == name).expect(name);
            check(&path, &modules[..=floor], &mut faults);
        }
    }
    assert_eq!(faults, [""; 0]);
}
