//! Measures how far the LLRs of three decoders lie from the true ones, which MAP gives for a short code.

use polarsoft_baselines::{Map, Pyndiah, Scan};
use polarsoft_channel::{Channel, Modulation, Random};
use polarsoft_code::PolarCode;
use polarsoft_core::{Batch, Decoder, Encoder, Result};
use polarsoft_soft::SoFscl;

fn main() -> Result<()> {
    let code = PolarCode::builder(32, 26).build()?;
    let (mut random, mut messages) = (Random::new(1), vec![0; 200 * code.message_len()]);
    random.fill_bits(&mut messages);
    let channel = Channel::awgn(Modulation::Bpsk);
    let llrs = channel.llrs(&code.encode(&messages)?, channel.noise_variance(2.0, code.rate()), &mut random)?;

    let mut truth = Batch::new();
    Map::new(&code)?.decode_into(&llrs, &mut truth)?;
    let distance = |decoder: &mut dyn Decoder| -> Result<f32> {
        let mut batch = Batch::new();
        decoder.decode_into(&llrs, &mut batch)?;
        let sum: f32 = batch.app().iter().zip(truth.app()).map(|(llr, exact)| (llr - exact).abs()).sum();
        Ok(sum / llrs.len() as f32)
    };
    let scan = distance(&mut Scan::new(&code, 4)?)?;
    let pyndiah = distance(&mut Pyndiah::new(&code, 4)?)?;
    let so_fscl = distance(&mut SoFscl::new(&code, 4)?)?;
    println!("mean distance from MAP: SCAN {scan:.2}, Pyndiah {pyndiah:.2}, SO-FSCL {so_fscl:.2}");
    assert!(so_fscl < scan.min(pyndiah));
    Ok(())
}

#[test]
fn so_fscl_is_the_nearest() -> Result<()> {
    main()
}
