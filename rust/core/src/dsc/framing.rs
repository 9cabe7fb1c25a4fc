//! Finds where a sequence starts and which layout it has, and joins the copies of each symbol.
//!
//! Every start is tried with every layout, and scored by all of its slots. So a call is framed
//! even if its phasing or its end is lost, and a fill symbol is never taken for the end.

use std::ops::RangeInclusive;

use super::code::{PerSymbol, SYMBOLS, Sequence, Word};
use super::layout::{Layout, Place};
use crate::dsp::math::argmax;

/// A start whose lead-in is contradicted by these log-odds is not looked into.
const HOPELESS: f32 = -20.0;
/// A framing this far behind the best cannot matter, even if it alone passes the check.
const OUT_OF_REACH: f32 = 16.0;
const MOST_RIVALS: usize = 32;

/// One way to read the slots.
#[derive(Clone, Copy, Debug)]
pub struct Framing {
    pub sequence: Sequence,
    pub start: usize,
    pub layout: &'static Layout,
    /// Its log-odds against words at random.
    pub evidence: f32,
    /// The part of those that its lead-in gives.
    pub lead_in: f32,
}

impl Framing {
    /// The slot after its last.
    pub fn end(&self) -> usize {
        self.start + self.sequence.slots(self.layout.len())
    }

    /// For each place, the chance of each symbol, from its copies alone.
    pub fn chances(&self, slots: &[PerSymbol]) -> Vec<PerSymbol> {
        let chances = |(index, place): (usize, &Place)| {
            let joined = self.joined(slots, index);
            let total = dot(&joined, place.prior());
            std::array::from_fn(|symbol| joined[symbol] * place.prior()[symbol] / total)
        };
        self.layout.places.iter().enumerate().map(chances).collect()
    }

    /// The likelihoods of all the copies of one symbol together.
    pub fn joined(&self, slots: &[PerSymbol], index: usize) -> PerSymbol {
        join(&slots[self.start.min(slots.len())..], self.sequence.copies(index, self.layout.len()))
    }

    /// The likeliest word in each of its slots.
    pub fn words(&self, slots: &[PerSymbol]) -> Vec<Word> {
        self.sequence
            .spell(&self.chances(slots).iter().map(|chances| argmax(chances) as u8).collect::<Vec<_>>())
    }
}

/// The framings that are in the running, the best first, or none if that has under `least_evidence`.
/// Slots still to come say nothing.
pub fn frame(
    slots: &[PerSymbol],
    sequence: Sequence,
    starts: RangeInclusive<usize>,
    least_evidence: f32,
) -> Vec<Framing> {
    let mut framings: Vec<_> = starts.flat_map(|start| frame_at(slots, sequence, start)).collect();
    let best = framings.iter().fold(f32::MIN, |best, framing| framing.evidence.max(best));
    framings.retain(|framing| best > least_evidence && framing.evidence > best - OUT_OF_REACH);
    framings.sort_by(|a, b| b.evidence.total_cmp(&a.evidence));
    framings.truncate(MOST_RIVALS);
    framings
}

fn frame_at(slots: &[PerSymbol], sequence: Sequence, start: usize) -> Vec<Framing> {
    let slots = &slots[start.min(slots.len())..];
    let heard = |&(slot, symbol): &(usize, u8)| slots.get(slot).map(|slot| slot[usize::from(symbol)].ln());
    let lead_in: f32 = sequence.lead_in().iter().filter_map(heard).sum();
    if lead_in < HOPELESS {
        return Vec::new();
    }
    // Layouts have most of their places in common, so each is scored once.
    let mut known: Vec<[Option<f32>; Place::ALL.len()]> = Vec::new();
    let score = |layout: &'static Layout| {
        known.resize(known.len().max(layout.places.len()), [None; Place::ALL.len()]);
        let fit = |(index, &place): (usize, &Place)| {
            *known[index][place as usize].get_or_insert_with(|| {
                dot(&join(slots, sequence.copies(index, layout.len())), place.prior()).ln()
            })
        };
        let fits: f32 = layout.places.iter().enumerate().map(fit).sum();
        Framing { sequence, start, layout, evidence: lead_in + layout.ln_prior + fits, lead_in }
    };
    Layout::all(sequence).iter().map(score).collect()
}

fn join(slots: &[PerSymbol], copies: impl Iterator<Item = usize>) -> PerSymbol {
    let mut joined = [1.0; SYMBOLS];
    for copy in copies.filter_map(|slot| slots.get(slot)) {
        joined.iter_mut().zip(copy).for_each(|(joined, likelihood)| *joined *= likelihood);
    }
    joined
}

pub fn dot(a: &PerSymbol, b: &PerSymbol) -> f32 {
    // Separate running sums let the compiler use vector instructions.
    let mut sums = [0.0; 8];
    for (a, b) in a.chunks_exact(sums.len()).zip(b.chunks_exact(sums.len())) {
        (0..sums.len()).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum()
}
