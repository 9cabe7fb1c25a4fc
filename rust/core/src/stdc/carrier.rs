//! Follows the carrier through a window, by the line in the square of the signal.
//!
//! - The frequency is measured afresh ten times a second, up to 150 Hz from the tuning. A rolling ship
//!   swings it by tens of hertz, so it is not taken to drift steadily.
//! - Where no line stands out, the last frequency is held.
//! - Squaring leaves the phase in doubt by half a cycle, which the unique word settles.

use std::f32::consts::PI;
use std::sync::Arc;

use rustfft::{Fft, FftPlanner};

use super::tuner::RATE_HZ;
use crate::dsp::Complex32;
use crate::dsp::line::{interpolate, peak, phasor, refine};

/// Samples in a step of the square.
const STEP: usize = 8;
const LOOK_STEPS: usize = 128;
const HOP_STEPS: usize = LOOK_STEPS / 2;
/// A line over the mean of its spectrum. Noise seldom passes this, and a signal that can be read does.
const PROMINENT: f32 = 10.0;
/// The phase is in effect a mean over 200 symbols.
const PHASE_REACH_STEPS: usize = 32;

pub struct CarrierFinder {
    fft: Arc<dyn Fft<f32>>,
    window: Vec<f32>,
}

/// The course of a carrier through a window, relative to the tuning.
pub struct Carrier {
    /// In cycles, at the middle of each step.
    phases: Vec<f64>,
    /// The last frequency that was measured.
    pub offset_hz: f64,
}

impl CarrierFinder {
    pub fn new() -> Self {
        let weight = |n: usize| (PI * (n as f32 + 0.5) / LOOK_STEPS as f32).sin();
        Self {
            fft: FftPlanner::new().plan_fft_forward(2 * LOOK_STEPS),
            window: (0..LOOK_STEPS).map(weight).collect(),
        }
    }

    /// The carrier in `samples`, if one stands out anywhere.
    pub fn find(&self, samples: &[Complex32]) -> Option<Carrier> {
        let square: Vec<Complex32> =
            samples.chunks(STEP).map(|step| step.iter().map(|x| x * x).sum()).collect();
        let measure = |look: &[Complex32]| {
            let line = peak(look.iter().zip(&self.window).map(|(z, weight)| z * weight), &*self.fft, 0.5);
            (line.prominence > PROMINENT).then_some(line.frequency)
        };
        let measured: Vec<_> = square.windows(LOOK_STEPS).step_by(HOP_STEPS).map(measure).collect();
        let mut held = measured.iter().find_map(|&frequency| frequency)?;
        let hold = |frequency: &Option<f64>| {
            held = frequency.unwrap_or(held);
            held
        };
        let frequencies: Vec<_> = measured.iter().map(hold).collect();
        let mut phase = 0.0;
        let advance = |step: usize| {
            phase += interpolate(&frequencies, step as f64 / HOP_STEPS as f64 - 1.0);
            phase
        };
        let guess: Vec<_> = (0..square.len()).map(advance).collect();
        // The median of the last few, since a single look may have been noise.
        let mut latest: Vec<_> = measured.into_iter().flatten().rev().take(9).collect();
        latest.sort_by(f64::total_cmp);
        Some(Carrier {
            phases: refine(&square, &guess, PHASE_REACH_STEPS).iter().map(|twice| twice / 2.0).collect(),
            offset_hz: latest[latest.len() / 2] / 2.0 * RATE_HZ / STEP as f64,
        })
    }
}

impl Carrier {
    /// The phase in cycles at a place among the samples.
    pub fn phase(&self, at: f64) -> f64 {
        interpolate(&self.phases, (at + 0.5) / STEP as f64 - 0.5)
    }

    /// Turns `samples` so that the signal lies along the real axis.
    pub fn remove(&self, samples: &mut [Complex32]) {
        for (i, step) in samples.chunks_mut(STEP).enumerate() {
            let [from, to] = [i, i + 1].map(|edge| self.phase((edge * STEP) as f64));
            let (mut turn, per_sample) = (phasor(-from), phasor((from - to) / STEP as f64));
            for sample in step {
                *sample *= turn;
                turn *= per_sample;
            }
        }
    }
}
