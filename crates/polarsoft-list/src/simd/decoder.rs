//! Chooses the kernels for a setup, and deals a batch out to them.

use std::any::Any;

use polarsoft_core::simd::{FixedMath, FloatKernel, FloatMath, Floats, LaneMath, Lanes, ListSize, ShortKernel};
use polarsoft_core::simd::{Width, with_floats, with_shorts};
use polarsoft_core::{Arrays, Batch, Decoder, FixedFormat, Math, Result, Shape, Simd, check};

use super::kernel::{GroupDecoder, Kernel};
use super::observer::Observer;
use crate::Setup;

/// An [`Observer`] made for the vector that [`with_floats`] or [`with_shorts`] picks.
///
/// Its type is hidden, so that the decoder is compiled once, here, and not again for each observer.
pub struct AddOn(Box<dyn Any>);

impl AddOn {
    /// Hides the type of `observer`.
    pub fn new<M: LaneMath>(observer: Box<dyn Observer<M>>) -> Self {
        Self(Box::new(observer))
    }
}

/// The vectorised decoder, unless `level` is scalar or the setup is beyond it.
/// It has soft output if `add_on` gives observers.
pub fn decoder(
    setup: &Setup,
    math: Math,
    level: Simd,
    add_on: &dyn Fn(Width) -> Option<AddOn>,
) -> Option<Box<dyn Decoder>> {
    let kernel = |width, add_on| match math {
        Math::Exact | Math::Hwf | Math::MinSum => {
            with_floats(level, setup.list_size, width, Build { setup, math, add_on })?
        }
        Math::Fixed(math) => with_shorts(level, setup.list_size, width, Build { setup, math, add_on })?,
        _ => None,
    };
    let first = add_on(Width::Batch);
    Some(Box::new(Vectorized {
        codeword_len: setup.code.codeword_len(),
        message_len: setup.code.message_len(),
        shape: if first.is_some() { setup.shape().soft() } else { setup.shape() },
        level,
        wide: kernel(Width::Batch, first)?,
        narrow: kernel(Width::Few, add_on(Width::Few)),
    }))
}

struct Build<'a, T> {
    setup: &'a Setup,
    math: T,
    add_on: Option<AddOn>,
}

impl<T> Build<'_, T> {
    fn kernel<M: LaneMath>(self, math: M, list: impl ListSize) -> Option<Box<dyn GroupDecoder>> {
        let observer = self.add_on.map(|add_on| add_on.0.downcast().map(|observer| *observer)).transpose().ok()?;
        Some(Box::new(Kernel::new(self.setup, math, list, observer)))
    }
}

impl FloatKernel for Build<'_, Math> {
    type Output = Option<Box<dyn GroupDecoder>>;

    fn run<V: Floats, L: ListSize>(self, list: L) -> Self::Output {
        let math = FloatMath::<V>::new(self.math);
        self.kernel(math, list)
    }
}

impl ShortKernel for Build<'_, FixedFormat> {
    type Output = Option<Box<dyn GroupDecoder>>;

    fn run<V: Lanes<Word = u16>, L: ListSize>(self, list: L) -> Self::Output {
        let math = FixedMath::<V>::new(self.math);
        self.kernel(math, list)
    }
}

/// From this N on, a batch is checked and prefetched group by group. Below it that costs more than it saves.
const MIN_STREAMED_LEN: usize = 128;

/// Both kernels do the same operations on a frame, so its result does not depend on which takes it.
struct Vectorized {
    codeword_len: usize,
    message_len: usize,
    shape: Shape,
    level: Simd,
    wide: Box<dyn GroupDecoder>,
    narrow: Option<Box<dyn GroupDecoder>>,
}

impl Decoder for Vectorized {
    fn message_len(&self) -> usize {
        self.message_len
    }

    fn codeword_len(&self) -> usize {
        self.codeword_len
    }

    fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()> {
        self.decode_to(llrs, Arrays::new(), out)
    }

    fn decode_to(&mut self, llrs: &[f32], arrays: Arrays<'_>, batch: &mut Batch) -> Result<()> {
        let (n, frames) = (self.codeword_len, self.wide.frames());
        let streams = n >= MIN_STREAMED_LEN;
        let total = if streams { check::frames("LLRs", llrs.len(), n) } else { check::llrs(llrs, n) }?;
        let mut out = batch.sink(self.shape, total, arrays)?;
        let (mut rest, mut first_frame) = (llrs, 0);
        while !rest.is_empty() {
            let (group, later) = rest.split_at(rest.len().min(frames * n));
            // Checked here, a group comes from memory once instead of twice.
            if streams && check::llrs(group, n).is_err() {
                batch.make_room(self.shape, 0);
                return check::llrs(llrs, n).map(drop);
            }
            let next = later.get(..frames * n).filter(|_| streams);
            // A narrow vector is about a third as efficient as a full wide one, so it takes up to a third of a group.
            let is_few = |narrow: usize| group.len() <= narrow * n * (frames / narrow / 3).max(1);
            match self.narrow.as_mut().filter(|narrow| is_few(narrow.frames())) {
                Some(narrow) => {
                    let few = narrow.frames();
                    for (index, group) in group.chunks(few * n).enumerate() {
                        narrow.decode(group, None, first_frame + index * few, &mut out);
                    }
                }
                None => self.wide.decode(group, next, first_frame, &mut out),
            }
            (rest, first_frame) = (later, first_frame + frames);
        }
        Ok(())
    }

    fn simd(&self) -> Simd {
        self.level
    }
}
