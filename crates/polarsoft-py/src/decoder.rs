//! Any decoder, from its description.

use numpy::PyReadonlyArray1;
use polarsoft::registry::Gives;
use polarsoft::{Decoder as _, DecoderSpec, Encoder, InputCheck, Math, Outputs, Parallel, Simd, Warning};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::code::Code;
use crate::custom::{Client, ReceiverParts, Server};
use crate::error::Result;
use crate::input::Input;
use crate::outputs::{Request, Wanted, gather};
use crate::shared::{Cached, PerProcess, lock};
use crate::table::given_warnings;
use crate::work::{from_frame, piece_frames};
use crate::{from_json, to_json};

type AnyDecoder = Box<dyn polarsoft::Decoder>;

/// Threads are started for each piece, so each gets this many times one thread's piece.
const PIECES_PER_THREAD: usize = 16;

#[pyclass(frozen)]
pub struct Decoder {
    /// The description to save. It leaves open what a simulation or a receiver chooses for its channel: the factors of
    /// `scale="auto"`, and the longest list of `list_size="auto"`.
    spec: DecoderSpec,
    /// The description to build from, with those filled in.
    prepared: DecoderSpec,
    code: polarsoft::Code,
    /// The decoders of its components, if those are written in Python.
    parts: ReceiverParts,
    built: PerProcess<Built>,
    #[pyo3(get)]
    label: String,
    #[pyo3(get)]
    simd: String,
    #[pyo3(get)]
    is_soft: bool,
    /// Whether it is faster from int8 than from float32.
    #[pyo3(get)]
    reads_bytes: bool,
    /// Whether a false alarm probability comes unasked.
    #[pyo3(get)]
    gives_false_alarms: bool,
    #[pyo3(get)]
    warnings: Vec<String>,
    /// For whoever reads its error probability.
    #[pyo3(get)]
    error_probability_warning: Option<String>,
}

/// What one call needs around the decoder.
#[derive(Clone, Copy, PartialEq)]
struct Wrapping {
    threads: usize,
    /// How many codewords in a row make one frame.
    repetitions: usize,
    /// Whether it adds a false alarm probability that the description does not ask for.
    adds_false_alarms: bool,
}

impl Wrapping {
    const PLAIN: Self = Self { threads: 1, repetitions: 1, adds_false_alarms: false };
}

/// What calls have needed so far, kept for the next one of the same kind.
#[derive(Default)]
struct Built {
    server: Server,
    plain: Cached<Wrapping, AnyDecoder>,
    wrapped: Cached<Wrapping, AnyDecoder>,
    with_syndromes: Cached<Wrapping, polarsoft::linear::CosetDecoder<AnyDecoder>>,
    input_check: Option<InputCheck>,
}

impl Decoder {
    fn build(&self, wrapping: Wrapping, client: &Client) -> polarsoft::Result<AnyDecoder> {
        let mut spec = self.parts.attach(&self.prepared, client);
        spec.false_alarm |= wrapping.adds_false_alarms;
        let build = || spec.build_combining(&self.code, wrapping.repetitions);
        Ok(if wrapping.threads == 1 { build()? } else { Box::new(Parallel::new(wrapping.threads, build)?) })
    }
}

#[pymethods]
impl Decoder {
    #[new]
    fn new(py: Python<'_>, code: &Code, description: &str, parts: ReceiverParts) -> Result<Self> {
        let (family, code_spec, code) = (code.spec.kind, &code.spec, code.code.clone());
        let server = Server::default();
        let given = parts.attach(&from_json(description)?, &server.client());
        let given = py.detach(|| given.picked_for(&code));
        let prepare = || {
            let prepared = given.prepared_for(code_spec, &code)?.resolved(family);
            Ok((prepared.build(&code)?, prepared))
        };
        let (decoder, prepared) = py.detach(|| server.run_if(parts.any(), prepare))?;
        let mut spec = prepared.clone();
        spec.scale.take_if(|_| given.auto_scale && given.scale.is_none());
        let warnings = given_warnings(description, &given, &spec).into_iter().chain(given.warnings(code_spec));
        let (warnings, label) = (warnings.map(|warning| warning.with_keywords()).collect(), spec.label(family));
        spec.max_list_size.take_if(|_| given.max_list_size.is_none());
        Ok(Self {
            warnings,
            label,
            error_probability_warning: spec.error_probability_warning(family).as_ref().map(Warning::with_keywords),
            simd: decoder.simd().to_string(),
            reads_bytes: matches!(prepared.math, Math::Int8 { .. }),
            gives_false_alarms: spec.false_alarm || matches!(code, polarsoft::Code::NrPolar(_)),
            is_soft: spec.gives(family) >= Gives::Llrs,
            built: PerProcess::new(Built { server, plain: Cached::new(Wrapping::PLAIN, decoder), ..Built::default() }),
            spec,
            prepared,
            code,
            parts,
        })
    }

