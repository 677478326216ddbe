//! Every vector type against plain arrays, and the approximations against the standard library.

use super::portable::Array;
use super::*;

struct Compare;

fn vector<V: Lanes>(mut lane: impl FnMut(usize) -> u32) -> V {
    V::load(&(0..32).map(|index| V::Word::truncate(lane(index))).collect::<Vec<_>>())
}

/// Checks `V` against the 32 lanes of `R`, on numbers drawn by `number`.
fn compare<V: Lanes, R: Lanes<Word = V::Word>>(number: fn(u32) -> u32) {
    let mut state = 1u32;
    for round in 0..200 {
        let mut random = [[0; 32]; 3];
        for bits in random.as_flattened_mut() {
            state = state.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
            *bits = (state ^ state >> 15) >> (round % 5 * 7);
        }
        fn results<V: Lanes>([a, b, c]: [[u32; 32]; 3], number: fn(u32) -> u32, widest: usize) -> Vec<V> {
            let (raw, other): (V, V) = (vector(|i| a[i]), vector(|i| b[i]));
            let (x, y): (V, V) = (vector(|i| number(a[i])), vector(|i| number(b[i])));
            let (mask, shift) = (V::mask_of(c[0]), c[1] as usize % V::BITS);
            let mut all = vec![
                raw.and(other),
                raw.or(other),
                raw.xor(other),
                raw.wrapping_add(other),
                raw.wrapping_sub(other),
                mask,
            ];
            all.extend([
                raw.min_unsigned(other),
                raw.max_unsigned(other),
                raw.equal(other),
                raw.shl(shift),
                raw.shr(shift),
                raw.one_hot(),
                raw.and(V::splat(63)).one_hot(),
                raw.at_most(other),
            ]);
            all.extend([mask.select(raw, other), x.add(y), x.sub(y), x.min(y), x.positive_part(), x.abs()]);
            all.extend([x.negative(), x.flip(other), x.flip(mask), x.max(y), V::indices()]);
            // Adding zero takes the sign off a zero, which instruction sets may disagree on.
            all.push(x.min_sum(y).add(V::zero()));
            macro_rules! spans {
                ($($span:literal)*) => {$(
                    if $span <= widest {
                        all.extend([raw.permute::<Within<$span>>(other), raw.permute_in_loop::<Within<$span>>(other)]);
                        all.extend([raw.exchange::<{ $span - 1 }>(), raw.exchange::<{ $span / 2 }>()]);
                    }
                )*};
            }
            spans!(1 2 4 8 16 32);
            all
        }
        let word = random[0][0];
        assert_eq!(V::spread_word(word), std::array::from_fn(|bit| (word >> bit & 1) as u8));
        let (found, expected) = (results::<V>(random, number, V::COUNT), results::<R>(random, number, V::COUNT));
        for (operation, (found, expected)) in found.iter().zip(&expected).enumerate() {
            let same = (0..V::COUNT).all(|lane| found.lane(lane) == expected.lane(lane));
            assert!(same, "operation {operation} of {}", std::any::type_name::<V>());
        }
    }
    assert!((0..V::COUNT).all(|lane| V::mask_of(1 << lane).any()) && !V::zero().any());
}

/// Lanes that hold their own numbers show where each went.
fn check_moves<V: Lanes>(list: impl ListSize) {
    let (own, count) = (V::indices(), V::COUNT);
    let is = |found: V, expected: &dyn Fn(usize) -> usize| (0..count).all(|at| found.lane(at) as usize == expected(at));
    let index = |lane: usize| (7 * lane + 3) % (2 * count);
    assert!(is(own.permute_with(own.wrapping_add(V::splat(count as u32)), vector(|lane| index(lane) as u32)), &index));
    for slot in 0..list.get() {
        assert!(is(own.broadcast(slot, list), &|lane| lane / list.get() * list.get() + slot));
    }
}

impl FloatKernel for Compare {
    type Output = ();

    fn run<V: Floats, L: ListSize>(self, list: L) {
        check_moves::<V>(list);
        compare::<V, Array<u32, 32>>(|bits| (bits as i16 as f32 / 16.0).to_bits());
        let first = |vector: V| f64::from(f32::from_bits(vector.lane(0)));
        for x in (0..8000).map(|step| step as f32 / 100.0) {
            let (lanes, exact) = (V::number(x), (-f64::from(x)).exp());
            assert!((first(correction(lanes)) - exact.ln_1p()).abs() < 4.2e-5, "{x}");
            assert_eq!(first(correction(V::number(-x))), first(correction(lanes)));
            assert!(first(correction(lanes)) >= 0.0, "{x}");
            assert!((first(exp_neg(lanes, 127)) / exact - 1.0).abs() < 1e-5, "{x}");
            let (large, small) = (V::number(1.37 * x.exp()), V::number(1.37 * exact as f32));
            assert!((first(ln_ratio(large, small)) - 2.0 * f64::from(x)).abs() < 2e-5, "{x}");
            assert!((first(ln_ratio(small, large)) + 2.0 * f64::from(x)).abs() < 2e-5, "{x}");
        }
        for (small, large) in [(1.5, -2.0), (-0.0, 1e-40), (-3e30, -4e30)] {
            let (small, large) = (V::number(small), V::number(large));
            let magnitudes =
                [large.least_magnitude(small), large.abs_up_to(small.abs()), small.greatest_magnitude(large)];
            assert_eq!(magnitudes.map(first), [small, small, large].map(|x| first(x).abs()));
        }
        assert_eq!(first(V::splat(-77i32 as u32).convert()), -77.0);
        for huge in [100.0, 1e9, 1e24, 1e36] {
            assert_eq!(first(correction(V::number(huge))), 0.0);
            assert_eq!(first(exp_neg(V::number(huge), 127)), 0.0);
        }
    }
}

impl ShortKernel for Compare {
    type Output = ();

    fn run<V: Lanes<Word = u16>, L: ListSize>(self, list: L) {
        check_moves::<V>(list);
        compare::<V, Array<u16, 32>>(|bits| bits);
    }
}

#[test]
fn every_vector_computes_what_arrays_do() {
    use InstructionSet::*;
    let has_every_kernel = !cfg!(any(without_avx512, without_avx2, without_neon, without_portable, without_fixed));
    for set in [Avx512, Avx2, Neon, Portable].into_iter().filter(|set| set.is_available()) {
        for list_size in [1, 2, 4, 8, 16, 32] {
            let is_in_rows = set == Portable && list_size > 8;
            assert!(with_floats(set, list_size, Width::Batch, Compare).is_some() || is_in_rows || !has_every_kernel);
            assert!(with_shorts(set, list_size, Width::Batch, Compare).is_some() || !has_every_kernel);
            with_floats(set, list_size, Width::Few, Compare);
        }
    }
}
