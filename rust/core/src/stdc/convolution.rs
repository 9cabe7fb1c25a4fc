//! The convolutional code, of rate 1/2 and constraint length 7, and its soft Viterbi decoder.
//!
//! - The symbol of generator 133 (octal) goes first. The other order also reads its own output, and
//!   nothing off the air.
//! - A block starts and ends in the zero state.

use super::frame::sign;

/// Generators 133 and 171, mirrored so that bit `d` taps the input of `d` steps ago.
const TAPS: [usize; 2] = [0b110_1101, 0b100_1111];
const STATES: usize = 64;
const HALF: usize = STATES / 2;

fn output(register: usize) -> [bool; 2] {
    TAPS.map(|taps| (register & taps).count_ones() % 2 == 1)
}

/// Two symbols for each of `bits`.
pub fn encode(bits: impl Iterator<Item = bool>) -> impl Iterator<Item = bool> {
    let mut register = 0;
    bits.flat_map(move |bit| {
        register = (register % STATES) << 1 | usize::from(bit);
        output(register)
    })
}

/// The likeliest bits, given for each symbol the log-odds that it is a 0.
pub fn decode(llrs: &[f32]) -> Vec<bool> {
    let signs: [[f32; HALF]; 2] = [0, 1].map(|k| std::array::from_fn(|state| sign(output(state << 1)[k])));
    let mut scores = [f32::NEG_INFINITY; STATES];
    scores[0] = 0.0;
    // For each step, new bit and state, whether the bit that left the register was a 1.
    let mut choices = vec![[[false; HALF]; 2]; llrs.len() / 2];
    for (pair, choice) in llrs.chunks_exact(2).zip(&mut choices) {
        let old = scores;
        // Both generators tap the newest bit and the oldest, so one gain serves four branches.
        for state in 0..HALF {
            let gain = signs[0][state] * pair[0] + signs[1][state] * pair[1];
            for (bit, gain) in [gain, -gain].into_iter().enumerate() {
                let (from_zero, from_one) = (old[state] + gain, old[state + HALF] - gain);
                choice[bit][state] = from_one > from_zero;
                scores[2 * state + bit] = if from_one > from_zero { from_one } else { from_zero };
            }
        }
    }
    let mut bits = vec![false; choices.len()];
    let mut state = 0;
    for (bit, choice) in bits.iter_mut().zip(&choices).rev() {
        *bit = state % 2 == 1;
        state = state / 2 + HALF * usize::from(choice[state % 2][state / 2]);
    }
    bits
}
