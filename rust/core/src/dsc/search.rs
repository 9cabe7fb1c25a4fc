//! Sights calls by the 160 bits that they all begin with, in every lane of the bank.
//!
//! - The measure is a correlation coefficient, so level, noise colour and a steady carrier do not
//!   matter, and phasing of which a part is silent still shows.
//! - The sign of the correlation is the polarity.
//! - A sighting only proposes. The phasing resembles itself two slots on, and a run of fill symbols
//!   too, so the reader looks for the true start all around it.

use super::band::Band;
use super::bank::Bank;
use super::code::{BITS, Sequence, Word};
use crate::dsp::{Complex32, SILENCE};

/// The phasing, and between its last words the commonest format specifier.
const PATTERN_SLOTS: usize = 16;
const PATTERN_BITS: usize = PATTERN_SLOTS * BITS;
const COMMONEST_FORMAT: u8 = 120;
/// In standard deviations of noise. A clean call gives 12.
const WORTH_READING: f32 = 4.6;
/// No other part of a call looks this much like phasing.
const UNMISTAKABLE: f32 = 8.5;

/// Windows that are summed together, in vector registers.
const BATCH: usize = 32;
/// A variance under this is rounding: 160 dB below full scale.
const ROUNDING: f32 = 1e-13;

/// Something that looks like the start of a call.
#[derive(Clone, Copy, Debug)]
pub struct Sighting {
    /// In samples of the analytic stream.
    pub start: f64,
    pub centre_hz: f64,
    pub inverted: bool,
    /// The covariance with the pattern. It is greatest in tune and in step, however clean the signal.
    pub strength: f32,
    pub unmistakable: bool,
}

/// The words that a sighting takes a call to begin with.
pub fn sighted_words() -> Vec<Word> {
    Sequence::Call.spell(&[COMMONEST_FORMAT; 3])[..PATTERN_SLOTS].to_vec()
}

pub struct Search {
    band: Band,
    bank: Bank,
    /// The bits of the pattern that are the high tone, which are the fewer.
    high_bits: Vec<usize>,
    /// The bank's output from the start of the next window on.
    leans: Vec<f32>,
    /// For each lane and each step of a bit, the sum and the sum of squares over its last window.
    sums: Vec<f64>,
    squares: Vec<f64>,
    /// The step at which the next window starts.
    step: i64,
}

impl Search {
    pub fn new(band: Band) -> Self {
        let bank = Bank::new(band);
        let pattern = sighted_words().concat();
        let per_bit = bank.lanes * bank.steps_per_bit;
        Self {
            band,
            high_bits: (0..PATTERN_BITS).filter(|&k| pattern[k]).collect(),
            // Silence comes first, since a stream can begin in the middle of the phasing.
            leans: vec![0.0; PATTERN_BITS * per_bit],
            sums: vec![0.0; per_bit],
            squares: vec![0.0; per_bit],
            step: -((PATTERN_BITS * bank.steps_per_bit) as i64),
            bank,
        }
    }

    /// Takes the next block of the analytic stream.
    pub fn look(&mut self, block: &[Complex32]) -> Vec<Sighting> {
        self.bank.extend(block, &mut self.leans);
        let per_bit = self.sums.len();
        let windows = (self.leans.len() / per_bit - PATTERN_BITS) * per_bit / BATCH * BATCH;
        let mut covariances = vec![0.0; windows];
        for (first, batch) in (0..).step_by(BATCH).zip(covariances.chunks_exact_mut(BATCH)) {
            batch.copy_from_slice(&self.sums_of_high(first));
        }
        let spreads = self.standardise(&mut covariances);
        let stands_out =
            |(covariance, spread): (&f32, &f32)| covariance.powi(2) > WORTH_READING.powi(2) * spread;
        let mut sightings = Vec::new();
        // Counting is much faster than finding, and nearly always there is none.
        if covariances.iter().zip(&spreads).map(|window| u32::from(stands_out(window))).sum::<u32>() > 0 {
            let found = (0..windows).filter(|&at| stands_out((&covariances[at], &spreads[at])));
            sightings.extend(found.filter_map(|at| self.sighting(&covariances, at, spreads[at])));
        }
        self.leans.drain(..windows);
        self.step += (windows / self.bank.lanes) as i64;
        sightings
    }

    /// For a batch of windows, the sum of the leans where the pattern has the high tone.
    fn sums_of_high(&self, first: usize) -> [f32; BATCH] {
        let mut sums = [0.0; BATCH];
        for bit in &self.high_bits {
            let leans = &self.leans[first + bit * self.sums.len()..][..BATCH];
            (0..BATCH).for_each(|n| sums[n] += leans[n]);
        }
        sums
    }

    /// Takes each window's mean out of its sum, and gives the variance that the sum has by chance.
    fn standardise(&mut self, sums_of_high: &mut [f32]) -> Vec<f32> {
        let per_bit = self.sums.len();
        let share = self.high_bits.len() as f64 / PATTERN_BITS as f64;
        let mut spreads = vec![0.0; sums_of_high.len()];
        let leaving = self.leans.chunks_exact(per_bit);
        let coming = leaving.clone().skip(PATTERN_BITS);
        let rows = sums_of_high.chunks_exact_mut(per_bit).zip(spreads.chunks_exact_mut(per_bit));
        let (sums, squares) = (&mut self.sums[..per_bit], &mut self.squares[..per_bit]);
        for ((covariances, spreads), (leaving, coming)) in rows.zip(leaving.zip(coming)) {
            for n in 0..per_bit {
                let scatter = squares[n] - sums[n].powi(2) * (1.0 / PATTERN_BITS as f64);
                covariances[n] -= (share * sums[n]) as f32;
                spreads[n] = ((share * (1.0 - share) * scatter) as f32).abs() + ROUNDING;
                let (old, new) = (f64::from(leaving[n]), f64::from(coming[n]));
                sums[n] += new - old;
                squares[n] += new * new - old * old;
            }
        }
        spreads
    }

    fn sighting(&self, covariances: &[f32], at: usize, spread: f32) -> Option<Sighting> {
        let (step, lane) = (at / self.bank.lanes, at % self.bank.lanes);
        let (inverted, strength) = (covariances[at] < 0.0, covariances[at].abs());
        let between = if (1..self.bank.lanes - 1).contains(&lane) {
            let [below, above] = [at - 1, at + 1].map(|at| covariances[at].abs());
            (0.5 * (above - below) / (2.0 * strength - below - above).max(SILENCE)).clamp(-0.5, 0.5)
        } else {
            0.0
        };
        // FM has no other sideband.
        (self.band == Band::Hf || !inverted).then(|| Sighting {
            start: (self.step + step as i64) as f64 * self.band.bit() / self.bank.steps_per_bit as f64,
            centre_hz: self.bank.centre_hz(lane as f64 + f64::from(between)),
            inverted,
            strength,
            unmistakable: strength.powi(2) > UNMISTAKABLE.powi(2) * spread,
        })
    }
}
