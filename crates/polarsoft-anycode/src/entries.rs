//! The decoders by name, for the command line, Python and the result files.

use polarsoft_registry::{DecoderEntry, Gives};

use crate::{Chase, DEFAULT_LIST_SIZE, DEFAULT_MAX_UNLISTED, Osd, OsdBuilder, Sogrand, SparseBp};

const MAX_UNLISTED: &str = "The share of the mass that a search may leave unlisted";
const MAX_PATTERNS: &str = "The most error patterns that are looked at in a frame, which bounds its time";

/// The entries `osd`, `sogrand`, `chase` and `sparse-bp`, for a [`Registry`](polarsoft_registry::Registry).
pub fn entries() -> Vec<DecoderEntry> {
    vec![osd(), sogrand(), chase(), sparse_bp()]
}

fn osd() -> DecoderEntry {
    DecoderEntry::for_linear("osd", |code, options| {
        let builder =
            Osd::builder(code).structure_of(code).list_size(options.given("list")?.unwrap_or(DEFAULT_LIST_SIZE));
        let builder = options.given("max-patterns")?.into_iter().fold(builder, OsdBuilder::max_patterns);
        options.given("max-unlisted")?.into_iter().fold(builder, OsdBuilder::max_unlisted).build()
    })
    .labelled("OSD")
    .giving(Gives::ErrorProbability)
    .with_component_scale(0.8)
    .taking("list")
    .optional::<f64>("max-unlisted", MAX_UNLISTED)
    .optional::<u64>("max-patterns", &format!("{MAX_PATTERNS}; osd's default is at most {}", Osd::DEFAULT_MAX_PATTERNS))
    .with_component_option("max-patterns", 256)
}

fn sogrand() -> DecoderEntry {
    DecoderEntry::for_linear("sogrand", |code, options| {
        Sogrand::builder(code)
            .structure_of(code)
            .list_size(options.given("list")?.unwrap_or(DEFAULT_LIST_SIZE))
            .max_unlisted(options.get("max-unlisted")?)
            .max_patterns(options.get("max-patterns")?)
            .build()
    })
    .labelled("SOGRAND")
    .giving(Gives::ErrorProbability)
    .with_component_scale(0.5)
    .taking("list")
    .option("max-unlisted", DEFAULT_MAX_UNLISTED, MAX_UNLISTED)
    .option("max-patterns", Sogrand::DEFAULT_MAX_PATTERNS, MAX_PATTERNS)
}

fn chase() -> DecoderEntry {
    DecoderEntry::for_linear("chase", |code, options| {
        Chase::builder(code)
            .list_size(options.given("list")?.unwrap_or(DEFAULT_LIST_SIZE))
            .test_bits(options.get("test-bits")?)
            .build()
    })
    .labelled("Chase-Pyndiah")
    .giving(Gives::Llrs)
    .with_component_scale(0.5)
    .taking("list")
    .option(
        "test-bits",
        Chase::DEFAULT_TEST_BITS,
        "The number p of least reliable bits, which make 2^p test patterns",
    )
}

fn sparse_bp() -> DecoderEntry {
    DecoderEntry::for_linear("sparse-bp", |code, options| {
        SparseBp::builder(code)
            .iterations(options.get("iterations")?)
            .math(options.given("math")?.unwrap_or_default())
            .build()
    })
    .labelled("Layered BP")
    .giving(Gives::Llrs)
    .taking("math")
    .option("iterations", SparseBp::DEFAULT_ITERATIONS, "The most iterations")
}
