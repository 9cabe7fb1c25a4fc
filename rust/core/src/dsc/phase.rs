//! Carries the transmitter's phase from word to word, as a hidden state.
//!
//! A word must begin at the phase where the one before it ended, and end where the next begins.
//! That rules out most of the words that noise makes look likely. A pass forward and a pass back
//! give each slot what all the others know of its phase, without deciding any of them.

use std::f32::consts::TAU;

use super::code::{PerSymbol, SYMBOLS};
use crate::dsp::Complex32;

/// A word gains a whole number of thirds of a cycle on VHF, and of tenths on MF/HF.
const PHASES: usize = 30;
/// How far phase may stray between words, in radians. The one that explains the call best is used.
const WANDERS: [f32; 4] = [0.12, 0.3, 0.7, 10.0];
/// The chance that it jumps to anywhere instead.
const JUMP: f32 = 0.005;
/// A word whose log-likelihood is under this at every phase is not worth working out.
const NEGLIGIBLE: f32 = -20.0;

type PerPhase = [f32; PHASES];

/// What one slot shows.
pub struct Evidence {
    /// A word's log-likelihood at a given phase is its phasor's part in that phase, plus its offset.
    pub phasors: [Complex32; SYMBOLS],
    pub offsets: PerSymbol,
    /// Its likelihood in the readings that lose the phase.
    pub without_phase: PerSymbol,
}

/// The likelihood of each symbol in each slot, given the phase that each symbol's word gains.
pub fn carry(slots: &[Evidence], advances: &PerSymbol) -> Vec<PerSymbol> {
    let steps = advances
        .map(|radians| ((radians / TAU * PHASES as f32).round() as i32).rem_euclid(PHASES as i32) as usize);
    let stages: Vec<_> = slots.iter().map(|slot| Stage::new(slot, &steps)).collect();
    let (wander, (befores, _)) = WANDERS
        .map(Wander::new)
        .into_iter()
        .map(|wander| (wander, forward(&stages, &wander)))
        .max_by(|(_, (_, a)), (_, (_, b))| a.total_cmp(b))
        .expect("there are wanders to try");

    let mut likelihoods = Vec::with_capacity(slots.len());
    let mut after = [1.0 / PHASES as f32; PHASES];
    for ((slot, stage), before) in slots.iter().zip(&stages).zip(&befores).rev() {
        let mut by_symbol = slot.without_phase.map(|likelihood| likelihood / PHASES as f32);
        let mut earlier = [stage.without_phase / PHASES as f32; PHASES];
        for word in &stage.words {
            let mut ends = after;
            ends.rotate_left(word.step);
            for phase in 0..PHASES {
                let onward = word.likelihoods[phase] * ends[phase];
                earlier[phase] += onward;
                by_symbol[word.symbol] += before[phase] * onward;
            }
        }
        likelihoods.push(by_symbol);
        after = wander.spread(&earlier).0;
    }
    likelihoods.reverse();
    likelihoods
}

/// The phase at the start of each slot as those before it tell, and the log-likelihood of them all.
fn forward(stages: &[Stage], wander: &Wander) -> (Vec<PerPhase>, f32) {
    let (mut before, mut score) = ([1.0 / PHASES as f32; PHASES], 0.0);
    let step = |stage: &Stage| {
        let mut ends = [stage.without_phase / PHASES as f32; 2 * PHASES];
        ends[PHASES..].fill(0.0);
        for word in &stage.words {
            let ends = &mut ends[word.step..][..PHASES];
            (0..PHASES).for_each(|phase| ends[phase] += before[phase] * word.likelihoods[phase]);
        }
        let (next, total) = wander.spread(&std::array::from_fn(|phase| ends[phase] + ends[PHASES + phase]));
        score += total.ln();
        std::mem::replace(&mut before, next)
    };
    (stages.iter().map(step).collect(), score)
}

/// The words that one slot may hold.
struct Stage {
    words: Vec<Branch>,
    without_phase: f32,
}

struct Branch {
    symbol: usize,
    /// The phases that it gains.
    step: usize,
    /// By the phase at which it begins.
    likelihoods: PerPhase,
}

impl Stage {
    fn new(slot: &Evidence, steps: &[usize; SYMBOLS]) -> Self {
        let turns: [_; PHASES] =
            std::array::from_fn(|phase| Complex32::cis(-TAU * phase as f32 / PHASES as f32));
        let likely =
            |&symbol: &usize| slot.phasors[symbol].norm_sqr().sqrt() + slot.offsets[symbol] > NEGLIGIBLE;
        let branch = |symbol: usize| Branch {
            symbol,
            step: steps[symbol],
            // The floor keeps subnormal numbers, which are slow, out of the sums.
            likelihoods: turns.map(|turn| {
                ((slot.phasors[symbol] * turn).re + slot.offsets[symbol]).max(2.0 * NEGLIGIBLE).exp()
            }),
        };
        Self {
            words: (0..SYMBOLS).filter(likely).map(branch).collect(),
            without_phase: slot.without_phase.iter().sum(),
        }
    }
}

/// The chance of straying by each number of phases, twice round the circle.
#[derive(Clone, Copy)]
struct Wander([f32; 2 * PHASES]);

impl Wander {
    fn new(radians: f32) -> Self {
        let bell: PerPhase = std::array::from_fn(|by| {
            (((TAU * by as f32 / PHASES as f32).cos() - 1.0) / radians.powi(2)).exp()
        });
        let total: f32 = bell.iter().sum();
        Self(std::array::from_fn(|by| (1.0 - JUMP) * bell[by % PHASES] / total + JUMP / PHASES as f32))
    }

    /// The chance of each phase after straying from `weights`, and the sum of those.
    fn spread(&self, weights: &PerPhase) -> (PerPhase, f32) {
        let total: f32 = weights.iter().sum();
        let mut chances = [0.0; PHASES];
        for (from, weight) in weights.iter().enumerate() {
            chances
                .iter_mut()
                .zip(&self.0[PHASES - from..])
                .for_each(|(chance, by)| *chance += weight / total * by);
        }
        (chances, total)
    }
}
