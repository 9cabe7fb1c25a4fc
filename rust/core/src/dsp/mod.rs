//! Stages and arithmetic that belong to no one modulation.

pub mod analytic;
pub mod blanker;
pub mod history;
pub mod kalman;
pub mod math;
pub mod noise;

use std::ops::RangeInclusive;

pub use rustfft::num_complex::Complex32;

/// The audio sample rates that every decoder and encoder takes.
pub const RATES_HZ: RangeInclusive<f64> = 8_000.0..=96_000.0;

/// A power far under that of any real input. It keeps digital silence out of divisors.
pub const SILENCE: f32 = 1e-18;

/// A sample rate outside [`RATES_HZ`].
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("the sample rate must be from 8,000 to 96,000 Hz, not {0}")]
pub struct RateError(pub f64);

/// Refuses a sample rate outside [`RATES_HZ`].
pub fn check_rate(rate_hz: f64) -> Result<(), RateError> {
    if RATES_HZ.contains(&rate_hz) { Ok(()) } else { Err(RateError(rate_hz)) }
}
