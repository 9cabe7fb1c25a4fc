//! The alphabets that a message may be in.
//!
//! - IA5 is ASCII with odd parity in the top bit.
//! - ITA2 is taken as one stream of five-bit codes through the whole message, from the low bits of each
//!   byte up. Sources disagree on this, and no real sample is known. After a loss the case is unknown, so
//!   characters that depend on it are marked until the next shift.
//! - Anything else is eight-bit data, which Latin-1 hands on unchanged.

const IA5: u8 = 0;
const ITA2: u8 = 6;
const MARK: char = '*';

/// ITA2 in letters case and in figures case. A code that prints nothing is NUL.
const CASES: [&[u8; 32]; 2] =
    [b"\0E\nA SIU\rDRJNFCKTZLWHYPQOBG\0MXV\0", b"\x003\n- '87\r\x004\0,!:(5+)2#6019?&\0./=\0"];
/// The codes that shift to each case.
const SHIFTS: [u8; 2] = [31, 27];
const ITA2_BITS: usize = 5;

/// The text of `bytes`, of which the lost ones are `None`, and the number of marks put into it.
pub fn decode(presentation: u8, bytes: &[Option<u8>]) -> (String, usize) {
    let ia5 = |byte: u8| (byte.count_ones() % 2 == 1).then_some(byte & 0x7F);
    let characters = match presentation {
        IA5 => bytes.iter().map(|byte| byte.and_then(ia5)).collect(),
        ITA2 => decode_ita2(bytes),
        _ => bytes.to_vec(),
    };
    let text = characters.iter().map(|character| character.map_or(MARK, char::from)).collect();
    (text, characters.iter().filter(|character| character.is_none()).count())
}

/// The bytes of `text`, or the first character that the alphabet lacks.
pub fn encode(presentation: u8, text: &str) -> Result<Vec<u8>, char> {
    let latin1 = |character: char| u8::try_from(character).map_err(|_| character);
    let ia5 = |character: char| match latin1(character)? {
        byte @ ..0x80 => Ok(byte | u8::from(byte.count_ones() % 2 == 0) << 7),
        _ => Err(character),
    };
    match presentation {
        IA5 => text.chars().map(ia5).collect(),
        ITA2 => encode_ita2(text),
        _ => text.chars().map(latin1).collect(),
    }
}

fn decode_ita2(bytes: &[Option<u8>]) -> Vec<Option<u8>> {
    let bit = |n: usize| bytes[n / 8].map(|byte| byte >> (n % 8) & 1);
    let code = |i: usize| (0..ITA2_BITS).map(|k| Some(bit(i * ITA2_BITS + k)? << k)).sum::<Option<u8>>();
    let (mut characters, mut case) = (Vec::new(), Some(0));
    for code in (0..bytes.len() * 8 / ITA2_BITS).map(code) {
        case = code.and_then(|code| SHIFTS.iter().position(|&shift| shift == code).or(case));
        let character = code.and_then(|code| {
            let meanings = CASES.map(|case| case[usize::from(code)]);
            case.or((meanings[0] == meanings[1]).then_some(0)).map(|case| meanings[case])
        });
        if character != Some(0) {
            characters.push(character);
        }
    }
    characters
}

fn encode_ita2(text: &str) -> Result<Vec<u8>, char> {
    let (mut codes, mut in_force) = (Vec::new(), 0);
    for character in text.chars() {
        let is_it = |&meaning: &u8| meaning != 0 && char::from(meaning) == character.to_ascii_uppercase();
        let find = |case: usize| Some((case, CASES[case].iter().position(is_it)?));
        let (case, code) = find(in_force).or_else(|| find(1 - in_force)).ok_or(character)?;
        codes.extend((case != in_force).then_some(SHIFTS[case]));
        codes.push(code as u8);
        in_force = case;
    }
    let bits: Vec<_> = codes.iter().flat_map(|code| (0..ITA2_BITS).map(move |k| code >> k & 1)).collect();
    Ok(bits.chunks(8).map(|bits| bits.iter().rev().fold(0, |byte, bit| byte << 1 | bit)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn heard(presentation: u8, text: &str) -> Vec<Option<u8>> {
        encode(presentation, text).unwrap().into_iter().map(Some).collect()
    }

    #[test]
    fn a_parity_error_is_marked_and_counted_but_a_sent_asterisk_is_not() {
        let mut bytes = heard(IA5, "A*C");
        bytes[2] = bytes[2].map(|byte| byte ^ 1);
        assert_eq!(decode(IA5, &bytes), ("A**".into(), 1));
    }

    #[test]
    fn ita2_does_not_guess_its_case_after_a_loss() {
        let mut bytes = heard(ITA2, "AT 1234 56N");
        assert_eq!(decode(ITA2, &bytes), ("AT 1234 56N".into(), 0));
        bytes[2] = None;
        assert_eq!(decode(ITA2, &bytes), ("AT ***** **N".into(), 7));
    }
}
