//! Decodes a BCH code by ordered statistics and by Chase's algorithm, on the same noisy frames.

use polarsoft_anycode::{Chase, Osd};
use polarsoft_channel::{Channel, Modulation, Random};
use polarsoft_core::{Batch, Decoder, Encoder, Result};
use polarsoft_linear::LinearCode;

const N: usize = 63;
const K: usize = 36;
const FRAMES: usize = 500;

fn main() -> Result<()> {
    let code = LinearCode::bch(N, K)?;
    let (mut random, mut messages) = (Random::new(1), vec![0; FRAMES * K]);
    random.fill_bits(&mut messages);
    let channel = Channel::awgn(Modulation::Bpsk);
    let llrs = channel.llrs(&code.encode(&messages)?, channel.noise_variance(2.0, code.rate()), &mut random)?;

    let errors = |decoder: &mut dyn Decoder| -> Result<usize> {
        let mut batch = Batch::new();
        decoder.decode_into(&llrs, &mut batch)?;
        Ok(batch.iter().zip(messages.chunks(K)).filter(|(frame, sent)| frame.message() != *sent).count())
    };
    let (osd, chase) = (errors(&mut Osd::new(&code)?)?, errors(&mut Chase::new(&code)?)?);
    println!("of {FRAMES} frames at 2 dB, OSD gets {osd} wrong and Chase {chase}");
    assert!(osd <= chase);
    Ok(())
}

#[test]
fn osd_loses_no_more_frames_than_chase() -> Result<()> {
    main()
}
