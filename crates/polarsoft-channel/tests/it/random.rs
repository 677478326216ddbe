use polarsoft_channel::{Channel, Detector, Modulation, Random, Reception};

#[test]
fn a_seed_gives_the_bits_and_the_noise_of_release_0_2_0() {
    let mut hash = 0u64;
    for len in [1, 2, 7, 64, 85, 1000, 4099] {
        let (mut random, mut bits, mut noise) = (Random::stream(7, len as u64), vec![0; len], vec![0.0; len]);
        for _ in 0..3 {
            random.fill_bits(&mut bits);
            random.fill_gaussian(&mut noise);
            for word in bits.iter().map(|&bit| bit.into()).chain(noise.iter().map(|value| value.to_bits())) {
                hash = (hash ^ u64::from(word)).wrapping_mul(0x100_0000_01b3);
            }
        }
    }
    assert_eq!(hash, 0x0996_d62a_de1b_e23a);
}

#[test]
fn frames_sent_together_get_the_noise_that_each_gets_alone() {
    for channel in [Channel::awgn(Modulation::Bpsk), Channel::rayleigh(Modulation::Qpsk)] {
        for (frames, len) in [(1, 64), (8, 2), (16, 30), (19, 108), (32, 33), (40, 256)] {
            let mut together = Vec::from_iter((0..frames).map(|frame| Random::stream(3, u64::MAX / 41 * frame)));
            if frames == 40 {
                // One has drawn before, and one has another seed.
                together[35].fill_bits(&mut [0]);
                together[20] = Random::new(4);
            }
            let (mut alone, bits) = (together.clone(), vec![1; together.len() * len]);
            // Each call begins at another place in a block of the generator.
            for _ in 0..3 {
                let mut reception = Reception::new();
                channel.transmit_each_into(&bits, len, 0.5, &mut together, &mut reception).unwrap();
                let llrs = alone.iter_mut().flat_map(|random| channel.llrs(&bits[..len], 0.5, random).unwrap());
                assert_eq!(Detector::default().detect(&reception).unwrap(), Vec::from_iter(llrs), "{frames} of {len}");
            }
        }
    }
}
