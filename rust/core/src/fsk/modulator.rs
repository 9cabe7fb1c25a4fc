//! Bits become phase-continuous audio, with the faults of a real receiver if they are asked for.

use std::f64::consts::TAU;

use super::keying::Keying;
use crate::dsp::noise::add_noise;
use crate::dsp::{SettingError, check_rate};

/// What the audio is to be like.
#[derive(Clone, Copy, Debug)]
pub struct Modulator {
    /// The sample rate.
    pub rate_hz: f64,
    /// Midway between the tones, at the start.
    pub centre_hz: f64,
    /// Whether a set bit is the lower tone, as on the lower sideband.
    pub inverted: bool,
    /// The peak of the signal, where full scale is 1.
    pub amplitude: f64,
    /// The energy of a channel bit over the density of added white noise.
    pub ebn0_db: Option<f64>,
    /// Picks the noise.
    pub seed: u64,
    /// How fast the centre moves.
    pub drift_hz_per_s: f64,
    /// How much too fast everything plays, bits and tones alike.
    pub clock_ppm: f64,
}

impl Modulator {
    /// A clean signal around 1,000 Hz.
    pub fn new(rate_hz: f64) -> Self {
        Self {
            rate_hz,
            centre_hz: 1_000.0,
            inverted: false,
            amplitude: 0.25,
            ebn0_db: None,
            seed: 0,
            drift_hz_per_s: 0.0,
            clock_ppm: 0.0,
        }
    }

    /// The audio of `bits`.
    pub fn modulate(&self, keying: Keying, bits: &[bool]) -> Result<Vec<f32>, SettingError> {
        let Keying { baud, shift_hz } = keying;
        self.check(shift_hz)?;
        let step_s = (1.0 + self.clock_ppm * 1e-6) / self.rate_hz;
        let mut audio = Vec::new();
        let mut cycles_at_edge = 0.0;
        for (k, &bit) in bits.iter().enumerate() {
            let edge_s = k as f64 / baud;
            let offset_hz = if bit == self.inverted { -shift_hz / 2.0 } else { shift_hz / 2.0 };
            let tone_hz = self.centre_hz + self.drift_hz_per_s * edge_s + offset_hz;
            let end = ((k + 1) as f64 / baud / step_s).round() as usize;
            audio.extend((audio.len()..end).map(|n| {
                let cycles = cycles_at_edge + tone_hz * (n as f64 * step_s - edge_s);
                (self.amplitude * (TAU * cycles).sin()) as f32
            }));
            cycles_at_edge = (cycles_at_edge + tone_hz / baud).fract();
        }
        if let Some(ebn0_db) = self.ebn0_db {
            let bit_energy = self.amplitude.powi(2) / 2.0 / baud;
            let density = bit_energy / 10_f64.powf(ebn0_db / 10.0);
            add_noise(&mut audio, (density * self.rate_hz / 2.0).sqrt() as f32, self.seed);
        }
        Ok(audio)
    }

    fn check(&self, shift_hz: f64) -> Result<(), SettingError> {
        check_rate(self.rate_hz)?;
        SettingError::check("centre_hz", self.centre_hz, shift_hz, self.rate_hz / 2.0 - shift_hz)?;
        SettingError::check("amplitude", self.amplitude, 0.0, 1.0)?;
        SettingError::check("ebn0_db", self.ebn0_db.unwrap_or(0.0), -100.0, 200.0)?;
        SettingError::check("drift_hz_per_s", self.drift_hz_per_s, -100.0, 100.0)?;
        SettingError::check("clock_ppm", self.clock_ppm, -100_000.0, 100_000.0)
    }
}
