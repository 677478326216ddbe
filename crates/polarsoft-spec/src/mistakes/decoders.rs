//! What can be seen to be amiss with a decoder before any frame is decoded.

use polarsoft_anycode::{Osd, SparseBp};
use polarsoft_registry::Gives;

use crate::spec::auto_decoder::{depth, is_too_short};
use crate::{Code, CodeKind, CodeSpec, ConstructionKind, DecoderKind, DecoderSpec, Math, Warning};

/// A component's decoder need not be near maximum likelihood, as the loop mends its errors.
const COMPONENT_SLACK: usize = 4;
/// Guessing the noise takes about 2^(N - K) tries on a doubtful frame.
const MOST_GUESSED_CHECKS: usize = 22;
/// Beyond so many errors, the few that Chase's test patterns add count for little.
const MOST_CHASED_ERRORS: usize = 2;
/// The share of frames that OSD may lose to its budget where the best code loses 1e-3.
const MOST_MISSED: f64 = 1e-3;

impl DecoderSpec {
    /// Why its error probability should not be believed, if its arithmetic drops the terms that make a metric a
    /// probability. Confident frames are then wrong 3 to 50 times as often as they claim.
    pub fn error_probability_warning(&self, code: CodeKind) -> Option<Warning> {
        let spec = self.resolved(code);
        let (arithmetic, cure) = match spec.math {
            Math::MinSum => ("min-sum", "hwf"),
            Math::Fixed(format) if format.fraction_bits() == 0 => ("fixed point without fractional bits", "fixed"),
            _ => return None,
        };
        (spec.gives(code) >= Gives::ErrorProbability).then(|| {
            Warning::new(format!(
                "the metrics of {arithmetic} are not probabilities, so the error probability is several times too low \
                 on confident frames; with {{--math {cure}}} it is not"
            ))
        })
    }
}

impl DecoderSpec {
    /// What is probably not meant about this decoder of `code`, as it was given and before it is resolved.
    /// An [`InputCheck`](crate::InputCheck) sees more, once there are frames.
    pub fn warnings(&self, code: &CodeSpec) -> Vec<Warning> {
        let spec = self.picked_for_described(code);
        let warnings = [spec.far_from_maximum_likelihood(code), spec.untuned_scale(code), spec.scalar_int8(code)];
        warnings.into_iter().flatten().collect()
    }

    fn scalar_int8(&self, code: &CodeSpec) -> Option<Warning> {
        let code = matches!(self.math, Math::Int8 { .. }).then(|| code.build())?.ok()?;
        code.underlying_polar()?.has_dynamic_frozen().then(|| {
            Warning::new(
                "int8 is not vectorised for a code with dynamic frozen bits, so {--math min-sum} is many times faster",
            )
        })
    }

    fn far_from_maximum_likelihood(&self, code: &CodeSpec) -> Option<Warning> {
        let mut spec = self.clone();
        spec.suit_list_to(code.kind, code.codeword_len);
        let spec = spec.resolved(code.kind);
        let reason = match code.components() {
            _ if self.decodes_whole_code() => None,
            Some(components) => components.iter().find_map(|component| spec.falls_short_on(component, COMPONENT_SLACK)),
            None => spec.falls_short_on(code, 1),
        }?;
        let best = Self::new(DecoderKind::Auto).picked_for_described(code);
        let cure = match best.name_for(code.kind) == spec.name_for(code.kind) && best.auto_list == spec.auto_list {
            true if spec.auto_list => "a larger {--max-list} comes nearer",
            true => "no decoder of ours comes nearer",
            false => "try {--decoder auto}",
        };
        Some(Warning::new(format!("{reason}, so it will lose many more frames than maximum likelihood; {cure}")))
    }

    /// Why this resolved decoder is hopeless for `code`, even if it had `slack` times its list.
    fn falls_short_on(&self, code: &CodeSpec, slack: usize) -> Option<String> {
        let is_designed = code.info_positions.is_none() && code.constraints.is_none();
        let is_polar = code.kind == CodeKind::Polar
            && !matches!(code.construction, Some(ConstructionKind::ReedMuller | ConstructionKind::Search));
        let is_for_this_list = code.resolved().design_list_size.is_some_and(|size| size <= self.longest_list());
        let code = match (!(is_polar && is_designed || is_for_this_list)).then(|| code.build())?.ok()? {
            Code::Polar(code) => code.into(),
            Code::Linear(code) => code,
            _ => return None,
        };
        let (n, k, name) = (code.codeword_len(), code.message_len(), self.name_for(CodeKind::Polar));
        let has_default = |option| self.own_options_label(false).is_none_or(|changed| !changed.contains(option));
        let is_hopeless = match name {
            "map" => false,
            "osd" => {
                slack == 1
                    && has_default("patterns")
                    && Osd::effort(n, k).missed() > MOST_MISSED
                    && !SparseBp::suits(&code)
            }
            "sogrand" => n - k > MOST_GUESSED_CHECKS,
            "chase" => {
                has_default("test bits")
                    && code.bch_structure().is_some_and(|bch| bch.correctable_errors() > MOST_CHASED_ERRORS)
            }
            "sparse-bp" => {
                return (!SparseBp::suits(&code))
                    .then(|| "belief propagation needs a sparse H, and this one is dense".into());
            }
            _ if self.entry.as_ref().is_some_and(|entry| !entry.is_for_polar()) => false,
            _ => {
                let (depth, size) = (depth(&code), self.longest_list());
                let needs =
                    format!("this ({n},{k}) code needs a list of about 2^{:.0} on the polar tree", depth.ceil());
                let has =
                    if self.takes(CodeKind::Polar, "list_size") { format!("at most {size}") } else { "none".into() };
                return (depth.is_finite() && is_too_short(size * slack, depth))
                    .then(|| format!("{needs}, and {name} has {has}"));
            }
        };
        is_hopeless.then(|| format!("{name} cannot try enough patterns on this ({n},{k}) code"))
    }
}
