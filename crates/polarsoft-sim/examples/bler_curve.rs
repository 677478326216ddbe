//! Simulates a curve of block error rates with their confidence intervals, on every core.

use polarsoft_channel::{Channel, Modulation};
use polarsoft_code::{Crc, PolarCode};
use polarsoft_core::Result;
use polarsoft_list::Fscl;
use polarsoft_sim::{CodedLink, Plan};

fn main() -> Result<()> {
    let code = PolarCode::builder(128, 64).crc(Crc::CRC6).build()?;
    let plan = Plan::new([2.0, 3.0, 4.0]).labels(["FSCL, L = 8"]).min_errors(100);
    let results = plan.run(|ebn0_db| {
        CodedLink::new(code.clone(), Channel::rayleigh(Modulation::Qpsk), ebn0_db).decoder(Fscl::new(&code, 8)?)
    })?;

    for point in results.points() {
        let (frames, bler) = (point.counts[0].frames(), point.counts[0].bler());
        println!("{} dB: {:.3} ({:.3} to {:.3}) in {frames} frames", point.ebn0_db, bler.value, bler.low, bler.high);
    }
    assert!(results.points().iter().map(|point| point.counts[0].bler().value).is_sorted_by(|a, b| a > b));
    Ok(())
}

#[test]
fn the_error_rate_falls() -> Result<()> {
    main()
}
