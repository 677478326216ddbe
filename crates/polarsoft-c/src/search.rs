//! The functions on a blind search of the PDCCH.

use std::ffi::{CStr, CString, c_char};
use std::mem::MaybeUninit;
use std::str::FromStr;
use std::sync::Mutex;

use polarsoft::nr::FoundDci;
use polarsoft::{CodeKind, CodeSpec, DecoderSpec};
use serde_json::{Map, Value};
use smallvec::SmallVec;

use crate::decoder::{Input, floats, for_a_detector, lock, quantised};
use crate::description::{Given, lines, object, refused, text_of};
use crate::pieces::Llrs;
use crate::pointers::{array, cleared, present, room, span_of, string};
use crate::status::{Result, Status, guarded};

const KEYS: [&str; 5] = ["message_len", "rnti", "scrambling_id", "scrambling_rnti", "threshold"];

/// More than the 44 candidates that a UE monitors in a slot.
const CANDIDATES_ON_STACK: usize = 64;

/// Where a PDCCH candidate lies among the LLRs of a call. Candidates may overlap.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Candidate {
    /// The index of its first LLR.
    pub start: usize,
    /// The number of its LLRs, which is 108 times its aggregation level.
    pub len: usize,
}

/// A DCI that a search has accepted.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Dci {
    /// Which of the candidates holds it, counted from 0.
    pub candidate: usize,
    /// The size that was found, in bits.
    pub message_len: usize,
    /// Whom it is for.
    pub rnti: i32,
    /// The probability that its payload or its RNTI is wrong, or -1 from a decoder that does not estimate it.
    pub error_probability: f32,
    /// The probability that the candidate holds no DCI of this size for these RNTIs, or -1 from a decoder with no list.
    pub false_alarm_probability: f32,
    /// The bits of its payload, and zeros after them.
    pub message: [u8; 140],
}

impl From<&FoundDci> for Dci {
    fn from(found: &FoundDci) -> Self {
        Self {
            candidate: found.candidate(),
            message_len: found.message().len(),
            rnti: found.rnti().into(),
            error_probability: found.error_probability().unwrap_or(-1.0),
            false_alarm_probability: found.false_alarm_probability().unwrap_or(-1.0),
            message: std::array::from_fn(|index| found.message().get(index).copied().unwrap_or(0)),
        }
    }
}

/// A blind search for DCIs in the candidates of one search space.
pub struct PdcchSearch {
    state: Mutex<State>,
    dci_sizes: usize,
    warnings: CString,
}

struct State {
    search: polarsoft::PdcchSearch,
    converted: Vec<f32>,
}

impl PdcchSearch {
    fn new(json: &CStr, decoder: &CStr) -> Result<Self> {
        let mut values = texts(json)?;
        let mut take = |key| values.remove(key).as_ref().and_then(text_of);
        let (sizes, threshold) = (take("message_len").unwrap_or_default(), take("threshold"));
        let mut sizes = sizes.split(',').map(|size| number("message_len", size)).collect::<Result<Vec<usize>>>()?;
        sizes.sort_unstable();
        sizes.dedup();
        let threshold = threshold.map(|text| number("threshold", &text)).transpose()?;

        let pdcch = Given::<CodeSpec>::of(values)?.spec.kind(CodeKind::NrDci);
        let decoder = Given::<DecoderSpec>::parse(decoder)?;
        let search = decoder.spec.build_search(&pdcch, &sizes).map_err(refused)?;
        let search = search.threshold(threshold.unwrap_or(polarsoft::PdcchSearch::DEFAULT_THRESHOLD));
        let resolved = decoder.spec.resolved(pdcch.kind);
        let warnings = decoder.warnings(&resolved).chain(decoder.spec.warnings(&pdcch));
        Ok(Self {
            state: Mutex::new(State { search: search.map_err(refused)?, converted: Vec::new() }),
            dci_sizes: sizes.len(),
            warnings: lines(warnings.chain(for_a_detector(&decoder.spec, pdcch.kind))),
        })
    }

    /// Gives the number of DCIs that it has written.
    fn search(&self, llrs: Llrs<'_>, candidates: &[Candidate], dcis: &mut [MaybeUninit<Dci>]) -> Result<usize> {
        // Refused now, and not by the rare slot that is full.
        if dcis.len() / self.dci_sizes < candidates.len() {
            let (candidates, sizes, room) = (candidates.len(), self.dci_sizes, dcis.len());
            return Err(Status::BAD_LENGTH.because(format_args!(
                "there must be room for {candidates} x {sizes} DCIs, one for each candidate and size, not for {room}"
            )));
        }
        let State { search, converted } = &mut *lock(&self.state)?;
        converted.resize(llrs.len(), 0.0);
        let llrs = llrs.piece(0, converted);
        let candidates = candidates.iter().enumerate().map(|(index, &Candidate { start, len })| {
            let own = llrs.get(start..).and_then(|rest| rest.get(..len));
            own.ok_or_else(|| {
                Status::BAD_LENGTH.because(format_args!("candidate {index} does not lie within {} LLRs", llrs.len()))
            })
        });
        let found = search.search(&candidates.collect::<Result<SmallVec<[_; CANDIDATES_ON_STACK]>>>()?)?;
        for (place, dci) in dcis.iter_mut().zip(found) {
            place.write(dci.into());
        }
        Ok(found.len())
    }
}

