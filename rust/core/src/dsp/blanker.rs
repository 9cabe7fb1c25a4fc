//! Takes the energy out of clicks and lightning while they are still short, before a narrow filter
//! smears them over whole bits.
//!
//! - The limit follows the median power, which an impulse hardly moves. The block before counts too,
//!   so that the last bits of a strong signal are not taken for an impulse.
//! - A sample over the limit is turned down, not zeroed, so a signal that starts in mid-block keeps
//!   its phase.

use super::Complex32;

/// Times the median power. Gaussian noise passes it in one sample of 64, and then only just.
const LIMIT: f32 = 6.0;

/// The impulse blanker.
#[derive(Default)]
pub struct Blanker {
    last_median: f32,
}

impl Blanker {
    /// Turns down the samples that stand far above the rest of `block`.
    pub fn blank(&mut self, block: &mut [Complex32]) {
        if block.is_empty() {
            return;
        }
        let mut powers: Vec<f32> = block.iter().step_by(3).map(Complex32::norm_sqr).collect();
        let middle = powers.len() / 2;
        let median = *powers.select_nth_unstable_by(middle, f32::total_cmp).1;
        let limit = LIMIT * median.max(std::mem::replace(&mut self.last_median, median));
        for sample in block {
            let power = sample.norm_sqr();
            if power > limit {
                *sample *= limit / power;
            }
        }
    }
}
