//! Takes steady carriers out of a stream as it comes, with no delay.
//!
//! - Keying spreads a signal's power, and even phasing makes a comb of like lines. So a line that
//!   stands far above all else near it, in two looks running, is no part of the signal.
//! - Each carrier is followed and subtracted, which costs the signal a hertz or two of its width.

use std::f32::consts::{PI, TAU};
use std::sync::Arc;

use rustfft::{Fft, FftPlanner};

use super::Complex32;
use super::math::{argmax, greatest};

/// Samples in one look at the spectrum: 1.28 s of the analytic stream.
const LOOK: usize = 4_096;
/// A line is compared with what lies within 200 Hz, but for its own skirts.
const NEAR_BINS: usize = 256;
const SKIRT_BINS: usize = 4;
/// How far above its neighbours a line must stand to be taken for a carrier, and to remain one.
const FOUND: f32 = 4.0;
const KEPT: f32 = 1.5;
/// The share of the error that corrects the amplitude at each sample. It makes the notch 1.5 Hz wide.
const AMPLITUDE_GAIN: f32 = 0.0015;
/// The share of the error that corrects the frequency at each block.
const FREQUENCY_GAIN: f32 = 0.2;

struct Carrier {
    radians_per_sample: f32,
    /// What it is expected to add to the next sample.
    expected: Complex32,
}

impl Carrier {
    fn bin(&self) -> usize {
        (self.radians_per_sample / TAU * LOOK as f32).round() as usize % LOOK
    }

    fn subtract(&mut self, block: &mut [Complex32]) {
        let turn = Complex32::cis(self.radians_per_sample);
        let unsteered = self.expected * Complex32::cis(self.radians_per_sample * block.len() as f32);
        for sample in block.iter_mut() {
            *sample -= self.expected;
            self.expected = (self.expected + *sample * AMPLITUDE_GAIN) * turn;
        }
        let slip = self.expected * unsteered.conj();
        if slip.norm_sqr() > 0.0 {
            self.radians_per_sample += FREQUENCY_GAIN * slip.arg() / block.len().max(1) as f32;
        }
    }
}

/// The carrier canceller.
pub struct Canceller {
    fft: Arc<dyn Fft<f32>>,
    window: Vec<f32>,
    /// The stream since the last look, with its carriers still in it.
    unseen: Vec<Complex32>,
    /// The bins of the lines that stood out in the last look.
    suspects: Vec<usize>,
    carriers: Vec<Carrier>,
}

impl Default for Canceller {
    fn default() -> Self {
        Self {
            fft: FftPlanner::new().plan_fft_forward(LOOK),
            window: (0..LOOK).map(|n| (PI * n as f32 / LOOK as f32).sin().powi(2)).collect(),
            unseen: Vec::new(),
            suspects: Vec::new(),
            carriers: Vec::new(),
        }
    }
}

impl Canceller {
    /// Subtracts the known carriers from `block`, and looks out for others.
    pub fn cancel(&mut self, block: &mut [Complex32]) {
        self.unseen.extend_from_slice(block);
        if self.unseen.len() >= LOOK {
            self.look();
        }
        self.carriers.iter_mut().for_each(|carrier| carrier.subtract(block));
    }

    fn look(&mut self) {
        let mut spectrum: Vec<_> = self.unseen.drain(..LOOK).zip(&self.window).map(|(x, w)| x * w).collect();
        self.fft.process(&mut spectrum);
        let powers: Vec<_> = spectrum.iter().map(Complex32::norm_sqr).collect();
        self.carriers.retain(|carrier| stands_out(&powers, carrier.bin(), KEPT));
        let peaks = powers.chunks(NEAR_BINS).enumerate().map(|(n, part)| n * NEAR_BINS + argmax(part));
        let lines: Vec<_> = peaks.filter(|&bin| stands_out(&powers, bin, FOUND)).collect();
        for &bin in &lines {
            let is_same = |other: usize| other.abs_diff(bin) <= SKIRT_BINS;
            if self.suspects.iter().copied().any(is_same)
                && !self.carriers.iter().map(Carrier::bin).any(is_same)
            {
                let radians_per_sample = TAU * bin as f32 / LOOK as f32;
                self.carriers.push(Carrier { radians_per_sample, expected: Complex32::ZERO });
            }
        }
        self.suspects = lines;
    }
}

/// Whether the line at `bin` is `times` as strong as anything else near it.
fn stands_out(powers: &[f32], bin: usize, times: f32) -> bool {
    let within = |reach: usize| bin.saturating_sub(reach)..(bin + reach + 1).min(powers.len());
    let (near, skirts) = (within(NEAR_BINS), within(SKIRT_BINS));
    let rival = greatest(&powers[near.start..skirts.start]).max(greatest(&powers[skirts.end..near.end]));
    greatest(&powers[within(1)]) > times * rival
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsp::line::phasor;

    fn cancelled(mut samples: Vec<Complex32>) -> Vec<Complex32> {
        let mut canceller = Canceller::default();
        samples.chunks_mut(384).for_each(|block| canceller.cancel(block));
        samples
    }

    #[test]
    fn a_carrier_goes_and_a_keyed_pair_stays() {
        let tone = |n: u32| if n / 32 % 7 < 4 { 0.34 } else { 0.287 };
        let keyed: Vec<_> = (0..32_000).map(|n| phasor(tone(n) * f64::from(n))).collect();
        assert_eq!(cancelled(keyed.clone()), keyed);
        let both = (0..).zip(&keyed).map(|(n, x)| x + 10.0 * phasor(0.3123 * f64::from(n))).collect();
        let errors = cancelled(both).into_iter().zip(&keyed).map(|(a, b)| (a - b).norm_sqr());
        assert!(errors.skip(22_000).sum::<f32>() < 0.02 * 10_000.0);
    }
}
