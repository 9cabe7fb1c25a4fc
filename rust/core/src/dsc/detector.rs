//! Ten bits of tone correlations become a likelihood for each symbol, with a mean of 1.
//!
//! A slot is read in three ways, which are mixed by how well each explains the whole call.
//! - Bit by bit, for a transmitter that does not keep its phase.
//! - With each tone's bits added as phasors, for when two paths move the tones apart.
//! - With all ten added, and the phase carried on from word to word, which lets in the least noise.
//!
//! It may also hold no word at all: a closed squelch, a crash, another station. Then it says nothing.

use std::ops::Range;
use std::sync::LazyLock;

use super::band::Band;
use super::code::{BITS, PerSymbol, SYMBOLS, Word, sum_over_high, word};
use super::levels::Weighed;
use super::phase::{Evidence, carry};
use crate::dsp::Complex32;
use crate::dsp::math::{greatest, ln_bessel_i0};

/// The chance that a slot holds noise alone, and again that it holds ten bits of something else.
const NO_WORD: f32 = 0.003;
/// Over this share of slots best read bit by bit, all are. Phase that breaks in a pattern, as between
/// two oscillators, can make a wrong word look whole.
const MOSTLY_BY_BIT: f32 = 0.4;
/// Otherwise no way of reading is ruled out.
const LEAST_SHARE: f32 = 0.003;
/// All clean words count alike, so that a loud intruder cannot outvote a symbol's other copy.
const LEAST_LIKELIHOOD: f32 = 1e-6;

type Unwindings = [(Word, [Complex32; BITS]); SYMBOLS];

static UNWINDINGS: LazyLock<[Unwindings; 2]> = LazyLock::new(|| {
    let of = |band: Band, word: Word| (word, band.keying().unwinding(word));
    [Band::Hf, Band::Vhf].map(|band| std::array::from_fn(|symbol| of(band, word(symbol as u8))))
});

/// Reads bit by bit, which needs no exact tuning.
pub fn detect_by_bit(slots: &[Weighed]) -> Vec<PerSymbol> {
    let detect = |slot: &Weighed| {
        let (by_bit, any_bits) = by_bit(slot);
        let top = greatest(&by_bit).max(any_bits).max(0.0);
        temper(by_bit.map(|score| (score - top).exp() + no_word(any_bits, top)))
    };
    slots.iter().map(detect).collect()
}

/// For each slot, the log-odds of a word against any ten bits.
pub fn word_fits(slots: &[Weighed]) -> Vec<f32> {
    let fit = |(by_bit, any_bits): (PerSymbol, f32)| {
        (by_bit.iter().map(|score| (score - any_bits).exp()).sum::<f32>() / SYMBOLS as f32).ln()
    };
    slots.iter().map(by_bit).map(fit).collect()
}

/// Reads in all three ways, unless phase does not hold in the slots that are `known` to be the call.
pub fn detect_by_phase(slots: &[Weighed], known: Range<usize>, band: Band) -> Option<Vec<PerSymbol>> {
    let readings: Vec<_> = slots.iter().map(|slot| Readings::of(slot, &UNWINDINGS[band as usize])).collect();
    let [by_bit, by_tone, by_word] = shares(&readings[known]);
    if by_bit > MOSTLY_BY_BIT {
        return None;
    }
    let evidence = |readings: &Readings| Evidence {
        phasors: readings.phasors,
        offsets: readings.offsets.map(|offset| offset + by_word.ln()),
        without_phase: std::array::from_fn(|symbol| {
            by_bit * readings.likelihoods[0][symbol]
                + by_tone * readings.likelihoods[1][symbol]
                + readings.no_word
        }),
    };
    let advances = std::array::from_fn(|symbol| band.keying().advance(&word(symbol as u8)));
    let evidence: Vec<_> = readings.iter().map(evidence).collect();
    Some(carry(&evidence, &advances).into_iter().map(temper).collect())
}

