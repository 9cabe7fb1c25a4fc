//! Looks for a SITOR-B signal in the last few seconds.
//!
//! - At each frequency that the survey proposes, both polarities and all 14 places where a
//!   character could start are tried. Only the code decides: valid words, repeated five words on.
//!   So it needs no phasing, and no other signal passes for this one.
//! - A pattern that fits as well with first copies and repeats swapped counts for nothing. Hum can
//!   make one, and so does a run of one word, which is valid wherever it is cut.

use std::ops::Range;

use super::code::{BITS, PerWord, REPEAT_AFTER};
use super::combiner::{combine, evidence};
use super::detector::from_bits;
use crate::dsp::history::History;
use crate::dsp::math::logistic;
use crate::fsk::slicer::slice;
use crate::fsk::survey::Survey;

/// The log-odds that make a find. Six clean characters reach it; random bits do so less than once
/// in e^26 tries, and a day has about e^19.
const CONVINCING: f32 = 26.0;
const CHARACTER_BITS: usize = 2 * BITS;

/// A stretch of signal.
#[derive(Clone, Debug)]
pub struct Find {
    pub centre_hz: f64,
    pub inverted: bool,
    /// When the first copy of its first character begins.
    pub start: f64,
    pub bit_length: f64,
    pub characters: usize,
    evidence: f32,
}

/// The most convincing signal in `span`.
pub fn search(survey: &Survey, history: &History, span: Range<i64>) -> Option<Find> {
    let mut finds = Vec::new();
    for centre_hz in survey.centres_hz(&history.get(span.clone())) {
        let sliced = slice(history, centre_hz, span.clone());
        for inverted in [false, true] {
            let scores = score_each_start(&sliced.log_odds, inverted);
            finds.extend((0..CHARACTER_BITS).map(|offset| {
                let (evidence, run) = best_run(scores.iter().copied().skip(offset).step_by(CHARACTER_BITS));
                let start = sliced.start + (offset + run.start * CHARACTER_BITS) as f64 * sliced.bit_length;
                Find {
                    centre_hz,
                    inverted,
                    start,
                    bit_length: sliced.bit_length,
                    characters: run.len(),
                    evidence,
                }
            }));
        }
    }
    finds
        .into_iter()
        .filter(|find| find.evidence > CONVINCING)
        .max_by(|a, b| a.evidence.total_cmp(&b.evidence))
}

/// For each bit, the evidence that a first copy starts there.
fn score_each_start(log_odds: &[f32], inverted: bool) -> Vec<f32> {
    let chances_of_b: Vec<f32> = log_odds.iter().map(|&x| logistic(if inverted { -x } else { x })).collect();
    let words: Vec<PerWord> = chances_of_b.windows(BITS).map(from_bits).collect();
    let repeats = words.iter().skip(REPEAT_AFTER * BITS);
    let fits: Vec<f32> =
        words.iter().zip(repeats).map(|(first, repeat)| evidence(&combine(first, repeat))).collect();
    fits.iter().zip(fits.iter().skip(BITS)).map(|(fit, swapped)| fit - swapped.max(0.0)).collect()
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