/// The keys of a search, with a list as the text that the command line would take.
fn texts(json: &CStr) -> Result<Map<String, Value>> {
    let mut values = object(json)?;
    for (key, value) in &mut values {
        if !KEYS.contains(&key.as_str()) {
            return Err(refused(format_args!("a search has no key {key}; it has {}", KEYS.join(", "))));
        }
        let text = |value: &Value| text_of(value).unwrap_or_else(|| value.to_string());
        match value {
            Value::Null => {}
            Value::Array(items) => *value = Vec::from_iter(items.iter().map(text)).join(",").into(),
            _ => *value = text(value).into(),
        }
    }
    match ["message_len", "rnti"].into_iter().find(|&key| values.get(key).is_none_or(Value::is_null)) {
        Some(key) => Err(refused(format_args!("a search needs the key {key}"))),
        None => Ok(values),
    }
}

fn number<T: FromStr<Err: std::fmt::Display>>(key: &str, text: &str) -> Result<T> {
    text.trim().parse().map_err(|cause| refused(format_args!("{key} = {text}: {cause}")))
}

/// Makes a search from its description in JSON, such as {"message_len": [39, 57], "rnti": [17921, 65535]}. The other
/// keys are "scrambling_id", "scrambling_rnti" and "threshold". `decoder` describes its decoders, such as
/// {"list_size": 8}. After an error, *search is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarsoft_pdcch_search_new(
    description: *const c_char,
    decoder: *const c_char,
    search: Option<&mut *mut PdcchSearch>,
) -> Status {
    guarded(|| {
        let search = cleared("the search", search)?;
        // SAFETY: the header asks for strings.
        let (description, decoder) =
            unsafe { (string("the description", description)?, string("the decoder's description", decoder)?) };
        *search = Box::into_raw(Box::new(PdcchSearch::new(description, decoder)?));
        Ok(())
    })
}

/// Frees a search, or does nothing with NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polarsoft_pdcch_search_free(search: Option<Box<PdcchSearch>>) {
    drop(search);
}

/// What is probably a mistake in the description of the search's decoders: a line for each warning, or "".
#[unsafe(no_mangle)]
pub extern "C" fn polarsoft_pdcch_search_warnings(search: Option<&PdcchSearch>) -> *const c_char {
    search.map_or(c"", |search| &search.warnings).as_ptr()
}

/// Tries each size of DCI in each candidate that it fits. The LLRs are still scrambled. It writes the DCIs that it
/// accepts to `dcis`, by candidate and then by size, and their number to *found, which is 0 after an error.
/// `dcis_len` must be at least the number of candidates times the number of sizes.
///
/// It makes the decoders for a length of candidate when it first sees that length, and its buffers grow as needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarsoft_search_pdcch(
    search: Option<&PdcchSearch>,
    llrs: *const f32,
    llrs_len: usize,
    candidates: *const Candidate,
    candidates_len: usize,
    dcis: *mut Dci,
    dcis_len: usize,
    found: Option<&mut usize>,
) -> Status {
    // SAFETY: the header asks for arrays of the lengths given.
    guarded(|| unsafe { run(search, floats(llrs, llrs_len), (candidates, candidates_len), (dcis, dcis_len), found) })
}

/// Like polarsoft_search_pdcch(), where each LLR is `scale` times a whole number, as for polarsoft_decode_int8().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarsoft_search_pdcch_int8(
    search: Option<&PdcchSearch>,
    llrs: *const i8,
    llrs_len: usize,
    scale: f32,
    candidates: *const Candidate,
    candidates_len: usize,
    dcis: *mut Dci,
    dcis_len: usize,
    found: Option<&mut usize>,
) -> Status {
    // SAFETY: the header asks for arrays of the lengths given.
    guarded(|| unsafe {
        run(search, quantised(llrs, llrs_len, scale), (candidates, candidates_len), (dcis, dcis_len), found)
    })
}

/// # Safety
/// As for [`array`] with the candidates, and as for [`room`] with the DCIs.
unsafe fn run(
    search: Option<&PdcchSearch>,
    input: Result<Input<'_>>,
    (candidates, candidates_len): (*const Candidate, usize),
    (dcis, dcis_len): (*mut Dci, usize),
    found: Option<&mut usize>,
) -> Result<()> {
    let found = present("the place for the number found", found)?;
    *found = 0;
    let (search, (llrs, input)) = (present("the search", search)?, input?);
    // SAFETY: the caller promises it.
    let candidates = unsafe { array("candidates", candidates, candidates_len) }?;
    // SAFETY: likewise, and these are the other arrays of the call.
    let dcis = unsafe { room("DCIs", dcis.cast(), dcis_len, &[input, span_of(candidates)]) }?;
    *found = search.search(llrs, candidates, dcis)?;
    Ok(())
}
