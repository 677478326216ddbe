//! Two vectors as one: for lists longer than a register, and to have two independent chains of work.

use bytemuck::{Pod, Zeroable};

use super::lanes::permute_by_loads;
use super::{Floats, Lanes, ListSize, Span};

#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Pair<V>(V, V);

// SAFETY: two values of one plain type, laid out in order, have no padding and no invalid bits.
unsafe impl<V: Zeroable> Zeroable for Pair<V> {}
// SAFETY: as above.
unsafe impl<V: Pod> Pod for Pair<V> {}

macro_rules! on_both {
    ($($name:ident($($other:ident),*)),*) => {$(
        #[cfg_attr(not(unoptimized), inline(always))]
        fn $name(self, $($other: Self),*) -> Self {
            Self(self.0.$name($($other.0),*), self.1.$name($($other.1),*))
        }
    )*};
}

impl<V: Lanes> Lanes for Pair<V> {
    type Word = V::Word;

    const PERMUTES_BY_LOADS: bool = V::PERMUTES_BY_LOADS;

    on_both!(
        and(other),
        or(other),
        xor(other),
        wrapping_add(other),
        wrapping_sub(other),
        min_unsigned(other),
        max_unsigned(other),
        equal(other)
    );
    on_both!(one_hot(), select(yes, no), at_most(other), max(other), min_sum(other), saturate(limit));
    on_both!(add(other), sub(other), min(other), positive_part(), abs(), negative(), flip(signs));

    #[cfg_attr(not(unoptimized), inline(always))]
    fn outlined<R>(work: impl FnOnce() -> R) -> R {
        V::outlined(work)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn splat(bits: u32) -> Self {
        let half = V::splat(bits);
        Self(half, half)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn spread_word(word: u32) -> [u8; 32] {
        V::spread_word(word)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn indices() -> Self {
        Self(V::indices(), V::indices().wrapping_add(V::splat(V::COUNT as u32)))
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn shl(self, count: usize) -> Self {
        Self(self.0.shl(count), self.1.shl(count))
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn shr(self, count: usize) -> Self {
        Self(self.0.shr(count), self.1.shr(count))
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn any(self) -> bool {
        self.0.or(self.1).any()
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn permute<S: Span>(self, index: Self) -> Self {
        if const { V::PERMUTES_BY_LOADS } {
            permute_by_loads::<_, S>(self, index)
        } else if const { S::LANES <= V::COUNT } {
            Self(self.0.permute::<S>(index.0), self.1.permute::<S>(index.1))
        } else {
            Self(self.0.permute_with(self.1, index.0), self.0.permute_with(self.1, index.1))
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn permute_in_loop<S: Span>(self, index: Self) -> Self {
        if const { S::LANES <= V::COUNT } {
            Self(self.0.permute_in_loop::<S>(index.0), self.1.permute_in_loop::<S>(index.1))
        } else {
            self.permute::<S>(index)
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn exchange<const PATTERN: usize>(self) -> Self {
        let (low, high) = if const { PATTERN & V::COUNT == 0 } { (self.0, self.1) } else { (self.1, self.0) };
        Self(low.exchange::<PATTERN>(), high.exchange::<PATTERN>())
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn broadcast<L: ListSize>(self, slot: usize, list: L) -> Self {
        if const { L::MIN >= V::COUNT } {
            // Each half lies within one frame, so a load takes the place of the permutes.
            Self(V::splat(self.lane(slot)), V::splat(self.lane((V::COUNT & !(list.get() - 1)) + slot)))
        } else {
            self.follow(Self::splat(slot as u32), list)
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn mask_of(bits: u32) -> Self {
        if const { Self::COUNT <= Self::BITS } {
            Self::splat(bits).has(Self::indices().one_hot())
        } else {
            Self(V::mask_of(bits), V::mask_of(bits >> V::COUNT))
        }
    }
}

impl<V: Floats> Floats for Pair<V> {
    type Bulk = V::Bulk;
    type Register = V::Register;

    on_both!(mul(other), div(other), convert(), mul_add(factor, term), mul_sub_from(factor, term), shrink());
    on_both!(abs_up_to(limit), least_magnitude(other), greatest_magnitude(other));
}
