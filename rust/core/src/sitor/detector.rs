//! Seven bits of tone correlations become a likelihood for each word of the code.
//!
//! - Likelihoods are relative to "any seven bits". A value over 1 thus speaks for this code, against
//!   noise and other two-tone signals alike.
//! - Most transmitters keep their phase across bit edges. Then the bits of a word can be added as
//!   phasors before their size is taken, which lets in less noise than sizing each bit.
//! - The B bits and the Y bits are added apart. The phase between the tones is the first thing that
//!   a timing error, a receiver's filter or a second path upsets.
//! - Whether phase holds is learnt from the signal, and both readings are mixed by that belief. So
//!   where it does not hold, this is a bit-by-bit detector.

use std::sync::LazyLock;

use super::code::{BITS, PerWord, WORDS, Word};
use super::levels::Levels;
use crate::dsp::Complex32;
use crate::dsp::math::{ln_bessel_i0, logistic};
use crate::fsk::keying::Keying;
use crate::fsk::tones::Tones;
use crate::fsk::tracker::Decision;

const COHERENCE_MEMORY_WORDS: f32 = 16.0;
/// Neither reading is ever ruled out, or it could not come back.
const LEAST_BELIEF: f32 = 0.01;
/// The odds that a deeply faded word is noise alone, in which some word always looks the best.
const FADED_BLUR: f32 = 2.0;
/// All clean words count alike, so that a loud intruder cannot outvote a character's other copy.
const CLEANEST: f32 = 300.0;

static UNWINDINGS: LazyLock<[[Complex32; BITS]; WORDS]> =
    LazyLock::new(|| Word::tabulate(|word| Keying::NARROW.unwinding(word.bits())));

/// The likelihood of each word, given for each bit the probability that it is B.
pub fn from_bits(chances_of_b: &[f32]) -> PerWord {
    // Every word is one of 8 heads and one of 16 tails, so it takes one product, not six.
    let (heads, tails) = (patterns::<8>(&chances_of_b[..3]), patterns::<16>(&chances_of_b[3..]));
    Word::tabulate(|word| heads[word.pattern() % 8] * tails[word.pattern() / 8 % 16])
}

/// The likelihood of each of the `N` patterns of a few bits.
fn patterns<const N: usize>(chances_of_b: &[f32]) -> [f32; N] {
    let mut table = [1.0; N];
    for bit in 0..N.ilog2() as usize {
        for pattern in 0..1 << bit {
            table[pattern | 1 << bit] = table[pattern] * 2.0 * chances_of_b[bit];
            table[pattern] *= 2.0 * (1.0 - chances_of_b[bit]);
        }
    }
    table
}

pub struct Detector {
    averages: Option<Levels>,
    /// The share of recent words through which the phase held.
    coherence: f32,
}

impl Detector {
    pub fn new() -> Self {
        Self { averages: None, coherence: 0.5 }
    }

    /// Eb/N0 over the last second or so, as a ratio.
    pub fn snr(&self) -> f32 {
        self.averages.map_or(0.0, |levels| levels.snr())
    }

    /// Judges a word in which B is the high tone.
    pub fn detect(&mut self, tones: &[Tones; BITS]) -> (PerWord, Decision<BITS>) {
        let own = Levels::of(tones, four_highest(tones));
        let averages = self.averages.get_or_insert(own);
        let levels = averages.for_word(&own);
        let (by_bit, by_word) = likelihoods(tones, &levels);
        let coherent = by_word.map(|likelihood| likelihood * self.coherence);
        let mixed: PerWord = std::array::from_fn(|w| coherent[w] + by_bit[w] * (1.0 - self.coherence));

        let held = coherent.iter().sum::<f32>() / (mixed.iter().sum::<f32>() + f32::MIN_POSITIVE);
        self.coherence += (held - self.coherence) / COHERENCE_MEMORY_WORDS;
        self.coherence = self.coherence.clamp(LEAST_BELIEF, 1.0 - LEAST_BELIEF);
        let high = Word::likeliest(&mixed).bits();
        let blur = if averages.dwarfs(&own) { FADED_BLUR } else { 0.0 };
        averages.learn(&Levels::of(tones, high));
        (temper(mixed, blur), Decision { high, snr: levels.snr(), coherence: held * self.coherence })
    }
}

/// Blurs likelihoods that may come from noise, and caps those that are beyond doubt.
fn temper(likelihoods: PerWord, blur: f32) -> PerWord {
    let scale = CLEANEST / likelihoods.into_iter().fold(CLEANEST, f32::max);
    likelihoods.map(|likelihood| (likelihood * scale + blur) / (1.0 + blur))
}

/// The best word when no level is known: every word has four B, so no threshold is needed.
fn four_highest(tones: &[Tones; BITS]) -> [bool; BITS] {
    let leans = tones.map(Tones::lean);
    leans.map(|lean| leans.iter().filter(|&&other| other > lean).count() < 4)
}

/// Each word's likelihood if every bit has a phase of its own, and if each tone keeps one phase.
fn likelihoods(tones: &[Tones; BITS], levels: &Levels) -> (PerWord, PerWord) {
    let score = |b: bool, sum: Complex32, bits: f32| {
        let amplitude = levels.amplitude(b);
        ln_bessel_i0(2.0 * amplitude * sum.norm_sqr().sqrt() / levels.noise)
            - bits * amplitude.powi(2) / levels.noise
    };
    let scores = tones.map(|bit| (score(true, bit.high, 1.0), score(false, bit.low, 1.0)));
    let any_bits: f32 =
        scores.iter().map(|&(b, y)| b.max(y) + ((1.0 + (-(b - y).abs()).exp()) / 2.0).ln()).sum();
    let by_word = Word::tabulate(|word| {
        let mut sums = [Complex32::ZERO; 2];
        for ((b, bit), unwind) in word.bits().into_iter().zip(tones).zip(&UNWINDINGS[word.index()]) {
            sums[usize::from(b)] += bit.get(b) * unwind;
        }
        (score(false, sums[0], 3.0) + score(true, sums[1], 4.0) - any_bits).exp()
    });
    (from_bits(&scores.map(|(b, y)| logistic(b - y))), by_word)
}
