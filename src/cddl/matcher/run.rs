//! One check from start to end. The first run only gives the verdict, and a second one explains a mismatch.

use super::miss::Miss;
use super::work::Work;
use super::{Matcher, Mode};
use crate::cddl::program::Program;
use crate::cddl::rules::Rules;
use crate::de::lenient::survey;
use crate::error::Result;
use crate::options::Options;
use crate::wire::profile::Profile;

/// Matches `data`, which is known to follow the profile.
pub(in crate::cddl) fn check(
    rules: &Rules,
    program: &Program,
    options: Options,
    data: &[u8],
) -> Result<()> {
    let mode = Mode {
        is_deterministic: true,
        has_distinct_keys: true,
        is_reduced: options.profile == Profile::Dcbor,
        ..Mode::default()
    };
    Run { rules, program, options, data }.check(0, mode)
}

/// Matches any well-formed `data` as it is. If it `is_reduced`, an integer may stand for a float.
pub(in crate::cddl) fn check_lenient(
    rules: &Rules,
    program: &Program,
    options: Options,
    data: &[u8],
    is_reduced: bool,
) -> Result<()> {
    survey::check_whole(options.cursor(data))?;
    let run = Run { rules, program, options, data };
    let root = survey::root(data)?;
    let mode = Mode { has_distinct_keys: true, is_reduced, ..Mode::default() };
    // The tag that marks CBOR means nothing, unless the schema asks for it.
    match run.check(0, mode) {
        Err(error) if root > 0 => {
            let is_asked_for = error.offset() != Some(0);
            run.check(root, mode).map_err(|inner| if is_asked_for { error } else { inner })
        }
        verdict => verdict,
    }
}

#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    pub(super) rules: &'a Rules,
    pub(super) program: &'a Program,
    pub(super) options: Options,
    pub(super) data: &'a [u8],
}

impl<'a> Run<'a> {
    #[inline]
    fn check(self, start: usize, mode: Mode) -> Result<()> {
        let error = match self.miss(start, mode) {
            Ok(None) => return Ok(()),
            Ok(Some(_)) => {
                // Comparing alternatives takes more work, and may reach a limit.
                let explain =
                    |compares| self.miss(start, Mode { explains: true, compares, ..mode }).ok()?;
                let miss = explain(true).or_else(|| explain(false)).unwrap_or_default();
                miss.into_error(self.rules, self.program, self.data)
            }
            Err(error) => error,
        };
        Err(error.with_path_in(self.data, 0))
    }

    #[inline]
    fn miss(self, start: usize, mode: Mode) -> Result<Option<Miss>> {
        // Comparing takes more stack for each level.
        let mut work =
            Work::new(self.data.len(), self.options.max_depth / if mode.compares { 2 } else { 1 });
        let outcome = self.matcher(&mut work).at(&self.program.root, start, mode);
        work.finish().map(|()| outcome.err())
    }

    #[inline]
    pub(super) fn matcher(self, work: &'a mut Work) -> Matcher<'a> {
        let (Self { rules, program, options, data }, (memo, maps, literals)) =
            (self, Default::default());
        Matcher { rules, program, options, data, memo, maps, literals, work }
    }
}
