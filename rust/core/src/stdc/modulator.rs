//! Symbols become BPSK audio or I/Q, with the faults of a real receiver if they are asked for.
//!
//! In audio, a sideband that reaches under zero or over half the sample rate folds back.

use std::f64::consts::PI;

use super::frame::sign;
use super::{BAUD, BIT_RATE};
use crate::dsp::line::{interpolate, phasor};
use crate::dsp::noise::add_noise;
use crate::dsp::{Input, SettingError};

/// The pulses are summed on a grid this fine, and samples are read off between its points.
const PER_SYMBOL: usize = 32;
const PULSE_REACH_SYMBOLS: usize = 6;
/// The least distance of the carrier from an edge of the band.
const ROOM_HZ: f64 = 500.0;
/// Two gigabytes of output.
const MOST_VALUES: f64 = 5e8;

/// What the signal is to be like.
#[derive(Clone, Copy, Debug)]
pub struct Modulator {
    /// Audio or I/Q.
    pub input: Input,
    /// The sample rate.
    pub rate_hz: f64,
    /// At the start. It may be negative in I/Q.
    pub carrier_hz: f64,
    /// Of the root-raised-cosine pulse.
    pub roll_off: f64,
    /// The peak of the signal, where full scale is 1.
    pub amplitude: f64,
    /// The energy of an information bit over the density of added white noise.
    pub ebn0_db: Option<f64>,
    /// Picks the noise.
    pub seed: u64,
    /// How fast the carrier moves.
    pub drift_hz_per_s: f64,
    /// How much too fast everything plays, symbols and carrier alike.
    pub clock_ppm: f64,
}

impl Modulator {
    /// A clean signal around 2,500 Hz.
    pub fn new(input: Input, rate_hz: f64) -> Self {
        Self {
            input,
            rate_hz,
            carrier_hz: 2_500.0,
            roll_off: 1.0,
            amplitude: 0.25,
            ebn0_db: None,
            seed: 0,
            drift_hz_per_s: 0.0,
            clock_ppm: 0.0,
        }
    }

    /// The samples of `symbols`.
    pub fn modulate(&self, symbols: &[bool]) -> Result<Vec<f32>, SettingError> {
        self.check(symbols.len())?;
        let envelope = self.envelope(symbols);
        let gain = self.amplitude / envelope.iter().fold(f64::MIN_POSITIVE, |peak, x| x.abs().max(peak));
        let (step_s, grid_hz) = ((1.0 + self.clock_ppm * 1e-6) / self.rate_hz, BAUD * PER_SYMBOL as f64);
        let len = ((envelope.len() - 1) as f64 / grid_hz / step_s) as usize;
        let mut samples = Vec::with_capacity(len * self.input.channels());
        for time_s in (0..len).map(|n| n as f64 * step_s) {
            let carrier = phasor((self.carrier_hz + self.drift_hz_per_s * time_s / 2.0) * time_s);
            let sample = carrier * (gain * interpolate(&envelope, time_s * grid_hz)) as f32;
            samples.extend(&[sample.re, sample.im][..self.input.channels()]);
        }
        if let Some(ebn0_db) = self.ebn0_db {
            let power = samples.iter().map(|&x| f64::from(x).powi(2)).sum::<f64>() / len as f64;
            let density = power / BIT_RATE / 10_f64.powf(ebn0_db / 10.0);
            add_noise(&mut samples, (density * self.rate_hz / 2.0).sqrt() as f32, self.seed);
        }
        Ok(samples)
    }

    fn envelope(&self, symbols: &[bool]) -> Vec<f64> {
        let reach = PULSE_REACH_SYMBOLS * PER_SYMBOL;
        let pulse: Vec<_> =
            (0..=2 * reach).map(|i| self.pulse((i as f64 - reach as f64) / PER_SYMBOL as f64)).collect();
        let mut envelope = vec![0.0; symbols.len() * PER_SYMBOL + pulse.len()];
        for (k, &symbol) in symbols.iter().enumerate() {
            let sign = f64::from(sign(symbol));
            envelope[k * PER_SYMBOL..].iter_mut().zip(&pulse).for_each(|(sum, x)| *sum += sign * x);
        }
        envelope
    }

    /// The root raised cosine, `symbols` from its middle.
    fn pulse(&self, symbols: f64) -> f64 {
        // A nudge steps round the points where the formula is 0 / 0.
        let (t, a) = (symbols + 1e-7, self.roll_off);
        ((PI * t * (1.0 - a)).sin() + 4.0 * a * t * (PI * t * (1.0 + a)).cos())
            / (PI * t * (1.0 - (4.0 * a * t).powi(2)))
    }

    /// Refuses settings that are out of range for so many `symbols`.
    pub(super) fn check(&self, symbols: usize) -> Result<(), SettingError> {
        self.input.check_rate(self.rate_hz)?;
        let highest_hz = self.rate_hz / 2.0 - ROOM_HZ;
        let lowest_hz = if self.input == Input::Iq { -highest_hz } else { ROOM_HZ };
        let longest_s = (MOST_VALUES / self.input.channels() as f64 / self.rate_hz).round();
        SettingError::check("carrier_hz", self.carrier_hz, lowest_hz, highest_hz)?;
        SettingError::check("roll_off", self.roll_off, 0.2, 1.0)?;
        SettingError::check("amplitude", self.amplitude, 0.0, 1.0)?;
        SettingError::check("ebn0_db", self.ebn0_db.unwrap_or(0.0), -100.0, 200.0)?;
        SettingError::check("drift_hz_per_s", self.drift_hz_per_s, -100.0, 100.0)?;
        SettingError::check("clock_ppm", self.clock_ppm, -100_000.0, 100_000.0)?;
        SettingError::check(
            "the length in seconds",
            (symbols as f64 / BAUD).round(),
            0.0,
            longest_s.min(7_200.0),
        )
    }
}
