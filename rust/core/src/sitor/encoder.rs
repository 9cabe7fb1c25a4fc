//! Text becomes an emission: phasing, the text with its shifts, and the end-of-emission signal.

use std::iter::repeat_n;

use super::code::{BITS, Case, Meaning, REPEAT_AFTER, Word};
use crate::dsp::SettingError;
use crate::fsk::BAUD;
use crate::fsk::keying::Keying;
use crate::fsk::modulator::Modulator;

const CHARACTER_S: f64 = 2.0 * BITS as f64 / BAUD;
/// Two seconds of alpha after the last repeat.
const ENDING: usize = 17;

/// Why a text cannot be sent.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum EncodeError {
    /// The code has no word for this character.
    #[error("the SITOR code has no {0:?}")]
    Character(char),
    /// A setting is out of its range.
    #[error(transparent)]
    Setting(#[from] SettingError),
}

/// The audio of `text`. A line feed is sent as CR LF, and lower case as upper.
pub fn encode(text: &str, phasing_s: f64, modulator: &Modulator) -> Result<Vec<f32>, EncodeError> {
    SettingError::check("phasing_s", phasing_s, 0.0, 3_600.0)?;
    let phasing = repeat_n(Word::PHASING, (phasing_s / CHARACTER_S).round() as usize);
    let words: Vec<Word> = phasing.chain(spell(text)?).chain(repeat_n(Word::ALPHA, ENDING)).collect();
    let repeats = repeat_n(Word::ALPHA, REPEAT_AFTER / 2).chain(words.iter().map(|word| word.repeat()));
    let slots = words.iter().zip(repeats).flat_map(|(&first, repeat)| [first, repeat]);
    Ok(modulator.modulate(Keying::NARROW, &slots.flat_map(Word::bits).collect::<Vec<_>>())?)
}

fn spell(text: &str) -> Result<Vec<Word>, EncodeError> {
    let mut words = Vec::new();
    let mut in_force = None;
    for character in text.replace("\r\n", "\n").replace('\n', "\r\n").chars() {
        let wanted = Some(character.to_ascii_uppercase());
        let (word, case) = Word::all()
            .flat_map(|word| [(word, Case::Letters), (word, Case::Figures)])
            .find(|&(word, case)| word.prints(case) == wanted)
            .ok_or(EncodeError::Character(character))?;
        if matches!(word.meaning(), Meaning::Cased(..)) && in_force.replace(case) != Some(case) {
            words.extend(Word::all().find(|word| word.meaning() == Meaning::Shift(case)));
        }
        words.push(word);
    }
    Ok(words)
}
