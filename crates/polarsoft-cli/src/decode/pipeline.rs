//! Reading, decoding and writing, in turn on one thread or all at once on several.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

use anyhow::{Result, anyhow};
use polarsoft::Outputs;
use polarsoft::prelude::*;

use super::input::{Frames, Llrs};

/// One thread's decoder.
pub type Decode = Box<dyn FnMut(&Frames, &mut Batch) -> polarsoft::Result<()> + Send>;

/// What a thread does with a batch that it has decoded: it may fill the empty `lines`.
pub type Spell = Arc<dyn Fn(&Batch, &mut Vec<u8>) + Send + Sync>;

/// One batch on its way.
#[derive(Default)]
pub struct Job {
    pub frames: Frames,
    pub batch: Batch,
    /// The output, if a thread has already spelled it.
    pub lines: Vec<u8>,
}

/// `decoder` itself, or in the coset of each frame's syndrome.
pub fn decode_by(mut decoder: Box<dyn Decoder>, cosets: Option<&Cosets>) -> polarsoft::Result<Decode> {
    let Some(cosets) = cosets else {
        return Ok(Box::new(move |frames, batch| decoder.decode_into(&frames.llrs, batch)));
    };
    let mut decoder = cosets.decoder(decoder)?;
    Ok(Box::new(move |frames, batch| decoder.given(&frames.syndromes).decode_into(&frames.llrs, batch)))
}

/// Decodes all of `input`, and hands each batch to `take`, in order. Returns the input, read to its end.
pub fn run(
    mut input: Llrs,
    mut decoders: Vec<Decode>,
    wanted: Outputs,
    spell: Spell,
    mut take: impl FnMut(&Job) -> Result<()>,
) -> Result<Llrs> {
    if let [decode] = &mut decoders[..] {
        let mut job = Job { batch: Batch::wanting(wanted), ..Job::default() };
        while input.read(&mut job.frames)? {
            decode(&job.frames, &mut job.batch)?;
            take(&job)?;
        }
        return Ok(input);
    }

    // Batches are dealt out and gathered in the same rotation, which keeps their order. No thread is waited for
    // after an error, as the reader may be blocked on a pipe.
    let workers = decoders.into_iter().map(|decoder| worker(decoder, wanted, spell.clone()));
    let (queues, results): (Vec<_>, Vec<_>) = workers.collect::<Result<_>>()?;
    let (recycle, spares) = std::sync::mpsc::channel::<Job>();
    let reader = thread::Builder::new().spawn(move || {
        for queue in queues.iter().cycle() {
            let mut job = spares.try_recv().unwrap_or_default();
            if !input.read(&mut job.frames)? || queue.send(job).is_err() {
                break;
            }
        }
        Ok(input)
    })?;
    for job in results.iter().cycle().map_while(|results| results.recv().ok()) {
        let job = job?;
        take(&job)?;
        recycle.send(job).ok();
    }
    drop(results);
    reader.join().map_err(|_| anyhow!("the reading thread failed"))?
}

fn worker(mut decode: Decode, wanted: Outputs, spell: Spell) -> Result<(SyncSender<Job>, Receiver<Result<Job>>)> {
    let ((queue, jobs), (done, results)) = (sync_channel::<Job>(2), sync_channel(2));
    thread::Builder::new().spawn(move || {
        jobs.into_iter().try_for_each(|mut job| {
            job.batch.want(wanted);
            job.lines.clear();
            let decoded = decode(&job.frames, &mut job.batch).map(|()| spell(&job.batch, &mut job.lines));
            done.send(decoded.map(|()| job).map_err(Into::into)).map_err(drop)
        })
    })?;
    Ok((queue, results))
}
