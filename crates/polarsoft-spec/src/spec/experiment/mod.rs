mod design;
mod lists;
mod saturation;
#[cfg(test)]
mod tests;

use std::sync::{Mutex, PoisonError};

use polarsoft_registry::Registry;
use polarsoft_sim::{EarlierRules, Link};
use polarsoft_soft::NearWords;
use serde::{Deserialize, Serialize};

use super::{is_default, setters};
use crate::{
    ChannelKind, ChannelSpec, Code, CodeSpec, CodedLink, DecoderSpec, Detection, Encoder, Error, Interleaver, Plan,
    Result, Results,
};

/// A code, a channel, and any number of decoders that see the same frames, as plain data.
///
/// ```
/// use polarsoft::prelude::*;
///
/// let decoders = [DecoderSpec::new(DecoderKind::Sc), DecoderSpec::new(DecoderKind::SoFscl).list_size(8)];
/// let experiment = Experiment::new(CodeSpec::new(64, 32)).decoders(decoders);
/// let results = experiment.run(&experiment.plan([1.0, 2.0])?.min_errors(50))?;
///
/// assert_eq!(results.plan().labels, ["SC", "SO-FSCL, L = 8"]);
/// assert!(results.points()[1].counts[1].bler().high < 0.2);
/// # Ok::<(), polarsoft::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(from = "Saved", into = "Saved")]
#[non_exhaustive]
#[must_use]
pub struct Experiment {
    /// The code.
    pub code: CodeSpec,
    /// The channel.
    pub channel: ChannelSpec,
    /// The decoders.
    pub decoders: Vec<DecoderSpec>,
    /// Whether a code that [follows the channel](CodeSpec::follows_channel) is designed for this channel and
    /// modulation, as it is by default. If not, it is designed for BPSK on AWGN at each point's own Eb/N0.
    ///
    /// Release 0.1.0 did the latter, so that is what a description in JSON without this field means.
    pub design_for_channel: bool,
}

/// The saved form. `design_for_channel` stands in it only where it matters, so that release 0.1.0 reads every
/// experiment that it would run alike, and no other.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Saved {
    code: CodeSpec,
    #[serde(default)]
    channel: ChannelSpec,
    #[serde(default = "one_decoder")]
    decoders: Vec<DecoderSpec>,
    #[serde(default, skip_serializing_if = "is_default")]
    design_for_channel: bool,
}

impl From<Saved> for Experiment {
    fn from(Saved { code, channel, decoders, design_for_channel }: Saved) -> Self {
        let load = |decoder: DecoderSpec| decoder.named_on(&code).with_adaptive_rule(NearWords::default());
        let decoders = decoders.into_iter().map(load).collect();
        Self { code, channel, decoders, design_for_channel }.with_design_resolved()
    }
}

impl From<Experiment> for Saved {
    fn from(experiment: Experiment) -> Self {
        let design_for_channel = experiment.design_for_channel && experiment.has_two_designs();
        let Experiment { code, channel, decoders, .. } = experiment;
        let save = |decoder: DecoderSpec| match decoder.kind {
            None => decoder.picked_for_described(&code).named_on(&code),
            Some(_) => decoder,
        };
        let decoders = decoders.into_iter().map(|decoder| save(decoder).with_adaptive_rule(NearWords::Auto)).collect();
        Self { code, channel, decoders, design_for_channel }
    }
}

fn one_decoder() -> Vec<DecoderSpec> {
    vec![DecoderSpec::default()]
}

impl Experiment {
    /// This code with its default decoder, and BPSK on AWGN.
    pub fn new(code: CodeSpec) -> Self {
        Self { code, channel: ChannelSpec::default(), decoders: one_decoder(), design_for_channel: true }
    }

    setters! {
        channel: ChannelSpec,
        design_for_channel: bool,
    }

    /// Sets [`decoders`](Self#structfield.decoders).
    pub fn decoders(self, decoders: impl IntoIterator<Item = DecoderSpec>) -> Self {
        Self { decoders: decoders.into_iter().collect(), ..self }
    }

    /// The same experiment with every default spelled out: the form to save and to compare.
    pub fn resolved(&self) -> Self {
        let detector = if self.channel.kind == ChannelKind::Mimo { Detection::MaxLog } else { Detection::Map };
        let (code, channel) = (self.code.resolved(), self.channel.resolved());
        let decoders = self.decoders.iter().map(|decoder| {
            let mut decoder = decoder.suited_to_loop(&self.code, channel.kind).resolved(code.kind);
            decoder.detector.get_or_insert(detector);
            decoder.resolve_detector_loop(code.kind, self.channel.kind);
            decoder
        });
        Self { decoders: decoders.collect(), code, channel, ..*self }.with_design_resolved()
    }

    /// The resolved experiment, to go on with a run that was `saved`. From there it takes what the user did not
    /// choose: how its codes are designed, a frozen set that was searched for, the decoder picked for it, the rule of
    /// an adaptive one, and the factors found for it. The result file checks that the rest agrees.
    pub fn resuming(self, saved: &Self) -> Self {
        let design_for_channel = self.design_for_channel && saved.design_for_channel;
        let mut resumed = Self { design_for_channel, ..self }.resolved().with_scales_of(saved);
        let with_saved_set = CodeSpec { info_positions: saved.code.info_positions.clone(), ..resumed.code.clone() };
        if resumed.code.is_searched() && with_saved_set == saved.code {
            resumed.code = with_saved_set;
        }
        for (decoder, saved) in resumed.decoders.iter_mut().zip(&saved.decoders) {
            decoder.keep_decoder_of(saved);
            decoder.keep_rule_of(saved);
        }
        resumed
    }

