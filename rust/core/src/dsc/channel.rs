//! Where a call is in frequency and time, and the tones of its bits as read from the history.

use super::band::Band;
use super::code::BITS;
use crate::dsp::Complex32;
use crate::dsp::history::History;
use crate::fsk::tones::Tones;
use crate::fsk::tuner::SAMPLES_PER_BIT;

/// A tuning reaches this far past its slots, which is as far as a fit can move the clock.
const SPARE_BITS: f64 = 16.0;

/// The correlations of one word's bits.
pub type Slot = [Tones; BITS];

/// When the bits come, in samples of the analytic stream.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    /// When slot 0 begins.
    pub start: f64,
    pub bit: f64,
}

impl Clock {
    /// When `slot` begins.
    pub fn time(self, slot: f64) -> f64 {
        self.start + slot * BITS as f64 * self.bit
    }

    /// How many slots have gone by at `time`.
    pub fn slots_until(self, time: f64) -> f64 {
        (time - self.start) / (BITS as f64 * self.bit)
    }

    /// The same clock, with what was `slot` as slot 0.
    pub fn counted_from(self, slot: f64) -> Self {
        Self { start: self.time(slot), ..self }
    }

    /// A clock that is `late_bits` later at slot `pivot`, with bits that are longer by the share `stretch`.
    pub fn adjusted(self, pivot: f64, late_bits: f64, stretch: f64) -> Self {
        let at_pivot =
            Self { start: self.time(pivot) + late_bits * self.bit, bit: self.bit * (1.0 + stretch) };
        at_pivot.counted_from(-pivot)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Channel {
    pub band: Band,
    pub centre_hz: f64,
    pub inverted: bool,
    pub clock: Clock,
}

impl Channel {
    /// Correlates a bit at every baseband sample, through the first `slots` slots.
    pub fn tune(&self, history: &History, slots: usize) -> Tuning {
        let (step, keying) = (self.band.decimation() as f64, self.band.keying());
        let start = (self.clock.start - SPARE_BITS * self.clock.bit).floor();
        let len = (self.clock.time(slots as f64) + SPARE_BITS * self.clock.bit - start) / step;
        let baseband = self.band.baseband(history, self.centre_hz, start as i64, len as usize);
        let high_tone = keying.high_tone();
        let upright = |tones: Tones| if self.inverted { tones.mirrored() } else { tones };
        Tuning {
            tones: baseband
                .windows(SAMPLES_PER_BIT)
                .map(|bit| upright(Tones::against(bit, &high_tone)))
                .collect(),
            start,
            step,
            radians_per_step: keying.radians_per_bit() / SAMPLES_PER_BIT as f32,
        }
    }
}

/// A stretch of one channel, which can be read by any clock.
pub struct Tuning {
    pub tones: Vec<Tones>,
    start: f64,
    step: f64,
    radians_per_step: f32,
}

impl Tuning {
    /// Where in `tones` the bit is that begins at `time`.
    pub fn index(&self, time: f64) -> f64 {
        ((time - self.start) / self.step).clamp(0.0, (self.tones.len() - 2) as f64)
    }

    /// The first `slots` slots by `clock`.
    pub fn read(&self, clock: Clock, slots: usize) -> Vec<Slot> {
        let back = Complex32::cis(-self.radians_per_step);
        let bit = |time: f64| {
            // Each tone turns so fast that it must be held still to be interpolated.
            let index = self.index(time);
            let (this, next, part) =
                (self.tones[index as usize], self.tones[index as usize + 1], index.fract() as f32);
            let turn = Complex32::cis(self.radians_per_step * part);
            Tones {
                high: (this.high * (1.0 - part) + next.high * back * part) * turn,
                low: (this.low * (1.0 - part) + next.low * back.conj() * part) * turn.conj(),
            }
        };
        (0..slots)
            .map(|slot| std::array::from_fn(|k| bit(clock.time(slot as f64) + k as f64 * clock.bit)))
            .collect()
    }
}
