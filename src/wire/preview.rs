//! Quoting data in the message of an error. The work is only done if the message is kept.

use core::fmt::{self, Display};

/// The item with which the bytes begin, short enough for a message.
pub(crate) struct Preview<'a>(pub(crate) &'a [u8]);

/// Text in quotes, short enough for a message.
pub(crate) struct Quoted<'a>(pub(crate) &'a str);

impl Display for Preview<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "alloc")]
        return f.write_str(&super::notation::preview(self.0));
        #[cfg(not(feature = "alloc"))]
        write!(f, "{:02x?}", self.0)
    }
}

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "alloc")]
        return Preview(&super::head::string(super::head::TEXT, self.0.as_bytes())).fmt(f);
        #[cfg(not(feature = "alloc"))]
        f.write_str(self.0)
    }
}
