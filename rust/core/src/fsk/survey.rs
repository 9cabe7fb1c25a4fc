//! Where in the passband a signal may be: the places where the spectrum has two humps a shift apart.
//!
//! - The weaker hump counts, so one carrier, however strong, is no candidate.
//! - Humps are measured against what lies between and beside them, so neither the colour of the
//!   noise nor a narrow receiver filter makes one.
//! - The survey only proposes. The code decides whether a candidate is a signal.

use std::f32::consts::PI;
use std::sync::Arc;

use rustfft::{Fft, FftPlanner};

use super::SHIFT_HZ;
use crate::dsp::analytic::RATE_HZ;
use crate::dsp::math::argmax;
use crate::dsp::{Complex32, SILENCE};

const FRAME: usize = 512;
const BIN_HZ: f64 = RATE_HZ / FRAME as f64;
/// 400 to 2,700 Hz, with room for a sample clock that is off.
const LOWEST_BIN: usize = (360.0 / BIN_HZ) as usize;
const HIGHEST_BIN: usize = (2_760.0 / BIN_HZ) as usize;
const HALF_SHIFT_BINS: usize = (SHIFT_HZ / 2.0 / BIN_HZ + 0.5) as usize;
/// Half the width of a hump.
const HUMP_BINS: usize = 4;
/// Noise alone seldom reaches this, and the weakest readable signal doubles it.
const LEAST_CONTRAST: f32 = 1.25;
const MOST_CANDIDATES: usize = 4;

/// The spectrum analyser.
pub struct Survey {
    fft: Arc<dyn Fft<f32>>,
    window: Vec<f32>,
}

impl Default for Survey {
    fn default() -> Self {
        Self {
            fft: FftPlanner::new().plan_fft_forward(FRAME),
            window: (0..FRAME).map(|n| (PI * n as f32 / FRAME as f32).sin().powi(2)).collect(),
        }
    }
}

impl Survey {
    /// The likeliest centre frequencies in `samples`, best first, each good to about 15 Hz.
    pub fn centres_hz(&self, samples: &[Complex32]) -> Vec<f64> {
        let spectrum = self.spectrum(samples);
        let mut contrasts = vec![0.0; FRAME];
        for (bin, slot) in contrasts.iter_mut().enumerate().take(HIGHEST_BIN).skip(LOWEST_BIN) {
            *slot = contrast(&spectrum, bin);
        }
        let take_best = || {
            let bin = argmax(&contrasts);
            (contrasts[bin] > LEAST_CONTRAST).then(|| {
                contrasts[bin - HUMP_BINS..=bin + HUMP_BINS].fill(0.0);
                bin as f64 * BIN_HZ
            })
        };
        std::iter::from_fn(take_best).take(MOST_CANDIDATES).collect()
    }

    /// Mean power by bin. Each frame counts alike, so that one crash cannot hide the rest.
    fn spectrum(&self, samples: &[Complex32]) -> Vec<f32> {
        let mut spectrum = vec![0.0; FRAME];
        let mut bins = Vec::with_capacity(FRAME);
        let mut scratch = vec![Complex32::ZERO; self.fft.get_inplace_scratch_len()];
        for frame in samples.windows(FRAME).step_by(FRAME / 2) {
            bins.clear();
            bins.extend(frame.iter().zip(&self.window).map(|(sample, weight)| sample * weight));
            self.fft.process_with_scratch(&mut bins, &mut scratch);
            let scale = 1.0 / (bins.iter().map(Complex32::norm_sqr).sum::<f32>() + SILENCE);
            spectrum.iter_mut().zip(&bins).for_each(|(sum, bin)| *sum += bin.norm_sqr() * scale);
        }
        spectrum
    }
}

fn contrast(spectrum: &[f32], centre: usize) -> f32 {
    let around = |bin: usize| spectrum[bin - HUMP_BINS..=bin + HUMP_BINS].iter().sum::<f32>();
    let weaker_at = |bins: usize| around(centre - bins).min(around(centre + bins));
    weaker_at(HALF_SHIFT_BINS) / (around(centre).max(weaker_at(2 * HALF_SHIFT_BINS)) + SILENCE)
}
