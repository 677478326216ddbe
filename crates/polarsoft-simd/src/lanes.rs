//! The vector traits. The portable arrays define what each operation computes, and every other type is tested
//! against them.
//!
//! A list decoder gives each frame a run of lanes, one to a path. With L = 4:
//!
//! ```text
//! lane   0 1 2 3   4 5 6 7   8 9 ...
//! frame  0 0 0 0   1 1 1 1   2 2 ...
//! slot   0 1 2 3   0 1 2 3   0 1 ...
//! ```
//!
//! `follow` and `broadcast` move values between the slots of a frame, and never between frames.

use bytemuck::Pod;

use super::list_size::{Exchange, ListSize, Span, Whole};
use super::slices::{words, words_mut};

/// The bits of one lane.
pub trait Word: Pod + Send + Into<u32> {
    /// 0, 1, 2 and so on.
    const INDICES: &'static [Self; 32];

    /// The low bits of `bits`.
    fn truncate(bits: u32) -> Self;
}

macro_rules! word {
    ($word:ty) => {
        impl Word for $word {
            const INDICES: &'static [Self; 32] = &{
                let mut indices = [0; 32];
                let mut lane = 0;
                while lane < 32 {
                    indices[lane] = lane as Self;
                    lane += 1;
                }
                indices
            };

            #[cfg_attr(not(unoptimized), inline(always))]
            fn truncate(bits: u32) -> Self {
                bits as Self
            }
        }
    };
}

word!(u16);
word!(u32);

/// A vector of at most 32 lanes.
///
/// A lane is raw bits, or a *number*: an `f32` in 32-bit lanes and a saturating `i16` in 16-bit ones.
/// Methods named as on `f32`, such as `add` and `min`, are for numbers; `wrapping_add` and `min_unsigned` are for bits.
/// Numbers that are not negative order as their bits do. A *mask* has all ones or all zeros in each lane.
pub trait Lanes: Pod + Send {
    /// One lane.
    type Word: Word;
    /// The number of lanes.
    const COUNT: usize = size_of::<Self>() / size_of::<Self::Word>();
    /// The width of a lane.
    const BITS: usize = 8 * size_of::<Self::Word>();
    /// Whether the instruction set has no permute by a vector of indices, so that each lane is loaded on its own.
    const PERMUTES_BY_LOADS: bool = false;

    /// Runs `work` in a function that is compiled for this instruction set.
    fn outlined<R>(work: impl FnOnce() -> R) -> R;

    /// The same in a function that stays one of its own, for work that is rare or long. Inlined, it would slow both
    /// its caller and the build.
    #[inline(never)]
    fn apart<R>(work: impl FnOnce() -> R) -> R {
        Self::outlined(work)
    }

    /// The low bits of `bits` in every lane.
    fn splat(bits: u32) -> Self;
    /// Bitwise AND.
    fn and(self, other: Self) -> Self;
    /// Bitwise OR.
    fn or(self, other: Self) -> Self;
    /// Bitwise XOR.
    fn xor(self, other: Self) -> Self;
    /// Wrapping integer sum.
    fn wrapping_add(self, other: Self) -> Self;
    /// Wrapping integer difference.
    fn wrapping_sub(self, other: Self) -> Self;
    /// Unsigned minimum.
    fn min_unsigned(self, other: Self) -> Self;
    /// Unsigned maximum.
    fn max_unsigned(self, other: Self) -> Self;
    /// The mask of the lanes with equal bits.
    fn equal(self, other: Self) -> Self;
    /// Shifts left by less than the lane's width.
    fn shl(self, count: usize) -> Self;
    /// Shifts right by less than the lane's width, filling with zeros.
    fn shr(self, count: usize) -> Self;
    /// 1 shifted left by each lane, or 0 where that is past the lane's width.
    fn one_hot(self) -> Self;
    /// `yes` where this mask is set, and `no` elsewhere.
    fn select(self, yes: Self, no: Self) -> Self;
    /// Whether this mask is set anywhere.
    fn any(self) -> bool;
    /// Within each span, a lane takes the one that its `index` names. Only the index modulo the span counts.
    fn permute<S: Span>(self, index: Self) -> Self;

