//! Decodes one batch of noisy frames with CRC-aided lists of several sizes.

use polarsoft_channel::{Channel, Modulation, Random};
use polarsoft_code::{Crc, PolarCode};
use polarsoft_core::{Batch, Decoder, Encoder, Result};
use polarsoft_list::Fscl;

const FRAMES: usize = 500;

fn main() -> Result<()> {
    let code = PolarCode::builder(128, 64).crc(Crc::CRC6).build()?;
    let (mut random, mut messages) = (Random::new(1), vec![0; FRAMES * code.message_len()]);
    random.fill_bits(&mut messages);
    let channel = Channel::awgn(Modulation::Bpsk);
    let llrs = channel.llrs(&code.encode(&messages)?, channel.noise_variance(2.0, code.rate()), &mut random)?;

    // One call for many frames fills the vector lanes, and a batch that is reused keeps its memory.
    let (mut batch, mut fewest) = (Batch::new(), FRAMES);
    for list_size in [1, 4, 16] {
        Fscl::new(&code, list_size)?.decode_into(&llrs, &mut batch)?;
        let sent = messages.chunks(code.message_len());
        let errors = batch.iter().zip(sent).filter(|(frame, sent)| frame.message() != *sent).count();
        println!("L = {list_size:>2}: {errors} of {FRAMES} frames are wrong");
        assert!(errors < fewest);
        fewest = errors;
    }
    Ok(())
}

#[test]
fn a_longer_list_loses_fewer_frames() -> Result<()> {
    main()
}
