//! Audio at any rate becomes complex samples at 3,200 Hz that hold the band from 0 to 3,200 Hz.
//!
//! - One FFT filters and decimates (overlap-save), so nothing later runs at the input's rate.
//! - Output comes in blocks of a fixed size. Later stages step once a block, which is why the way
//!   that the caller cuts up the stream cannot change a result.
//! - Samples that are not finite count as silence, and huge ones are clipped.

use std::f32::consts::PI;
use std::sync::Arc;

use realfft::{RealFftPlanner, RealToComplex};
use rustfft::{Fft, FftPlanner};

use super::{Complex32, RateError, check_rate};

/// The nominal output rate. [`Analytic::rate_hz`] gives the exact one.
pub const RATE_HZ: f64 = 3_200.0;
/// Output samples in a block: 120 ms.
pub const BLOCK: usize = FRAME - 2 * MARGIN;

const FRAME: usize = 512;
/// Output samples at each end of a frame that the FFT's wrap-around spoils.
const MARGIN: usize = FRAME / 8;
/// Bins over which each edge of the band falls to zero. A soft edge rings for less than the margin.
const EDGE_BINS: usize = 40;
const CLIP: f32 = 2.0;

/// The decimating filter.
pub struct Analytic {
    rate_hz: f64,
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn Fft<f32>>,
    gains: Vec<f32>,
    pending: Vec<f32>,
    frame: Vec<f32>,
    spectrum: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

impl Analytic {
    /// A filter for audio sampled at `input_rate_hz`.
    pub fn new(input_rate_hz: f64) -> Result<Self, RateError> {
        check_rate(input_rate_hz)?;
        let quarter = (input_rate_hz / RATE_HZ * (FRAME / 4) as f64).round() as usize;
        let len = 4 * quarter;
        let forward = RealFftPlanner::new().plan_fft_forward(len);
        let inverse = FftPlanner::new().plan_fft_inverse(FRAME);
        let scratch_len = forward.get_scratch_len().max(inverse.get_inplace_scratch_len());
        let gain = |bin: usize| {
            let rise = (bin.min(FRAME - bin) as f32 / EDGE_BINS as f32).min(1.0);
            (1.0 - (PI * rise).cos()) / len as f32
        };
        Ok(Self {
            rate_hz: input_rate_hz * FRAME as f64 / len as f64,
            gains: (0..FRAME).map(gain).collect(),
            // Silence fills the first margin, so that output and input start within half a sample.
            pending: vec![0.0; len / 8],
            frame: vec![0.0; len],
            spectrum: forward.make_output_vec(),
            scratch: vec![Complex32::ZERO; scratch_len],
            forward,
            inverse,
        })
    }

    /// The exact output rate: [`RATE_HZ`] for the usual input rates, and within 0.2% for any other.
    pub fn rate_hz(&self) -> f64 {
        self.rate_hz
    }

    /// Takes samples off the front of `audio` until a block is complete or `audio` is empty.
    pub fn next_block(&mut self, audio: &mut &[f32]) -> Option<[Complex32; BLOCK]> {
        let wanted = self.frame.len() - self.pending.len();
        let (taken, rest) = audio.split_at(wanted.min(audio.len()));
        *audio = rest;
        let tame = |&x: &f32| if x.is_finite() { x.clamp(-CLIP, CLIP) } else { 0.0 };
        self.pending.extend(taken.iter().map(tame));
        (taken.len() == wanted).then(|| self.transform())
    }

    /// The output that is still owed when the stream ends.
    pub fn finish(&mut self) -> Vec<Complex32> {
        let len = self.frame.len();
        let owed = (self.pending.len() * FRAME / len).saturating_sub(MARGIN);
        let mut tail = Vec::new();
        while tail.len() < owed {
            self.pending.resize(len, 0.0);
            tail.extend(self.transform());
        }
        tail.truncate(owed);
        tail
    }

    fn transform(&mut self) -> [Complex32; BLOCK] {
        self.frame.copy_from_slice(&self.pending);
        self.pending.drain(..self.frame.len() * BLOCK / FRAME);
        self.forward
            .process_with_scratch(&mut self.frame, &mut self.spectrum, &mut self.scratch)
            .expect("the buffers were sized by the plan");
        let band = &mut self.spectrum[..FRAME];
        band.iter_mut().zip(&self.gains).for_each(|(bin, gain)| *bin *= gain);
        self.inverse.process_with_scratch(band, &mut self.scratch);
        std::array::from_fn(|i| band[MARGIN + i])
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
