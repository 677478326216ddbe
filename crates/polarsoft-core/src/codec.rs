use std::ops::RangeInclusive;

use crate::{Arrays, Batch, Decoded, Outputs, Result, Shape, Simd, check};

/// Maps messages to codewords. An encoder is immutable, so threads can share one.
pub trait Encoder: Send + Sync {
    /// K, the payload bits of one frame, without any CRC.
    fn message_len(&self) -> usize;

    /// N, the transmitted bits of one frame.
    fn codeword_len(&self) -> usize;

    /// Encodes any number of messages into `codewords`, which must have room for exactly as many.
    fn encode_into(&self, messages: &[u8], codewords: &mut [u8]) -> Result<()>;

    /// Encodes any number of messages into a new vector.
    fn encode(&self, messages: &[u8]) -> Result<Vec<u8>> {
        let frames = check::frames("message bits", messages.len(), self.message_len())?;
        let mut codewords = vec![0; frames * self.codeword_len()];
        self.encode_into(messages, &mut codewords)?;
        Ok(codewords)
    }
}

/// Maps channel LLRs to decisions. A decoder owns its scratch memory, so each thread needs its own.
///
/// An infinite LLR is a known bit, 0 is an erasure, and a NaN is an error.
pub trait Decoder: Send {
    /// K, the payload bits of one frame, without any CRC.
    fn message_len(&self) -> usize;

    /// N, the LLRs of one frame.
    fn codeword_len(&self) -> usize;

    /// Decodes any number of frames, replacing what `out` held and reusing its memory.
    ///
    /// After an error, `out` holds no results of this call, and may have lost its earlier ones.
    ///
    /// An implementation begins with [`Batch::start`], which also checks the LLRs.
    fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()>;

    /// Like [`decode_into`](Self::decode_into), but each output that has one of the caller's `arrays` goes there.
    /// `rest` gets the verdicts, and the other outputs that it [asks](Batch::wanting) for.
    ///
    /// The vectorised list decoders write in place; the others decode into `rest` and copy.
    fn decode_to(&mut self, llrs: &[f32], arrays: Arrays<'_>, rest: &mut Batch) -> Result<()> {
        let (n, wanted) = (self.codeword_len(), rest.wanted());
        arrays.check(check::frames("LLRs", llrs.len(), n)?, n, self.message_len())?;
        rest.want(arrays.beside(wanted));
        let decoded = self.decode_into(llrs, rest);
        rest.want(wanted);
        decoded.and_then(|()| arrays.copy_from(rest))
    }

    /// [`decode_to`](Self::decode_to) for LLRs that are bytes. The results are those for the same numbers as `f32`.
    /// Without `rest` it fills only the `arrays`, and may skip all other work.
    ///
    /// A decoder in [`Math::Int8`](crate::Math::Int8) reads the bytes where they are. The others convert them first,
    /// into memory that they take for the call.
    fn decode_i8_to(&mut self, llrs: &[i8], arrays: Arrays<'_>, rest: Option<&mut Batch>) -> Result<()> {
        self.decode_to(&to_f32(llrs), arrays, rest.unwrap_or(&mut Batch::wanting(Outputs::NONE)))
    }

    /// Decodes one frame.
    fn decode(&mut self, llr: &[f32]) -> Result<Decoded> {
        check::length("LLRs", llr.len(), self.codeword_len())?;
        self.decode_batch(llr).map(|batch| Decoded::new(batch, 0))
    }

    /// Decodes any number of frames into a new batch.
    fn decode_batch(&mut self, llrs: &[f32]) -> Result<Batch> {
        let mut batch = Batch::new();
        self.decode_into(llrs, &mut batch)?;
        Ok(batch)
    }

    /// The instruction set that this decoder runs on. Never [`Simd::Auto`].
    fn simd(&self) -> Simd {
        Simd::Scalar
    }

    /// The sizes that its list can grow through, shortest first. Empty unless it is [adaptive](crate::Adaptive::up_to).
    fn list_sizes(&self) -> &[usize] {
        &[]
    }

    /// Keeps an adaptive decoder to these list sizes from the next call on, as a loop does in its early passes. If it
    /// has none of them, it takes the next shorter one. Other decoders ignore it.
    fn limit_list(&mut self, _sizes: RangeInclusive<usize>) {}
}

/// Not generic, so that it is compiled once and not for each decoder.
fn to_f32(llrs: &[i8]) -> Vec<f32> {
    llrs.iter().map(|&llr| llr.into()).collect()
}

impl Shape {
    /// All that `decoder` can give, which one frame shows.
    pub(crate) fn of(decoder: &mut impl Decoder) -> Result<Self> {
        let mut trial = Batch::wanting(Outputs::ALL);
        decoder.decode_into(&vec![1.0; decoder.codeword_len()], &mut trial)?;
        Ok(trial.shape)
    }
}

/// A decoder that promises APP and extrinsic LLRs, as an iterative receiver needs.
pub trait SoftDecoder: Decoder {}

/// The body of an `impl Decoder` that hands everything to an inner decoder: `forward_decoder!(self => self.0)`.
#[doc(hidden)]
#[macro_export]
macro_rules! forward_decoder {
    ($this:ident => $inner:expr) => {
        fn message_len(&$this) -> usize {
            $inner.message_len()
        }

        fn codeword_len(&$this) -> usize {
            $inner.codeword_len()
        }

        fn decode_into(&mut $this, llrs: &[f32], out: &mut $crate::Batch) -> $crate::Result<()> {
            $inner.decode_into(llrs, out)
        }

        fn decode_to(&mut $this, llrs: &[f32], arrays: $crate::Arrays<'_>, rest: &mut $crate::Batch) -> $crate::Result<()> {
            $inner.decode_to(llrs, arrays, rest)
        }

        fn decode_i8_to(&mut $this, llrs: &[i8], arrays: $crate::Arrays<'_>, rest: Option<&mut $crate::Batch>) -> $crate::Result<()> {
            $inner.decode_i8_to(llrs, arrays, rest)
        }

        fn simd(&$this) -> $crate::Simd {
            $inner.simd()
        }

        fn list_sizes(&$this) -> &[usize] {
            $inner.list_sizes()
        }

        fn limit_list(&mut $this, sizes: std::ops::RangeInclusive<usize>) {
            $inner.limit_list(sizes)
        }
    };
}

impl<D: Decoder + ?Sized> Decoder for Box<D> {
    forward_decoder!(self => **self);
}

impl<D: SoftDecoder + ?Sized> SoftDecoder for Box<D> {}
