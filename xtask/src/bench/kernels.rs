//! The decoder's inner loops, timed alone against the vector operations that the processor can do in a cycle.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Context, Result};
use polarsoft::list::simd::{Bits, g};
use polarsoft::{FixedFormat, Math, Simd};
use polarsoft_core::simd::outlined;
use polarsoft_core::simd::{FixedMath, FloatKernel, FloatMath, Floats, LaneMath, Lanes, ListSize, ShortKernel, Width};
use polarsoft_core::simd::{exp_neg, ln_ratio, with_floats, with_shorts};
use polarsoft_report::Table;

/// Vectors in a pass: few enough for the first-level cache.
const LEN: usize = 32;
const LIST_SIZE: usize = 4;

/// A loop, the operations on one register that its source needs, and the nanoseconds it takes per byte of lanes.
type Kernel = (&'static str, u32, f64);

pub fn table(simd: Simd) -> Result<String> {
    let (peak, mut kernels) =
        with_floats(simd, LIST_SIZE, Width::Batch, Timer(simd)).context("the scalar decoder has no kernels")?;
    kernels.extend(with_shorts(simd, LIST_SIZE, Width::Batch, Timer(simd)));
    let register_bytes = match simd {
        Simd::Avx512 => 64.0,
        Simd::Avx2 => 32.0,
        _ => 16.0,
    };
    let cycle = cycle_ns();
    let per_cycle = |(_, operations, ns): Kernel| f64::from(operations) * cycle / (ns * register_bytes);
    let mut table = Table::new("kernel", ["operations", "cycles", "operations per cycle", "of the limit"]);
    for kernel @ (name, operations, _) in kernels.into_iter().chain([peak]) {
        let rate = per_cycle(kernel);
        let share = format!("{:.0} %", 100.0 * rate / per_cycle(peak));
        table.row(
            name,
            [operations.to_string(), format!("{:.1}", f64::from(operations) / rate), format!("{rate:.1}"), share],
        );
    }
    Ok(format!("{}\n\nThe clock ran at {:.2} GHz.", table.to_markdown(), cycle.recip()))
}

/// The nanoseconds of one call, at best.
fn best_ns(mut work: impl FnMut()) -> f64 {
    const CALLS: u32 = 200;
    let times = (0..500).map(|_| {
        let start = Instant::now();
        (0..CALLS).for_each(|_| work());
        start.elapsed().as_secs_f64() * 1e9 / f64::from(CALLS)
    });
    times.fold(f64::INFINITY, f64::min)
}

/// From a chain of integer operations that take one cycle each.
fn cycle_ns() -> f64 {
    const STEPS: u32 = 1000;
    let chain = |(x, a, b): (u64, u64, u64)| (0..STEPS).fold(x, |x, _| (x ^ a).wrapping_add(b));
    best_ns(|| _ = black_box(chain(black_box((1, 2, 3))))) / f64::from(2 * STEPS)
}

/// Times a body that fills `out` from `a` and `b`, in nanoseconds per byte of one of them.
macro_rules! time {
    ($vector:ty, $input:expr, |$out:ident, $a:ident, $b:ident| $body:expr) => {{
        let mut buffers = [[$input; LEN]; 3];
        let ns = best_ns(|| {
            let [$out, $a, $b] = black_box(&mut buffers);
            outlined!($vector, $body);
        });
        ns / size_of::<[$vector; LEN]>() as f64
    }};
}

/// The same for a body that makes one vector from two.
macro_rules! time_each {
    ($vector:ty, $input:expr, |$a:ident, $b:ident| $body:expr) => {
        time!($vector, $input, |out, a, b| for at in 0..LEN {
            let ($a, $b) = (a[at], b[at]);
            out[at] = $body;
        })
    };
}

fn bits_of<V>(words: &[V]) -> Bits<'_, V> {
    Bits { words: &words[..1], offset: 0, fold: 0 }
}

struct Timer(Simd);

impl FloatKernel for Timer {
    type Output = (Kernel, Vec<Kernel>);

    fn run<V: Floats, L: ListSize>(self, list: L) -> Self::Output {
        let (x, exact) = (V::number(1.5), FloatMath::<V>::new(Math::Exact));
        let f = |math| time!(V, x, |out, a, b| FloatMath::new(math).f(out, a, b));
        let peak = time_each!(V, x, |a, b| {
            let (mut one, mut other) = (a, b);
            for _ in 0..6 {
                (one, other) = (one.wrapping_add(b).xor(a), other.wrapping_sub(a).xor(b));
            }
            one.wrapping_add(other)
        });
        // AVX-512 takes the least magnitude in one operation.
        let [exact_f, hwf_f, min_sum_f, metric] = if self.0 == Simd::Avx512 { [22, 9, 2, 8] } else { [25, 12, 4, 9] };
        let kernels = vec![
            ("f, exact", exact_f, f(Math::Exact)),
            ("f, HWF", hwf_f, f(Math::Hwf)),
            ("f, min-sum", min_sum_f, f(Math::MinSum)),
            ("g", 6, time!(V, x, |out, a, b| g(&exact, list, out, (a, b), bits_of(a), b[0]))),
            ("path metric, exact", metric, time!(V, x, |out, a, b| out[0] = exact.add_corrections(b[0], a))),
            ("exponential", 11, time_each!(V, x, |a, _b| exp_neg(a, 120))),
            ("logarithm of a ratio", 13, time_each!(V, x, |a, b| ln_ratio(a, b))),
        ];
        (("the limit: integer additions and XORs", 25, peak), kernels)
    }
}

impl ShortKernel for Timer {
    type Output = Kernel;

    fn run<V: Lanes<Word = u16>, L: ListSize>(self, _: L) -> Self::Output {
        let fixed = FixedMath::<V>::new(FixedFormat::default());
        ("f, fixed point, twice the lanes", 14, time!(V, V::splat(5), |out, a, b| fixed.f(out, a, b)))
    }
}
