//! Listing the faults of a schema.

use super::load;
use super::resolve;
use super::syntax::NOT_FOUND;
use crate::error::Error;

/// Lists every fault of a schema, in the order of its text. The list is empty if there is none.
///
/// The files are given as for [`Schema::parse_files`](super::Schema::parse_files). Each error has the
/// kind [`InvalidSchema`](crate::ErrorKind::InvalidSchema), and its message begins with the line and
/// the column. The list also has a malformed directive, a name that two modules define differently, and a `^`
/// or `$` that a pattern uses as an anchor, although those do not prevent a schema from being used.
///
/// ```
/// let faults = dcbor::cddl::lint([("a.cddl", "r = int\nfirst = [gone]\nsecond = {a: lost}")]);
/// assert_eq!(faults[0].to_string(), "a.cddl:2:10: gone is not defined");
/// assert_eq!(faults[1].to_string(), "a.cddl:3:14: lost is not defined");
/// ```
#[must_use]
pub fn lint<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Vec<Error> {
    lint_with(files, |_, _| Err(NOT_FOUND.into()))
}

/// Works like [`lint()`], and asks `find` for modules as [`Schema::parse_with`](super::Schema::parse_with) does.
#[must_use]
pub fn lint_with<'a>(
    files: impl IntoIterator<Item = (&'a str, &'a str)>,
    mut find: impl FnMut(&str, &str) -> Result<(String, String), String>,
) -> Vec<Error> {
    let (rules, mut faults) = load::load(files, &mut find);
    faults.extend(rules.remarks.iter().cloned());
    faults.extend(rules.definitions.iter().filter_map(|it| it.body.as_ref().err()).cloned());
    faults.extend(resolve::faults(&rules));
    if faults.is_empty() && rules.first_name().is_none() {
        return vec![rules.no_rule(None)];
    }
    faults.sort();
    faults.dedup();
    faults.into_iter().map(Error::from).collect()
}
