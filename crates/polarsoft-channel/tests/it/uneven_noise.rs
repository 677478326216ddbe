//! A noise variance for each frame, channel use or sample.

use approx::assert_relative_eq;
use polarsoft_channel::Modulation::{Bpsk, Qam16, Qpsk};
use polarsoft_channel::{Antennas, Channel, Complex32, Detection, Detector, Random, Reception};

const VARIANCES: [f64; 7] = [0.3, 2.0, 0.05, 1.0, 7.0, 0.6, 40.0];

fn variances(len: usize) -> Vec<f64> {
    VARIANCES.into_iter().cycle().take(len).collect()
}

fn detect(reception: &Reception) -> Vec<f32> {
    Detector::new(Detection::Map).detect(reception).unwrap()
}

#[test]
fn each_antenna_counts_by_its_own_variance() {
    let (frames, uses, receive) = (3, 19, 2);
    let (samples, antennas) = (frames * uses * receive, Antennas::new(1, receive).unwrap());
    let mut parts = vec![0.0; 4 * samples];
    Random::new(1).fill_gaussian(&mut parts);
    let values: Vec<_> = parts.chunks(2).map(|parts| Complex32::new(parts[0], parts[1])).collect();
    let (y, gains) = values.split_at(samples);
    let zero = Bpsk.modulate(&[0]).unwrap()[0];

    for h in [gains, &gains[..receive]] {
        for given in [1, frames, frames * uses, samples].map(variances) {
            let evidence = |at: usize| {
                let sent = h[at % h.len()] * zero;
                ((y[at] + sent).norm_sqr() - (y[at] - sent).norm_sqr()) / given[at * given.len() / samples] as f32
            };
            let expected: Vec<f32> = (0..frames * uses).map(|at| evidence(2 * at) + evidence(2 * at + 1)).collect();
            let reception = Reception::from_samples_with_noise_variances(Bpsk, antennas, uses, y, h, &given).unwrap();
            assert_relative_eq!(detect(&reception)[..], expected[..], epsilon = 1e-3, max_relative = 1e-4);
        }
    }
}

/// The random numbers do not depend on the variance, so each use must come out as if all had its own.
#[test]
fn each_use_is_sent_at_its_own_variance() {
    let (frames, n) = (2, 601);
    let mut bits = vec![0; frames * n];
    Random::new(1).fill_bits(&mut bits);
    let single = [Bpsk, Qpsk, Qam16].into_iter().flat_map(|kind| [Channel::awgn(kind), Channel::rayleigh(kind)]);
    for channel in single.chain([Channel::mimo(Qpsk, Antennas::new(2, 3).unwrap())]) {
        let width = channel.antennas().transmit() * channel.modulation().bits_per_symbol();
        let uses = n.div_ceil(width);
        let even =
            VARIANCES.map(|variance| detect(&channel.transmit(&bits, n, variance, &mut Random::new(2)).unwrap()));
        for given in [frames, frames * uses].map(variances) {
            let which = |at: usize| (at / n * uses + at % n / width) * given.len() / (frames * uses) % VARIANCES.len();
            let expected: Vec<f32> = (0..bits.len()).map(|at| even[which(at)][at]).collect();
            let reception = channel.transmit_with_noise_variances(&bits, n, &given, &mut Random::new(2)).unwrap();
            assert_relative_eq!(detect(&reception)[..], expected[..], epsilon = 1e-3, max_relative = 1e-4);
        }
    }
}

#[test]
fn wrong_variances_are_named() {
    let error = |channel: Channel, given: &[f64]| {
        channel.transmit_with_noise_variances(&[0; 8], 4, given, &mut Random::new(1)).unwrap_err().to_string()
    };
    for wrong in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(error(Channel::awgn(Qpsk), &[1.0, wrong]).ends_with(" at index 1"));
    }
    for given in [0, 3, 8].map(variances) {
        assert!(error(Channel::awgn(Qpsk), &given).contains("each frame (2), channel use (4)"));
    }
    assert_eq!(error(Channel::bsc(), &[0.1, 0.2]), "expected 1 probabilities, got 2");
}
