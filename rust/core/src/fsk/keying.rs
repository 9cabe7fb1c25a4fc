//! A speed and a shift, and the phases that follow from them when a transmitter keeps its phase.

use std::f32::consts::PI;

use super::tuner::SAMPLES_PER_BIT;
use super::{BAUD, SHIFT_HZ};
use crate::dsp::Complex32;

/// How two tones are keyed.
#[derive(Clone, Copy, Debug)]
pub struct Keying {
    /// Bits a second.
    pub baud: f64,
    /// The distance between the tones.
    pub shift_hz: f64,
}

impl Keying {
    /// As on MF and HF.
    pub const NARROW: Self = Self { baud: BAUD, shift_hz: SHIFT_HZ };

    /// The phase that the high tone gains on the centre in one bit, and that the low tone loses.
    pub fn radians_per_bit(self) -> f32 {
        PI * (self.shift_hz / self.baud) as f32
    }

    /// One bit of the high tone in baseband, with its phase taken at the middle.
    pub fn high_tone(self) -> [Complex32; SAMPLES_PER_BIT] {
        std::array::from_fn(|n| {
            let from_middle_bits = (n as f32 + 0.5) / SAMPLES_PER_BIT as f32 - 0.5;
            Complex32::from_polar(1.0 / SAMPLES_PER_BIT as f32, self.radians_per_bit() * from_middle_bits)
        })
    }

    /// The phase that a word gains from its start to its end.
    pub fn advance(self, high: &[bool]) -> f32 {
        high.iter().map(|&high| if high { 1.0 } else { -1.0 }).sum::<f32>() * self.radians_per_bit()
    }

    /// What turns each bit of a word back to the phase at which the word began.
    pub fn unwinding<const BITS: usize>(self, high: [bool; BITS]) -> [Complex32; BITS] {
        let mut phase = 0.0;
        high.map(|high| {
            let gain = if high { self.radians_per_bit() } else { -self.radians_per_bit() };
            phase += gain;
            Complex32::cis(gain / 2.0 - phase)
        })
    }
}
