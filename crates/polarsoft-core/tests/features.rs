//! What the Cargo features leave of the instruction sets. `.ci/run` runs this with several choices of them.

use polarsoft_core::Simd;

const FEATURES: [(Simd, bool); 4] = [
    (Simd::Avx512, cfg!(feature = "avx512")),
    (Simd::Avx2, cfg!(any(feature = "avx2", feature = "avx512"))),
    (Simd::Neon, cfg!(feature = "neon")),
    (Simd::Portable, cfg!(feature = "portable")),
];

fn is_built(level: Simd) -> bool {
    FEATURES.contains(&(level, true)) || FEATURES.iter().all(|&(_, is_named)| !is_named)
}

#[test]
fn a_set_that_is_left_out_is_refused() {
    for (level, _) in FEATURES {
        assert!(is_built(level) || level.resolve().is_err(), "{level}");
    }
    assert_eq!(Simd::Portable.resolve().is_ok(), is_built(Simd::Portable));
    assert_eq!(Simd::Scalar.resolve().unwrap(), Simd::Scalar);
}

#[test]
fn auto_never_falls_to_the_scalar_decoder() {
    match Simd::available().find(|&level| level != Simd::Scalar) {
        Some(fastest) => assert_eq!(Simd::Auto.resolve().unwrap(), fastest),
        None => assert!(Simd::Auto.resolve().unwrap_err().to_string().contains("Cargo feature")),
    }
}
