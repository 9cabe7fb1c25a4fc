//! Takes the energy out of clicks and lightning while they are still short, before a narrow filter
//! smears them over whole bits.
//!
//! - The limit follows the block's median power, which an impulse hardly moves.
//! - A sample over the limit is turned down, not zeroed, so a signal that starts in mid-block keeps
//!   its phase.

use super::Complex32;

/// Times the median power. Gaussian noise passes it in one sample of 64, and then only just.
const LIMIT: f32 = 6.0;

/// Turns down the samples that stand far above the rest of `block`.
pub fn blank(block: &mut [Complex32]) {
    if block.is_empty() {
        return;
    }
    let mut powers: Vec<f32> = block.iter().step_by(3).map(Complex32::norm_sqr).collect();
    let middle = powers.len() / 2;
    let limit = LIMIT * *powers.select_nth_unstable_by(middle, f32::total_cmp).1;
    for sample in block {
        let power = sample.norm_sqr();
        if power > limit {
            *sample *= limit / power;
        }
    }
}
