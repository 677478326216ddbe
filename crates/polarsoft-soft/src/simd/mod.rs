//! Soft output on the lanes of the vectorised list decoder.
//!
//! ```text
//! after each node, with frames times paths in the lanes:         exact, hwf
//!     halve each frame's unlisted mass for each frozen bit, and add what the node lost
//! after the last node:
//!     add the near words, and halve for each bit of the CRC
//! for each frame, with positions in the lanes:                   exact_app, hwf_app
//!     weigh the listed words and the unlisted mass for and against each bit of the decision
//! ```
//!
//! The scalar twin is [`crate::scalar`].

pub(crate) mod branches;
mod eliminated;
mod exact;
mod exact_app;
mod hwf;
mod hwf_app;
mod patterns;
mod positions;

use polarsoft_core::simd::{FixedMath, FloatKernel, FloatMath, Floats, LaneMath, Lanes, ListSize, ShortKernel};
use polarsoft_core::simd::{with_floats, with_shorts};
use polarsoft_core::{Decoder, FixedFormat, Math, Simd};
use polarsoft_list::Setup;
use polarsoft_list::simd::{AddOn, Observer};

use crate::constants::{Constants, Rules};

/// The vectorised decoder with soft output, unless `level` is scalar or the setup is beyond it.
pub(crate) fn decoder(setup: &Setup, math: Math, level: Simd, rules: Rules) -> Option<Box<dyn Decoder>> {
    polarsoft_list::simd::decoder(setup, math, level, &|width| match math {
        Math::Fixed(math) => with_shorts(level, setup.list_size, width, Build { setup, math, rules }),
        _ => with_floats(level, setup.list_size, width, Build { setup, math, rules }),
    })
}

struct Build<'a, T> {
    setup: &'a Setup,
    math: T,
    rules: Rules,
}

/// The observer that gives the paper's soft output in a floating-point `math`.
pub(crate) fn observer<V: Floats, L: ListSize>(
    setup: &Setup,
    math: Math,
    list: L,
    rules: Rules,
) -> Box<dyn Observer<FloatMath<V>>> {
    let lanes = FloatMath::<V>::new(math);
    let constants = Constants::new(setup, rules, &lanes.scalar(), FloatMath::<V>::from_scalar);
    if math == Math::Exact {
        Box::new(exact::TrueMass::new(setup, list, constants))
    } else {
        Box::new(hwf::EstimatedMass::new(setup, lanes, list, constants))
    }
}

impl FloatKernel for Build<'_, Math> {
    type Output = AddOn;

    fn run<V: Floats, L: ListSize>(self, list: L) -> AddOn {
        AddOn::new(observer::<V, L>(self.setup, self.math, list, self.rules))
    }
}

impl ShortKernel for Build<'_, FixedFormat> {
    type Output = AddOn;

    fn run<V: Lanes<Word = u16>, L: ListSize>(self, list: L) -> AddOn {
        let math = FixedMath::<V>::new(self.math);
        let constants = Constants::new(self.setup, self.rules, &math.scalar(), FixedMath::<V>::from_scalar);
        AddOn::new(Box::new(hwf::EstimatedMass::new(self.setup, math, list, constants)))
    }
}
