//! How strong each tone and the noise are, which decides how far a word is to be believed.
//!
//! - The tones have a level each, since filters and selective fading treat them differently.
//! - Running averages hold while a word agrees with them, and give way at once to a word that
//!   plainly does not. So a weak signal gets steady estimates, and yet a fade or a crash is
//!   distrusted from its first word.

use super::code::BITS;
use crate::dsp::SILENCE;
use crate::fsk::tones::Tones;

const SIGNAL_MEMORY_WORDS: f32 = 8.0;
const NOISE_MEMORY_WORDS: f32 = 20.0;
/// How far a word's own amplitude may stray by chance, in noise amplitudes.
const CHANCE: f32 = 0.6;
/// Under this share of the usual power, the averages say nothing about a word.
const DEEP_FADE: f32 = 0.15;
/// No word is believed to be cleaner than this ratio, since real tones are never just as modelled.
const BEST_SNR: f32 = 25.0;

#[derive(Clone, Copy, Debug)]
pub struct Levels {
    /// The amplitudes of Y and of B.
    amplitudes: [f32; 2],
    /// The noise power in one correlation.
    pub noise: f32,
}

impl Levels {
    /// What one word shows by itself, if it was sent as `bits`.
    pub fn of(tones: &[Tones; BITS], bits: [bool; BITS]) -> Self {
        let noise = (0..BITS).map(|k| tones[k].noise_power(bits[k])).sum::<f32>() / BITS as f32;
        let amplitude = |b: bool, count: f32| {
            let power: f32 = (0..BITS).filter(|&k| bits[k] == b).map(|k| tones[k].get(b).norm_sqr()).sum();
            (power / count - noise).max(0.0).sqrt()
        };
        Self { amplitudes: [amplitude(false, 3.0), amplitude(true, 4.0)], noise: noise + SILENCE }
    }

    pub fn amplitude(&self, b: bool) -> f32 {
        self.amplitudes[usize::from(b)]
    }

    /// Eb/N0 as a ratio.
    pub fn snr(&self) -> f32 {
        self.power() / self.noise
    }

    /// Whether a word with the levels `own` lies in a deep fade from these averages.
    pub fn dwarfs(&self, own: &Self) -> bool {
        own.power() < DEEP_FADE * self.power()
    }

    fn power(&self) -> f32 {
        (4.0 * self.amplitude(true).powi(2) + 3.0 * self.amplitude(false).powi(2)) / BITS as f32
    }

    /// The levels by which to judge a word, from these averages and the word's `own`.
    pub fn for_word(&self, own: &Self) -> Self {
        // Picking the best word hides some noise as signal, so a burst is rated above what it shows.
        let noise = self.noise.min(5.0 * own.noise).max(1.5 * (own.noise - self.noise));
        let leeway = if self.dwarfs(own) { 0.0 } else { CHANCE * noise.sqrt() };
        let amplitudes = [false, true].map(|b| {
            let own = (own.amplitude(b).powi(2) + own.noise - noise).max(0.0).sqrt();
            self.amplitude(b).clamp(own - leeway, own + leeway)
        });
        let levels = Self { amplitudes, noise };
        Self { amplitudes, noise: noise * (levels.snr() / BEST_SNR).max(1.0) }
    }

    /// Takes a word's `own` levels into these averages. One crash moves them only a little.
    pub fn learn(&mut self, own: &Self) {
        let noise = own.noise.min(4.0 * self.noise);
        self.noise = (self.noise + (noise - self.noise) / NOISE_MEMORY_WORDS)
            .clamp(own.noise / 50.0, own.noise * 10.0);
        for (average, own) in self.amplitudes.iter_mut().zip(own.amplitudes) {
            *average += (own - *average) / SIGNAL_MEMORY_WORDS;
        }
    }
}
