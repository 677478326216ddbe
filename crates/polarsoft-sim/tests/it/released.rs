//! A seed's counts are those that the command line of release 0.2.0 gave.

use polarsoft_channel::{Channel, Modulation};
use polarsoft_code::PolarCode;
use polarsoft_core::{FixedFormat, Math};
use polarsoft_list::Fscl;
use polarsoft_sim::{CodedLink, Plan};

#[test]
fn a_seed_gives_the_counts_of_the_release() {
    let bpsk = Channel::awgn(Modulation::Bpsk);
    for (n, k, channel, point, expected) in [
        (256, 85, bpsk, 1.5, [176, 4271, 7180, 23]),
        (1024, 512, bpsk, 2.0, [84, 10421, 6484, 5]),
        (16, 5, bpsk, 0.0, [200, 556, 1600, 129]),
        (128, 40, Channel::rayleigh(Modulation::Qpsk), 3.0, [176, 2559, 5844, 27]),
        (128, 64, Channel::awgn(Modulation::Qam16), 5.0, [130, 2106, 1760, 62]),
        (64, 33, Channel::bsc(), 0.05, [89, 750, 806, 14]),
    ] {
        let code = PolarCode::builder(n, k).build().unwrap();
        let plan = Plan::new([point]).parameter(channel.parameter()).seed(7).min_errors(0).max_frames(1000);
        let results = plan.run(|point| {
            let decoder = Fscl::builder(&code, 1).math(Math::Fixed(FixedFormat::default())).build()?;
            CodedLink::new(code.clone(), channel, point).decoder(decoder)
        });
        let counts = results.unwrap().points()[0].counts[0].clone();
        let errors =
            [counts.block_errors(), counts.bit_errors(), counts.code_bit_errors(), counts.ml_errors().unwrap()];
        assert_eq!(errors, expected, "({n},{k})");
    }
}
