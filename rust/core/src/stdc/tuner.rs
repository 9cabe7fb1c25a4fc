//! Cuts one channel out of a window of the band: matched filter, notches and gain control.
//!
//! - Sources give the pulse a roll-off of 0.6 or 1.0. The filter lies between, and so suits both.
//! - A narrow stretch of spectrum that stands far above the rest is a tone, or the spike at zero of an
//!   I/Q receiver, and is turned down.
//! - Under a low carrier in audio, a sideband may have been cut off at zero or folded back over it. Only
//!   reading the frame tells which, so the tuner serves either.
//! - The power is made steady before the filter and after it, so that no loud moment outweighs the rest of
//!   the window, or rings through it by way of a notch.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use rustfft::{Fft, FftPlanner};

use super::BAUD;
use crate::dsp::history::History;
use crate::dsp::math::moving_mean;
use crate::dsp::{Complex32, Input, SILENCE};

/// A frame, and about half a second to each side of it.
pub const WINDOW_S: f64 = 9.6;
/// Output samples in a symbol.
pub const PER_SYMBOL: usize = 4;
/// The output rate.
pub const RATE_HZ: f64 = PER_SYMBOL as f64 * BAUD;

const ROLL_OFF: f64 = 0.8;
/// 15 Hz. An idle frame is all lines 7.4 Hz apart, which a narrower notch would take for tones.
const NOTCH_BINS: usize = 144;
/// Times the power of the spectrum's upper quartile.
const NOTCH_ABOVE: f32 = 4.0;
/// Steps of gain in a window, each of 32 symbols.
const GAIN_STEPS: usize = 360;
const GAIN_REACH_STEPS: usize = 4;
/// What is under this share of the window's power is silence, and stays so.
const GAIN_FLOOR: f32 = 1e-9;

/// The frequencies that the analytic stream holds. Its width is also its nominal sample rate.
#[derive(Clone, Copy, Debug)]
pub struct Band {
    pub lowest_hz: f64,
    pub width_hz: f64,
}

impl Band {
    /// Wide enough for both sidebands of a carrier 5,000 Hz from zero.
    pub fn of(input: Input) -> Self {
        match input {
            Input::Audio => Self { lowest_hz: 0.0, width_hz: 6_400.0 },
            Input::Iq => Self { lowest_hz: -6_400.0, width_hz: 12_800.0 },
        }
    }

    /// Whether a part of the signal at `carrier_hz` that matters may have folded over zero.
    pub fn may_fold(self, carrier_hz: f64) -> bool {
        self.lowest_hz == 0.0 && carrier_hz < 0.75 * BAUD
    }

    pub fn samples(self, seconds: f64) -> i64 {
        (seconds * self.width_hz).round() as i64
    }
}

/// What to take the spectrum under the band for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Underside {
    Empty,
    /// The mirror image of the band, which brings back a folded sideband along with echoes of the rest.
    Mirrored,
}

pub struct Tuner {
    band: Band,
    forward: Arc<dyn Fft<f32>>,
    inverse: Arc<dyn Fft<f32>>,
    /// The matched filter, from its lowest bin to its highest.
    gains: Vec<f32>,
    scratch: Vec<Complex32>,
}

impl Tuner {
    pub fn new(band: Band) -> Self {
        let mut planner = FftPlanner::new();
        let forward = planner.plan_fft_forward(band.samples(WINDOW_S) as usize);
        let inverse = planner.plan_fft_inverse((WINDOW_S * RATE_HZ).round() as usize);
        let reach = ((1.0 + ROLL_OFF) * BAUD / 2.0 * WINDOW_S).round() as i32;
        let gain = |bin: i32| {
            let from_edge = f64::from(reach - bin.abs()) / (ROLL_OFF * BAUD * WINDOW_S);
            (FRAC_PI_2 * from_edge.min(1.0)).sin() as f32 / forward.len() as f32
        };
        let scratch_len = forward.get_inplace_scratch_len().max(inverse.get_inplace_scratch_len());
        let gains = (-reach..reach).map(gain).collect();
        Self { band, gains, forward, inverse, scratch: vec![Complex32::ZERO; scratch_len] }
    }

    /// The frequency nearest to `hz` that can be tuned to.
    pub fn nearest_hz(hz: f64) -> f64 {
        (hz * WINDOW_S).round() / WINDOW_S
    }

    /// The window that starts at `start_s`, with `centre_hz` moved to zero.
    pub fn tune(
        &mut self,
        history: &History,
        start_s: f64,
        centre_hz: f64,
        underside: Underside,
    ) -> Vec<Complex32> {
        let (start, len) = (self.band.samples(start_s), self.forward.len() as i64);
        let mut spectrum = history.get(start..start + len);
        level(&mut spectrum);
        self.forward.process_with_scratch(&mut spectrum, &mut self.scratch);
        let [centre, lowest] = [centre_hz, self.band.lowest_hz].map(|hz| (hz * WINDOW_S).round() as i64);
        let reach = self.gains.len() / 2;
        let bin = |k: i64| match k {
            _ if (lowest..lowest + len).contains(&k) => spectrum[(if k < 0 { k + len } else { k }) as usize],
            ..0 if underside == Underside::Mirrored => spectrum[-k as usize].conj(),
            _ => Complex32::ZERO,
        };
        let mut channel = Vec::with_capacity(self.inverse.len());
        channel.extend((centre - reach as i64..).zip(&self.gains).map(|(k, gain)| bin(k) * gain));
        notch(&mut channel);
        channel.resize(self.inverse.len(), Complex32::ZERO);
        channel.rotate_left(reach);
        self.inverse.process_with_scratch(&mut channel, &mut self.scratch);
        level(&mut channel);
        channel
    }
}

fn powers(values: &[Complex32], step: usize) -> Vec<f32> {
    values
        .chunks(step)
        .map(|chunk| chunk.iter().map(Complex32::norm_sqr).sum::<f32>() / step as f32)
        .collect()
}

fn notch(spectrum: &mut [Complex32]) {
    let powers = powers(spectrum, NOTCH_BINS);
    let limit = NOTCH_ABOVE * *powers.clone().select_nth_unstable_by(powers.len() * 3 / 4, f32::total_cmp).1;
    for (bins, power) in spectrum.chunks_mut(NOTCH_BINS).zip(powers).filter(|&(_, power)| power > limit) {
        bins.iter_mut().for_each(|bin| *bin *= limit / power);
    }
}

fn level(samples: &mut [Complex32]) {
    let step = samples.len().div_ceil(GAIN_STEPS);
    let powers = powers(samples, step);
    let floor = GAIN_FLOOR * powers.iter().sum::<f32>() / powers.len() as f32 + SILENCE;
    for (step, power) in samples.chunks_mut(step).zip(moving_mean(&powers, GAIN_REACH_STEPS)) {
        let gain = if power > floor { power.sqrt().recip() } else { 0.0 };
        step.iter_mut().for_each(|sample| *sample *= gain);
    }
}
