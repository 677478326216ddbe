//! One batch on several threads.

use std::ops::RangeInclusive;
use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::{Arrays, Batch, Decoder, Outputs, Result, Shape, Simd, SoftDecoder, check};

const MAX_THREADS: usize = 1024;

/// The LLRs that a thread takes at a time: few enough that all threads end together.
const PIECE_LLRS: usize = 1 << 15;

/// A multiple of the frames that any vectorised decoder holds at once.
const PIECE_ALIGNMENT: usize = 32;

/// Splits each batch among threads, which have a decoder each. The output is that of one decoder, in the same order.
///
/// The threads live for one call, so it pays from about a millisecond of work on.
#[derive(Debug)]
pub struct Parallel<D> {
    workers: Vec<(D, Batch)>,
    shape: Shape,
}

impl<D: Decoder> Parallel<D> {
    /// Calls `make` once for each of `threads`; 0 means every core.
    pub fn new(threads: usize, mut make: impl FnMut() -> Result<D>) -> Result<Self> {
        let workers = (0..thread_count(threads)?).map(|_| Ok((make()?, Batch::new())));
        let mut workers = workers.collect::<Result<Vec<_>>>()?;
        Ok(Self { shape: Shape::of(&mut workers[0].0)?, workers })
    }

    /// How many threads it has.
    pub fn threads(&self) -> usize {
        self.workers.len()
    }

    /// Has the threads `decode` the frames, a piece at a time.
    fn share<T: Sync>(
        &mut self,
        llrs: &[T],
        arrays: Arrays<'_>,
        rest: &mut Batch,
        decode: impl Fn(&mut D, &[T], Arrays<'_>, &mut Batch) -> Result<()> + Sync,
    ) -> Result<()> {
        let n = self.codeword_len();
        let frames = check::frames("LLRs", llrs.len(), n)?;
        let per_piece =
            (PIECE_LLRS / n).max(1).next_multiple_of(PIECE_ALIGNMENT).min(frames.div_ceil(self.threads())).max(1);
        let wanted = rest.wanted();
        let without_array =
            Outputs::NONE.list(wanted.has_list()).false_alarm_probability(wanted.has_false_alarm_probability());
        self.workers.iter_mut().for_each(|(_, scratch)| scratch.want(without_array));
        let mut sink = rest.sink(self.shape.sparing_list(wanted), frames, arrays)?;
        let pieces = Mutex::new(llrs.chunks(per_piece * n).map(|llrs| (llrs, sink.split_off(llrs.len() / n))));
        let next = || pieces.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = |(decoder, scratch): &mut (D, Batch)| {
            std::iter::from_fn(next)
                .try_for_each(|(llrs, sink)| sink.fill(scratch, |arrays, rest| decode(decoder, llrs, arrays, rest)))
        };
        let (own, others) = self.workers.split_at_mut(1);
        let outcome = thread::scope(|scope| {
            // A thread that cannot be started leaves its share to the others.
            let started = others.iter_mut().take(frames.div_ceil(per_piece).saturating_sub(1));
            let started = Vec::from_iter(
                started.flat_map(|worker| thread::Builder::new().spawn_scoped(scope, move || work(worker))),
            );
            let joined = started
                .into_iter()
                .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            joined.fold(work(&mut own[0]), Result::and)
        });
        outcome.inspect_err(|_| rest.make_room(self.shape, 0))
    }
}

/// Checks a number of threads, and turns 0 into the number of cores.
#[doc(hidden)]
pub fn thread_count(threads: usize) -> Result<usize> {
    check::range("the number of threads", threads, 0..=MAX_THREADS)?;
    Ok(if threads == 0 { thread::available_parallelism().map_or(1, usize::from) } else { threads })
}

impl<D: Decoder> Decoder for Parallel<D> {
    fn message_len(&self) -> usize {
        self.workers[0].0.message_len()
    }

    fn codeword_len(&self) -> usize {
        self.workers[0].0.codeword_len()
    }

    fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()> {
        self.decode_to(llrs, Arrays::new(), out)
    }

    fn decode_to(&mut self, llrs: &[f32], arrays: Arrays<'_>, rest: &mut Batch) -> Result<()> {
        let n = self.codeword_len();
        // A piece counts its frames from its own start.
        self.share(llrs, arrays, rest, D::decode_to).map_err(|error| check::llrs(llrs, n).err().unwrap_or(error))
    }

    fn decode_i8_to(&mut self, llrs: &[i8], arrays: Arrays<'_>, rest: Option<&mut Batch>) -> Result<()> {
        let mut unread = Batch::wanting(Outputs::NONE);
        self.share(llrs, arrays, rest.unwrap_or(&mut unread), |decoder, llrs, arrays, rest| {
            decoder.decode_i8_to(llrs, arrays, Some(rest))
        })
    }

    fn simd(&self) -> Simd {
        self.workers[0].0.simd()
    }

    fn list_sizes(&self) -> &[usize] {
        self.workers[0].0.list_sizes()
    }

    fn limit_list(&mut self, sizes: RangeInclusive<usize>) {
        self.workers.iter_mut().for_each(|(decoder, _)| decoder.limit_list(sizes.clone()));
    }
}

impl<D: SoftDecoder> SoftDecoder for Parallel<D> {}
