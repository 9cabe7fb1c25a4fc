//! The input level, averaged over about half a second, for setting up a receiver.

use super::Complex32;

const MEMORY_BLOCKS: f32 = 4.0;
const QUIETEST_DBFS: f32 = -120.0;

/// The level meter.
#[derive(Default)]
pub struct Meter {
    power: f32,
}

impl Meter {
    /// Takes in a block of the analytic stream.
    pub fn measure(&mut self, block: &[Complex32]) {
        let power = block.iter().map(Complex32::norm_sqr).sum::<f32>() / (2 * block.len()) as f32;
        self.power += (power - self.power) / MEMORY_BLOCKS;
    }

    /// The RMS level: -3 for a full-scale sine, and -120 for silence.
    pub fn level_dbfs(&self) -> f64 {
        f64::from((10.0 * self.power.log10()).max(QUIETEST_DBFS))
    }
}
