use super::*;
use crate::Within;

struct Check;

impl ByteKernel for Check {
    type Output = ();

    fn run<V: Bytes>(self) {
        for (a, first) in (0..256).flat_map(|a| (0..256).step_by(V::COUNT).map(move |first| (a, first))) {
            let (x, y) = (V::splat(a), from_fn::<V>(|lane| (first + lane) as u32));
            let same = |name: &str, vector: V, expected: fn(i8, i8) -> i8| {
                for lane in 0..V::COUNT {
                    let (a, b) = (x.lane(lane) as i8, y.lane(lane) as i8);
                    assert_eq!(vector.lane(lane) as i8, expected(a, b), "{name} of {a} and {b}");
                }
            };
            same("and, or, xor", x.and(y).xor(x.or(y)), |a, b| a ^ b);
            same("wrapping_add", x.wrapping_add(y), i8::wrapping_add);
            same("wrapping_sub", x.wrapping_sub(y), i8::wrapping_sub);
            same("min_unsigned", x.min_unsigned(y), |a, b| (a as u8).min(b as u8) as i8);
            same("max_unsigned", x.max_unsigned(y), |a, b| (a as u8).max(b as u8) as i8);
            same("equal", x.equal(y), |a, b| -i8::from(a == b));
            same("shl", y.shl(a as usize % 8), |a, b| b << (a & 7));
            same("shr", y.shr(a as usize % 8), |a, b| (b as u8 >> (a & 7)) as i8);
            same("one_hot", y.one_hot(), |_, b| 1i8.checked_shl(b as u32).unwrap_or(0));
            same("select", y.negative().select(x, y), |a, b| if b < 0 { a } else { b });
            same("permute", y.permute::<Within<4>>(x), |a, b| b & !3 | a & 3);
            same("add", x.add(y), i8::saturating_add);
            same("sub", x.sub(y), i8::saturating_sub);
            same("min", x.min(y), i8::min);
            same("max", x.max(y), i8::max);
            same("positive_part", y.positive_part(), |_, b| b.max(0));
            same("abs", y.abs(), |_, b| b.wrapping_abs());
            same("flip", x.flip(y), |a, b| if b < 0 { a.wrapping_neg() } else { a });
            same("flip_by_bit", x.flip_by_bit(y, a as usize % 8), |a, b| a.wrapping_mul(1 - 2 * (b >> (a & 7) & 1)));
            assert_eq!(x.equal(y).any(), (first..first + V::COUNT).contains(&(a as usize)));
        }

        let stride = BLOCK + 3;
        let bytes = Vec::from_iter((0..V::COUNT * stride).map(|at| (at + at / 256) as i8));
        let (mut columns, mut rows) = ([V::zero(); BLOCK], [V::zero(); BLOCK]);
        transpose_rows(&bytes, stride, &mut columns);
        transpose_blocks(&columns, &mut rows);
        for (row, column) in (0..V::COUNT).flat_map(|row| (0..BLOCK).map(move |column| (row, column))) {
            assert_eq!(columns[column].lane(row) as i8, bytes[row * stride + column]);
            assert_eq!(rows[row % BLOCK].lane(row / BLOCK * BLOCK + column) as i8, bytes[row * stride + column]);
        }
    }
}

#[test]
fn every_vector_of_bytes_computes_as_i8_does() {
    for level in [Avx2, Neon, Portable] {
        with_bytes(level, Check);
    }
}
