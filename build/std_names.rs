//! Finds the names of types of `std` and `alloc` for `src/bridge/foreign.rs`. The library cannot name these
//! types without the features of those names, although its caller may have them.

use std::any::type_name;
use std::collections::{BinaryHeap, HashSet};

use crate::source;

/// Returns the source code of the constants.
pub fn constants() -> String {
    let opening = |name: &'static str| name.strip_suffix("()>").unwrap_or(name);
    let module = |name: &'static str| {
        let path = name.split('<').next().unwrap_or(name);
        path.trim_end_matches(char::is_alphanumeric)
    };
    let constants = [
        ("BOX", opening(type_name::<Box<()>>())),
        ("VECTOR_ITERATOR", opening(type_name::<std::vec::IntoIter<()>>())),
        ("HASH_SET_MODULE", module(type_name::<HashSet<()>>())),
        ("HEAP_MODULE", module(type_name::<BinaryHeap<()>>())),
    ];
    constants.map(|(constant, name)| source::text(constant, name)).concat()
}
