//! How strong each tone and the noise are in each slot, which decides how far its bits are believed.
//!
//! - Each tone has its own level and its own noise. That takes in de-emphasis or the lack of it,
//!   selective fading, and a carrier on one tone.
//! - Levels follow the nearby slots only as far as they vary by more than chance. So a weak steady
//!   call gets steady levels.
//! - A burst of noise is judged from the slot alone, never by whether it agrees with the reading.

use super::channel::Slot;
use super::code::{BITS, Word};
use crate::dsp::math::moving_mean;
use crate::dsp::{Complex32, SILENCE};
use crate::fsk::keying::Keying;
use crate::fsk::tones::Tones;

/// No bit is believed to be cleaner than this ratio, since real tones are never just as modelled.
const BEST_SNR: f32 = 12.0;
/// Noise is taken to be this many times what is measured, since a reading is fitted to some of it.
const CAUTION: f32 = 1.2;
/// Picking the stronger tone hides this much of the noise in a weak signal.
const GUESSING: f32 = 1.6;
const MOST_NARROWING: f32 = 3.0;
/// A slot with under this share of the mean power is a closed squelch, and says nothing of the noise.
const MUTED: f32 = 0.03;
/// Times the usual noise power. Anything over it is a click.
const CLICK: f32 = 4.0;
/// By this ratio the noise at the two tones differs by chance.
const CHANCE_TILT: f32 = 1.15;
/// Levels must vary this many times more than chance to count as fading.
const FADING: f32 = 1.5;

/// One slot in units of log-likelihood: a tone scores its part in phase, less its cost.
pub struct Weighed {
    pub tones: Slot,
    /// For the low tone and the high one: Eb/N0 as a ratio.
    pub costs: [f32; 2],
}

/// Each pair is for the low tone and the high one.
pub struct Levels {
    /// What a tone leaves in the other's correlation.
    crosstalk: f32,
    noise: [f32; 2],
    /// How many times more noise there is at the tones than their residues show.
    narrowing: f32,
    power: [f32; 2],
    /// The power around each slot of the reading.
    nearby: [Vec<f32>; 2],
}

impl Levels {
    /// Measures the first of `slots`, which are taken to hold `words`.
    pub fn measure(slots: &[Slot], words: &[Word], keying: Keying) -> Self {
        let crosstalk = keying.radians_per_bit().sin() / keying.radians_per_bit();
        let mut levels =
            Self { crosstalk, noise: [0.0; 2], narrowing: 1.0, power: [0.0; 2], nearby: Default::default() };
        let [low, high] = [false, true].map(|high| levels.noise_at(high, slots, words));
        let tilt = (high / low).sqrt();
        let tilt = tilt / tilt.clamp(CHANCE_TILT.sqrt().recip(), CHANCE_TILT.sqrt());
        let mean = low.sqrt() * high.sqrt();
        levels.noise = [mean / tilt, mean * tilt];
        levels.narrowing = levels.narrowing(slots, words);
        for tone in 0..2 {
            (levels.power[tone], levels.nearby[tone]) = levels.power_at(tone == 1, slots, words);
        }
        levels
    }

    /// Measures with no reading to go by, from whichever tone is the stronger in each bit.
    pub fn guess(slots: &[Slot], keying: Keying) -> Self {
        let words: Vec<Word> = slots.iter().map(|slot| slot.map(|bit| bit.lean() > 0.0)).collect();
        let levels = Self::measure(slots, &words, keying);
        Self { noise: levels.noise.map(|noise| GUESSING * noise), ..levels }
    }

    /// Eb/N0 over the whole reading, as a ratio.
    pub fn snr(&self) -> f32 {
        (self.power[0] / self.noise[0] + self.power[1] / self.noise[1]) / 2.0 / self.narrowing
    }

    /// Scales `slots`, in which the reading began at `first`, to be read bit by bit. That turns on the
    /// difference between the tones, whose noise is just what the residues show.
    pub fn weigh_bits(&self, slots: &[Slot], first: usize) -> Vec<Weighed> {
        self.weigh(slots, first, Complex32::ONE, CAUTION)
    }

    /// Scales them to be added as phasors, and turns the high tone by `skew`.
    pub fn weigh_words(&self, slots: &[Slot], first: usize, skew: Complex32) -> Vec<Weighed> {
        self.weigh(slots, first, skew, CAUTION * self.narrowing)
    }

