//! Proposes carrier frequencies. BPSK has no carrier to see, but its square has a line at twice that.
//!
//! - Every bin of the spectrum is brought to one strength before squaring. What is left is the
//!   symmetry of phase about the carrier, so a tone or a narrow signal counts for little however loud.
//! - That also lifts the aliased harmonics of clipped audio, which can cancel the carrier's line. So where
//!   there is any line, one more is sought with the weak bins left weak.
//! - The square also has a line a symbol rate to each side. When a sideband is spoilt one of those may be
//!   the strongest, so all are proposed and the unique word decides.
//! - Noise seldom proposes a carrier, so searching costs little more than this.

use std::f32::consts::PI;
use std::sync::Arc;

use rustfft::{Fft, FftPlanner};

use super::tuner::Band;
use crate::dsp::history::History;
use crate::dsp::math::moving_mean;
use crate::dsp::{Complex32, SILENCE};

/// Short enough for a drifting carrier to stay in one bin.
const LOOK_S: f64 = 0.32;
const LOOKS: i64 = 8;
/// Bins under this share of the mean power hold only rounding errors, and are not brought up.
const FLOOR: f32 = 1e-4;
const FLOOR_OVER_HARMONICS: f32 = 100.0;
/// A line's power over that of the bins around it.
const THRESHOLD: f32 = 3.6;
const AROUND_BINS: usize = 100;
const SAME_WITHIN_HZ: f64 = 40.0;
const MOST_CARRIERS: usize = 6;

pub struct Survey {
    band: Band,
    window: Vec<f32>,
    forward: Arc<dyn Fft<f32>>,
    /// Twice as long as `forward`, since the square is twice as wide.
    wide: Arc<dyn Fft<f32>>,
}

impl Survey {
    pub fn new(band: Band) -> Self {
        let len = band.samples(LOOK_S) as usize;
        let mut planner = FftPlanner::new();
        Self {
            band,
            window: (0..len).map(|n| (PI * (n as f32 + 0.5) / len as f32).sin()).collect(),
            forward: planner.plan_fft_forward(len),
            wide: planner.plan_fft_forward(2 * len),
        }
    }

    /// Likely carriers in the newest samples.
    pub fn carriers_hz(&self, history: &History) -> Vec<f64> {
        let mut lines_hz = self.lines_hz(history, FLOOR);
        if !lines_hz.is_empty() {
            lines_hz.splice(..0, self.lines_hz(history, FLOOR_OVER_HARMONICS).into_iter().take(1));
        }
        let mut carriers_hz = Vec::new();
        for hz in lines_hz {
            let explains = |stronger_hz: &f64| (hz - stronger_hz).abs() < SAME_WITHIN_HZ;
            if carriers_hz.len() < MOST_CARRIERS && !carriers_hz.iter().any(explains) {
                carriers_hz.push(hz);
            }
        }
        carriers_hz
    }

    /// Half the frequency of each line in the square, the strongest first.
    fn lines_hz(&self, history: &History, floor: f32) -> Vec<f64> {
        let len = self.window.len() as i64;
        let mut powers = vec![0.0; self.wide.len()];
        for end in (0..LOOKS).map(|look| history.end() - look * len) {
            let square = self.square(history.get(end - len..end), floor);
            powers.iter_mut().zip(square).for_each(|(power, bin)| *power += bin.norm_sqr());
        }
        let around = moving_mean(&powers, AROUND_BINS);
        // Towards the ends of the band there is next to nothing to compare with.
        let least = powers.iter().sum::<f32>() / powers.len() as f32 / 20.0 + SILENCE;
        let mut lines: Vec<_> =
            (0..powers.len()).filter(|&bin| powers[bin] > THRESHOLD * around[bin].max(least)).collect();
        lines.sort_by(|&a, &b| powers[b].total_cmp(&powers[a]));
        lines.into_iter().map(|bin| self.band.lowest_hz + bin as f64 / LOOK_S / 2.0).collect()
    }

    /// The spectrum of the square of the levelled `samples`, from twice the band's lowest frequency up.
    fn square(&self, mut samples: Vec<Complex32>, floor: f32) -> Vec<Complex32> {
        samples.iter_mut().zip(&self.window).for_each(|(sample, weight)| *sample *= weight);
        self.forward.process(&mut samples);
        let mut bins = samples;
        bins.rotate_right((-self.band.lowest_hz * LOOK_S).round() as usize);
        let floor = floor * bins.iter().map(Complex32::norm_sqr).sum::<f32>() / bins.len() as f32 + SILENCE;
        bins.iter_mut().for_each(|bin| *bin /= bin.norm_sqr().max(floor).sqrt());
        bins.resize(self.wide.len(), Complex32::ZERO);
        // Conjugating between two forward transforms does the work of an inverse one.
        self.wide.process(&mut bins);
        bins.iter_mut().for_each(|sample| *sample = (*sample * *sample).conj());
        self.wide.process(&mut bins);
        bins
    }
}
