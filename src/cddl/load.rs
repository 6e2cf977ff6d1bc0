//! From the files of a schema, and the modules that they name, to one set of rules.

use super::rules::{self, Rules};
use super::source::{Fault, Source};
use super::syntax::File;
use super::{modules, parse};

/// Looks for a module that is not among the given files, as `Schema::parse_with` describes.
pub(super) type Finder<'a> = &'a mut dyn FnMut(&str, &str) -> Result<(String, String), String>;

/// The rules, and the faults that make the schema unusable whichever rule is chosen.
pub(super) fn load<'a>(
    given: impl IntoIterator<Item = (&'a str, &'a str)>,
    find: Finder<'_>,
) -> (Rules, Vec<Fault>) {
    let mut source = Source::default();
    let texts = [("prelude", include_str!("prelude.cddl"))].into_iter().chain(given);
    let mut files: Vec<File> =
        texts.map(|(name, text)| parse::file(&mut source, name, text)).collect();
    let mut roots: Vec<usize> = (0..files.len()).collect();
    let mut faults: Vec<Fault> = files.iter().flat_map(File::faults).cloned().collect();
    find_modules(&mut source, &mut files, find);

    // The given files are joined. If they contradict each other, the modules among them stand aside.
    let conflicts = |roots: &[usize]| {
        rules::conflicts(&source, roots.iter().flat_map(|&root| &files[root].statements))
    };
    let mut found = conflicts(&roots);
    if !found.is_empty() {
        let modules =
            files.iter().flat_map(|it| &it.directives).filter_map(|it| it.file.clone().ok());
        let modules: Vec<usize> = modules.collect();
        let has_main = roots[1..].iter().any(|root| !modules.contains(root));
        roots.retain(|root| !modules.contains(root) || *root == 1 && !has_main);
        found = conflicts(&roots);
    }
    faults.extend(found);

    let mut remarks: Vec<Fault> = files.iter().flat_map(|it| &it.remarks).cloned().collect();
    let statements = modules::link(&source, &files, &roots, &mut remarks).unwrap_or_else(|fault| {
        faults.push(fault);
        Vec::new()
    });
    (Rules::new(source, files, &statements, remarks), faults)
}

/// Tells each directive its file, and adds the files that are found on the way.
fn find_modules(source: &mut Source, files: &mut Vec<File>, find: Finder<'_>) {
    let (given, mut asking) = (files.len(), 1);
    while asking < files.len() {
        let mut directives = core::mem::take(&mut files[asking].directives);
        for directive in &mut directives {
            let module = &directive.module;
            directive.file = match (1..given).find(|&it| is_module(&files[it].name, module)) {
                Some(index) => Ok(index),
                None => find(&files[asking].name, module).map(|(name, text)| {
                    (1..files.len()).find(|&it| files[it].name == name).unwrap_or_else(|| {
                        files.push(parse::file(source, &name, &text));
                        files.len() - 1
                    })
                }),
            };
        }
        files[asking].directives = directives;
        asking += 1;
    }
}

fn is_module(path: &str, module: &str) -> bool {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name == module || name.strip_suffix(".cddl") == Some(module)
}