/// One slot, on a scale on which no likelihood is over 1.
struct Readings {
    /// By bit, by tone and by word.
    likelihoods: [PerSymbol; 3],
    no_word: f32,
    /// A word's log-likelihood at a given phase is its phasor's part in that phase, plus its offset.
    phasors: [Complex32; SYMBOLS],
    offsets: PerSymbol,
}

impl Readings {
    fn of(slot: &Weighed, unwindings: &Unwindings) -> Self {
        let sums = unwindings.each_ref().map(|(word, unwinding)| {
            let mut sums = [Complex32::ZERO; 2];
            (0..BITS).for_each(|k| sums[usize::from(word[k])] += slot.tones[k].get(word[k]) * unwinding[k]);
            sums
        });
        let [low_cost, high_cost] = slot.costs;
        let costs = sum_over_high(&[high_cost - low_cost; BITS]).map(|more| BITS as f32 * low_cost + more);
        let phasors = sums.map(|[low, high]| low + high);
        let (by_bit, any_bits) = by_bit(slot);
        let by_tone = std::array::from_fn(|s| at_any_phase(sums[s][0]) + at_any_phase(sums[s][1]) - costs[s]);
        let by_word = std::array::from_fn(|s| at_any_phase(phasors[s]) - costs[s]);
        let scores = [by_bit, by_tone, by_word];
        let top = greatest(scores.as_flattened()).max(any_bits).max(0.0);
        Self {
            likelihoods: scores.map(|scores| scores.map(|score| (score - top).exp())),
            no_word: no_word(any_bits, top),
            phasors,
            offsets: costs.map(|cost| -cost - top),
        }
    }
}

/// The share of slots that each way of reading explains, by expectation and maximisation.
fn shares(readings: &[Readings]) -> [f32; 3] {
    let totals: Vec<_> = readings.iter().map(|r| r.likelihoods.map(|way| way.iter().sum::<f32>())).collect();
    (0..20).fold([1.0 / 3.0; 3], |shares, _| {
        let mut counts = [f32::MIN_POSITIVE; 3];
        for (totals, readings) in totals.iter().zip(readings) {
            let parts = [0, 1, 2].map(|way| shares[way] * totals[way]);
            let whole = parts.iter().sum::<f32>() + SYMBOLS as f32 * readings.no_word;
            (0..3).for_each(|way| counts[way] += parts[way] / whole);
        }
        counts.map(|count| (count / counts.iter().sum::<f32>()).max(LEAST_SHARE))
    })
}

/// Each word's log-likelihood against noise if every bit has a phase of its own, and that of any ten bits.
fn by_bit(slot: &Weighed) -> (PerSymbol, f32) {
    let scores =
        slot.tones.map(|bit| (at_any_phase(bit.low) - slot.costs[0], at_any_phase(bit.high) - slot.costs[1]));
    let all_low: f32 = scores.iter().map(|(low, _)| low).sum();
    let either = |&(low, high): &(f32, f32)| low.max(high) + ((1.0 + (-(low - high).abs()).exp()) / 2.0).ln();
    (
        sum_over_high(&scores.map(|(low, high)| high - low)).map(|gain| all_low + gain),
        scores.iter().map(either).sum(),
    )
}

fn at_any_phase(phasor: Complex32) -> f32 {
    ln_bessel_i0(phasor.norm_sqr().sqrt())
}

fn no_word(any_bits: f32, top: f32) -> f32 {
    NO_WORD * ((-top).exp() + (any_bits - top).exp()) + f32::MIN_POSITIVE
}

fn temper(likelihoods: PerSymbol) -> PerSymbol {
    let total = likelihoods.iter().sum::<f32>().max(f32::MIN_POSITIVE);
    likelihoods.map(|likelihood| SYMBOLS as f32 * (likelihood / total).max(LEAST_LIKELIHOOD))
}
