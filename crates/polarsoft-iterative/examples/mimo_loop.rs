//! Passes LLRs to and fro between a 4x4 MIMO detector and a soft-output decoder.

use polarsoft_channel::{Antennas, Channel, Modulation, Random};
use polarsoft_code::PolarCode;
use polarsoft_core::{Encoder, Result};
use polarsoft_iterative::{Interleaver, IterativeReceiver};
use polarsoft_soft::SoFscl;

const N: usize = 128;
const K: usize = 64;
const FRAMES: usize = 200;

fn main() -> Result<()> {
    let (code, interleaver) = (PolarCode::builder(N, K).build()?, Interleaver::random(N, 0)?);
    let (mut random, mut messages) = (Random::new(1), vec![0; FRAMES * K]);
    random.fill_bits(&mut messages);
    let sent = interleaver.interleave(&code.encode(&messages)?)?;
    let channel = Channel::mimo(Modulation::Qpsk, Antennas::new(4, 4)?);
    let reception = channel.transmit(&sent, N, channel.noise_variance(3.0, code.rate()), &mut random)?;

    let errors = |passes| -> Result<usize> {
        let receiver = IterativeReceiver::builder(SoFscl::new(&code, 4)?).interleaver(&interleaver);
        let batch = receiver.outer_iterations(passes).build()?.receive(&reception)?;
        Ok(batch.iter().zip(messages.chunks(K)).filter(|(frame, sent)| frame.message() != *sent).count())
    };
    let (once, five_times) = (errors(1)?, errors(5)?);
    println!("of {FRAMES} frames at 3 dB, {once} are wrong after one pass and {five_times} after five");
    assert!(five_times < once);
    Ok(())
}

#[test]
fn iterating_mends_frames() -> Result<()> {
    main()
}
