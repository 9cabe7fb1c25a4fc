//! Cuts one channel out of the history, as complex baseband with eight samples to a bit.
//!
//! The tuner keeps no state, so any stretch can be read again at a better frequency or time.

use std::f32::consts::{PI, TAU};
use std::sync::LazyLock;

use super::BIT;
use crate::dsp::Complex32;
use crate::dsp::analytic::RATE_HZ;
use crate::dsp::history::History;

/// Analytic samples to one baseband sample.
pub const DECIMATION: usize = 4;
/// Baseband samples to one bit.
pub const SAMPLES_PER_BIT: usize = BIT as usize / DECIMATION;
/// How far the filter looks past the last sample asked for, in analytic samples.
pub const REACH: usize = TAPS / 2;

const TAPS: usize = 96;
/// Flat across both tones, and over 70 dB down from 300 Hz off centre.
const CUTOFF_HZ: f32 = 200.0;

/// A sinc under a Blackman window.
static LOW_PASS: LazyLock<[f32; TAPS]> = LazyLock::new(|| {
    let taps: [f32; TAPS] = std::array::from_fn(|n| {
        let t = n as f32 - (TAPS - 1) as f32 / 2.0;
        let x = PI * t / REACH as f32;
        (TAU * CUTOFF_HZ / RATE_HZ as f32 * t).sin() / t * (0.42 + 0.5 * x.cos() + 0.08 * (2.0 * x).cos())
    });
    let sum: f32 = taps.iter().sum();
    taps.map(|tap| tap / sum)
});

/// `len` baseband samples around `centre_hz`, which cover the time from `start` on.
pub fn tune(history: &History, centre_hz: f64, start: f64, len: usize) -> Vec<Complex32> {
    let first = (start + (DECIMATION as f64 - (TAPS - 1) as f64) / 2.0).round() as i64;
    let wide = history.get(first..first + (len * DECIMATION + TAPS) as i64);
    let turn = Complex32::cis(-TAU * (centre_hz / RATE_HZ) as f32);
    let mut oscillator = Complex32::ONE;
    let (re, im): (Vec<f32>, Vec<f32>) = wide
        .iter()
        .map(|sample| {
            oscillator *= turn;
            let mixed = sample * oscillator;
            (mixed.re, mixed.im)
        })
        .unzip();
    let taps = &*LOW_PASS;
    let filter = |at: usize| Complex32::new(dot(taps, &re[at..]), dot(taps, &im[at..]));
    (0..len).map(|n| filter(n * DECIMATION)).collect()
}

/// Separate running sums let the compiler use vector instructions.
fn dot(taps: &[f32; TAPS], samples: &[f32]) -> f32 {
    const LANES: usize = 8;
    let mut sums = [0.0; LANES];
    for (taps, samples) in taps.chunks_exact(LANES).zip(samples[..TAPS].chunks_exact(LANES)) {
        for lane in 0..LANES {
            sums[lane] += taps[lane] * samples[lane];
        }
    }
    sums.iter().sum()
}
