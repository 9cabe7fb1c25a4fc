//! Looks for a SITOR-B signal in the last few seconds.
//!
//! - At each frequency that the survey proposes, both polarities and all 14 places where a
//!   character could start are tried. Only the code decides: valid words, repeated five words on.
//!   So it needs no phasing, and no other signal passes for this one.
//! - A find must fit clearly better than any other way to cut the same bits. One bit out of step,
//!   text still half fits; a run of one word, or hum, fits wherever it is cut.
//! - A strong signal can be read from one tone alone, a whole shift off tune. So of the frequencies
//!   that fit about equally well, the one with the most signal wins.

use std::ops::Range;

use super::code::{BITS, PerWord, REPEAT_AFTER};
use super::combiner::{combine, evidence};
use super::detector::from_bits;
use crate::dsp::history::History;
use crate::dsp::math::{argmax, logistic};
use crate::fsk::slicer::{Sliced, slice};

/// The log-odds that make a find. Six clean characters reach it; random bits do so less than once
/// in e^26 tries, and a day has about e^19.
const CONVINCING: f32 = 26.0;
/// The log-odds by which a find must beat every other cut.
const CLEAR_LEAD: f32 = 14.0;
/// A rival that fits this well has tied. The ending of an emission ties in every cut.
const TIE: f32 = 0.8;
/// A lead under this is chance.
const SLIGHT_LEAD: f32 = 2.0;
/// This share of the best evidence is about as good.
const AS_GOOD: f32 = 0.7;
/// Enough to keep silence out of a find.
const LEAN: f32 = 0.1;
const CHARACTER_BITS: usize = 2 * BITS;

/// A stretch of signal.
#[derive(Clone, Debug)]
pub struct Find {
    pub centre_hz: f64,
    pub inverted: bool,
    /// When the first copy of its first character begins.
    pub start: f64,
    /// Before this another cut fits as well, so an earlier station keeps what it has read.
    pub alone_from: f64,
    pub bit_length: f64,
    pub characters: usize,
    evidence: f32,
    swing: f32,
}

impl Find {
    /// When the character after its last would begin.
    pub fn end(&self) -> f64 {
        self.start + (self.characters * CHARACTER_BITS) as f64 * self.bit_length
    }

    /// Whether one of its characters begins within `tolerance` of `time`.
    pub fn has_character_near(&self, time: f64, tolerance: f64) -> bool {
        let length = CHARACTER_BITS as f64 * self.bit_length;
        (0..self.characters).any(|n| (self.start + n as f64 * length - time).abs() < tolerance)
    }
}

/// The most convincing signal in `span` at any of `centres_hz`.
pub fn search(history: &History, span: Range<i64>, centres_hz: &[f64]) -> Option<Find> {
    let try_at = |&centre_hz: &f64| frame(&slice(history, centre_hz, span.clone()), centre_hz);
    let finds: Vec<Find> = centres_hz.iter().filter_map(try_at).collect();
    let best = finds.iter().fold(0.0, |best, find| find.evidence.max(best));
    finds.into_iter().filter(|find| find.evidence > AS_GOOD * best).max_by(|a, b| a.swing.total_cmp(&b.swing))
}

/// One way to cut bits into characters, with the evidence of each character.
struct Cut {
    inverted: bool,
    first_bit: usize,
    scores: Vec<f32>,
}

/// Cuts soft bits into characters, if one way of doing so stands out.
fn frame(sliced: &Sliced, centre_hz: f64) -> Option<Find> {
    let mut rivals = every_cut(&sliced.log_odds);
    let fits: Vec<f32> = rivals.iter().map(|cut| best_run(cut.scores.iter().copied()).0).collect();
    let cut = rivals.swap_remove(argmax(&fits));
    let (evidence, run) = best_run(cut.scores.iter().copied());
    let fit_nearby = |rival: &Cut| {
        best_run(rival.scores.iter().copied().take(run.end + 1).skip(run.start.saturating_sub(1))).0
    };
    if evidence < CONVINCING || rivals.iter().any(|rival| fit_nearby(rival) + CLEAR_LEAD > evidence) {
        return None;
    }
    // A run reaches out into noise as far as luck takes it. Its true ends are where the fit halves.
    let half_fit = evidence / run.len() as f32 / 2.0;
    let (_, run) = best_run(cut.scores.iter().map(|score| score - half_fit));
    let alone_from = rivals.iter().map(|rival| end_of_lead(rival, &cut, run.clone())).max()?;
    let bit_of = |character: usize| cut.first_bit + character * CHARACTER_BITS;
    let time_of = |character| sliced.start + bit_of(character) as f64 * sliced.bit_length;
    Some(Find {
        centre_hz,
        inverted: cut.inverted,
        start: time_of(run.start),
        alone_from: time_of(alone_from),
        bit_length: sliced.bit_length,
        characters: run.len(),
        evidence,
        swing: sliced.swings[bit_of(run.start + run.len() / 2)],
    })
}

fn every_cut(log_odds: &[f32]) -> Vec<Cut> {
    let mut cuts = Vec::new();
    for inverted in [false, true] {
        let scores = score_each_start(log_odds, inverted);
        cuts.extend((0..CHARACTER_BITS).map(|first_bit| Cut {
            inverted,
            first_bit,
            scores: scores.iter().copied().skip(first_bit).step_by(CHARACTER_BITS).collect(),
        }));
    }
    cuts
}

/// Where in `run` a `rival` stops fitting as well as `cut`.
fn end_of_lead(rival: &Cut, cut: &Cut, run: Range<usize>) -> usize {
    let (mut lead, mut best) = (0.0, (SLIGHT_LEAD, run.start));
    for (i, (theirs, ours)) in rival.scores.iter().zip(&cut.scores).enumerate().take(run.end).skip(run.start)
    {
        lead += theirs - TIE * ours;
        if lead > best.0 {
            best = (lead, i + 1);
        }
    }
    best.1
}

/// For each bit, the evidence that a first copy starts there.
fn score_each_start(log_odds: &[f32], inverted: bool) -> Vec<f32> {
    let chances_of_b: Vec<f32> = log_odds.iter().map(|&x| logistic(if inverted { -x } else { x })).collect();
    let words: Vec<PerWord> = chances_of_b.windows(BITS).map(from_bits).collect();
    let repeats = words.iter().skip(REPEAT_AFTER * BITS);
    words.iter().zip(repeats).map(|(first, repeat)| evidence(&combine(first, repeat), LEAN)).collect()
}

/// The greatest sum of consecutive scores, and where they lie.
fn best_run(scores: impl Iterator<Item = f32>) -> (f32, Range<usize>) {
    let mut best = (0.0, 0..0);
    let (mut sum, mut start) = (0.0, 0);
    for (i, score) in scores.enumerate() {
        sum += score;
        if sum <= 0.0 {
            (sum, start) = (0.0, i + 1);
        } else if sum > best.0 {
            best = (sum, start..i + 1);
        }
    }
    best
}
