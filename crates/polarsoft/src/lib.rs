#![doc = include_str!("../README.md")]
//!
//! An LLR is ln P(0)/P(1), bits are `u8` 0 or 1, and a batch is a flat slice, one frame after another.
//!
//! Where the choice of code or decoder is data, as in a configuration file, describe it with a [`CodeSpec`],
//! a [`DecoderSpec`] or a whole [`Experiment`]. The command line, Python and result files all use these.

pub use polarsoft_anycode as anycode;
pub use polarsoft_baselines as baselines;
pub use polarsoft_channel as channel;
pub use polarsoft_code as code;
pub use polarsoft_cost as cost;
pub use polarsoft_iterative as iterative;
pub use polarsoft_linear as linear;
pub use polarsoft_list as list;
pub use polarsoft_nr as nr;
pub use polarsoft_registry as registry;
pub use polarsoft_sim as sim;
pub use polarsoft_soft as soft;

pub use polarsoft_core::{
    Adaptive, Arrays, Candidate, Error, FixedFormat, FrameMut, LN_ZERO, MAX_INPUT_LLR, MAX_OUTPUT_LLR, Outputs,
    Parallel, Result, Shape, Verdict, arithmetic, check_range,
};
pub use polarsoft_registry::{DecoderEntry, Gives, Registry};
pub use polarsoft_spec::{
    Code, CustomChannel, CustomDetector, DEFAULT_CROSSOVER, DEFAULT_DESIGN_EBN0_DB, InputCheck, Warning, llr_of_zero,
    stock_registry,
};
pub use prelude::*;
#[doc(hidden)]
pub use {polarsoft_core::thread_count, polarsoft_spec::table};

/// The names that most programs need: `use polarsoft::prelude::*`.
pub mod prelude {
    pub use polarsoft_anycode::{Chase, Osd, Sogrand, SparseBp};

    pub use polarsoft_baselines::{Bp, FastSol, GScan, Map, Pyndiah, Saturation, Scan, SoftList};

    pub use polarsoft_channel::{Antennas, Channel, Detection, Detector, Modulation, Random};

    pub use polarsoft_code::{Construction, Crc, DynamicFrozen, PolarCode, RateMatching};

    pub use polarsoft_core::{Batch, Decoded, Decoder, Encoder, Math, Simd, SoftDecoder};

    pub use polarsoft_cost::{Algorithm, CostModel};

    pub use polarsoft_iterative::{EarlyStop, Feedback, GldpcCode, GldpcDecoder, Interleaver, IterativeReceiver};

    pub use polarsoft_linear::{
        BitMatrix, Cosets, FalseAlarms, GeneratorPolynomial, LinearCode, LinearDecoder, PacPolynomial,
    };

    pub use polarsoft_list::{Fscl, Sc, Scl};

    pub use polarsoft_nr::{
        LdpcBp, NrChannel, NrLdpcCode, NrPolarCode, NrPolarDecoder, Pbch, Pdcch, PdcchSearch, Rntis,
    };

    pub use polarsoft_sim::{Benchmark, Bounds, CodedLink, Plan, Results};

    pub use polarsoft_soft::{NearWords, SoFscl, SoScl, TreeFscl};

    pub use polarsoft_spec::{
        ChannelKind, ChannelSpec, CodeKind, CodeSpec, ComponentKind, ConstructionKind, DecoderKind, DecoderSpec,
        Experiment,
    };
}
