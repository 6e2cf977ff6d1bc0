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

/// One rule, and the data that is checked against it.
#[derive(Clone, Copy)]
pub(in crate::cddl) struct Run<'a> {
    pub(in crate::cddl) rules: &'a Rules,
    pub(in crate::cddl) program: &'a Program,
    pub(in crate::cddl) options: Options,
    pub(in crate::cddl) data: &'a [u8],
}

impl<'a> Run<'a> {
    /// Checks that the data follows the profile and matches.
    pub(in crate::cddl) fn strict(self) -> Result<()> {
        self.options.cursor(self.data).validate()?;
        let is_reduced = self.options.profile == Profile::Dcbor;
        let mode = Mode { has_distinct_keys: true, is_reduced, ..Mode::default() };
        self.check(0, Mode { is_deterministic: true, ..mode })
    }

    /// Matches any well-formed data as it is.
    pub(in crate::cddl) fn lenient(self) -> Result<()> {
        survey::check_whole(self.options.cursor(self.data))?;
        let root = survey::root(self.data)?;
        let mode = Mode { has_distinct_keys: true, ..Mode::default() };
        // The tag that marks CBOR means nothing, unless the schema asks for it.
        match self.check(0, mode) {
            Err(error) if root > 0 => {
                let is_asked_for = error.offset() != Some(0);
                self.check(root, mode).map_err(|inner| if is_asked_for { error } else { inner })
            }
            verdict => verdict,
        }
    }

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

    fn miss(self, start: usize, mode: Mode) -> Result<Option<Miss>> {
        // Comparing takes more stack for each level.
        let mut work =
            Work::new(self.data.len(), self.options.max_depth / if mode.compares { 2 } else { 1 });
        let outcome = self.matcher(&mut work).at(&self.program.root, start, mode);
        work.finish().map(|()| outcome.err())
    }

    pub(super) fn matcher(self, work: &'a mut Work) -> Matcher<'a> {
        let (Self { rules, program, options, data }, (memo, maps, literals)) =
            (self, Default::default());
        Matcher { rules, program, options, data, memo, maps, literals, work }
    }
}
