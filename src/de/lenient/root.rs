//! Reading the outermost item, which may take more than one attempt.
//!
//! Two conversions apply to input that the strict decoder accepts too: skipping the tag 55799, and reading
//! `undefined` as `None` under CDE. A type that wants such an item as it is must get it, and only an attempt
//! can show that.

use core::marker::PhantomData;
use core::mem::discriminant;

use serde::de::Deserialize;

use super::LenientDecoder;
use super::survey::{self, Survey};
use crate::de::tries::Trials;
use crate::error::{Error, Result};
use crate::wire::head::SELF_DESCRIBED;
use crate::wire::profile::Profile;

/// The registry of tags reserves this number as one that no data may have.
const NEVER_ASSIGNED: u64 = u64::MAX;

impl<'de> LenientDecoder<'de> {
    pub(super) fn survey_and_read<T: Deserialize<'de>>(&mut self) -> Result<T> {
        let input = self.cursor.input;
        let start = survey::root(input)?;
        self.cursor.pos = start;
        self.mode.survey = Survey::of(&self.cursor)?;
        let mut read = self.read_root(start);
        if read.is_err() && self.mode.survey.has_undefined && self.cursor.profile == Profile::Cde {
            self.mode.undefined_is_none = true;
            read = self.read_root(start);
        }
        let has_more = start == 0 && self.mode.survey.end < input.len();
        read.map_err(|error| if has_more { error.or_json(input) } else { error })
    }

    /// Reads the item at `start`, with the tags in front of it if `T` asks for those.
    fn read_root<T: Deserialize<'de>>(&mut self, start: usize) -> Result<T> {
        if start == 0 {
            return self.read_from(0);
        }
        // A type or a variant of an untagged enum that takes another tag as well has not asked for this one.
        let other = self.offer_tag::<T>(NEVER_ASSIGNED).as_ref().map(discriminant);
        let with_tag =
            self.offer_tag(SELF_DESCRIBED).filter(|value| Some(discriminant(value)) != other);
        let read = with_tag.map_or_else(|| self.read_from(start), Ok);
        // A type such as `AnyTagged` takes any tag, and cannot be read without one.
        read.or_else(|without_tag| {
            self.read_from(0).map_err(|with_tag| cause(with_tag, without_tag))
        })
    }

    /// Reads the whole input as if its first tag had this `number`.
    fn offer_tag<T: Deserialize<'de>>(&mut self, number: u64) -> Option<T> {
        self.restart(0);
        self.mode.offered_tag = Some(number);
        let read = T::deserialize(&mut *self).ok();
        self.mode.offered_tag = None;
        // A type that hides errors gives a value although it has not read the tag.
        read.filter(|_| self.cursor.pos > 0)
    }

    fn read_from<T: Deserialize<'de>>(&mut self, start: usize) -> Result<T> {
        self.restart(start);
        self.item(PhantomData)
            .map_err(|error| self.explain_root(error.into()).with_path_in(self.cursor.input, start))
    }

    fn restart(&mut self, start: usize) {
        (self.cursor.pos, self.parts_left) = (start, self.cursor.input.len());
        (self.buffers, self.trials) =
            (Default::default(), Trials::for_input(self.cursor.input.len()));
        (self.ends, self.mode.conversions, self.mode.references) = Default::default();
    }
}

/// Chooses the error to report when both attempts have failed. A type that did not want the tag stops in front of the
/// item, and a type that misses the tag stops at the start of the item. So the later error is the one about the data.
#[cold]
fn cause(with_tag: Error, without_tag: Error) -> Error {
    if with_tag.offset() >= without_tag.offset() { with_tag } else { without_tag }
}
