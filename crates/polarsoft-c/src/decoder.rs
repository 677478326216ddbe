//! The functions on a decoder.

use std::ffi::{CStr, CString, c_char};
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, OnceLock};

use polarsoft::table::Described;
use polarsoft::{CodeKind, DecoderKind, DecoderSpec, Encoder, Error, InputCheck, Warning};

use crate::code::Code;
use crate::description::{Given, lines, refused, to_json};
use crate::field::{Field, FieldNumber};
use crate::outputs::{Output, Rooms, Sizes, list_len};
use crate::pieces::{Llrs, PieceDecoder};
use crate::pointers::{array, cleared, present, span_of, string};
use crate::status::{Result, Status, guarded};

/// A decoder of one code, with all the memory that it will need.
pub struct Decoder {
    spec: DecoderSpec,
    code: polarsoft::Code,
    pieces: Mutex<PieceDecoder>,
    sizes: Sizes,
    description: CString,
    warnings: CString,
    /// Made by the first check, which knows the scale.
    check: Mutex<Option<InputCheck>>,
    input_warning: OnceLock<CString>,
}

impl Decoder {
    fn new(code: &Code, json: &CStr) -> Result<Self> {
        let mut given = Given::<DecoderSpec>::parse(json)?;
        if given.has("list_size") && given.spec.entry.is_none() {
            // Whoever names a list means the default decoder, even if its size is the default too.
            given.spec.kind.get_or_insert(DecoderKind::default_for(code.spec.kind));
        }
        given.spec = given.spec.picked_for(&code.built);
        let resolved = given.spec.resolved(code.spec.kind);
        let spec = given.spec.prepared_for(&code.spec, &code.built).map_err(refused)?;
        let spec = spec.resolved(code.spec.kind);
        let built = spec.build(&code.built).and_then(|decoder| PieceDecoder::new(decoder, &spec, &code.built));
        let (pieces, sizes) = built.map_err(refused)?;
        let warnings = given.warnings(&resolved).chain(given.spec.warnings(&code.spec));
        Ok(Self {
            description: to_json(&spec)?,
            warnings: lines(warnings.chain(for_a_detector(&spec, code.spec.kind))),
            spec,
            code: code.built.clone(),
            pieces: Mutex::new(pieces),
            sizes,
            check: Mutex::default(),
            input_warning: OnceLock::new(),
        })
    }

    fn frames_in(&self, llrs: Llrs<'_>) -> Result<usize> {
        let (actual, frame_len) = (llrs.len(), self.code.codeword_len());
        match actual % frame_len {
            0 => Ok(actual / frame_len),
            _ => Err(Error::PartialFrame { what: "LLRs", frame_len, actual }.into()),
        }
    }

    /// # Safety
    /// As for [`Rooms::new`].
    unsafe fn decode(&self, (llrs, input): Input<'_>, outputs: (*const Output, usize)) -> Result<()> {
        // SAFETY: the caller promises it.
        let mut rooms = unsafe { Rooms::new(outputs, &self.sizes, self.frames_in(llrs)?, input) }?;
        Ok(lock(&self.pieces)?.decode(llrs, &mut rooms)?)
    }

    fn check(&self, (llrs, _): Input<'_>) -> Result<&CStr> {
        let frames = self.frames_in(llrs)?;
        let mut check = lock(&self.check)?;
        let check = check.get_or_insert_with(|| {
            let check = InputCheck::new(&self.code, &self.spec);
            if let Llrs::Quantised { scale, .. } = llrs { check.after_scaling(scale) } else { check }
        });
        let mut converted = vec![0.0; frames.min(check.frames_left()) * self.code.codeword_len()];
        if converted.is_empty() {
            return Ok(c"");
        }
        let llrs = llrs.piece(0, &mut converted);
        let warning = check.observe(llrs, lock(&self.pieces)?.messages(llrs)?)?;
        // An `InputCheck` warns once at most.
        Ok(warning.map_or(c"", |warning| self.input_warning.get_or_init(|| lines([warning]))))
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> Result<MutexGuard<'_, T>> {
    mutex.lock().map_err(|_| Status::INTERNAL_ERROR.because("an earlier fault has left this decoder unusable"))
}

/// A result file's description may have a loop through the detector, which only a simulation runs.
pub(crate) fn for_a_detector(spec: &DecoderSpec, code: CodeKind) -> impl Iterator<Item = Warning> {
    let is_of_loop = move |field| !code.has_components() && matches!(field, "outer_iterations" | "scale");
    let rows = DecoderSpec::ROWS.iter().filter(move |row| row.flag.is_for_detector || is_of_loop(row.field));
    rows.filter(|row| row.is_set(spec))
        .map(|row| Warning::new(format!("{} has no effect, as there is no detector here", row.field)))
}

/// The LLRs of a call, and their addresses.
pub(crate) type Input<'a> = (Llrs<'a>, Range<usize>);

/// # Safety
/// As for [`array`].
pub(crate) unsafe fn floats<'a>(llrs: *const f32, len: usize) -> Result<Input<'a>> {
    // SAFETY: the caller promises it.
    unsafe { array("LLRs", llrs, len) }.map(|llrs| (Llrs::Floats(llrs), span_of(llrs)))
}