    /// The sum of numbers.
    fn add(self, other: Self) -> Self;
    /// The difference of numbers.
    fn sub(self, other: Self) -> Self;
    /// The smaller number.
    fn min(self, other: Self) -> Self;
    /// The larger number.
    fn max(self, other: Self) -> Self;
    /// The larger of the number and zero.
    fn positive_part(self) -> Self;
    /// The number's magnitude.
    fn abs(self) -> Self;
    /// The mask of the numbers below zero.
    fn negative(self) -> Self;
    /// Negates the number where the top bit of `signs` is set.
    fn flip(self, signs: Self) -> Self;

    /// sign(a) sign(b) min(|a|, |b|).
    #[cfg_attr(not(unoptimized), inline(always))]
    fn min_sum(self, other: Self) -> Self {
        self.min(other).max(Self::zero().sub(self.max(other)))
    }

    /// The nearest number that is within a positive `limit` of zero.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn saturate(self, limit: Self) -> Self {
        self.min(limit).max(Self::zero().sub(limit))
    }

    /// The mask whose lane i is set where bit i is.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn mask_of(bits: u32) -> Self {
        Self::splat(bits).has(Self::indices().one_hot())
    }

    /// [`spread_word`], by the quickest means of this instruction set.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn spread_word(word: u32) -> [u8; 32] {
        spread_word(word)
    }

    /// All zeros, which is also the number 0.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn zero() -> Self {
        Self::zeroed()
    }

    /// Each lane's own index.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn indices() -> Self {
        let indices = Self::Word::INDICES;
        const { assert!(size_of::<Self>() <= size_of::<[Self::Word; 32]>()) };
        // SAFETY: the table is long enough, as asserted, and any bits are a valid vector.
        // `load` would do, but folds to a constant too late to be moved out of loops. Past 256 bits
        // this does not fold either, so the wider types spell their indices out.
        unsafe { indices.as_ptr().cast::<Self>().read_unaligned() }
    }

    /// Each lane's index within its frame.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn slots(list: impl ListSize) -> Self {
        Self::indices().and(Self::splat(list.get() as u32 - 1))
    }

    /// The first lanes' worth of `from`, whose items are as wide as a lane.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn load<T: Pod>(from: &[T]) -> Self {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&from[..Self::COUNT]))
    }

    /// Overwrites the first lanes' worth of `to`, whose items are as wide as a lane.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn store<T: Pod>(self, to: &mut [T]) {
        bytemuck::cast_slice_mut(&mut to[..Self::COUNT]).copy_from_slice(bytemuck::bytes_of(&self));
    }

    /// One lane.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn lane(&self, index: usize) -> u32 {
        bytemuck::must_cast_slice::<Self, Self::Word>(std::slice::from_ref(self))[index].into()
    }

    /// Bitwise NOT.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn not(self) -> Self {
        self.xor(Self::splat(u32::MAX))
    }

    /// Whether this mask is set everywhere.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn all(self) -> bool {
        !self.not().any()
    }

    /// The mask of the lanes that have all of `bits`.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn has(self, bits: Self) -> Self {
        self.and(bits).equal(bits)
    }

    /// The mask of the lanes whose bit `index` is set.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn bit(self, index: usize) -> Self {
        self.has(Self::splat(1 << index))
    }

    /// The mask of the lanes that are at most `other`, unsigned.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn at_most(self, other: Self) -> Self {
        self.min_unsigned(other).equal(self)
    }

    /// [`Self::permute`] for a loop that keeps its `index`, so that work on the index alone costs nothing.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn permute_in_loop<S: Span>(self, index: Self) -> Self {
        self.permute::<S>(index)
    }

    /// [`Self::permute`] of twice the lanes, of which those of `later` follow these.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn permute_with(self, later: Self, index: Self) -> Self {
        index.has(Self::splat(Self::COUNT as u32)).select(later.permute::<Whole>(index), self.permute::<Whole>(index))
    }

    /// Lane i takes lane i XOR `PATTERN`, modulo the number of lanes.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn exchange<const PATTERN: usize>(self) -> Self {
        if const { PATTERN.is_multiple_of(Self::COUNT) } {
            return self;
        }
        self.permute::<Exchange<PATTERN>>(Self::indices().xor(Self::splat(PATTERN as u32)))
    }

    /// Every lane takes the lane of its frame that the low bits of `slot` name.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn follow<L: ListSize>(self, slot: Self, list: L) -> Self {
        let index = Self::index_of(slot, list);
        if const { L::MAX > 8 && (size_of::<Self>() > 64 || Self::PERMUTES_BY_LOADS) } {
            self.permute_outlined::<L>(index)
        } else {
            self.permute::<L>(index)
        }
    }

    /// The index by which [`Self::permute`], in spans of `L::MAX`, does what [`Self::follow`] does.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn index_of<L: ListSize>(slot: Self, list: L) -> Self {
        if const { L::FIXED } { slot } else { absolute(slot, list.get()) }
    }

    /// A permute across many registers is long, and is compiled only once.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn permute_outlined<L: ListSize>(self, index: Self) -> Self {
        Self::outlined(
            #[cfg_attr(not(unoptimized), inline(always))]
            || self.permute::<L>(index),
        )
    }

    /// Every lane takes lane `slot` of its frame.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn broadcast<L: ListSize>(self, slot: usize, list: L) -> Self {
        self.follow(Self::splat(slot as u32), list)
    }
}

