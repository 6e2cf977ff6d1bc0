//! Opening the input, with a progress bar if it is large.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;
use std::rc::Rc;
use std::sync::LazyLock;
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

pub(crate) type Input = Box<dyn BufRead>;

const BUFFER: usize = 64 << 10;
const PROGRESS_FROM: u64 = 8 << 20;

/// Draws on standard error, and only if that is a terminal.
static PROGRESS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// How many bytes of the input are kept for explaining a failure.
pub(crate) const WATCHED: usize = 4 << 10;

/// The first bytes that have been read from an input.
type Start = Rc<RefCell<Vec<u8>>>;

struct Watched {
    reader: Box<dyn Read>,
    start: Start,
}

impl Read for Watched {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (len, mut start) = (self.reader.read(buffer)?, self.start.borrow_mut());
        let room = WATCHED - start.len();
        start.extend(&buffer[..len.min(room)]);
        Ok(len)
    }
}

pub(crate) fn open(path: &Path) -> io::Result<Input> {
    Ok(open_watched(path)?.0)
}

pub(crate) fn open_watched(path: &Path) -> io::Result<(Input, Start)> {
    let start = Start::default();
    let watched = Watched { reader: reader(path)?, start: start.clone() };
    Ok((Box::new(BufReader::with_capacity(BUFFER, watched)), start))
}

fn reader(path: &Path) -> io::Result<Box<dyn Read>> {
    if path.as_os_str() == "-" {
        return Ok(Box::new(io::stdin()));
    }
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size < PROGRESS_FROM || PROGRESS.is_hidden() {
        return Ok(Box::new(file));
    }
    let style = ProgressStyle::with_template("{spinner} {wide_bar} {bytes}/{total_bytes}");
    let bar = ProgressBar::new(size).with_style(style.map_err(io::Error::other)?);
    let bar = PROGRESS.add(bar.with_finish(ProgressFinish::AndClear));
    bar.enable_steady_tick(Duration::from_millis(100));
    Ok(Box::new(bar.wrap_read(file)))
}

/// Takes the bar off the terminal while `write` writes whole lines to it.
pub(crate) fn without_progress<R>(write: impl FnOnce() -> R) -> R {
    PROGRESS.suspend(write)
}

/// The first `len` bytes, or all if there are fewer, and an input that still begins with them.
pub(crate) fn peek(mut input: Input, len: usize) -> io::Result<(Vec<u8>, Input)> {
    let mut sample = Vec::new();
    input.by_ref().take(len as u64).read_to_end(&mut sample)?;
    // A terminal that has ended would wait again if it were asked again.
    let rest = if sample.len() < len { Box::new(io::empty()) } else { input };
    Ok((sample.clone(), Box::new(Cursor::new(sample).chain(rest))))
}
