#![doc = include_str!("../README.md")]

mod mistakes;
mod spec;

pub use mistakes::{DEFAULT_CROSSOVER, InputCheck, Warning, llr_of_zero};
pub use spec::stock_registry;
#[doc(hidden)]
pub use spec::table;
pub use spec::{
    ChannelKind, ChannelSpec, Code, CodeKind, CodeSpec, ComponentKind, ConstructionKind, CustomChannel, CustomDetector,
    DEFAULT_DESIGN_EBN0_DB, DecoderKind, DecoderSpec, Experiment,
};

// The modules name all that they describe as `crate::Name`, as a user of the facade does.
use polarsoft_baselines::{Bp, FastSol, GScan, Map, Pyndiah, Saturation, Scan, SoftList};
use polarsoft_channel::{self as channel, Antennas, Channel, Detection, Detector, Modulation, Random};
use polarsoft_code::{self as code, Construction, Crc, DynamicFrozen, PolarCode, RateMatching};
use polarsoft_core::{Adaptive, Decoder, Encoder, Error, FixedFormat, Math, Result, Simd, SoftDecoder};
use polarsoft_iterative::{EarlyStop, Feedback, GldpcCode, GldpcDecoder, Interleaver, IterativeReceiver};
use polarsoft_linear::{BitMatrix, Cosets, LinearCode, LinearDecoder, PacPolynomial};
use polarsoft_list::{Fscl, Sc, Scl};
use polarsoft_nr::{self as nr, LdpcBp, NrChannel, NrLdpcCode, NrPolarCode, NrPolarDecoder};
use polarsoft_nr::{Pbch, Pdcch, PdcchSearch, Rntis};
use polarsoft_sim::{self as sim, CodedLink, Plan, Results};
use polarsoft_soft::{SoFscl, SoScl, TreeFscl};
