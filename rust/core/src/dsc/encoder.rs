//! Symbols become an emission: dots, phasing, both copies and the check character.
//!
//! Any symbols are sent, whether or not they make a call, so that tests can send wrong ones.

use super::band::Band;
use super::code::{SYMBOLS, Sequence, check_character};
use crate::dsp::SettingError;
use crate::fsk::modulator::Modulator;

const SHORT_DOTS: usize = 20;
const LONG_DOTS: usize = 200;

/// What is to be sent.
#[derive(Clone, Copy, Debug)]
pub struct Emission<'a> {
    /// From the format specifier, once, to the end of sequence.
    pub symbols: &'a [u8],
    /// From the first specifier to the last data, or empty. It follows the last call only.
    pub expansion: &'a [u8],
    /// Bits of dot pattern before each call, or else as many as the standard asks.
    pub dots: Option<usize>,
    /// How many calls are sent, with no gap.
    pub repeats: usize,
}

/// The audio of `emission`.
pub fn encode(emission: &Emission, band: Band, modulator: &Modulator) -> Result<Vec<f32>, SettingError> {
    let &Emission { symbols, expansion, dots, repeats } = emission;
    SettingError::check("the number of symbols", symbols.len() as f64, 2.0, 100.0)?;
    SettingError::check("the length of the expansion", expansion.len() as f64, 0.0, 100.0)?;
    SettingError::check("dots", dots.unwrap_or(0) as f64, 0.0, 10_000.0)?;
    SettingError::check("repeats", repeats as f64, 1.0, 100.0)?;
    for &symbol in symbols.iter().chain(expansion) {
        SettingError::check("a symbol", f64::from(symbol), 0.0, (SYMBOLS - 1) as f64)?;
    }
    let dots = (0..dots.unwrap_or(standard_dots(symbols, band))).map(|k| k % 2 == 0);
    let mut bits = dots.chain(spell(Sequence::Call, symbols)).collect::<Vec<_>>().repeat(repeats);
    if !expansion.is_empty() {
        bits.extend(spell(Sequence::Expansion, &[expansion, &symbols[symbols.len() - 1..]].concat()));
    }
    modulator.modulate(band.keying(), &bits)
}

fn spell(sequence: Sequence, symbols: &[u8]) -> Vec<bool> {
    sequence.spell(&[symbols, &[check_character(symbols)]].concat()).concat()
}

/// The long pattern gives a scanning receiver time to stop (M.493, 3.4).
fn standard_dots(symbols: &[u8], band: Band) -> usize {
    match (band, symbols) {
        (Band::Vhf, _) => SHORT_DOTS,
        // The automatic connection system always scans.
        (_, [120, _, _, _, _, _, 106, ..]) => LONG_DOTS,
        // A coast station does not, and nor does a ship that awaits an acknowledgement.
        (_, [120 | 123, 0, ..] | [120 | 123, .., 122]) => SHORT_DOTS,
        _ => LONG_DOTS,
    }
}
