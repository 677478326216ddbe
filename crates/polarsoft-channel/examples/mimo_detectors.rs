//! Sends uncoded QPSK over a 4x4 Rayleigh channel, and compares two detectors on the same samples.

use polarsoft_channel::{Antennas, Channel, Detection, Detector, Modulation, Random};
use polarsoft_core::Result;

const FRAME_LEN: usize = 256;

fn main() -> Result<()> {
    let (mut random, mut bits) = (Random::new(1), vec![0; 100 * FRAME_LEN]);
    random.fill_bits(&mut bits);
    let channel = Channel::mimo(Modulation::Qpsk, Antennas::new(4, 4)?);
    let reception = channel.transmit(&bits, FRAME_LEN, channel.noise_variance(6.0, 1.0), &mut random)?;

    let bit_error_rate = |detection| -> Result<f64> {
        let llrs = Detector::new(detection).detect(&reception)?;
        let errors = llrs.iter().zip(&bits).filter(|&(&llr, &bit)| u8::from(llr < 0.0) != bit).count();
        Ok(errors as f64 / bits.len() as f64)
    };
    let (map, mmse) = (bit_error_rate(Detection::Map)?, bit_error_rate(Detection::MmsePic)?);
    println!("BER at 6 dB: {map:.4} with MAP, {mmse:.4} with MMSE");
    assert!(map < mmse);
    Ok(())
}

#[test]
fn map_makes_fewer_errors_than_mmse() -> Result<()> {
    main()
}
