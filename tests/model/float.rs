//! IEEE 754 by integer arithmetic alone, so that no hardware conversion is trusted.

use dcbor::Profile;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Float {
    negative: bool,
    magnitude: Magnitude,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Magnitude {
    Zero,
    /// `odd * 2^exponent`.
    Finite {
        odd: u64,
        exponent: i32,
    },
    /// Infinity if `payload` is 0, else a NaN. The payload's first bit is the highest of the word.
    Special {
        payload: u64,
    },
}

#[derive(Clone, Copy)]
pub struct Format {
    pub initial: u8,
    exponent_bits: u32,
    fraction_bits: u32,
}

pub const HALF: Format = Format { initial: 0xf9, exponent_bits: 5, fraction_bits: 10 };
pub const SINGLE: Format = Format { initial: 0xfa, exponent_bits: 8, fraction_bits: 23 };
pub const DOUBLE: Format = Format { initial: 0xfb, exponent_bits: 11, fraction_bits: 52 };

impl Format {
    fn all_ones(self) -> u64 {
        (1 << self.exponent_bits) - 1
    }

    /// The exponent of the smallest subnormal.
    fn least_exponent(self) -> i32 {
        1 - (self.all_ones() / 2) as i32 - self.fraction_bits as i32
    }

    #[inline]
    pub fn value(self, bits: u64) -> Float {
        let fraction = bits % (1 << self.fraction_bits);
        let biased = bits >> self.fraction_bits & self.all_ones();
        let whole = if biased == 0 { fraction } else { fraction + (1 << self.fraction_bits) };
        let magnitude = if biased == self.all_ones() {
            Magnitude::Special { payload: fraction << (64 - self.fraction_bits) }
        } else if whole == 0 {
            Magnitude::Zero
        } else {
            let zeros = whole.trailing_zeros();
            let exponent = self.least_exponent() + biased.max(1) as i32 - 1 + zeros as i32;
            Magnitude::Finite { odd: whole >> zeros, exponent }
        };
        Float { negative: bits >> (self.fraction_bits + self.exponent_bits) == 1, magnitude }
    }

    /// The bits of `value`, if this format holds it exactly.
    #[inline]
    pub fn bits(self, value: Float) -> Option<u64> {
        let infinity = self.all_ones() << self.fraction_bits;
        let magnitude = match value.magnitude {
            Magnitude::Zero => 0,
            Magnitude::Special { payload } if payload << self.fraction_bits != 0 => return None,
            Magnitude::Special { payload } => infinity + (payload >> (64 - self.fraction_bits)),
            Magnitude::Finite { odd, exponent } => {
                let highest = exponent + odd.ilog2() as i32;
                let unit = self.least_exponent().max(highest - self.fraction_bits as i32);
                let whole = odd << u32::try_from(exponent - unit).ok()?;
                let bits = (((unit - self.least_exponent()) as u64) << self.fraction_bits) + whole;
                (bits < infinity).then_some(bits)?
            }
        };
        Some(magnitude + (u64::from(value.negative) << (self.fraction_bits + self.exponent_bits)))
    }

    #[inline]
    pub fn write(self, bits: u64, out: &mut Vec<u8>) {
        let size = (1 + self.exponent_bits + self.fraction_bits) as usize / 8;
        out.push(self.initial);
        out.extend_from_slice(&bits.to_be_bytes()[8 - size..]);
    }
}

impl Float {
    pub fn to_f64(self) -> f64 {
        f64::from_bits(DOUBLE.bits(self).unwrap())
    }

    pub fn is_nan(self) -> bool {
        matches!(self.magnitude, Magnitude::Special { payload: 1.. })
    }

    /// The integer in [-2^63, 2^64-1] that this is.
    #[inline]
    fn integer(self) -> Option<i128> {
        let magnitude = match self.magnitude {
            Magnitude::Zero => 0,
            Magnitude::Finite { odd, exponent: exponent @ 0..64 } => i128::from(odd) << exponent,
            _ => return None,
        };
        let value = if self.negative { -magnitude } else { magnitude };
        (-(1 << 63)..1 << 64).contains(&value).then_some(value)
    }

    #[inline]
    pub fn encode(self, profile: Profile, out: &mut Vec<u8>) {
        match (profile, self.integer()) {
            (Profile::Dcbor, Some(value @ 0..)) => out.extend(super::head(0, value as u64)),
            (Profile::Dcbor, Some(value)) => out.extend(super::head(1, (-1 - value) as u64)),
            (Profile::Dcbor, _) if self.is_nan() => HALF.write(0x7e00, out),
            _ => match (HALF.bits(self), SINGLE.bits(self)) {
                (Some(bits), _) => HALF.write(bits, out),
                (_, Some(bits)) => SINGLE.write(bits, out),
                _ => DOUBLE.write(DOUBLE.bits(self).unwrap(), out),
            },
        }
    }
}
