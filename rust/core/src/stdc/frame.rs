//! A frame's 639 bytes and its 10,368 symbols.
//!
//! - The bytes, with a zero that flushes the code, are scrambled by inverting some groups of four.
//! - Their bits are coded, lowest first, and spread over 64 rows, so that a fade leaves scattered holes.
//! - Each row starts with one bit of the unique word, twice.
//! - A frame has no check of its own. Only its packets tell whether it came through.

use super::convolution;

pub const BYTES: usize = 639;
pub const ROWS: usize = 64;
/// Symbols in a row.
pub const ROW: usize = 162;
pub const SYMBOLS: usize = ROWS * ROW;

const CODED: usize = 16 * (BYTES + 1);
const UNIQUE_WORD: u64 = 0x07EA_CDDA_4E2F_28C2;
/// Whether each group of four bytes is inverted, from the top bit down.
const SCRAMBLER: [u32; 5] = [0x011C_4B81, 0x926E_415B, 0x5961_F6F5, 0xD10D_8F39, 0x8B48_A54E];

/// The packets of a frame, and the zeros after them.
pub type Content = [u8; BYTES];

/// How a symbol is sent.
pub fn sign(symbol: bool) -> f32 {
    if symbol { -1.0 } else { 1.0 }
}

/// The bit that leads a row.
pub fn unique_bit(row: usize) -> bool {
    UNIQUE_WORD << row >> 63 == 1
}

fn scrambler(byte: usize) -> u8 {
    let group = byte / 4;
    if SCRAMBLER[group / 32] << (group % 32) >> 31 == 1 { 0xFF } else { 0 }
}

/// Where in the frame a coded symbol is sent.
fn place(coded: usize) -> usize {
    ROW * (23 * coded % ROWS) + 2 + coded / ROWS
}

pub fn encode(content: &Content) -> Vec<bool> {
    let bytes = content.iter().chain(&[0]).enumerate().map(|(i, byte)| byte ^ scrambler(i));
    let bits = bytes.flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 == 1));
    let mut symbols: Vec<_> = (0..SYMBOLS).map(|symbol| unique_bit(symbol / ROW)).collect();
    convolution::encode(bits).enumerate().for_each(|(coded, symbol)| symbols[place(coded)] = symbol);
    symbols
}

/// The likeliest content, given for each symbol the log-odds that it is a 0.
pub fn decode(llrs: &[f32]) -> Content {
    let bits = convolution::decode(&(0..CODED).map(|coded| llrs[place(coded)]).collect::<Vec<_>>());
    let byte = |i: usize| bits[8 * i..][..8].iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
    std::array::from_fn(|i| byte(i) ^ scrambler(i))
}

#[cfg(test)]
mod tests {
    use sha2::{Digest, Sha256};

    use super::*;

    #[test]
    fn the_reference_frame_gives_the_reference_symbols() {
        let mut content = [0; BYTES];
        content[..14].copy_from_slice(b"\x7D\x6D\x17\x63\x04\x08\x20\x6C\xF0\xF1\x39\x0A\xB1\x2F");
        let symbols = encode(&content);
        let coded = (0..32).fold(0, |word, k| word << 1 | u32::from(symbols[place(k)]));
        assert_eq!(coded, 0b1101_0001_0100_0111_1011_0100_0101_1000);
        let packed: Vec<u8> = symbols
            .chunks(8)
            .map(|bits| bits.iter().fold(0, |byte, &bit| byte << 1 | u8::from(bit)))
            .collect();
        let digest: String = Sha256::digest(packed).iter().map(|byte| format!("{byte:02x}")).collect();
        assert_eq!(digest, "daf7774b2f7cd390a1e02b2f5b472071ab78eaea439d884e2e1f1675016d9f6d");
    }

    #[test]
    fn a_frame_is_read_with_a_third_of_it_erased() {
        let content = std::array::from_fn(|i| (i * i % 251) as u8);
        let mut llrs: Vec<_> = encode(&content).into_iter().map(sign).collect();
        llrs[2_000..][..SYMBOLS / 3].fill(0.0);
        assert_eq!(decode(&llrs), content);
    }
}