    fn spec(&self) -> Result<String> {
        to_json(&self.spec)
    }

    /// How many of so many threads, or with 0 of all cores, have memory for a decoder each, and a warning if not all.
    fn threads_that_fit(&self, threads: usize) -> Result<(usize, Option<String>)> {
        let (threads, warning) =
            DecoderSpec::threads_that_fit(std::slice::from_ref(&self.prepared), &self.code, threads)?;
        Ok((threads, warning.as_ref().map(Warning::with_keywords)))
    }

    /// The outputs by name, each as one flat array. A frame is `combine` repetitions of a codeword.
    #[pyo3(signature = (llrs, wanted, *, threads, syndromes, combine))]
    fn decode<'py>(
        &self,
        py: Python<'py>,
        llrs: Input<'py>,
        wanted: Wanted,
        threads: usize,
        syndromes: Option<PyReadonlyArray1<u8>>,
        combine: usize,
    ) -> Result<Bound<'py, PyDict>> {
        let adds_false_alarms = wanted.false_alarm_probability && !self.gives_false_alarms;
        let wrapping = Wrapping { threads, repetitions: combine, adds_false_alarms };
        let (llrs, n, k) = (llrs.as_slice()?, self.code.codeword_len() * combine, self.code.message_len());
        let frames = llrs.len() / n;
        let syndromes = syndromes.as_ref().map(|syndromes| syndromes.as_slice()).transpose()?;
        let syndrome_len = syndromes.map_or(0, |all| all.len() / frames.max(1));
        let shares = if wrapping.threads == 1 { 1 } else { wrapping.threads * PIECES_PER_THREAD };
        let frames_per_piece = self.spec.frames_per_call(piece_frames(n)) * shares;
        let built = self.built.get(py);

        gather(py, Request { frames, codeword_len: n, message_len: k, wanted }, |piece, arrays, rest| {
            let first = piece * frames_per_piece;
            let end = frames.min(first + frames_per_piece);
            let (piece, arrays) = (first * n..end * n, arrays.split_off_frames(frames_per_piece, n, k));
            rest.want(Outputs::NONE.list(wanted.list).false_alarm_probability(wanted.false_alarm_probability));
            let built = &mut *lock(&built);
            let client = built.server.client();
            built.server.run_if(self.parts.any(), || {
                let build = || self.build(wrapping, &client);
                let decoded = if let Some(syndromes) = syndromes {
                    let decoder =
                        built.with_syndromes.get_or_build(wrapping, || self.code.cosets()?.decoder(build()?))?;
                    let syndromes = &syndromes[first * syndrome_len..end * syndrome_len];
                    llrs.decode(piece, &mut decoder.given(syndromes), arrays, rest)
                } else {
                    let cached = if wrapping == Wrapping::PLAIN { &mut built.plain } else { &mut built.wrapped };
                    llrs.decode(piece, cached.get_or_build(wrapping, build)?, arrays, rest)
                };
                Ok(decoded.map_err(from_frame(first))?)
            })
        })
    }

    /// What decoded frames show to be amiss with the input, and whether later frames could show more.
    /// `factor` is what the user's values were multiplied by, or `None` if they were bits.
    fn check(
        &self,
        py: Python<'_>,
        llrs: PyReadonlyArray1<f32>,
        messages: PyReadonlyArray1<u8>,
        factor: Option<f32>,
    ) -> Result<(Option<String>, bool)> {
        let (llrs, messages, built) = (llrs.as_slice()?, messages.as_slice()?, self.built.get(py));
        py.detach(|| {
            let mut built = lock(&built);
            let check = built.input_check.get_or_insert_with(|| {
                let check = InputCheck::new(&self.code, &self.prepared);
                match factor {
                    Some(factor) => check.after_scaling(factor),
                    None => check.trusting_llrs(),
                }
            });
            Ok((check.observe(llrs, messages)?.map(|warning| warning.with_keywords()), check.frames_left() > 0))
        })
    }
}

#[pyfunction]
pub fn available_simd() -> Vec<String> {
    Simd::available().map(|level| level.to_string()).collect()
}

#[pyfunction]
#[pyo3(signature = (probability))]
pub fn llr_of_zero(probability: Option<f64>) -> Result<f32> {
    Ok(polarsoft::llr_of_zero(probability.unwrap_or(polarsoft::DEFAULT_CROSSOVER))?)
}
