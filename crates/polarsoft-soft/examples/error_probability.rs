//! Uses the error probability in place of a CRC: it predicts how many frames are wrong, and tells which to reject.

use polarsoft_channel::{Channel, Modulation, Random};
use polarsoft_code::{DynamicFrozen, PolarCode};
use polarsoft_core::{Batch, Decoder, Encoder, Result};
use polarsoft_soft::SoFscl;

const FRAMES: usize = 2000;

fn main() -> Result<()> {
    let code = PolarCode::builder(64, 32).dynamic_frozen(DynamicFrozen::FirstPerNode(3)).build()?;
    let (mut random, mut messages) = (Random::new(1), vec![0; FRAMES * code.message_len()]);
    random.fill_bits(&mut messages);
    let channel = Channel::awgn(Modulation::Bpsk);
    let llrs = channel.llrs(&code.encode(&messages)?, channel.noise_variance(2.0, code.rate()), &mut random)?;

    let mut batch = Batch::new();
    SoFscl::new(&code, 4)?.decode_into(&llrs, &mut batch)?;

    let (mut predicted, mut wrong, mut rejected, mut missed) = (0.0, 0, 0, 0);
    for (frame, sent) in batch.iter().zip(messages.chunks(code.message_len())) {
        let probability = frame.error_probability().expect("SO-FSCL gives one");
        let (is_wrong, is_doubtful) = (frame.message() != sent, probability > 0.1);
        predicted += probability;
        wrong += u32::from(is_wrong);
        rejected += u32::from(is_doubtful);
        missed += u32::from(is_wrong && !is_doubtful);
    }
    println!("{wrong} of {FRAMES} frames are wrong, and the decoder predicted {predicted:.0}");
    println!("rejecting the {rejected} frames above 0.1 leaves {missed} errors");
    assert!(4 * missed < wrong);
    Ok(())
}

#[test]
fn the_doubtful_frames_hold_most_errors() -> Result<()> {
    main()
}
