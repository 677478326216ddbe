//! The caller's arrays for the outputs of one call.

use std::ffi::c_void;
use std::ops::Range;

use polarsoft::{Arrays, Batch, Outputs};

use crate::field::{Field, FieldNumber};
use crate::pointers::{array, misaligned, room, span_of};
use crate::status::{Result, Status};

/// An output that is wanted, and where it goes.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Output {
    /// Which output it is.
    pub field: FieldNumber,
    /// The caller's array, of the field's type.
    pub values: *mut c_void,
    /// The size of that array in bytes. It must hold exactly the frames of the call.
    pub size: usize,
}

const FIELDS: usize = Field::ALL.len();

/// The bytes of each field for one frame, or 0 for one that the decoder does not give.
pub(crate) type Sizes = [usize; FIELDS];

/// The places in each frame's list.
pub(crate) fn list_len(sizes: &Sizes) -> usize {
    sizes[Field::LIST_METRIC.index()] / size_of::<f64>()
}

/// What is still to be written of a call's outputs.
pub(crate) struct Rooms<'a> {
    pub arrays: Arrays<'a>,
    sizes: &'a Sizes,
    /// Those of the fields that a decoder leaves in its batch: the verdicts and the lists.
    rest: [Option<(Field, &'a mut [u8])>; FIELDS],
}

impl<'a> Rooms<'a> {
    /// Checks the `count` outputs of a call that has so many `frames`, and its LLRs at the addresses of `input`.
    ///
    /// # Safety
    /// `outputs` and the `values` of each are null, or lead to arrays of the lengths given that only this call uses.
    pub unsafe fn new(
        (outputs, count): (*const Output, usize),
        sizes: &'a Sizes,
        frames: usize,
        input: Range<usize>,
    ) -> Result<Self> {
        // SAFETY: the caller promises it.
        let outputs = unsafe { array("outputs", outputs, count) }?;
        let mut taken = [const { 0..0 }; 2 + FIELDS];
        (taken[0], taken[1]) = (input, span_of(outputs));
        let mut rooms = Self { arrays: Arrays::new(), sizes, rest: Default::default() };
        for (index, output) in outputs.iter().enumerate() {
            let field = output.field_given(sizes, frames)?;
            // This also keeps `index` below FIELDS.
            if outputs[..index].iter().any(|earlier| earlier.field == output.field) {
                return Err(Status::BAD_VALUE.because(format_args!("{field} is among the outputs twice")));
            }
            // SAFETY: the caller promises it, and `taken` has every array of the call so far.
            let bytes = unsafe { room(field, output.values.cast(), output.size, &taken[..2 + index]) }?;
            taken[2 + index] = span_of(bytes);
            rooms.add(field, bytes)?;
        }
        Ok(rooms)
    }

    fn add(&mut self, field: Field, bytes: &'a mut [u8]) -> Result<()> {
        let floats = |bytes: &'a mut [u8]| match bytes {
            [] => Ok(&mut [][..]),
            _ => bytemuck::try_cast_slice_mut(bytes).map_err(|_| misaligned(field)),
        };
        let arrays = std::mem::take(&mut self.arrays);
        self.arrays = match field {
            Field::MESSAGE => arrays.messages(bytes),
            Field::CODEWORD => arrays.codewords(bytes),
            Field::APP => arrays.app(floats(bytes)?),
            Field::EXTRINSIC => arrays.extrinsic(floats(bytes)?),
            Field::MESSAGE_LLR => arrays.message_llrs(floats(bytes)?),
            _ => {
                self.rest[field.index()] = Some((field, bytes));
                arrays
            }
        };
        Ok(())
    }

    /// What a decoder must be asked for, beside the arrays.
    pub fn wanted(&self) -> Outputs {
        let has_list = self.rest.iter().flatten().any(|(field, _)| field.is_of_list());
        let has_false_alarms = self.rest[Field::FALSE_ALARM_PROBABILITY.index()].is_some();
        Outputs::NONE.list(has_list).false_alarm_probability(has_false_alarms)
    }

    /// Writes what is wanted of the verdicts and lists of the next frames.
    pub fn write(&mut self, batch: &Batch) {
        for (field, room) in self.rest.iter_mut().flatten() {
            let size = self.sizes[field.index()];
            for (frame, verdict) in batch.iter().zip(batch.verdicts()) {
                let place = room.split_off_mut(..size).expect("the size has been checked");
                if field.is_of_list() {
                    let mut words = frame.list();
                    let places = place.chunks_exact_mut(size / list_len(self.sizes));
                    places.for_each(|place| field.write_listed(words.next(), place));
                } else {
                    let scalar = field.of(verdict).expect("a decoder gives the same fields for every frame");
                    place.copy_from_slice(scalar.bytes());
                }
            }
        }
    }
}

impl Output {
    /// Its field, if the decoder gives that and the size is right.
    fn field_given(&self, sizes: &Sizes, frames: usize) -> Result<Field> {
        let Some(field) = Field::numbered(self.field) else {
            let (number, version) = (self.field, env!("CARGO_PKG_VERSION"));
            return Err(Status::NO_SUCH_OUTPUT.because(format_args!("polarsoft {version} has no field {number}")));
        };
        match sizes[field.index()] {
            0 => Err(Status::NO_SUCH_OUTPUT.because(format_args!("this decoder gives no {field} for this code"))),
            each if each.checked_mul(frames) == Some(self.size) => Ok(field),
            each => Err(Status::BAD_LENGTH
                .because(format_args!("the size of {field} must be {frames} x {each} bytes, not {}", self.size))),
        }
    }
}
