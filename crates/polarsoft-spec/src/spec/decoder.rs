//! The two tables that declare every decoder and every option of one. docs/contributing.md shows how to add a row.

use polarsoft_registry::{DecoderEntry, Gives, Options};
use polarsoft_soft::NearWords;

use super::table::{compared, flag, kinds, no_flag, options, set_by, switch};
use crate::{Bp, FastSol, Fscl, GScan, Map, Pyndiah, Sc, Scan, Scl, SoFscl, SoScl, SoftList, TreeFscl};
use crate::{Decoder, Detection, EarlyStop, Feedback, Math, PolarCode, Result, Saturation, Simd};

/// Builds a decoder from its resolved description.
type Maker = fn(&DecoderSpec, &PolarCode) -> Result<Box<dyn Decoder>>;

/// Finishes a builder with the options named, each through its method of the same name. `option?` is an `Option`.
macro_rules! built {
    ($builder:expr, $spec:ident: $($option:ident),* $(; $($optional:ident?),*)?) => {
        Ok(Box::new($builder$(.$option($spec.$option))*$($(.$optional($spec.$optional.unwrap_or_default()))*)?.build()?))
    };
}

kinds! {
    /// A decoding algorithm.
    DecoderKind of DecoderSpec, "the decoder", gives: Gives, Maker {
        /// [`SoFscl`].
        SoFscl = "so-fscl", "SO-FSCL", Gives::ErrorProbability, [list_size, list_agreement, near_words]
            => |spec, code| built!(SoFscl::builder(code, spec.list_size), spec: math, simd, list_agreement; near_words?);
        /// [`SoScl`].
        SoScl = "so-scl", "SO-SCL", Gives::ErrorProbability, [list_size, list_agreement, near_words]
            => |spec, code| built!(SoScl::builder(code, spec.list_size), spec: math, simd, list_agreement; near_words?);
        /// [`Fscl`].
        Fscl = "fscl", "FSCL", Gives::Decisions, [list_size]
            => |spec, code| built!(Fscl::builder(code, spec.list_size), spec: math, simd);
        /// [`Scl`].
        Scl = "scl", "SCL", Gives::Decisions, [list_size]
            => |spec, code| built!(Scl::builder(code, spec.list_size), spec: math, simd);
        /// [`Sc`].
        Sc = "sc", "SC", Gives::Decisions, []
            => |spec, code| built!(Sc::builder(code), spec: math, simd);
        /// [`Scan`].
        Scan = "scan", "SCAN", Gives::Llrs, [iterations = 4]
            => |spec, code| built!(Scan::builder(code, spec.iterations.unwrap_or_default()), spec: math, simd);
        /// [`Bp`], or [`LdpcBp`](crate::LdpcBp) for LDPC.
        Bp = "bp", "BP", Gives::Llrs, [iterations = 50]
            => |spec, code| built!(Bp::builder(code, spec.iterations.unwrap_or_default()), spec: math, simd);
        /// [`SoftList`].
        SoftList = "soft-list", "Soft List", Gives::Llrs, [list_size]
            => |spec, code| built!(SoftList::builder(code, spec.list_size), spec: math, simd);
        /// [`GScan`].
        GScan = "g-scan", "G-SCAN", Gives::Llrs, [list_size, iterations = 1]
            => |spec, code| built!(GScan::builder(code, spec.list_size), spec: math, simd; iterations?);
        /// [`FastSol`].
        FastSol = "fastsol", "FastSOL", Gives::Llrs, [list_size]
            => |spec, code| built!(FastSol::builder(code, spec.list_size), spec: math, simd);
        /// [`Pyndiah`].
        Pyndiah = "pyndiah", "Pyndiah", Gives::Llrs, [list_size, saturation = Saturation::default()]
            => |spec, code| built!(Pyndiah::builder(code, spec.list_size), spec: math, simd; saturation?);
        /// [`Map`].
        Map = "map", "MAP", Gives::Llrs, []
            => |spec, code| built!(Map::builder(code), spec: math);
        /// [`TreeFscl`].
        TreeFscl = "tree-fscl", "Tree-FSCL", Gives::ErrorProbability, [list_size, blend = TreeFscl::DEFAULT_BLEND, near_words]
            => |spec, code| built!(TreeFscl::builder(code, spec.list_size), spec: math, simd; blend?, near_words?);
        /// The decoder that comes near maximum likelihood on the code, and soonest. See [`DecoderSpec::picked_for`].
        Auto = "auto", "auto", Gives::ErrorProbability, []
            => DecoderSpec::picked_for_polar;
    }
}

