//! Joins the two copies of each character by multiplying their likelihoods.
//!
//! - Two damaged copies can so give a sure character, where taking the valid one would give none.
//! - Any copy may be wrong however clean it looks, so no copy has a veto. Two clean copies that
//!   differ come out as a tie, which prints as unsure.

use std::collections::VecDeque;

use super::code::{PerWord, WORDS, Word};

/// The chance that a copy has nothing to do with what was sent.
const WILD: f32 = 1e-3;
/// A copy that was not heard.
pub const UNHEARD: PerWord = [1.0; WORDS];

/// All that was heard of one character.
#[derive(Clone, Debug)]
pub struct Character {
    pub likelihoods: PerWord,
    /// When its first copy began.
    pub at: f64,
}

/// The likelihood of each character, named by its first copy.
pub fn combine(first: &PerWord, repeat: &PerWord) -> PerWord {
    Word::tabulate(|word| (first[word.index()] + WILD) * (repeat[word.repeat().index()] + WILD))
}

/// The log-odds that a character belongs to a SITOR-B signal, less `lean`. They are bounded, so that
/// no one character settles it.
pub fn evidence(likelihoods: &PerWord, lean: f32) -> f32 {
    ((likelihoods.iter().sum::<f32>() / WORDS as f32).ln() - lean).clamp(-4.0, 6.0)
}

/// Holds first copies until their repeats come. The first word that it gets must be a first copy.
#[derive(Default)]
pub struct Combiner {
    waiting: VecDeque<Character>,
    repeat_is_next: bool,
}

impl Combiner {
    pub fn push(&mut self, likelihoods: PerWord, at: f64) -> Option<Character> {
        let is_repeat = self.repeat_is_next;
        self.repeat_is_next = !is_repeat;
        if !is_repeat {
            self.waiting.push_back(Character { likelihoods, at });
            return None;
        }
        // Two more first copies go out between a first copy and its repeat.
        if self.waiting.len() < 3 {
            return None;
        }
        self.pop(&likelihoods)
    }

    /// Gives up the oldest character whose repeat will never come.
    pub fn flush(&mut self) -> Option<Character> {
        self.pop(&UNHEARD)
    }

    fn pop(&mut self, repeat: &PerWord) -> Option<Character> {
        let first = self.waiting.pop_front()?;
        Some(Character { likelihoods: combine(&first.likelihoods, repeat), at: first.at })
    }
}
