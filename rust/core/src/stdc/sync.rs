//! Finds a frame among soft symbols by its unique word, of which two symbols lead each row.
//!
//! - A search takes any stretch as long as a frame, since that holds each row once.
//! - Within a frame, each row's place and polarity are a hidden state, which may change between rows.
//!   So the rows on both sides of a phase slip or of dropped samples are read, and rows that fit no
//!   state are erased. The code can fill in nearly half a frame that is erased, but little that is wrong.

use super::frame::{ROW, ROWS, SYMBOLS, sign, unique_bit};
use crate::dsp::SILENCE;
use crate::dsp::math::argmax;

/// In standard deviations of chance. A whole frame that can just be read scores about 9.
const THRESHOLD: f32 = 5.5;
/// A row may lie this many symbols to either side of where it is expected.
const REACH: usize = 160;
/// Each place in each polarity. The state of being nowhere comes after these.
const PLACED: usize = 2 * (2 * REACH + 1);
/// The chance from one row to the next of each upset: a loss, a slip of phase, a jump to anywhere.
const UPSET: f32 = 0.002;
/// The chance that a loss ends.
const RETURN: f32 = 0.05;

/// Where a row of a frame was found.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    /// Its first symbol.
    pub start: usize,
    /// The chance that all of it lies there, negative if it is upside down.
    pub weight: f32,
}

/// The mean of a symbol that is sent as +1 or -1: near tanh(llr / 2), but never quite sure.
fn soften(llr: f32) -> f32 {
    llr / (llr * llr + 3.0).sqrt()
}

/// The symbol at which a frame starts, within the last frame's length of `llrs`, and its score.
pub fn search(llrs: &[f32]) -> Option<(usize, f32)> {
    let first = llrs.len().checked_sub(SYMBOLS)?;
    let soft: Vec<_> = llrs[first..].iter().cycle().take(2 * SYMBOLS).map(|&llr| soften(llr)).collect();
    let (mut sums, mut energies) = (vec![0.0; SYMBOLS], vec![SILENCE; SYMBOLS]);
    for row in 0..ROWS {
        let expected = sign(unique_bit(row));
        let pairs = soft[row * ROW..].iter().zip(&soft[row * ROW + 1..]);
        for ((sum, energy), (a, b)) in sums.iter_mut().zip(&mut energies).zip(pairs) {
            *sum += expected * (a + b);
            *energy += a * a + b * b;
        }
    }
    let scores: Vec<_> = sums.iter().zip(energies).map(|(sum, energy)| sum.abs() / energy.sqrt()).collect();
    let best = argmax(&scores);
    (scores[best] > THRESHOLD).then_some((first + best, scores[best]))
}

/// The rows of the frame that is expected to start at symbol `expected`.
pub fn align(llrs: &[f32], expected: usize) -> Option<[Row; ROWS]> {
    let first = expected.checked_sub(REACH)?;
    let soft: Vec<_> =
        llrs.get(first..expected + SYMBOLS + REACH + 2)?.iter().map(|&llr| soften(llr)).collect();
    // How much likelier each state makes a row's unique symbols than chance does. The next frame's
    // first pair closes the last row.
    let evidence = |row: usize| {
        let expected = sign(unique_bit(row % ROWS));
        let both_ways =
            |pair: &[f32]| [expected, -expected].map(|s| (1.0 + s * pair[0]) * (1.0 + s * pair[1]));
        soft[row * ROW..].windows(2).take(PLACED / 2).flat_map(both_ways).chain([1.0]).collect::<Vec<_>>()
    };
    let mut ahead: Vec<_> = (0..=ROWS).map(evidence).collect();
    let mut behind = ahead.clone();
    behind[0][PLACED] = PLACED as f32 * RETURN;
    for row in 1..=ROWS {
        let (forwards, backwards) = (step_forwards(&behind[row - 1]), step_backwards(&ahead[ROWS + 1 - row]));
        multiply(&mut behind[row], &forwards);
        multiply(&mut ahead[ROWS - row], &backwards);
    }
    Some(std::array::from_fn(|row| {
        let (behind, ahead) = (&behind[row], &ahead[row + 1]);
        let total: f32 = step_forwards(behind).iter().zip(ahead).map(|(a, b)| a * b).sum();
        let stays: Vec<_> = behind[..PLACED].iter().zip(ahead).map(|(a, b)| a * b).collect();
        let best = argmax(&stays);
        let weight = sign(best % 2 == 1) * (stays[best] / total).min(1.0);
        Row { start: first + row * ROW + best / 2, weight }
    }))
}

/// The chances of each state at the next row.
fn step_forwards(chances: &[f32]) -> Vec<f32> {
    let (placed, nowhere) = (chances[..PLACED].iter().sum::<f32>(), chances[PLACED]);
    step(
        chances,
        (UPSET * placed + RETURN * nowhere) / PLACED as f32,
        UPSET * placed + (1.0 - RETURN) * nowhere,
    )
}

/// The likelihood of what follows, for each state at the row before.
fn step_backwards(likelihoods: &[f32]) -> Vec<f32> {
    let (placed, nowhere) = (likelihoods[..PLACED].iter().sum::<f32>() / PLACED as f32, likelihoods[PLACED]);
    step(likelihoods, UPSET * (placed + nowhere), RETURN * placed + (1.0 - RETURN) * nowhere)
}

fn step(values: &[f32], from_afar: f32, nowhere: f32) -> Vec<f32> {
    let placed = |state: usize| (1.0 - 3.0 * UPSET) * values[state] + UPSET * values[state ^ 1] + from_afar;
    (0..PLACED).map(placed).chain([nowhere]).collect()
}

/// Multiplies state by state, and scales the result to a sum of 1.
fn multiply(values: &mut [f32], factors: &[f32]) {
    values.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
    let scale = values.iter().sum::<f32>().recip();
    values.iter_mut().for_each(|value| *value *= scale);
}
