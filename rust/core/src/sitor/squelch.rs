//! Decides for each character whether the signal was there.
//!
//! - Presence is a hidden state that seldom changes, judged from the characters on both sides. One
//!   lucky word in noise is no signal, and one ruined word in a signal is no fade.

use std::collections::VecDeque;

use super::combiner::{Character, evidence};

/// The chances, by the character, that the signal goes and that it comes.
const GOES: f32 = 0.01;
const COMES: f32 = 0.001;
/// The odds that let a character through.
const PRESENT: f32 = 20.0;
/// Silence gives no evidence either way, and must still shut the squelch.
const LEAN: f32 = 1.0;
/// The ratio of a character whose copies are both valid and agree. Out of step, under half are so.
const CLEAN: f32 = 20.0;
const CLEAN_RUN: usize = 10;

struct Waiting {
    character: Character,
    /// The likelihood ratio of presence, from this character alone.
    ratio: f32,
    /// The odds of presence, from this character and all before it.
    odds: f32,
}

pub struct Squelch {
    waiting: VecDeque<Waiting>,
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

    /// Whether the newest characters fit too well to be anything but this signal, read in step.
    pub fn is_clean(&self) -> bool {
        self.waiting.iter().rev().take_while(|waiting| waiting.ratio > CLEAN).count() >= CLEAN_RUN
    }

    /// When the newest waiting character began at which it plainly was.
    pub fn last_open(&self) -> Option<f64> {
        self.waiting.iter().rfind(|waiting| waiting.odds > PRESENT).map(|waiting| waiting.character.at)
    }

    /// When each waiting character began.
    pub fn waiting(&self) -> impl Iterator<Item = f64> {
        self.waiting.iter().map(|waiting| waiting.character.at)
    }

    pub fn push(&mut self, character: Character) {
        let ratio = evidence(&character.likelihoods, LEAN).exp();
        self.odds = ratio * (self.odds * (1.0 - GOES) + COMES) / (self.odds * GOES + 1.0 - COMES);
        self.waiting.push_back(Waiting { character, ratio, odds: self.odds });
    }

    pub fn drop_from(&mut self, time: f64) {
        self.waiting.retain(|waiting| waiting.character.at < time);
    }

    /// The oldest character and whether it was present, if it began before `due`.
    pub fn pop(&mut self, due: f64) -> Option<(Character, bool)> {
        self.waiting.front().filter(|oldest| oldest.character.at < due)?;
        let oldest = self.waiting.pop_front()?;
        let hindsight = self.waiting.iter().rev().fold(1.0, |later, waiting| {
            let present = later * waiting.ratio;
            (present * (1.0 - GOES) + GOES) / (present * COMES + 1.0 - COMES)
        });
        Some((oldest.character, oldest.odds * hindsight > PRESENT))
    }
}