    fn weigh(&self, slots: &[Slot], first: usize, skew: Complex32, caution: f32) -> Vec<Weighed> {
        let weigh = |(index, slot): (usize, &Slot)| {
            let burst = self.burst(slot);
            let [low, high] = [0, 1].map(|tone| {
                let power = index.checked_sub(first).and_then(|index| self.nearby[tone].get(index));
                let power = *power.unwrap_or(&self.power[tone]);
                let noise = (caution * burst * self.noise[tone]).max(power / BEST_SNR);
                (2.0 * power.sqrt() / noise, power / noise)
            });
            let tones = slot.map(|bit| Tones { low: bit.low * low.0, high: bit.high * skew * high.0 });
            Weighed { tones, costs: [low.1, high.1] }
        };
        slots.iter().enumerate().map(weigh).collect()
    }

    /// The power at a tone that was not sent, which is noise alone.
    fn residue(&self, bit: Tones, high: bool) -> f32 {
        (bit.get(high) - bit.get(!high) * self.crosstalk).norm_sqr() / (1.0 - self.crosstalk.powi(2))
    }

    fn noise_at(&self, high: bool, slots: &[Slot], words: &[Word]) -> f32 {
        let power =
            |slot: &Slot| slot.iter().map(|bit| bit.low.norm_sqr() + bit.high.norm_sqr()).sum::<f32>();
        let muted = MUTED * slots.iter().take(words.len()).map(power).sum::<f32>() / words.len() as f32;
        let open = slots.iter().zip(words).filter(|(slot, _)| power(slot) > muted);
        let unsent = open.flat_map(|(slot, word)| slot.iter().zip(word)).filter(|&(_, &sent)| sent != high);
        let mut residues: Vec<f32> = unsent.map(|(&bit, _)| self.residue(bit, high)).chain([0.0]).collect();
        let middle = residues.len() / 2;
        let usual = *residues.select_nth_unstable_by(middle, f32::total_cmp).1 / std::f32::consts::LN_2;
        residues.iter().map(|residue| residue.min(CLICK * usual)).sum::<f32>() / residues.len() as f32
            + SILENCE
    }

    /// Residues lie partly outside the band, where filters cut the noise. The plain power at the tone
    /// that was not sent does not, but is only a fair measure while the signal is weak.
    fn narrowing(&self, slots: &[Slot], words: &[Word]) -> f32 {
        let (leak, mut plain, mut residues) = (self.crosstalk.powi(2), 0.0, SILENCE);
        for (slot, word) in slots.iter().zip(words) {
            let trust = self.burst(slot).recip();
            for (&bit, &high) in slot.iter().zip(word) {
                plain += trust * (bit.get(!high).norm_sqr() - leak * bit.get(high).norm_sqr()) / (1.0 - leak);
                residues += trust * self.residue(bit, !high);
            }
        }
        (plain / residues).clamp(1.0, MOST_NARROWING)
    }

    /// How many times the usual noise a slot has.
    fn burst(&self, slot: &Slot) -> f32 {
        let least = |&bit: &Tones| {
            (self.residue(bit, false) / self.noise[0]).min(self.residue(bit, true) / self.noise[1])
        };
        // Of two noises, the lesser is half as strong. One is taken off for what chance can do.
        (2.0 * (slot.iter().map(least).sum::<f32>() / BITS as f32 - 1.0)).max(1.0)
    }

    /// A tone's power over the whole reading, and around each slot.
    fn power_at(&self, high: bool, slots: &[Slot], words: &[Word]) -> (f32, Vec<f32>) {
        let noise = self.narrowing * self.noise[usize::from(high)];
        let tally = |(slot, word): (&Slot, &Word)| {
            let burst = self.burst(slot);
            let sent = slot.iter().zip(word).filter(|&(_, &sent)| sent == high);
            let powers = sent.map(|(bit, _)| bit.get(high).norm_sqr() - burst * noise);
            let trust = burst.sqrt().recip();
            powers.fold((0.0, 0.0), |(sum, count), power| (sum + trust * power, count + trust))
        };
        let (sums, counts): (Vec<f32>, Vec<f32>) = slots.iter().zip(words).map(tally).unzip();
        let mean = (sums.iter().sum::<f32>() / (counts.iter().sum::<f32>() + SILENCE)).max(0.0);
        let [sums, counts] = [sums, counts].map(|values| moving_mean(&moving_mean(&values, 1), 1));
        let strays: Vec<f32> =
            sums.iter().zip(&counts).map(|(sum, count)| sum / (count + SILENCE) - mean).collect();
        // Those two means of three are worth one of 81 / 19.
        let chance: f32 =
            counts.iter().map(|count| (2.0 * mean / noise + 1.0) / (count.max(1.0) * 81.0 / 19.0)).sum();
        let seen: f32 = strays.iter().map(|stray| (stray / noise).powi(2)).sum();
        let fading = (1.0 - FADING * chance / (seen + SILENCE)).max(0.0);
        (mean, strays.iter().map(|stray| (mean + fading * stray).max(0.0)).collect())
    }
}
