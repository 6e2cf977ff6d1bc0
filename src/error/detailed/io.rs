//! To and from the errors of readers and writers.

use std::io;

use super::{Error, ErrorKind};

impl From<io::Error> for Error {
    #[cold]
    fn from(source: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, format_args!("I/O failed: {source}"));
        error.0.source = Some(Box::new(source));
        error
    }
}

/// An I/O error keeps its kind. Input that ends early is `UnexpectedEof`, and every other error becomes
/// `InvalidData`.
///
/// ```
/// fn read(bytes: &[u8]) -> std::io::Result<u16> {
///     Ok(dcbor::from_reader(bytes)?)
/// }
/// assert_eq!(read(&[0x19, 0x01]).unwrap_err().kind(), std::io::ErrorKind::UnexpectedEof);
/// ```
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match error.0.source.as_ref().and_then(|source| source.downcast_ref::<Self>()) {
            Some(source) => source.kind(),
            None if error.kind() == ErrorKind::UnexpectedEnd => io::ErrorKind::UnexpectedEof,
            None => io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
