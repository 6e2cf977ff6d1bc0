//! Reading the files of a schema, and finding its modules.

use std::collections::HashMap;
use std::io::Read;
use std::path::{Path, PathBuf};

use dcbor::Error;
use dcbor::cddl::{self, Schema};

use crate::failure::{self, Failure, Result, Status};
use crate::input;
use crate::text::{self, Source};

pub(crate) struct Files {
    /// The name and the text of each given file.
    given: Vec<(String, String)>,
    finder: Finder,
}

impl Files {
    /// Reads the files. If one cannot be read, the user is told.
    pub(crate) fn read(paths: &[PathBuf]) -> std::result::Result<Self, Status> {
        let (mut given, mut finder) = (Vec::new(), Finder::default());
        for path in paths {
            let text = read(path).map_err(|it| it.report(Some(path)).max(Status::Trouble))?;
            given.push((finder.name(path), text));
        }
        Ok(Self { given, finder })
    }

    pub(crate) fn parse(mut self) -> dcbor::Result<Schema> {
        let given = self.given.iter().map(|(name, text)| (&**name, &**text));
        Schema::parse_with(given, |asker, module| self.finder.find(asker, module))
    }

    pub(crate) fn lint(mut self) -> Vec<Error> {
        let given = self.given.iter().map(|(name, text)| (&**name, &**text));
        cddl::lint_with(given, |asker, module| self.finder.find(asker, module))
    }
}

#[derive(Default)]
struct Finder {
    /// The name of each file by its real path, so that two paths to a file give one module.
    names: HashMap<PathBuf, String>,
    folders: HashMap<String, PathBuf>,
}

impl Finder {
    fn name(&mut self, path: &Path) -> String {
        let real = path.canonicalize().unwrap_or_else(|_| path.into());
        let name = self.names.entry(real).or_insert_with(|| failure::name(path)).clone();
        self.folders.entry(name.clone()).or_insert_with(|| path.parent().unwrap_or(path).into());
        name
    }

    fn find(&mut self, asker: &str, module: &str) -> std::result::Result<(String, String), String> {
        let listed = std::env::var_os("CDDL_INCLUDE_PATH").unwrap_or_default();
        // An empty element stands for a collection of modules, which this command does not have.
        let listed = std::env::split_paths(&listed).filter(|it| !it.as_os_str().is_empty());
        let folders = self.folders.get(asker).cloned().into_iter().chain(listed);
        let mut paths = folders.flat_map(|it| [it.join(format!("{module}.cddl")), it.join(module)]);
        let Some(path) = paths.find(|it| it.is_file() && it.as_os_str() != "-") else {
            return Err(format!("was not found beside {asker} or in CDDL_INCLUDE_PATH"));
        };
        let name = self.name(&path);
        match read(&path) {
            Ok(text) => Ok((name, text)),
            Err(Failure::Data(cause) | Failure::Input(cause)) => {
                Err(format!("is unusable ({name}: {cause})"))
            }
            Err(_) => Err(format!("is unusable ({name})")),
        }
    }
}

fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    text::open(input::open(path)?)?.read_to_end(&mut bytes)?;
    Ok(Source::new(&bytes, 1)?.text.into())
}
