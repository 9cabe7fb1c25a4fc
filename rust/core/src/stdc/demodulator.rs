//! Makes soft symbols of one window, knowing nothing but roughly where the carrier is.
//!
//! - No state passes from one window to the next, so no upset can outlast the frame that it hit.
//! - BPSK leaves the imaginary part empty, so that measures the noise. Symbols are weighed by the signal
//!   and noise around them, and a fade or a burst counts for little.

use super::carrier::{Carrier, CarrierFinder};
use super::clock::{Clock, sample};
use super::tuner::{Band, RATE_HZ, Tuner, Underside};
use super::{BAUD, BIT_RATE};
use crate::dsp::history::History;
use crate::dsp::line::phasor;
use crate::dsp::math::moving_mean;
use crate::dsp::{Complex32, SILENCE};

const WEIGHT_REACH_SYMBOLS: usize = 400;
/// Noise is taken to be at least this share of the power, since a clean signal can still be upset.
const LEAST_NOISE: f32 = 0.2;
const MOST_SNR: f32 = 1e4;

pub struct Demodulator {
    tuner: Tuner,
    carrier: CarrierFinder,
    clock: Clock,
}

/// The symbols of a window.
pub struct Symbols {
    /// For each, the log-odds that it is a 0, or else for each that it is a 1.
    pub llrs: Vec<f32>,
    /// Eb/N0 over the window.
    pub snr_db: f64,
    places: Vec<f64>,
    start_s: f64,
    tuning_hz: f64,
    carrier: Carrier,
}

impl Demodulator {
    pub fn new(band: Band) -> Self {
        Self { tuner: Tuner::new(band), carrier: CarrierFinder::new(), clock: Clock::new() }
    }

    /// The symbols of the window that starts at `start_s`, if it has a carrier near `carrier_hz`.
    pub fn demodulate(&mut self, history: &History, start_s: f64, carrier_hz: f64) -> Option<Symbols> {
        let tuning_hz = Tuner::nearest_hz(carrier_hz);
        let mut samples = self.tuner.tune(history, start_s, tuning_hz, Underside::Empty);
        let carrier = self.carrier.find(&samples)?;
        carrier.remove(&mut samples);
        let places = self.clock.places(&samples);
        let values = sample(&samples, &places);
        Some(Symbols { llrs: weigh(&values), snr_db: snr_db(&values), places, start_s, tuning_hz, carrier })
    }

    /// Weighs `symbols` again with a folded sideband brought back. Their carrier and clock are kept, since
    /// its echoes would pull both.
    pub fn unfold(&mut self, history: &History, symbols: &mut Symbols) {
        let mut samples = self.tuner.tune(history, symbols.start_s, symbols.tuning_hz, Underside::Mirrored);
        symbols.carrier.remove(&mut samples);
        symbols.llrs = weigh(&sample(&samples, &symbols.places));
    }
}

impl Symbols {
    /// When a symbol was on the air.
    pub fn time_s(&self, symbol: usize) -> f64 {
        self.start_s + self.places[symbol] / RATE_HZ
    }

    /// The first symbol at or after `time_s`.
    pub fn at(&self, time_s: f64) -> usize {
        self.places.partition_point(|place| self.start_s + place / RATE_HZ < time_s)
    }

    /// Where the carrier was last heard.
    pub fn carrier_hz(&self) -> f64 {
        self.tuning_hz + self.carrier.offset_hz
    }

    /// The phase at a symbol of the signal's mirror image under zero, but for a constant.
    pub fn image(&self, symbol: usize) -> Complex32 {
        let place = self.places[symbol];
        phasor(2.0 * (self.tuning_hz * place / RATE_HZ + self.carrier.phase(place)))
    }
}

fn weigh(values: &[Complex32]) -> Vec<f32> {
    let (real, imaginary): (Vec<_>, Vec<_>) = values.iter().map(|z| (z.re.powi(2), z.im.powi(2))).unzip();
    let [powers, noises] = [real, imaginary].map(|part| moving_mean(&part, WEIGHT_REACH_SYMBOLS));
    let llr = |(value, (power, noise)): (&Complex32, (f32, f32))| {
        2.0 * value.re * (power - noise).max(0.0).sqrt() / noise.max(LEAST_NOISE * power.max(1.0))
    };
    values.iter().zip(powers.into_iter().zip(noises)).map(llr).collect()
}

fn snr_db(values: &[Complex32]) -> f64 {
    let signal: f32 = values.iter().map(|z| (z * z).re).sum();
    let noise: f32 = values.iter().map(|z| 2.0 * z.im.powi(2)).sum();
    let per_symbol = (signal / (noise + SILENCE)).clamp(MOST_SNR.recip(), MOST_SNR);
    10.0 * (f64::from(per_symbol) * BAUD / BIT_RATE).log10()
}
