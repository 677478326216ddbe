//! The best word of a node, or `None` if another is within rounding of it.

use std::array::from_fn;

use polarsoft_code::{LowRate, Node};

use crate::fast_sc::plan::{Parities, Rule};

/// The `simd` engine gives up to 8 of a metric's 24 bits to a tag, so it may rank costs of this relative gap either
/// way.
const CLOSE: f32 = 1.0 / 8192.0;

/// ORs the node's word into `words`, which begin with the one that holds its first position.
#[inline(always)]
pub(super) fn decide<const W: usize>(node: &Node, rule: Rule, llrs: &[f32], words: &mut [u32]) -> Option<()> {
    let llrs = if W < 32 { &llrs[..W] } else { llrs };
    let (runs, offset) = (llrs.as_chunks::<W>().0, node.start % 32);
    let words = &mut words[..runs.len()];
    match rule {
        Rule::Rate0 => Some(()),
        Rule::LowRate(kind) => {
            let word = repeated(runs, kind)? & u32::MAX >> (32 - W);
            words.iter_mut().for_each(|to| *to |= word << offset);
            Some(())
        }
        Rule::HighRate(required) => {
            let mut parities = 0;
            for (to, run) in words.iter_mut().zip(runs) {
                let word = signs(run);
                *to |= word << offset;
                parities ^= word;
            }
            correct_parities(llrs, parities, required, 0.0, |at| words[at / 32] ^= 1 << (offset + at % 32))
        }
    }
}

#[inline(always)]
fn signs<const W: usize>(run: &[f32; W]) -> u32 {
    let mut word = 0;
    for (at, &llr) in run.iter().enumerate() {
        word |= u32::from(llr < 0.0) << at;
    }
    word
}

/// The sums of the values that are equal modulo `P`.
#[inline(always)]
pub(super) fn fold<const W: usize, const P: usize>(mut values: [f32; W]) -> [f32; P] {
    for half in [16, 8, 4, 2, 1] {
        if half < W && half >= P {
            for at in 0..half {
                values[at] += values[at + half];
            }
        }
    }
    from_fn(|at| values[at % W])
}

/// A low-rate node's word, repeated to 32 bits.
#[inline(always)]
fn repeated<const W: usize>(runs: &[[f32; W]], kind: LowRate) -> Option<u32> {
    let (mut sums, mut sizes) = ([0.0; W], [0.0; W]);
    for run in runs {
        (sums, sizes) = (from_fn(|at| sums[at] + run[at]), from_fn(|at| sizes[at] + run[at].abs()));
    }
    // The `simd` engine adds in another order, with an error that grows with the number of terms.
    let margin = fold::<W, 1>(sizes)[0] * (CLOSE + (runs.len() * W) as f32 * f32::EPSILON) + f32::MIN_POSITIVE;
    // Each product repeats the block.
    match kind {
        LowRate::Rep => best_block(fold::<W, 1>(sums), Parities::Free, margin).map(|word| word * u32::MAX),
        LowRate::Type1 => best_block(fold::<W, 2>(sums), Parities::Free, margin).map(|word| word * 0x5555_5555),
        LowRate::Type2 => best_block(fold::<W, 4>(sums), Parities::OneEven, margin).map(|word| word * 0x1111_1111),
    }
}

#[inline(always)]
fn best_block<const P: usize>(sums: [f32; P], required: Parities, margin: f32) -> Option<u32> {
    if sums.iter().any(|sum| sum.abs() <= margin) {
        return None;
    }
    let mut word = signs(&sums);
    correct_parities(&sums, word, required, margin, |at| word ^= 1 << at)?;
    Some(word)
}

/// Flips the hard decisions that make a word of a high-rate node. `parities` is the XOR of their packed words.
#[inline(always)]
fn correct_parities(
    llrs: &[f32],
    parities: u32,
    required: Parities,
    margin: f32,
    mut flip: impl FnMut(usize),
) -> Option<()> {
    // Folding in half adds up the bits that are equal modulo 4, and then modulo 2.
    let of_four = [16, 8, 4].iter().fold(parities, |parities, shift| parities ^ parities >> shift) & 0xf;
    let of_two = (of_four ^ of_four >> 2) & 3;
    let (groups, odd) = match required {
        Parities::Free => return Some(()),
        Parities::OneEven => (1, (of_two ^ of_two >> 1) & 1),
        Parities::TwoEven => (2, of_two),
        Parities::FourEqual => (4, if of_four == 0xf { 0 } else { of_four }),
    };
    if odd != 0 {
        weakest(llrs, groups, odd, margin)?.into_iter().flatten().for_each(&mut flip);
    }
    Some(())
}

/// The position to flip in each group that needs it. It is seldom called, so it goes one position at a time.
fn weakest(llrs: &[f32], groups: usize, odd: u32, margin: f32) -> Option<[Option<usize>; 4]> {
    let (mut least, mut next, mut places) = ([f32::INFINITY; 4], [f32::INFINITY; 4], [0; 4]);
    for (at, llr) in llrs.iter().enumerate() {
        let (group, size) = (at & (groups - 1), llr.abs());
        next[group] = next[group].min(size.max(least[group]));
        places[group] = if size < least[group] { at } else { places[group] };
        least[group] = least[group].min(size);
    }
    let cost =
        |flipped: u32| (0..groups).filter(|group| flipped >> group & 1 == 1).map(|group| least[group]).sum::<f32>();
    // Type-IV may make the even groups odd instead.
    let (flipped, rival) = if groups == 4 && cost(!odd) < cost(odd) { (!odd, odd) } else { (odd, !odd) };
    let margin = margin + cost(flipped) * CLOSE + f32::MIN_POSITIVE;
    let is_clear = (0..groups).all(|group| next[group] - least[group] > margin && least[group] > margin);
    (is_clear && (groups < 4 || cost(rival) - cost(flipped) > margin))
        .then(|| from_fn(|group| (group < groups && flipped >> group & 1 == 1).then_some(places[group])))
}
