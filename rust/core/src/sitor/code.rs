//! The seven-unit code: the 35 words that have four B and three Y, and what each one means.
//!
//! B is the higher radio frequency. The figures case is ITA2's, which has no asterisk.

use Meaning::{Alpha, Beta, Blank, Cased, Phasing, Plain, Shift};

use crate::dsp::math::argmax;
use crate::fsk::BIT;

/// Bits in a word.
pub const BITS: usize = 7;
/// Words in the code.
pub const WORDS: usize = 35;
/// A repeat starts this many words after its first copy.
pub const REPEAT_AFTER: usize = 5;

/// From one first copy to the next, in samples of the analytic stream.
pub const CHARACTER: f64 = 2.0 * BITS as f64 * BIT;

/// A number for each word of the code, in the order of [`Word::all`].
pub type PerWord = [f32; WORDS];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Case {
    Letters,
    Figures,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    /// A letter, and what it prints in figures case: nothing if unassigned, bell or who-are-you.
    Cased(char, Option<char>),
    /// The same in both cases.
    Plain(char),
    Shift(Case),
    Blank,
    /// As a first copy, the end of the emission.
    Alpha,
    /// The sender has nothing to send for now.
    Beta,
    /// RQ, which is sent as a first copy and answered by alpha.
    Phasing,
}

/// The left unit goes out first.
const CODE: [(&[u8; BITS], Meaning); WORDS] = [
    (b"BBBYYYB", Cased('A', Some('-'))),
    (b"YBYYBBB", Cased('B', Some('?'))),
    (b"BYBBBYY", Cased('C', Some(':'))),
    (b"BBYYBYB", Cased('D', None)),
    (b"YBBYBYB", Cased('E', Some('3'))),
    (b"BBYBBYY", Cased('F', None)),
    (b"BYBYBBY", Cased('G', None)),
    (b"BYYBYBB", Cased('H', None)),
    (b"BYBBYYB", Cased('I', Some('8'))),
    (b"BBBYBYY", Cased('J', None)),
    (b"YBBBBYY", Cased('K', Some('('))),
    (b"BYBYYBB", Cased('L', Some(')'))),
    (b"BYYBBBY", Cased('M', Some('.'))),
    (b"BYYBBYB", Cased('N', Some(','))),
    (b"BYYYBBB", Cased('O', Some('9'))),
    (b"BYBBYBY", Cased('P', Some('0'))),
    (b"YBBBYBY", Cased('Q', Some('1'))),
    (b"BYBYBYB", Cased('R', Some('4'))),
    (b"BBYBYYB", Cased('S', Some('\''))),
    (b"YYBYBBB", Cased('T', Some('5'))),
    (b"YBBBYYB", Cased('U', Some('7'))),
    (b"YYBBBBY", Cased('V', Some('='))),
    (b"BBBYYBY", Cased('W', Some('2'))),
    (b"YBYBBBY", Cased('X', Some('/'))),
    (b"BBYBYBY", Cased('Y', Some('6'))),
    (b"BBYYYBB", Cased('Z', Some('+'))),
    (b"YYYBBBB", Plain('\r')),
    (b"YYBBYBB", Plain('\n')),
    (b"YBYBBYB", Shift(Case::Letters)),
    (b"YBBYBBY", Shift(Case::Figures)),
    (b"YYBBBYB", Plain(' ')),
    (b"YBYBYBB", Blank),
    (b"BBBBYYY", Alpha),
    (b"BBYYBBY", Beta),
    (b"YBBYYBB", Phasing),
];

/// Each word as a number, with B as 1 and the first unit lowest.
const PATTERNS: [u8; WORDS] = {
    let mut patterns = [0; WORDS];
    let mut unit = 0;
    while unit < WORDS * BITS {
        let (word, bit) = (unit / BITS, unit % BITS);
        patterns[word] |= ((CODE[word].0[bit] == b'B') as u8) << bit;
        unit += 1;
    }
    patterns
};

/// One word of the code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Word(usize);

impl Word {
    pub const ALPHA: Self = Self(32);
    pub const PHASING: Self = Self(34);

    pub fn all() -> impl Iterator<Item = Self> {
        (0..WORDS).map(Self)
    }

    pub fn tabulate<T>(mut value: impl FnMut(Self) -> T) -> [T; WORDS] {
        std::array::from_fn(|index| value(Self(index)))
    }

    pub fn likeliest(likelihoods: &PerWord) -> Self {
        Self(argmax(likelihoods))
    }

    pub fn index(self) -> usize {
        self.0
    }

    pub fn pattern(self) -> usize {
        usize::from(PATTERNS[self.0])
    }

    /// True for B.
    pub fn bits(self) -> [bool; BITS] {
        CODE[self.0].0.map(|unit| unit == b'B')
    }

    pub fn meaning(self) -> Meaning {
        CODE[self.0].1
    }

    pub fn prints(self, case: Case) -> Option<char> {
        match (self.meaning(), case) {
            (Plain(character), _) | (Cased(character, _), Case::Letters) => Some(character),
            (Cased(_, figure), Case::Figures) => figure,
            _ => None,
        }
    }

    /// What is sent in the place of this word's repeat.
    pub fn repeat(self) -> Self {
        if self == Self::PHASING { Self::ALPHA } else { self }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn the_code_is_every_word_with_four_b() {
        let words: HashSet<_> = Word::all().map(Word::bits).collect();
        assert_eq!(words.len(), WORDS);
        assert!(words.iter().all(|bits| bits.iter().filter(|&&b| b).count() == 4));
        assert_eq!((Word::ALPHA.meaning(), Word::PHASING.meaning()), (Alpha, Phasing));
    }
}
