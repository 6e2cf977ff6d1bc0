//! Taking apart what `core::any::type_name` gives.

use core::any::type_name;

/// Whether a name starts with any of the prefixes. It has no loop, so the compiler folds it away.
macro_rules! starts_with {
    ($name:expr, $($prefix:expr),+ $(,)?) => { $($crate::bridge::name::has_prefix($name, $prefix))||+ };
}

pub(super) use starts_with;

// A build that is optimized for size inlines no comparison of strings, and would keep the code for both outcomes.
// So these two first make tests that the compiler works out for constants. A build for speed leaves out the test of
// the addresses, because it would stay in the code for two equal names at different addresses. An unoptimized build
// calls them, because each inlined copy would add to the stack of every level of nesting.

/// Whether `a == b`.
#[cfg_attr(any(for_speed, for_size), inline(always))]
pub(crate) fn is_same(a: &str, b: &str) -> bool {
    a.len() == b.len()
        && (cfg!(not(for_speed)) && core::ptr::eq(a.as_ptr(), b.as_ptr()) || has_prefix(a, b))
}

/// Whether `name` starts with `prefix`.
#[cfg_attr(any(for_speed, for_size), inline(always))]
pub(crate) fn has_prefix(name: &str, prefix: &str) -> bool {
    let (bytes, start) = (name.as_bytes(), prefix.as_bytes());
    if start.is_empty() || bytes.len() < start.len() {
        return start.is_empty();
    }
    let (middle, last) = (start.len() / 2, start.len() - 1);
    bytes[0] == start[0]
        && bytes[middle] == start[middle]
        && bytes[last] == start[last]
        && name.starts_with(prefix)
}

/// The name of `T` without the references around it.
#[inline(always)]
pub(super) fn of<T: ?Sized>() -> &'static str {
    without_references(type_name::<T>())
}

/// This has no loop, so that the compiler works it out for a constant in a small build too.
#[inline(always)]
pub(super) fn without_references(name: &str) -> &str {
    without_reference(without_reference(without_reference(name)))
}

#[cfg_attr(any(for_speed, for_size), inline(always))]
fn without_reference(name: &str) -> &str {
    match name.as_bytes() {
        [b'&', b'm', b'u', b't', b' ', ..] => after(name, "&mut "),
        [b'&', ..] => after(name, "&"),
        _ => name,
    }
}

/// Returns what follows `prefix` in `name`, if it starts with that.
#[cfg_attr(any(for_speed, for_size), inline(always))]
pub(super) fn strip<'a>(name: &'a str, prefix: &str) -> Option<&'a str> {
    if has_prefix(name, prefix) { name.get(prefix.len()..) } else { None }
}

/// Returns what follows `prefix` in `name`, or else all of `name`.
#[cfg_attr(any(for_speed, for_size), inline(always))]
pub(super) fn after<'a>(name: &'a str, prefix: &str) -> &'a str {
    strip(name, prefix).unwrap_or(name)
}

/// What the name of `T` has before its last argument, which is `()`.
#[inline(always)]
pub(crate) fn opening<T>() -> &'static str {
    before::<T>("()>")
}

/// The name of `T` up to `end`, with which it ends.
#[inline(always)]
pub(super) fn before<T>(end: &str) -> &'static str {
    let name = type_name::<T>();
    name.get(..name.len().wrapping_sub(end.len())).unwrap_or(name)
}

/// The path of a type, without its arguments. An array and a tuple have none.
pub(super) fn path(name: &str) -> &str {
    name.split(['<', '[', '(']).next().unwrap_or(name)
}

/// The arguments of a type that are types.
pub(super) fn arguments(name: &str) -> impl Iterator<Item = &str> {
    let list = name.split_once('<').and_then(|(_, list)| list.strip_suffix('>'));
    let (mut depth, mut last) = (0isize, ' ');
    let is_separator = move |character: char| {
        match (core::mem::replace(&mut last, character), character) {
            (_, '<' | '(' | '[') => depth += 1,
            ('-', '>') => {}
            (_, '>' | ')' | ']') => depth -= 1,
            _ => {}
        }
        character == ',' && depth == 0
    };
    let arguments = list.unwrap_or_default().split(is_separator).map(str::trim_start);
    arguments.filter(|argument| !argument.starts_with('\'')).map(without_references)
}

/// The last part of the path of a type, such as `HashSet`.
pub(super) fn last_part(name: &str) -> &str {
    path(name).rsplit(':').next().unwrap_or(name)
}

/// Iterates over `name`, its last argument, the last argument of that, and so on. That leads through any pointer or lock.
pub(super) fn last_arguments(name: &str) -> impl Iterator<Item = &str> {
    core::iter::successors(Some(name.trim_start_matches('&')), |name| arguments(name).last())
        .take_while(|name| !name.is_empty())
}
