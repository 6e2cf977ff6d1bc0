//! Finds the names of types of `std` and `alloc` for `src/bridge/foreign.rs`. The library cannot name these
//! types without the features of those names, although its caller may have them.

use std::any::type_name;
use std::borrow::Cow;
use std::collections::{BinaryHeap, HashMap, HashSet};
use std::rc::Rc;
use std::sync::{Arc, Mutex, RwLock};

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
        ("RC", opening(type_name::<Rc<()>>())),
        ("ARC", opening(type_name::<Arc<()>>())),
        ("COW", opening(type_name::<Cow<'_, ()>>())),
        ("MUTEX", opening(type_name::<Mutex<()>>())),
        ("RW_LOCK", opening(type_name::<RwLock<()>>())),
        ("VECTOR_ITERATOR", opening(type_name::<std::vec::IntoIter<()>>())),
        ("HASH_SET_MODULE", module(type_name::<HashSet<()>>())),
        ("HASH_MAP_MODULE", module(type_name::<HashMap<(), ()>>())),
        ("HEAP_MODULE", module(type_name::<BinaryHeap<()>>())),
    ];
    constants.map(|(constant, name)| source::text(constant, name)).concat()
}
