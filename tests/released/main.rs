//! The bytes that each release wrote are still read as their value, and the value still gets those bytes.
//!
//! `.ci/freeze` writes the files in `corpus`, which are never edited. `changed.txt` lists the entries that are only
//! read, each with the reason.

mod cases;

use std::fmt::Debug;
use std::path::Path;

use dcbor::{Options, Profile};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// One line of the corpus.
#[derive(Debug)]
struct Entry {
    version: String,
    name: String,
    profile: String,
    bytes: Vec<u8>,
    /// Whether `changed.txt` says that the value no longer gets these bytes.
    has_changed: bool,
}

/// The entries that no case has claimed yet.
struct Unchecked(Vec<Entry>);

impl Unchecked {
    fn load() -> Self {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/corpus");
        let mut entries = Vec::new();
        for file in folder.read_dir().unwrap().map(|it| it.unwrap().path()) {
            let version = file.file_stem().unwrap().to_str().unwrap();
            for line in lines(&std::fs::read_to_string(&file).unwrap()) {
                let [name, profile, hex] = line[..] else { panic!("{line:?}") };
                let (version, name, profile) = (version.into(), name.into(), profile.into());
                let bytes = hex::decode(hex).unwrap();
                entries.push(Entry { version, name, profile, bytes, has_changed: false });
            }
        }
        for line in lines(include_str!("changed.txt")) {
            let [name, profiles, versions, _reason, ..] = line[..] else { panic!("{line:?}") };
            for (profile, version) in profiles
                .split(',')
                .flat_map(|it| versions.split(',').map(move |version| (it, version)))
            {
                let is_meant = |it: &&mut Entry| {
                    [&it.name, &it.profile, &it.version] == [name, profile, version]
                };
                entries.iter_mut().find(is_meant).expect(name).has_changed = true;
            }
        }
        Self(entries)
    }
}

/// The words of each line that is not a comment.
fn lines(text: &str) -> impl Iterator<Item = Vec<&str>> {
    text.lines().filter(|line| !line.starts_with('#')).map(|line| line.split(' ').collect())
}

impl cases::Corpus for Unchecked {
    fn add_with<T>(&mut self, name: &str, value: T, is_right: impl Fn(&T, &T, bool) -> bool)
    where
        T: Serialize + DeserializeOwned + Debug,
    {
        for entry in self.0.extract_if(.., |entry| entry.name == name) {
            let is_cde = entry.profile == "cde";
            let options =
                Options::new().profile(if is_cde { Profile::Cde } else { Profile::Dcbor });
            let place = format!("{name} of version {} under {}", entry.version, entry.profile);
            for read in
                [options.from_slice(&entry.bytes), options.lenient().from_slice(&entry.bytes)]
            {
                let read = read.unwrap_or_else(|error| panic!("{place}: {error}"));
                assert!(is_right(&read, &value, is_cde), "{place} is read as {read:?}");
            }
            let written = options.to_vec(&value).map(hex::encode).map_err(|it| it.to_string());
            let is_same = written == Ok(hex::encode(&entry.bytes));
            assert_eq!(is_same, !entry.has_changed, "{place} is written as {written:?}");
        }
    }
}

#[test]
fn every_entry_is_read_and_written_as_it_was() {
    let mut corpus = Unchecked::load();
    assert!(corpus.0.iter().any(|entry| entry.version == "1"));
    cases::all(&mut corpus);
    assert!(corpus.0.is_empty(), "these entries have no case: {:?}", corpus.0);
}