/// # Safety
/// As for [`array`].
pub(crate) unsafe fn quantised<'a>(steps: *const i8, len: usize, scale: f32) -> Result<Input<'a>> {
    if scale == 0.0 || !scale.is_finite() {
        return Err(Error::out_of_range("the scale of the LLRs", scale, "finite and other than 0").into());
    }
    // SAFETY: the caller promises it.
    unsafe { array("LLRs", steps, len) }.map(|steps| (Llrs::Quantised { steps, scale }, span_of(steps)))
}

/// Makes a decoder of `code` from its description in JSON, such as {"kind": "so-fscl", "list_size": 8}, or {} for every
/// default. It decodes some frames of noise, to take all its memory now. After an error, *decoder is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarsoft_decoder_new(
    code: Option<&Code>,
    description: *const c_char,
    decoder: Option<&mut *mut Decoder>,
) -> Status {
    guarded(|| {
        let decoder = cleared("the decoder", decoder)?;
        // SAFETY: the header asks for a string.
        let description = unsafe { string("the description", description) }?;
        *decoder = Box::into_raw(Box::new(Decoder::new(present("the code", code)?, description)?));
        Ok(())
    })
}

/// Frees a decoder, or does nothing with NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polarsoft_decoder_free(decoder: Option<Box<Decoder>>) {
    drop(decoder);
}

/// The decoder's description with its defaults spelled out, or "" for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polarsoft_decoder_description(decoder: Option<&Decoder>) -> *const c_char {
    decoder.map_or(c"", |decoder| &decoder.description).as_ptr()
}

/// What is probably a mistake in the decoder's description: a line for each warning, or "".
#[unsafe(no_mangle)]
pub extern "C" fn polarsoft_decoder_warnings(decoder: Option<&Decoder>) -> *const c_char {
    decoder.map_or(c"", |decoder| &decoder.warnings).as_ptr()
}

/// The bytes that this output takes for each frame. It is 0 if the decoder does not give it, or is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polarsoft_output_size(decoder: Option<&Decoder>, field: FieldNumber) -> usize {
    decoder.zip(Field::numbered(field)).map_or(0, |(decoder, field)| decoder.sizes[field.index()])
}

/// L, the places in each frame's list. It is below the list size if the code has fewer words, and it is the longest size
/// if the list can grow. It is 0 if the decoder keeps no list, or is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polarsoft_list_len(decoder: Option<&Decoder>) -> usize {
    decoder.map_or(0, |decoder| list_len(&decoder.sizes))
}

/// Decodes any number of frames into the outputs listed. `llrs_len` is N times that number. It allocates nothing, except
/// when a list of size "auto" grows, and now and then in the list decoders with "simd": "scalar".
///
/// An infinite LLR is a known bit, 0 is an erasure, and a NaN is an error. After an error the outputs hold no results.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarsoft_decode(
    decoder: Option<&Decoder>,
    llrs: *const f32,
    llrs_len: usize,
    outputs: *const Output,
    outputs_len: usize,
) -> Status {
    // SAFETY: the header asks for arrays of the lengths given.
    guarded(|| unsafe { present("the decoder", decoder)?.decode(floats(llrs, llrs_len)?, (outputs, outputs_len)) })
}

/// Like polarsoft_decode(), where each LLR is `scale` times a whole number. A negative scale serves input in which
/// a positive number means 1. The LLRs that come out are still float, and ln P(0)/P(1).
///
/// With "math": "int8" and a scale of 1, the decoder of a polar code reads the bytes where they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarsoft_decode_int8(
    decoder: Option<&Decoder>,
    llrs: *const i8,
    llrs_len: usize,
    scale: f32,
    outputs: *const Output,
    outputs_len: usize,
) -> Status {
    // SAFETY: the header asks for arrays of the lengths given.
    guarded(|| unsafe {
        present("the decoder", decoder)?.decode(quantised(llrs, llrs_len, scale)?, (outputs, outputs_len))
    })
}

/// Looks for bits in place of LLRs, LLRs on the wrong scale, and fixed-point widths that saturate. *warning becomes a
/// line that says so, once for each decoder at most, or else "".
///
/// It decodes the first 256 frames or fewer that it is shown over all calls, and allocates. After those it does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarsoft_check(
    decoder: Option<&Decoder>,
    llrs: *const f32,
    llrs_len: usize,
    warning: Option<&mut *const c_char>,
) -> Status {
    // SAFETY: the header asks for an array of the length given.
    warn(warning, || present("the decoder", decoder)?.check(unsafe { floats(llrs, llrs_len) }?))
}

/// Like polarsoft_check(), for the input of polarsoft_decode_int8().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polarsoft_check_int8(
    decoder: Option<&Decoder>,
    llrs: *const i8,
    llrs_len: usize,
    scale: f32,
    warning: Option<&mut *const c_char>,
) -> Status {
    // SAFETY: the header asks for an array of the length given.
    warn(warning, || present("the decoder", decoder)?.check(unsafe { quantised(llrs, llrs_len, scale) }?))
}

/// Puts what `check` finds in the caller's `place`, which holds a string even after an error.
fn warn<'a>(place: Option<&mut *const c_char>, check: impl FnOnce() -> Result<&'a CStr>) -> Status {
    guarded(|| {
        let place = present("the place for the warning", place)?;
        *place = c"".as_ptr();
        *place = check()?.as_ptr();
        Ok(())
    })
}
