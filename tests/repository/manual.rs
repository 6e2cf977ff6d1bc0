//! The links of the manual, which must work in the repository and in rustdoc alike.

use std::collections::BTreeSet;
use std::path::Path;

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

fn has_heading(page: &str, anchor: &str) -> bool {
    let slug = |line: &str| {
        let kept = line
            .trim_start_matches(['#', ' '])
            .replace(|it: char| it.is_ascii_punctuation() && it != '-', "");
        kept.to_lowercase().replace(' ', "-")
    };
    page.lines().any(|line| line.starts_with('#') && slug(line) == anchor)
}

#[test]
fn each_link_leads_to_the_same_heading_in_both() {
    let (mut for_rustdoc, modules) = (BTreeSet::new(), read("src/manual/mod.rs"));
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    let names = folder.read_dir().unwrap().map(|it| it.unwrap().file_name().into_string().unwrap());
    for name in names.filter(|name| name.ends_with(".md")) {
        let page = read(folder.join(&name));
        assert!(
            modules.contains(&name) && read("README.md").contains(&name),
            "{name} is not listed"
        );
        for line in page.lines() {
            let Some((label, target)) = line.split_once("]: ").filter(|_| line.starts_with('['))
            else {
                assert!(
                    !line.contains(".md)") && !line.contains(".md#"),
                    "{name} needs a label: {line}"
                );
                continue;
            };
            let (file, anchor) = target.split_once('#').unzip();
            let other = read(folder.join(file.unwrap_or(target)));
            assert!(anchor.is_none_or(|anchor| has_heading(&other, anchor)), "{name}: {target}");
            let module = file.unwrap_or(target).trim_end_matches(".md").replace('-', "_");
            let anchor = anchor.map(|anchor| format!("#{anchor}")).unwrap_or_default();
            for_rustdoc.insert(format!("{label}]: crate::manual::{module}{anchor}"));
        }
    }
    let defined = read("src/manual/links.md");
    assert_eq!(
        defined.lines().filter(|it| !it.is_empty()).map(String::from).collect::<BTreeSet<_>>(),
        for_rustdoc
    );
}
