use std::sync::Mutex;

use numpy::PyReadonlyArray1;
use polarsoft::{Decoder as _, DecoderSpec, InputCheck, Outputs, Parallel, Simd, thread_count};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::code::Code;
use crate::error::Result;
use crate::outputs::{Request, gather};
use crate::table::given_warnings;
use crate::work::{from_frame, lock, piece_frames};
use crate::{from_json, to_json};

type AnyDecoder = Box<dyn polarsoft::Decoder>;
type CosetDecoder = polarsoft::linear::CosetDecoder<AnyDecoder>;

/// Threads are started for each piece, so each gets this many times one thread's piece.
const PIECES_PER_THREAD: usize = 16;

#[pyclass(frozen)]
pub struct Decoder {
    pub spec: DecoderSpec,
    /// The same with the factors of `scale="auto"`, which a simulation is to find anew for its channel.
    found: DecoderSpec,
    code: polarsoft::Code,
    decoder: Mutex<AnyDecoder>,
    /// Kept from the last call with several threads or repetitions, with the numbers of those.
    wrapped: Mutex<Option<((usize, usize), AnyDecoder)>>,
    /// Likewise from the last call with syndromes, with its number of threads.
    in_cosets: Mutex<Option<(usize, CosetDecoder)>>,
    check: Mutex<Option<InputCheck>>,
    sizes: (usize, usize),
    #[pyo3(get)]
    label: String,
    #[pyo3(get)]
    simd: String,
    #[pyo3(get)]
    is_soft: bool,
    #[pyo3(get)]
    warnings: Vec<String>,
}

impl Decoder {
    fn wrap(&self, threads: usize, combine: usize) -> polarsoft::Result<AnyDecoder> {
        let build = || self.found.build_combining(&self.code, combine);
        Ok(if threads == 1 { build()? } else { Box::new(Parallel::new(threads, build)?) })
    }
}

#[pymethods]
impl Decoder {
    #[new]
    fn new(py: Python<'_>, code: &Code, description: &str) -> Result<Self> {
        let (family, code_spec, code) = (code.spec.kind, &code.spec, code.code.clone());
        let given = from_json::<DecoderSpec>(description)?;
        let found = py.detach(|| given.prepared_for(code_spec, &code))?.resolved(family);
        let mut spec = found.clone();
        spec.scale.take_if(|_| given.auto_scale && given.scale.is_none());
        let decoder = py.detach(|| found.build(&code))?;
        let warnings = given_warnings(description, &given, &spec).into_iter().chain(given.warnings(code_spec));
        Ok(Self {
            warnings: warnings.map(|warning| warning.with_keywords()).collect(),
            label: spec.label(family),
            simd: decoder.simd().to_string(),
            is_soft: spec.kind_for(family).is_soft(),
            sizes: (decoder.codeword_len(), decoder.message_len()),
            decoder: Mutex::new(decoder),
            wrapped: Mutex::default(),
            in_cosets: Mutex::default(),
            check: Mutex::default(),
            spec,
            found,
            code,
        })
    }

    fn spec(&self) -> Result<String> {
        to_json(&self.spec)
    }

    /// `wanted` says whether to give APP LLRs, extrinsic LLRs, message LLRs and the list. A frame is `combine`
    /// repetitions.
    #[pyo3(signature = (llrs, wanted, threads, syndromes = None, combine = 1))]
    fn decode<'py>(
        &self,
        py: Python<'py>,
        llrs: PyReadonlyArray1<f32>,
        wanted: (bool, bool, bool, bool),
        threads: usize,
        syndromes: Option<PyReadonlyArray1<u8>>,
        combine: usize,
    ) -> Result<Bound<'py, PyDict>> {
        let ((n, k), llrs, threads) = (self.sizes, llrs.as_slice()?, thread_count(threads)?);
        let n = n * combine;
        let (app, extrinsic, message_llr, list) = wanted;
        let outputs = Outputs::ALL.app(app).extrinsic(extrinsic).message_llr(message_llr);
        let per_piece =
            self.spec.frames_per_call(piece_frames(n)) * if threads == 1 { 1 } else { threads * PIECES_PER_THREAD };
        let request = Request { frames: llrs.len() / n, codeword_len: n, message_len: k, outputs, list };
        let syndromes = syndromes.as_ref().map(|syndromes| syndromes.as_slice()).transpose()?;
        let syndromes_per_piece = per_piece * syndromes.map_or(0, |all| all.len() / request.frames.max(1));
        gather(py, request, |piece, arrays, rest| {
            let llrs = llrs.chunks(per_piece * n).nth(piece).unwrap_or_default();
            let arrays = arrays.split_off_frames(per_piece, n, k);
            rest.want(Outputs::NONE.list(list).false_alarm_probability(true));
            let decoded = if let Some(syndromes) = syndromes {
                let syndromes = syndromes.chunks(syndromes_per_piece.max(1)).nth(piece).unwrap_or_default();
                let mut kept = lock(&self.in_cosets);
                let decoder = match kept.take().filter(|(count, _)| *count == threads) {
                    Some(decoder) => decoder,
                    None => (threads, self.code.cosets()?.decoder(self.wrap(threads, 1)?)?),
                };
                kept.insert(decoder).1.given(syndromes).decode_to(llrs, arrays, rest)
            } else if (threads, combine) == (1, 1) {
                lock(&self.decoder).decode_to(llrs, arrays, rest)
            } else {
                let mut kept = lock(&self.wrapped);
                let decoder = match kept.take().filter(|(counts, _)| *counts == (threads, combine)) {
                    Some(decoder) => decoder,
                    None => ((threads, combine), self.wrap(threads, combine)?),
                };
                kept.insert(decoder).1.decode_to(llrs, arrays, rest)
            };
            Ok(decoded.map_err(from_frame(piece * per_piece))?)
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
        let (llrs, messages) = (llrs.as_slice()?, messages.as_slice()?);
        py.detach(|| {
            let mut check = lock(&self.check);
            let check = check.get_or_insert_with(|| {
                let check = InputCheck::new(&self.code, &self.found);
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
