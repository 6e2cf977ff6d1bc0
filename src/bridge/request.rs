//! The requests by which a type reads one item more than once, so that it needs no buffer.
//!
//! A request is a tuple struct with a reserved name, and the decoder answers it with a sequence. Whatever the type does,
//! the item is checked as a whole before the decoder goes on.

use super::key::Key;
use super::name::{is_same, strip};

/// The name of [`Request::Again`].
pub(crate) const AGAIN: &str = "$dcbor::Again";

// The derive spells out these beginnings of names too.
const TRIES: &str = "$dcbor::Tries:";
const LABEL: &str = "$dcbor::Label:";
const NAME: &str = "$dcbor::Name:";

#[derive(Clone, Copy)]
pub(crate) enum Request {
    /// Each element is the next item, a map, once more.
    Again,
    /// Each element is the next item once more, for one variant of an untagged enum. The size hint counts the attempts,
    /// which go through the variants once or twice. An element is `None` if its variant does not fit, and the last failure
    /// is an error. The lines of the text say what is expected, and then name each variant.
    Tries(&'static str),
    /// The first element is the value that the next item, a map, has under this key. The second is the map. The size hint
    /// is the number of entries in front of that key. The text is the key as a message shows it. The length of
    /// the request is 2 for an adjacently tagged enum.
    Lookup(Key<'static>, &'static str),
}

impl Request {
    /// Returns the request that is called `name`. For a constant name, the compiler works out which it is.
    #[inline(always)]
    pub(crate) fn named(name: &'static str) -> Option<Self> {
        if is_same(name, AGAIN) {
            Some(Self::Again)
        } else if let Some(names) = strip(name, TRIES) {
            Some(Self::Tries(names))
        } else if let Some(text) = strip(name, NAME) {
            Some(Self::Lookup(Key::Name(text), text))
        } else {
            strip(name, LABEL)
                .and_then(|digits| Some(Self::Lookup(Key::Label(digits.parse().ok()?), digits)))
        }
    }
}
