//! The ten-bit code, and the slots in which the copies of each symbol are sent.

use std::sync::LazyLock;

/// The bits in a word. One word fills one slot.
pub const BITS: usize = 10;
pub const SYMBOLS: usize = 128;
/// What fills an unused field.
pub const FILL: u8 = 126;
/// The second copy of a symbol comes this many slots after the first.
const REPEAT_AFTER: usize = 5;
const DATA_BITS: usize = 7;

/// Which bits are the high tone. That is 0: the lower tone is 1.
pub type Word = [bool; BITS];
/// A likelihood or a probability for each symbol.
pub type PerSymbol = [f32; SYMBOLS];

/// Seven bits, lowest first, and then how many of them are 0, highest first.
pub fn word(symbol: u8) -> Word {
    let zeros = DATA_BITS as u8 - symbol.count_ones() as u8;
    std::array::from_fn(|k| (if k < DATA_BITS { symbol >> k } else { zeros >> (BITS - 1 - k) }) & 1 == 0)
}

/// The error-check character of `symbols`.
pub fn check_character(symbols: &[u8]) -> u8 {
    symbols.iter().fold(0, |check, symbol| check ^ symbol)
}

/// For each symbol, the sum of `scores` over those bits of its word that are the high tone.
pub fn sum_over_high(scores: &[f32; BITS]) -> PerSymbol {
    static ONES: LazyLock<[usize; SYMBOLS]> =
        LazyLock::new(|| std::array::from_fn(|symbol| symbol.count_ones() as usize));
    let check_scores: [f32; DATA_BITS + 1] = std::array::from_fn(|ones| {
        // The count of zeros with each bit turned over is the count of ones.
        (DATA_BITS..BITS).map(|k| scores[k] * (ones >> (BITS - 1 - k) & 1) as f32).sum()
    });
    let mut sums = [0.0; SYMBOLS];
    for (k, score) in scores[..DATA_BITS].iter().enumerate() {
        sums.copy_within(..1 << k, 1 << k);
        sums[..1 << k].iter_mut().for_each(|sum| *sum += score);
    }
    sums.iter_mut().zip(&*ONES).for_each(|(sum, &ones)| *sum += check_scores[ones % check_scores.len()]);
    sums
}

/// A run of symbols that ends in an end-of-sequence symbol and has its own check character.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sequence {
    Call,
    /// It follows the last slot of a call at once.
    Expansion,
}

impl Sequence {
    /// The slots whose symbols are known beforehand: for a call, its phasing.
    #[rustfmt::skip]
    pub fn lead_in(self) -> &'static [(usize, u8)] {
        match self {
            Self::Call => &[
                (0, 125), (2, 125), (4, 125), (6, 125), (8, 125), (10, 125),
                (1, 111), (3, 110), (5, 109), (7, 108), (9, 107), (11, 106), (13, 105), (15, 104),
            ],
            Self::Expansion => &[(1, FILL), (3, FILL)],
        }
    }

    /// How many slots it takes with `len` symbols, not counting the check character.
    pub const fn slots(self, len: usize) -> usize {
        self.first_copy(len) + REPEAT_AFTER + 1
    }

    /// The slots that hold symbol `index` of `len`. The check character comes at `len`.
    pub fn copies(self, index: usize, len: usize) -> impl Iterator<Item = usize> {
        let first = self.first_copy(index);
        let more = match index {
            // The format specifier is sent twice over, and the end of sequence fills what is left.
            0 if self == Self::Call => Some([first - 2, first - 2 + REPEAT_AFTER]),
            _ if index + 1 == len => Some([first + 4, first + 6]),
            _ => None,
        };
        [first, first + REPEAT_AFTER].into_iter().chain(more.into_iter().flatten())
    }

    /// The word in each slot, given the symbols and then their check character.
    pub fn spell(self, checked: &[u8]) -> Vec<Word> {
        let len = checked.len() - 1;
        let mut slots = vec![word(checked[len - 1]); self.slots(len)];
        self.lead_in().iter().for_each(|&(slot, symbol)| slots[slot] = word(symbol));
        for (index, &symbol) in checked.iter().enumerate() {
            self.copies(index, len).for_each(|slot| slots[slot] = word(symbol));
        }
        slots
    }

    const fn first_copy(self, index: usize) -> usize {
        match self {
            Self::Call => 14 + 2 * index,
            Self::Expansion => 2 * index,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_those_of_the_standard() {
        let bits = |symbol| word(symbol).map(|high| if high { '0' } else { '1' }).iter().collect::<String>();
        let expected = ["0000000111", "1000000110", "1111011001", "1011111001", "1111111000"];
        assert_eq!([0, 1, 111, 125, 127].map(bits), expected);
    }

    #[test]
    fn sums_agree_with_the_words() {
        let scores = std::array::from_fn(|k| (1 << k) as f32);
        for (symbol, sum) in (0..).zip(sum_over_high(&scores)) {
            assert_eq!(sum, (0..BITS).filter(|&k| word(symbol)[k]).map(|k| scores[k]).sum::<f32>());
        }
    }

    #[test]
    fn an_expansion_is_laid_out_as_it_is_on_the_air() {
        let expected = [100, 126, 64, 126, 90, 100, 53, 64, 80, 90, 127, 53, 100, 80, 127, 127, 127, 100];
        assert_eq!(check_character(&[100, 64, 90, 53, 80, 127]), 100);
        assert_eq!(Sequence::Expansion.spell(&[100, 64, 90, 53, 80, 127, 100]), expected.map(word));
    }
}
