//! Frequency-shift keying at 100 Bd with tones 170 Hz apart, as NAVTEX and MF/HF DSC both use it.
//!
//! Nothing here knows a code. Times are in samples of the [analytic](crate::dsp::analytic) stream.
//! What takes a [`Keying`](keying::Keying) serves other speeds too.

pub mod keying;
pub mod modulator;
pub mod slicer;
pub mod survey;
pub mod tones;
pub mod tracker;
pub mod tuner;

use crate::dsp::analytic::RATE_HZ;

/// Bits a second.
pub const BAUD: f64 = 100.0;
/// The distance between the two tones.
pub const SHIFT_HZ: f64 = 170.0;
/// The nominal length of a bit in samples of the analytic stream.
pub const BIT: f64 = RATE_HZ / BAUD;