// The order of the rows is that of a label's parts, and of the decoders that a command compares.
options! {
    /// A decoder, and the loop around it, as plain data. It ignores the options that its algorithm does not have.
    ///
    /// ```
    /// use polarsoft::prelude::*;
    ///
    /// let code = CodeSpec::new(8, 4).build()?;
    /// let mut decoder = DecoderSpec::new("fscl".parse()?).list_size(2).math(Math::MinSum).build(&code)?;
    /// assert_eq!(decoder.decode(&[-4.0, 4.0, -4.0, 4.0, 4.0, -4.0, 4.0, -4.0])?.message(), [1, 0, 1, 1]);
    /// # Ok::<(), polarsoft::Error>(())
    /// ```
    DecoderSpec of DecoderKind {
        /// The algorithm. By default so-fscl; bp for nr-ldpc; and auto for a code from a matrix or a polynomial for which L = 4 is too short.
        kind: DecoderKind => compared("decoder", "NAME").parsed_by(Self::set_name)
            .saved_as(|spec: &Self| Some(spec.entry.as_ref()?.name().into()), Self::set_saved_name);
        /// A registered decoder, which takes the place of `kind`. It is saved by its name.
        entry: DecoderEntry => set_by("decoder").never_saved();
        /// Whether polarsoft has picked the decoder, and not the user. A saved run then resumes with its own.
        picked: bool = false => no_flag();
        /// The list size L, or auto for a list that grows until it holds nearly all of the probability.
        list_size: usize = 4 => compared("list", "L").alias("list-size").always_saved().parsed_by(Self::set_list_size)
            .saved_as(|spec: &Self| spec.auto_list.then(|| "auto".into()), Self::set_list_size)
            .labelled(Self::list_label);
        /// Whether the list grows on demand, in place of `list_size`. See [`Adaptive::up_to`](crate::Adaptive::up_to).
        auto_list: bool = false => set_by("list").never_saved().needing("a list decoder that can grow its list");
        /// The longest list of --list auto. By default 1024, or less above N = 4096; 64 in the detector's loop, and 16 for the components of a code.
        max_list_size: usize => compared("max-list", "L").needing("{--list auto}");
        /// A search ends once at most this share of the probability lies outside its list. By default --list auto
        /// allows a list of L words 5e-7 L^2, and at most 0.002.
        max_unlisted: f64 => compared("max-unlisted", "SHARE").needing("{--list auto}, or a decoder that stops by it")
            .labelled(Self::max_unlisted_label);
        /// Try a list of this size first, and the full one only on the frames that fail. The flag alone means 1.
        ///
        /// See [`Adaptive`](crate::Adaptive).
        first_list_size: usize => compared("adaptive", "L").implying("1")
            .needing("a longer list, on a code without components")
            .labelled(|spec: &Self| Some(format!("first L = {}", spec.first_list_size?)));
        /// The decoder's own iterations, or the most that it may run.
        iterations: usize => compared("iterations", "COUNT").labelled(|spec: &Self| match spec.iterations? {
            1 => (spec.kind.and_then(DecoderKind::default_iterations) != Some(1)).then(|| "1 iteration".into()),
            count => Some(format!("{count} iterations")),
        });
        /// The rule for a bit that the whole list agrees on: extrinsic-spread, app-spread, extrinsic:LLR or app:LLR.
        saturation: Saturation => compared("saturation", "RULE")
            .labelled(|spec: &Self| spec.saturation.filter(|&rule| rule != Saturation::default()).map(|rule| rule.show()));
        /// The share of the unlisted mass that the channel divides, and not the tree; 0 is the pure rule.
        blend: f64 => compared("blend", "SHARE")
            .labelled(|spec: &Self| spec.blend.filter(|&share| share != TreeFscl::DEFAULT_BLEND).map(|share| format!("blend {share}")));
        /// The weight of the words near the decision in the unlisted mass; auto is the code's own, and 0 the paper's
        /// rule. By default auto with --list auto or --adaptive, or else 0.
        near_words: NearWords => compared("near-words", "WEIGHT").labelled(Self::near_words_label);
        /// Also give the probability that a frame holds no codeword at all, as the 5G codes always do.
        false_alarm: bool = false => switch("false-alarm").needing("a decoder that has an unlisted mass, on a code without components");
        /// The values of a registered decoder's own options.
        options: Options = Options::new() => no_flag();
        /// The most iterations of the loop around the decoder. For product and gldpc that is the code's own loop, and
        /// 20 by default. Otherwise it is the detector's: for a soft decoder on mimo 5 by default, or 11 with --list auto, and otherwise 1.
        outer_iterations: usize => compared("outer-iterations", "COUNT");
        /// That loop's factor on extrinsic LLRs; or one for each pass of the decoder, of which the last holds from then
        /// on; or auto. By default the paper's Table VIII for product and gldpc, or else 1.
        scale: Vec<f64> => flag("scale", "FACTOR,...").needing("a loop of more than one pass").parsed_by(|spec: &mut Self, text| {
            spec.auto_scale = text.eq_ignore_ascii_case("auto");
            spec.scale = if spec.auto_scale { None } else { super::value::Value::parse(text)? };
            Ok(())
        });
        /// Whether a simulation finds those factors itself, for its code, channel and decoder.
        auto_scale: bool = false => set_by("scale");
        /// The arithmetic: exact, hwf, min-sum, fixed, or fixed:CHANNEL,INTERNAL,METRIC,FRACTION in bits. Hard
        /// decoders at L = 1 also take int8 or int8:FRACTION.
        math: Math = Math::Exact => compared("math", "MATH").always_saved().needing(A_TAKER).labelled(|spec: &Self| match spec.math {
            Math::Exact => None,
            Math::Hwf => Some("HWF".into()),
            other => Some(other.show()),
        });
        /// List agreement is the paper's eq. (27), and is on by default. Without it the output rule is SO-SCL's original one.
        list_agreement: bool = true => switch("no-list-agreement").always_saved()
            .labelled(|spec: &Self| (!spec.list_agreement).then(|| "no list agreement".into()));
        /// The instruction set.
        simd: Simd = Simd::Auto => flag("simd", "LEVEL").always_saved().needing(A_TAKER);
        /// What makes LLRs of the received symbols; by default max-log for mimo, or else map.
        detector: Detection => compared("detector", "NAME").for_detector();
        /// A detector of your own, which takes the place of `detector`. It is saved by its label.
        custom_detector: super::CustomDetector => no_flag().for_detector();
        /// For product and gldpc, the most passes of a second loop, through the detector; 1 by default.
        detector_iterations: usize => compared("detector-iterations", "COUNT").for_detector();
        /// Which of the decoder's LLRs go back to the detector.
        feedback: Feedback = Feedback::default() => compared("feedback", "LLRS").for_detector().needing(DETECTOR_LOOP);
        /// When a frame leaves the detector's loop: settled, never, or at an error probability such as 1e-4.
        early_stop: EarlyStop = EarlyStop::default() => compared("early-stop", "RULE").for_detector().needing(DETECTOR_LOOP);
        /// Decide among all the words listed in any pass, by their true distance from what was received.
        rerank: bool = false => switch("rerank").for_detector().needing("a decoder that keeps a list, on a code without components");
    }
}

const A_TAKER: &str = "a decoder that takes it";
const DETECTOR_LOOP: &str = "more than one pass through the detector";
