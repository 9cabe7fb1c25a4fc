//! Decides for each character whether the signal was there.
//!
//! - Presence is a hidden state that seldom changes, judged from the characters on both sides. One
//!   lucky word in noise is no signal, and one ruined word in a signal is no fade.
//! - A character waits for those after it only while it is in doubt, so a good signal is not delayed.

use std::collections::VecDeque;

use super::combiner::{Character, evidence};

/// The chances, by the character, that the signal goes and that it comes.
const GOES: f32 = 0.01;
const COMES: f32 = 0.001;
/// Odds at which nothing that follows could change the verdict.
const CERTAIN: f32 = 3_000.0;
const PRESENT: f32 = 20.0;
const MOST_WAITING: usize = 8;

pub struct Squelch {
    /// Each with the odds of presence on what came up to it, and its own likelihood ratio.
    waiting: VecDeque<(Character, f32, f32)>,
    odds: f32,
}

impl Squelch {
    pub fn new() -> Self {
        Self { waiting: VecDeque::new(), odds: 0.1 }
    }

    /// Whether the signal seems to be there now.
    pub fn is_open(&self) -> bool {
        self.odds > 1.0
    }

    pub fn push(&mut self, character: Character) {
        let ratio = evidence(&character.likelihoods).exp();
        self.odds = ratio * (self.odds * (1.0 - GOES) + COMES) / (self.odds * GOES + 1.0 - COMES);
        self.waiting.push_back((character, self.odds, ratio));
    }

    /// The oldest character and whether it was present, once that is settled or if `flushing`.
    pub fn pop(&mut self, flushing: bool) -> Option<(Character, bool)> {
        let hindsight = self.waiting.iter().skip(1).rev().fold(1.0, |later, (_, _, ratio)| {
            let present = later * ratio;
            (present * (1.0 - GOES) + GOES) / (present * COMES + 1.0 - COMES)
        });
        let odds = self.waiting.front()?.1 * hindsight;
        if flushing || odds > CERTAIN || self.waiting.len() > MOST_WAITING {
            self.waiting.pop_front().map(|(character, ..)| (character, odds > PRESENT))
        } else {
            None
        }
    }
}
