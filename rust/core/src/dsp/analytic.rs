//! Audio or I/Q at any rate becomes complex samples at a low fixed rate, which hold a band as wide as
//! that rate: from zero upwards for audio, and evenly about zero for I/Q.
//!
//! - One FFT filters and decimates (overlap-save), so nothing later runs at the input's rate.
//! - Output comes in blocks of 120 ms. Later stages step once a block, which is why the way
//!   that the caller cuts up the stream cannot change a result.
//! - Samples that are not finite count as silence, and huge ones are clipped.

use std::f32::consts::PI;
use std::sync::Arc;

use realfft::{RealFftPlanner, RealToComplex};
use rustfft::{Fft, FftPlanner};

use super::{Complex32, Input, RateError, SettingError, check_rate};

/// The nominal output rate of [`Analytic::new`]. [`Analytic::rate_hz`] gives the exact one.
pub const RATE_HZ: f64 = 3_200.0;

const BIN_HZ: f64 = 6.25;
/// Over this much, each edge of the band falls to zero. A soft edge rings for less than the eighth of a
/// frame that is thrown away at each end.
const EDGE_HZ: f64 = 250.0;
const CLIP: f32 = 2.0;

enum Forward {
    Audio { fft: Arc<dyn RealToComplex<f32>>, frame: Vec<f32> },
    Iq(Arc<dyn Fft<f32>>),
}

/// The decimating filter.
pub struct Analytic {
    rate_hz: f64,
    forward: Forward,
    inverse: Arc<dyn Fft<f32>>,
    /// For each output bin, the input bin that it comes from and its gain.
    taps: Vec<(usize, f32)>,
    /// Input values in a frame.
    frame_len: usize,
    pending: Vec<f32>,
    spectrum: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

impl Analytic {
    /// A filter from audio sampled at `input_rate_hz` to [`RATE_HZ`].
    pub fn new(input_rate_hz: f64) -> Result<Self, RateError> {
        check_rate(input_rate_hz)?;
        Ok(Self::plan(Input::Audio, input_rate_hz, RATE_HZ, RATE_HZ, EDGE_HZ))
    }

    /// A filter from audio to `rate_hz` that keeps only what lies under `top_hz`.
    pub fn oversampled(
        input_rate_hz: f64,
        rate_hz: f64,
        top_hz: f64,
        edge_hz: f64,
    ) -> Result<Self, RateError> {
        check_rate(input_rate_hz)?;
        Ok(Self::plan(Input::Audio, input_rate_hz, rate_hz, top_hz, edge_hz))
    }

    /// A filter to `width_hz`, which is a multiple of 50 Hz, with edges that are `edge_hz` wide.
    pub fn with_band(
        input: Input,
        input_rate_hz: f64,
        width_hz: f64,
        edge_hz: f64,
    ) -> Result<Self, SettingError> {
        input.check_rate(input_rate_hz)?;
        Ok(Self::plan(input, input_rate_hz, width_hz, width_hz, edge_hz))
    }

    fn plan(input: Input, input_rate_hz: f64, rate_hz: f64, width_hz: f64, edge_hz: f64) -> Self {
        let len = 4 * (input_rate_hz / BIN_HZ / 4.0).round() as usize;
        let bins = (rate_hz / BIN_HZ) as usize;
        let (forward, forward_scratch_len, spectrum_len) = match input {
            Input::Audio => {
                let fft = RealFftPlanner::new().plan_fft_forward(len);
                (
                    Forward::Audio { fft: fft.clone(), frame: vec![0.0; len] },
                    fft.get_scratch_len(),
                    len / 2 + 1,
                )
            }
            Input::Iq => {
                let fft = FftPlanner::new().plan_fft_forward(len);
                (Forward::Iq(fft.clone()), fft.get_inplace_scratch_len(), len)
            }
        };
        let inverse = FftPlanner::new().plan_fft_inverse(bins);
        // Twice the gain makes up for the half of real audio that lies under zero.
        let gain = |from_edge: usize| {
            let rise = (from_edge as f32 / (edge_hz / BIN_HZ) as f32).min(1.0);
            (1.0 - (PI * rise).cos()) / (len * input.channels()) as f32
        };
        let top = ((width_hz / BIN_HZ) as usize / input.channels()).min(len / 2);
        let tap = |bin: usize| match input {
            Input::Audio if bin < top => (bin, gain(bin.min(top - bin))),
            Input::Iq if bin < top => (bin, gain(top - bin)),
            Input::Iq if bins - bin < top => (len - (bins - bin), gain(top - (bins - bin))),
            _ => (0, 0.0),
        };
        Self {
            rate_hz: input_rate_hz * bins as f64 / len as f64,
            taps: (0..bins).map(tap).collect(),
            frame_len: len * input.channels(),
            // Silence fills the first margin, so that output and input start within half a sample.
            pending: vec![0.0; len / 8 * input.channels()],
            spectrum: vec![Complex32::ZERO; spectrum_len],
            scratch: vec![Complex32::ZERO; forward_scratch_len.max(inverse.get_inplace_scratch_len())],
            forward,
            inverse,
        }
    }

