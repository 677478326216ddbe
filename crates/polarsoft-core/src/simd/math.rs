//! The decoder's arithmetic on lanes.

use polarsoft_simd::{Lanes, Word, words_mut};

use crate::arithmetic::Arithmetic;

/// On `f32` lanes, the metric of a path or a word that is not there. No sum of LLRs brings it down to [`REAL`].
pub const ABSENT: f32 = 1e34;

/// Every real metric is below this.
pub const REAL: f32 = 1e33;

/// [`Arithmetic`] for the vectorised decoder, whose lanes are frames times paths.
///
/// It sorts *keys*: numbers that are not negative, with a tag in their low bits that says where each
/// came from and breaks ties. Keys order as unsigned integers.
pub trait LaneMath: Copy + Send + 'static {
    /// The vector.
    type V: Lanes;
    /// [`Floats::Bulk`](polarsoft_simd::Floats::Bulk), or the vector itself.
    type Bulk: Lanes<Word = <Self::V as Lanes>::Word>;
    /// [`Widest`](polarsoft_simd::Widest), or the vector itself.
    type Widest: Lanes<Word = <Self::V as Lanes>::Word>;
    /// [`Floats::Register`](polarsoft_simd::Floats::Register), or the vector itself.
    type Register: Lanes<Word = <Self::V as Lanes>::Word>;
    /// The same arithmetic on single values, but always with the piecewise linear softplus.
    type Scalar: Arithmetic;

    /// Whether the bulk vector holds four positions of the paths.
    const IS_NARROW: bool = Self::Bulk::COUNT == 4 * Self::V::COUNT;
    /// A key above that of every LLR's magnitude, and above the sum of any two.
    const NO_POSITION: u32;
    /// A metric beyond every real one, for a path or a word that is not there.
    const ABSENT: u32;

    /// The scalar twin.
    fn scalar(&self) -> Self::Scalar;
    /// [`Arithmetic::keeps_signs`].
    fn keeps_signs(&self) -> bool;
    /// [`Arithmetic::keeping_signs`].
    fn keeping_signs(&self) -> Option<Self>;
    /// A lane's bits as a scalar value.
    fn to_scalar(bits: u32) -> <Self::Scalar as Arithmetic>::Value;
    /// A scalar value as a lane's bits.
    fn from_scalar(value: <Self::Scalar as Arithmetic>::Value) -> u32;

    /// A channel LLR as a lane's bits.
    fn quantize(&self, llr: f32) -> u32;
    /// What a lane's bits stand for.
    fn to_f32(&self, bits: u32) -> f32;

    /// The vector again and again.
    fn tile(vector: Self::V) -> Self::Bulk;

    /// `out[j] = f(first[j], second[j])`.
    fn f(&self, out: &mut [Self::V], first: &[Self::V], second: &[Self::V]);
    /// `metric` plus ln(1 + e^-|x|) for each x: the metric after taking the hard decisions.
    fn add_corrections(&self, metric: Self::V, llrs: &[Self::V]) -> Self::V;
    /// [`Arithmetic::correction`] of the scalar twin.
    fn linear_correction(&self, magnitude: Self::V) -> Self::V;
    /// [`Arithmetic::saturate_llr`].
    fn saturate_llr<W: Lanes>(&self, llr: W) -> W;
    /// [`Arithmetic::saturate_metric`].
    fn saturate_metric(&self, metric: Self::V) -> Self::V;

    /// Saturates metrics that are not negative, and puts those in the lanes of the mask `vacant` above all others.
    fn mark_vacant(&self, metric: Self::V, vacant: Self::V) -> Self::V;
    /// Replaces the metrics that [`Self::mark_vacant`] has marked by [`Self::ABSENT`].
    fn vacant_to_absent(&self, metric: Self::V) -> Self::V;
    /// The width of a tag that names a position beside an LLR's magnitude.
    fn position_tag_bits(&self) -> usize;
    /// The widest tag that a saturated metric has room for.
    fn metric_tag_bits(&self) -> usize;

    /// A number and a tag of `bits` bits as a key.
    fn key<W: Lanes>(value: W, tag: W, bits: usize) -> W;
    /// The number in a key.
    fn value<W: Lanes>(key: W, bits: usize) -> W;

    /// The first lanes' worth of channel LLRs.
    #[inline(always)]
    fn load(&self, llrs: &[f32]) -> Self::V {
        let mut vector = [Self::V::zero()];
        for (lane, &llr) in words_mut(&mut vector).iter_mut().zip(&llrs[..Self::V::COUNT]) {
            *lane = Word::truncate(self.quantize(llr));
        }
        vector[0]
    }

    /// A constant in every lane.
    #[inline(always)]
    fn constant(&self, x: f64) -> Self::V {
        Self::V::splat(Self::from_scalar(self.scalar().constant(x)))
    }

    /// [`Arithmetic::either`] of the scalar twin.
    #[inline(always)]
    fn either(&self, a: Self::V, b: Self::V) -> Self::V {
        a.min(b).sub(self.linear_correction(a.sub(b).abs()))
    }
}
