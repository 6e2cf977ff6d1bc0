//! Standard output, or a file that is written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::failure::{self, Failure, Result};
use crate::input;

/// Names for streams that are open already. If one leads to a file, that is not ours to replace.
const STREAMS: [&str; 4] = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"];

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

pub(crate) struct Output {
    writer: BufWriter<Box<dyn Write>>,
    pub(crate) is_terminal: bool,
    name: String,
    /// The file being written, and the one it is to replace.
    draft: Option<(File, TempPath, PathBuf)>,
}

impl Output {
    pub(crate) fn open(path: Option<&Path>) -> Result<Self> {
        match path.filter(|&path| path.as_os_str() != "-") {
            None => Ok(Self::of(io::stdout(), "standard output".into())),
            Some(path) => {
                Self::file(path).map_err(|error| cannot_write(&failure::name(path), &error))
            }
        }
    }

    fn of(writer: impl Write + IsTerminal + 'static, name: String) -> Self {
        let is_terminal = writer.is_terminal();
        Self {
            writer: BufWriter::with_capacity(64 << 10, Box::new(writer)),
            is_terminal,
            name,
            draft: None,
        }
    }

    fn file(path: &Path) -> io::Result<Self> {
        let (name, old) = (failure::name(path), fs::metadata(path).ok());
        let is_stream = STREAMS.iter().any(|stream| path.starts_with(stream));
        if is_stream || old.as_ref().is_some_and(|old| !old.is_file()) {
            // A device or a pipe cannot be replaced.
            return Ok(Self::of(File::options().append(true).open(path)?, name));
        }
        let target = link_target(path)?;
        let folder = target.parent().unwrap_or(&target);
        let draft = tempfile::Builder::new()
            .prefix(".dcbor-")
            .make_in(folder, |it| File::create_new(it))?;
        let (file, draft) = draft.into_parts();
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        let output = Self::of(file.try_clone()?, name);
        Ok(Self { draft: Some((file, draft, target)), ..output })
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.writer.write_all(bytes).map_err(|error| cannot_write(&self.name, &error))
    }

    pub(crate) fn line(&mut self, mut text: String) -> Result<()> {
        text.push('\n');
        if self.is_terminal {
            return input::without_progress(|| {
                self.write(text.as_bytes()).and_then(|()| self.flush())
            });
        }
        self.write(text.as_bytes())
    }

    pub(crate) fn flush(&mut self) -> Result<()> {
        self.writer.flush().map_err(|error| cannot_write(&self.name, &error))
    }

    /// Puts the file in its place. Without this call, it never gets there.
    pub(crate) fn finish(mut self) -> Result<()> {
        self.flush()?;
        let Some((file, draft, target)) = self.draft else { return Ok(()) };
        let replaced = file.sync_all().and_then(|()| Ok(draft.persist(target)?));
        replaced.map_err(|error| cannot_write(&self.name, &error))
    }
}

/// Where the links that begin at `path` end, whether or not a file is there. A link stays a link.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut target = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let Ok(next) = fs::read_link(&target) else { return Ok(target) };
        target.pop();
        target.push(next);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn cannot_write(name: &str, error: &io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Usage(format!("cannot write to {name}: {error}")),
    }
}