    /// The exact output rate: the nominal one for the usual input rates, and within 0.2% for any other.
    pub fn rate_hz(&self) -> f64 {
        self.rate_hz
    }

    /// Takes values off the front of `samples` until a block is complete or `samples` is empty.
    pub fn next_block(&mut self, samples: &mut &[f32]) -> Option<Vec<Complex32>> {
        let wanted = self.frame_len - self.pending.len();
        let (taken, rest) = samples.split_at(wanted.min(samples.len()));
        *samples = rest;
        let tame = |&x: &f32| if x.is_finite() { x.clamp(-CLIP, CLIP) } else { 0.0 };
        self.pending.extend(taken.iter().map(tame));
        (taken.len() == wanted).then(|| self.transform())
    }

    /// The output that is still owed when the stream ends.
    pub fn finish(&mut self) -> Vec<Complex32> {
        let owed = (self.pending.len() * self.taps.len() / self.frame_len).saturating_sub(self.margin());
        let mut tail = Vec::new();
        while tail.len() < owed {
            self.pending.resize(self.frame_len, 0.0);
            tail.extend(self.transform());
        }
        tail.truncate(owed);
        tail
    }

    /// Output samples at each end of a frame that the FFT's wrap-around spoils.
    fn margin(&self) -> usize {
        self.taps.len() / 8
    }

    fn transform(&mut self) -> Vec<Complex32> {
        match &mut self.forward {
            Forward::Audio { fft, frame } => {
                frame.copy_from_slice(&self.pending);
                fft.process_with_scratch(frame, &mut self.spectrum, &mut self.scratch)
                    .expect("the buffers were sized by the plan");
            }
            Forward::Iq(fft) => {
                for (sample, pair) in self.spectrum.iter_mut().zip(self.pending.chunks_exact(2)) {
                    *sample = Complex32::new(pair[0], pair[1]);
                }
                fft.process_with_scratch(&mut self.spectrum, &mut self.scratch);
            }
        }
        self.pending.drain(..self.frame_len / 4 * 3);
        let mut band: Vec<_> = self.taps.iter().map(|&(bin, gain)| self.spectrum[bin] * gain).collect();
        self.inverse.process_with_scratch(&mut band, &mut self.scratch);
        band.truncate(band.len() - self.margin());
        band.drain(..self.margin());
        band
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[test]
    fn a_tone_keeps_its_level_phase_and_length_and_loses_its_offset() {
        for rate_hz in [8_000.0, 11_025.0, 12_345.0, 96_000.0] {
            let phase = |time_s: f64| TAU * 1_234.0 * time_s;
            let audio: Vec<_> =
                (0..rate_hz as usize).map(|n| 0.3 + 0.5 * phase(n as f64 / rate_hz).cos() as f32).collect();
            let mut filter = Analytic::new(rate_hz).unwrap();
            let (mut rest, mut out) = (&audio[..], Vec::new());
            while let Some(block) = filter.next_block(&mut rest) {
                out.extend(block);
            }
            out.extend(filter.finish());
            assert!((out.len() as f64 - filter.rate_hz()).abs() < 2.0);
            let lag = |n: usize| out[n] * Complex32::cis(-(phase(n as f64 / filter.rate_hz()) % TAU) as f32);
            assert!((lag(200).norm() - 0.5).abs() < 0.01);
            assert!(f64::from(lag(200).arg().abs()) < phase(0.51 / rate_hz));
            assert!((200..3_000).all(|n| (lag(n) - lag(200)).norm() < 0.01), "at {rate_hz} Hz");
        }
    }

    #[test]
    fn an_empty_stream_owes_nothing() {
        for rate_hz in [8_000.0, 11_025.0] {
            assert!(Analytic::new(rate_hz).unwrap().finish().is_empty());
        }
    }
}
