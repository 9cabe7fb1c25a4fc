//! Rough soft bits from a stretch of signal about which only the frequency is known.
//!
//! - The clock is the strongest line near 100 Hz in how far the tones differ, since they differ
//!   least across a bit edge. The whole stretch votes at once, so there is no loop to pull in.
//! - Offset and scale are set locally, so unequal tones, fading and AGC do not matter.

use std::f32::consts::TAU;
use std::ops::Range;

use super::BIT;
use super::tones::Tones;
use super::tuner::{DECIMATION, SAMPLES_PER_BIT, tune};
use crate::dsp::history::History;
use crate::dsp::math::{argmax, moving_mean};
use crate::dsp::{Complex32, SILENCE};

/// Clock errors are tried in these steps to 1.4% either way. One step is a fifth of a bit in 5 s.
const CLOCK_STEP: f32 = 0.0004;
const CLOCK_STEPS: i32 = 35;
/// Bits over which even the worst clock stays in step, and which can so be summed beforehand.
const CHUNK_BITS: usize = 8;
/// Offset and scale come from this many bits to each side.
const LEVEL_REACH_BITS: usize = 21;
/// The log-odds of an average bit: about right for a weak signal, and modest for a strong one.
const TYPICAL_LOG_ODDS: f32 = 3.5;

/// Soft bits and the clock that they were read by.
pub struct Sliced {
    /// For each bit, the log-odds that it is the high tone.
    pub log_odds: Vec<f32>,
    /// Around each bit, the RMS difference between the tones. It is greatest when in tune.
    pub swings: Vec<f32>,
    /// When the first bit starts.
    pub start: f64,
    /// How long a bit lasts.
    pub bit_length: f64,
}

/// Reads the bits in `span` at `centre_hz`.
pub fn slice(history: &History, centre_hz: f64, span: Range<i64>) -> Sliced {
    let len = (span.end - span.start) as usize / DECIMATION;
    let baseband = tune(history, centre_hz, span.start as f64, len);
    let (leans, swings) =
        standardise(baseband.windows(SAMPLES_PER_BIT).map(|bit| Tones::of(bit).lean()).collect());
    let (first, period) = find_clock(&leans);
    let at_bits =
        (0..).map(|k| (first + f64::from(k) * period).round() as usize).take_while(|&n| n < leans.len());
    Sliced {
        log_odds: at_bits.clone().map(|n| leans[n] * TYPICAL_LOG_ODDS).collect(),
        swings: at_bits.map(|n| swings[n]).collect(),
        start: span.start as f64 + first * DECIMATION as f64,
        bit_length: period * BIT / SAMPLES_PER_BIT as f64,
    }
}

/// Brings `leans` to a local mean of 0 and RMS of 1, and also gives the RMS that they had.
fn standardise(mut leans: Vec<f32>) -> (Vec<f32>, Vec<f32>) {
    let reach = LEVEL_REACH_BITS * SAMPLES_PER_BIT;
    let offsets = moving_mean(&leans, reach);
    leans.iter_mut().zip(offsets).for_each(|(lean, offset)| *lean -= offset);
    let powers = moving_mean(&leans.iter().map(|lean| lean * lean).collect::<Vec<_>>(), reach);
    let swings: Vec<f32> = powers.iter().map(|power| (power + SILENCE).sqrt()).collect();
    leans.iter_mut().zip(&swings).for_each(|(lean, swing)| *lean /= swing);
    (leans, swings)
}

/// The start of the first whole bit and the length of a bit, both in baseband samples.
fn find_clock(leans: &[f32]) -> (f64, f64) {
    const CHUNK: usize = CHUNK_BITS * SAMPLES_PER_BIT;
    let nominal: [_; CHUNK] =
        std::array::from_fn(|n| Complex32::cis(-TAU * n as f32 / SAMPLES_PER_BIT as f32));
    let chunks: Vec<Complex32> = leans
        .chunks_exact(CHUNK)
        .map(|chunk| chunk.iter().zip(&nominal).map(|(lean, turn)| turn * lean.abs()).sum())
        .collect();
    let line = |error: f32| {
        let turn = Complex32::cis(-TAU * error * CHUNK_BITS as f32);
        chunks.iter().rev().fold(Complex32::ZERO, |sum, chunk| sum * turn + chunk) * turn.sqrt()
    };
    let errors: Vec<f32> = (-CLOCK_STEPS..=CLOCK_STEPS).map(|step| step as f32 * CLOCK_STEP).collect();
    let error = errors[argmax(&errors.iter().map(|&error| line(error).norm_sqr()).collect::<Vec<_>>())];
    let period = SAMPLES_PER_BIT as f64 / f64::from(1.0 + error);
    (f64::from(-line(error).arg() / TAU).rem_euclid(1.0) * period, period)
}
