//! 16 bytes as a plain array, for any processor.

use super::{BLOCK, Bytes, from_fn};
use crate::lanes::register;
use crate::{Lanes, Span};

register!(I8x16([i8; BLOCK]));

/// Writes methods from what they do to one lane, as `name(lane, other lanes) = result;`.
///
/// The macro of the wider lanes forces its methods inline. On bytes that makes the decoder a tenth slower.
macro_rules! lane_by_lane {
    ($($name:ident($a:ident $(, $other:ident)* $(; $count:ident)?) = $result:expr;)*) => {$(
        #[inline]
        fn $name(mut self $(, $other: Self)* $(, $count: usize)?) -> Self {
            for lane in 0..BLOCK {
                let $a = self.0[lane];
                $(let $other = $other.0[lane];)*
                self.0[lane] = $result;
            }
            self
        }
    )*};
}

impl Lanes for I8x16 {
    type Word = u8;

    #[inline(never)]
    fn outlined<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline]
    fn splat(bits: u32) -> Self {
        Self([bits as i8; BLOCK])
    }

    #[inline]
    fn any(self) -> bool {
        self.0 != [0; BLOCK]
    }

    fn one_hot(self) -> Self {
        super::one_hot(self)
    }

    fn permute<S: Span>(self, index: Self) -> Self {
        super::permute::<_, S>(self, index)
    }

    lane_by_lane! {
        and(a, b) = a & b;
        or(a, b) = a | b;
        xor(a, b) = a ^ b;
        wrapping_add(a, b) = a.wrapping_add(b);
        wrapping_sub(a, b) = a.wrapping_sub(b);
        min_unsigned(a, b) = (a as u8).min(b as u8) as i8;
        max_unsigned(a, b) = (a as u8).max(b as u8) as i8;
        equal(a, b) = -i8::from(a == b);
        shl(a; count) = a << count;
        shr(a; count) = (a as u8 >> count) as i8;
        select(mask, yes, no) = mask & yes | !mask & no;
        add(a, b) = a.saturating_add(b);
        sub(a, b) = a.saturating_sub(b);
        min(a, b) = a.min(b);
        max(a, b) = a.max(b);
        positive_part(a) = a.max(0);
        abs(a) = a.wrapping_abs();
        negative(a) = a >> 7;
        flip(a, signs) = if signs < 0 { a.wrapping_neg() } else { a };
    }
}

impl Bytes for I8x16 {
    #[inline]
    fn from_blocks([first, _]: [&[i8; BLOCK]; 2]) -> Self {
        Self(*first)
    }

    #[inline]
    fn interleave(self, other: Self) -> [Self; 2] {
        let from = |first: usize| from_fn(|lane| [self, other][lane % 2].lane(first + lane / 2));
        [from(0), from(BLOCK / 2)]
    }
}