    /// The first part that this saved experiment names and a program with `registry` does not have, in words such as
    /// `the decoder "mine"`. Its results can be shown and plotted without that part, but not resumed.
    pub fn lacking(&self, registry: &Registry) -> Option<String> {
        let decoders =
            self.decoders.iter().filter_map(DecoderSpec::lacking).filter(|name| registry.find(name).is_none());
        let channel = self.channel.custom.iter().filter_map(|custom| custom.lacking());
        let detectors = self.decoders.iter().filter_map(|decoder| decoder.custom_detector.as_ref()?.lacking());
        decoders.map(|name| format!("the decoder {name:?}")).chain(channel).chain(detectors).next()
    }

    /// This resolved experiment as an earlier release ran it.
    fn by_earlier_rules(&self, rules: EarlierRules) -> Self {
        let mut earlier = self.clone().design_for_channel(self.design_for_channel && !rules.designed_for_bpsk);
        for decoder in earlier.decoders.iter_mut().filter(|_| rules.without_near_words) {
            decoder.keep_rule_of(&DecoderSpec::default().near_words(NearWords::default()));
        }
        earlier
    }

    /// Checks the whole description, and gives a plan for these points that has its title and labels.
    ///
    /// Here and below, the points of the BSC and the BEC are their probabilities.
    pub fn plan(&self, ebn0_db: impl IntoIterator<Item = f64>) -> Result<Plan> {
        let spec = self.resolved();
        let labels = spec.labels();
        let plan = Plan::new(ebn0_db).title(format!("{}, {}", spec.code.label(), spec.channel.label())).labels(labels);
        let plan = plan.parameter(spec.channel.build()?.parameter());
        // The plan's limits come first, since they bound the work of building.
        Results::new(plan.clone())?;
        self.with_scales_assumed().link(plan.ebn0_db[0])?;
        Ok(plan)
    }

    /// A name for each decoder, as its [`plan`](Self::plan) has them.
    pub fn labels(&self) -> Vec<String> {
        let spec = self.resolved();
        let detectors_differ = spec.decoders.windows(2).any(|pair| pair[0].detector != pair[1].detector);
        let labels = spec.decoders.iter().map(|decoder| {
            let custom = decoder.custom_detector.as_ref().map(|custom| custom.label().to_owned());
            let detector = custom.or(decoder.detector.filter(|_| detectors_differ).map(|ours| ours.to_string()));
            decoder.label(spec.code.kind) + &detector.map(|name| format!(", {name}")).unwrap_or_default()
        });
        labels.collect()
    }

    /// Runs a plan on every core.
    pub fn run(&self, plan: &Plan) -> Result<Results> {
        let parameter = self.channel.build()?.parameter();
        if plan.parameter != parameter {
            return Err(Error::out_of_range("the plan's parameter", plan.parameter, parameter));
        }
        plan.run(self.with_scales_found(plan.seed, 0)?.links())
    }

    /// The link for one point, as a [`Chunk`](crate::sim::Chunk) needs.
    pub fn link(&self, ebn0_db: f64) -> Result<CodedLink<'static>> {
        self.resolved().link_with(self.code_at(ebn0_db)?, ebn0_db)
    }

    /// [`link`](Self::link) as a function for many threads, which constructs each code only once.
    pub fn links(&self) -> impl Fn(f64) -> Result<CodedLink<'static>> + Send + Sync + use<> {
        let (spec, last) = (self.resolved(), Mutex::new(None::<(f64, Code)>));
        move |ebn0_db| {
            let mut last = last.lock().unwrap_or_else(PoisonError::into_inner);
            let code = match &*last {
                Some((built_for, code)) if *built_for == ebn0_db || !spec.code.follows_channel() => code.clone(),
                _ => last.insert((ebn0_db, spec.code_at(ebn0_db)?)).1.clone(),
            };
            drop(last);
            spec.link_with(code, ebn0_db)
        }
    }

    /// [`links`](Self::links) with its types hidden. The simulation is then compiled here, and so at full speed even
    /// for a caller that is optimised for size.
    #[doc(hidden)]
    pub fn boxed_links(&self) -> Box<dyn Fn(f64) -> Result<Box<dyn Link>> + Sync> {
        let links = self.links();
        Box::new(move |ebn0_db| Ok(Box::new(links(ebn0_db)?)))
    }

    fn link_with(&self, code: Code, ebn0_db: f64) -> Result<CodedLink<'static>> {
        let channel = self.channel.build()?;
        let has_custom_detector = self.decoders.iter().any(|spec| spec.custom_detector.is_some());
        let mut link = match &self.channel.custom {
            Some(custom) => CodedLink::custom(code.clone(), custom.build()?, ebn0_db),
            None if has_custom_detector => {
                CodedLink::new(code.clone(), channel.keeping_samples(), ebn0_db).whole_batches()
            }
            None => CodedLink::new(code.clone(), channel, ebn0_db),
        };
        if self.channel.interleaver == Some(true) {
            link = link.interleaver(&Interleaver::random(code.codeword_len(), 0)?)?;
        }
        for spec in &self.decoders {
            if spec.custom_detector.is_none() {
                spec.detector.unwrap_or_default().check(channel.modulation(), channel.antennas())?;
            }
            link = spec.add_to(link, &code)?;
        }
        let experiment = self.clone();
        Ok(link.or_by_earlier_rules(move |rules| experiment.by_earlier_rules(rules).link(ebn0_db)).sparing())
    }
}