/// Runs a block in a function of its own that is compiled for the instruction set of `$vector`.
#[doc(hidden)]
#[macro_export]
macro_rules! outlined {
    ($vector:ty, $body:expr) => {
        <$vector>::outlined(
            #[inline(always)]
            || $body,
        )
    };
}

/// [`outlined!`] in a function that is never inlined, for work that is rare or long.
#[doc(hidden)]
#[macro_export]
macro_rules! apart {
    ($vector:ty, $body:expr) => {
        <$vector>::apart(
            #[inline(always)]
            || $body,
        )
    };
}

/// Lanes of `f32`.
pub trait Floats: Lanes<Word = u32> {
    /// The vector of this instruction set that is quickest through a long loop over independent lanes.
    type Bulk: Floats;
    /// One of the registers that it is made of.
    type Register: Floats;

    /// This vector again and again. The bulk one is at most four times as long.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn tile(self) -> Self::Bulk {
        bytemuck::pod_read_unaligned(&bytemuck::cast_slice(&[self; 4])[..size_of::<Self::Bulk>()])
    }

    /// The product.
    fn mul(self, other: Self) -> Self;
    /// The quotient.
    fn div(self, other: Self) -> Self;
    /// `self * factor + term`, fused where the processor can.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// The number nearest to the signed integer that the bits are.
    fn convert(self) -> Self;

    /// `term - self * factor`, likewise.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn mul_sub_from(self, factor: Self, term: Self) -> Self {
        term.sub(self.mul(factor))
    }

    /// The smaller of two magnitudes.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn least_magnitude(self, other: Self) -> Self {
        self.abs().min_unsigned(other.abs())
    }

    /// The larger of two magnitudes.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn greatest_magnitude(self, other: Self) -> Self {
        self.abs().max_unsigned(other.abs())
    }

    /// About x^(15/16) / 245 for x >= 0, by taking a sixteenth off its bits.
    ///
    /// The smaller a number is, the less it shrinks: 0.01 is divided by 180, but 1e-30 only by 3. So 1e-30 is still a
    /// normal number after the twenty levels of the longest code.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn shrink(self) -> Self {
        self.wrapping_sub(self.shr(4))
    }

    /// The smaller of the magnitude and a positive `limit`.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn abs_up_to(self, limit: Self) -> Self {
        self.abs().min_unsigned(limit)
    }

    /// `value` in every lane.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn number(value: f32) -> Self {
        Self::splat(value.to_bits())
    }
}

