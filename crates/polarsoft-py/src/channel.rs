use std::ops::Range;

use numpy::{Complex32, IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1};
use polarsoft::channel::check_noise_variances;
use polarsoft::{Antennas, ChannelSpec, Detector, Modulation, Random};
use pyo3::prelude::*;

use crate::error::{Result, refused};
use crate::work::{empty, for_each_piece, piece_frames};
use crate::{from_json, to_json};

#[pyclass(frozen)]
pub struct Channel {
    spec: ChannelSpec,
    channel: polarsoft::Channel,
}

#[pymethods]
impl Channel {
    #[new]
    fn new(spec: &str) -> Result<Self> {
        let spec = from_json::<ChannelSpec>(spec)?.resolved();
        Ok(Self { channel: spec.build()?, spec })
    }

    fn spec(&self) -> Result<String> {
        to_json(&self.spec)
    }

    fn label(&self) -> String {
        self.spec.label()
    }

    fn noise_variance(&self, ebn0_db: f64, rate: f64) -> f64 {
        self.channel.noise_variance(ebn0_db, rate)
    }

    fn equivalent_ebn0_db(&self, py: Python<'_>, ebn0_db: f64, rate: f64) -> Result<f64> {
        Ok(py.detach(|| self.channel.equivalent_ebn0_db(ebn0_db, rate))?)
    }

    fn esn0_db(&self, ebn0_db: f64, rate: f64) -> f64 {
        self.channel.esn0_db(ebn0_db, rate)
    }

    fn bits_per_use(&self) -> usize {
        self.channel.antennas().transmit() * self.channel.modulation().bits_per_symbol()
    }

    /// `noise` has one value, or one for each channel use.
    fn transmit(
        &self,
        py: Python<'_>,
        bits: PyReadonlyArray1<u8>,
        n: usize,
        noise: PyReadonlyArray1<f64>,
        seed: u64,
    ) -> Result<Reception> {
        let (mut pieces, mut random, noise) = (Vec::new(), Random::new(seed), noise.as_slice()?);
        if noise.len() > 1 {
            check_noise_variances(noise)?;
        }
        let uses = piece_frames(n) * n.div_ceil(self.bits_per_use());
        for_each_piece(py, n, bits.as_slice()?.chunks(piece_frames(n) * n.max(1)).enumerate(), |(piece, bits)| {
            let noise = share(noise, 1, piece * uses..(piece + 1) * uses);
            pieces.push(self.channel.transmit_with_noise_variances(bits, n, noise, &mut random)?);
            Ok(())
        })?;
        Ok(Reception { pieces, codeword_len: n })
    }
}

/// What one piece takes of `values`: all if they are the `shared_len` that all pieces share, or else what is in `range`.
fn share<T>(values: &[T], shared_len: usize, range: Range<usize>) -> &[T] {
    if values.len() == shared_len { values } else { &values[range.start..range.end.min(values.len())] }
}

/// Held in pieces, so that Ctrl-C is heard while it is detected.
#[pyclass(frozen)]
pub struct Reception {
    pub pieces: Vec<polarsoft::channel::Reception>,
    pub codeword_len: usize,
}

impl Reception {
    pub fn frames(&self) -> usize {
        self.pieces.iter().map(|piece| piece.len()).sum()
    }
}

#[pymethods]
impl Reception {
    /// `shape` is the bits of a frame, its channel uses, and the receive and transmit antennas. `noise` has
    /// one variance, or one for each sample.
    #[new]
    fn new(
        py: Python<'_>,
        modulation: &str,
        shape: [usize; 4],
        y: PyReadonlyArray1<Complex32>,
        h: PyReadonlyArray1<Complex32>,
        noise: PyReadonlyArray1<f64>,
    ) -> Result<Self> {
        let [n, uses, receive, transmit] = shape;
        let (modulation, antennas) = (modulation.parse::<Modulation>()?, Antennas::new(transmit, receive)?);
        let per_use = transmit * modulation.bits_per_symbol();
        if n == 0 || n.div_ceil(per_use) != uses {
            return Err(refused(format_args!("{n} bits do not fill {uses} channel uses of {per_use} bits")));
        }
        let (y, h, noise) = (y.as_slice()?, h.as_slice()?, noise.as_slice()?);
        let receive_samples = |Range { start, end }| {
            let h = share(h, transmit * receive, start * transmit..end * transmit);
            let (y, noise) = (&y[start..end], share(noise, 1, start..end));
            polarsoft::channel::Reception::from_samples_with_noise_variances(modulation, antennas, n, y, h, noise)
        };
        let (mut pieces, samples) = (Vec::new(), piece_frames(n) * uses * receive);
        for_each_piece(py, n, (0..y.len()).step_by(samples), |start| {
            let end = y.len().min(start + samples);
            // From the first sample on it fails again, and then the error has its index in the whole array.
            pieces.push(receive_samples(start..end).or_else(|_| receive_samples(0..end))?);
            Ok(())
        })?;
        Ok(Self { pieces, codeword_len: n })
    }

    fn detect<'py>(
        &self,
        py: Python<'py>,
        detector: &str,
        priors: Option<PyReadonlyArray1<f32>>,
    ) -> Result<Bound<'py, PyArray1<f32>>> {
        let (n, mut detector) = (self.codeword_len, Detector::new(detector.parse()?));
        let priors = priors.as_ref().map(|priors| priors.as_slice()).transpose()?;
        let (llrs, len) = (empty(py, self.frames() * n)?, piece_frames(n) * n.max(1));
        let mut room = llrs.readwrite();
        let pieces = self.pieces.iter().zip(room.as_slice_mut()?.chunks_mut(len)).enumerate();
        for_each_piece(py, n, pieces, |(index, (piece, out))| match priors {
            None => detector.detect_into(piece, out),
            Some(priors) => (out.chunks_mut(n).zip(priors[index * len..].chunks(n)).enumerate())
                .try_for_each(|(frame, (out, prior))| detector.detect_frame(piece, frame, prior, out)),
        })?;
        Ok(llrs)
    }
}

#[pyfunction]
pub fn modulate<'py>(
    py: Python<'py>,
    modulation: &str,
    bits: PyReadonlyArray1<u8>,
) -> Result<Bound<'py, PyArray1<Complex32>>> {
    let (modulation, bits) = (modulation.parse::<Modulation>()?, bits.as_slice()?);
    Ok(py.detach(|| modulation.modulate(bits))?.into_pyarray(py))
}

#[pyfunction]
pub fn bits_per_symbol(modulation: &str) -> Result<usize> {
    Ok(modulation.parse::<Modulation>()?.bits_per_symbol())
}

/// The order of the interleaver that Rust draws from this seed.
#[pyfunction]
pub fn random_order(py: Python<'_>, len: usize, seed: u64) -> Result<Bound<'_, PyArray1<isize>>> {
    let interleaver = polarsoft::Interleaver::random(len, seed)?;
    Ok(interleaver.interleave(&(0..len as isize).collect::<Vec<_>>())?.into_pyarray(py))
}

#[pyfunction]
pub fn check_detector(name: &str) -> Result<()> {
    Ok(name.parse::<polarsoft::Detection>().map(drop)?)
}