/// The vector that is quickest through a long loop. Only for a single lane is it wider than [`Floats::Bulk`].
pub type Widest<V> = <<V as Floats>::Bulk as Floats>::Bulk;

/// The bits of a word, lowest first.
#[inline(always)]
pub fn spread_word(word: u32) -> [u8; 32] {
    // In this form it compiles to a shuffle and a test.
    let (bytes, mut bits) = (word.to_le_bytes(), [0; 32]);
    for (index, bit) in bits.iter_mut().enumerate() {
        *bit = u8::from(bytes[index / 8] & 1 << (index % 8) != 0);
    }
    bits
}

/// Turns an index within a `span` into an index into the whole vector.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn absolute<V: Lanes>(index: V, span: usize) -> V {
    let within = span as u32 - 1;
    index.and(V::splat(within)).or(V::indices().and(V::splat(!within)))
}

/// [`Lanes::permute`], one lane at a time.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn permute_by_loads<V: Lanes, S: Span>(vector: V, index: V) -> V {
    let (within, from, mut permuted) = (S::LANES.min(V::COUNT) - 1, [vector], [vector]);
    for (lane, word) in words_mut(&mut permuted).iter_mut().enumerate() {
        *word = words(&from)[(lane & !within) + (index.lane(lane) as usize & within)];
    }
    permuted[0]
}

/// The index for an instruction that permutes within `LANES` lanes, no fewer than the span's.
#[cfg(target_arch = "x86_64")]
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn widened<V: Lanes, S: Span, const LANES: usize>(index: V) -> V {
    if const { S::LANES < LANES } { absolute(index, S::LANES) } else { index }
}

/// The sign bit of an `f32`.
pub(super) const SIGN: u32 = 1 << 31;

/// Declares a vector type around a register type.
#[allow(unused_macros, reason = "only the architecture-specific lanes use it")]
macro_rules! register {
    ($name:ident $(<const $flag:ident>)? ($register:ty)) => {
        #[derive(Clone, Copy)]
        #[repr(transparent)]
        pub(super) struct $name$(<const $flag: bool>)?(pub(super) $register);

        // SAFETY: a vector register is plain bits, all of them valid and none of them padding.
        unsafe impl$(<const $flag: bool>)? bytemuck::Zeroable for $name$(<$flag>)? {}
        // SAFETY: as above.
        unsafe impl$(<const $flag: bool>)? bytemuck::Pod for $name$(<$flag>)? {}
    };
}

/// Writes methods of a vector type whose bodies are intrinsics, as `fn name(arguments) = body;`.
#[allow(unused_macros, reason = "only the architecture-specific lanes use it")]
macro_rules! intrinsics {
    ($(fn $name:ident $(<$type:ident: $bound:path>)? ($($argument:tt)*) = $body:expr;)*) => {$(
        #[cfg_attr(not(unoptimized), inline(always))]
        #[allow(unused_unsafe, clippy::missing_transmute_annotations)]
        fn $name $(<$type: $bound>)? ($($argument)*) -> Self {
            // SAFETY: the intrinsics touch no memory, and need only the instruction set that
            // `dispatch` checks before it lets any code name this type. Any bits are a valid register.
            Self(unsafe { $body })
        }
    )*};
}

/// Applies an `f32` intrinsic of x86-64. The intrinsics that cast would be calls until late in the build, and slow it.
#[allow(unused_macros, reason = "only the architecture-specific lanes use it")]
macro_rules! on_floats {
    ($intrinsic:expr, $($vector:expr),*) => {
        std::mem::transmute($intrinsic($(std::mem::transmute($vector)),*))
    };
}

#[allow(unused_imports, reason = "only the architecture-specific lanes use them")]
pub(super) use {intrinsics, on_floats, register};
