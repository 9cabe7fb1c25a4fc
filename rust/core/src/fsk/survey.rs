//! Where in the passband a signal may be: the places where the spectrum has two humps a shift apart.
//!
//! - No one measure of that suits every receiver, so each of three proposes its best places.
//! - All three are ratios within 400 Hz, so the level and colour of the noise do not matter.
//! - The survey only proposes. The code decides whether a candidate is a signal.

use std::f32::consts::PI;
use std::sync::Arc;

use rustfft::{Fft, FftPlanner};

use super::SHIFT_HZ;
use crate::dsp::analytic::RATE_HZ;
use crate::dsp::math::{argmax, moving_mean};
use crate::dsp::{Complex32, SILENCE};

const FRAME: usize = 512;
const BIN_HZ: f64 = RATE_HZ / FRAME as f64;
/// 400 to 2,700 Hz, with room for a sample clock that is off.
const LOWEST_BIN: usize = (360.0 / BIN_HZ) as usize;
const HIGHEST_BIN: usize = (2_760.0 / BIN_HZ) as usize;
const HALF_SHIFT_BINS: usize = (SHIFT_HZ / 2.0 / BIN_HZ + 0.5) as usize;
/// Half the width of a hump.
const HUMP_BINS: usize = 4;
const PLACES_PER_MEASURE: usize = 2;
/// Proposals this close are the same one.
const SAME_BINS: usize = 2;

/// The power around a centre: between the tones, at each tone, and on the quieter side beyond them.
struct Shape {
    middle: f32,
    weaker: f32,
    stronger: f32,
    beyond: f32,
}

/// Each is near or under 1 for noise, and has a least value that is worth a try.
type Measure = (fn(&Shape) -> f32, f32);
const MEASURES: [Measure; 3] = [
    // The most sensitive. It rests on the weaker tone, so that a carrier is no candidate.
    (|shape| shape.weaker / shape.beyond, 1.3),
    // A narrow receiver filter leaves nothing beyond the tones to compare with.
    (|shape| shape.weaker / shape.middle.max(shape.beyond), 1.1),
    // Selective fading can leave only one tone.
    (|shape| shape.stronger / shape.middle.max(shape.beyond), 2.0),
];

/// The spectrum analyser.
pub struct Survey {
    fft: Arc<dyn Fft<f32>>,
    window: Vec<f32>,
}

impl Default for Survey {
    fn default() -> Self {
        Self {
            fft: FftPlanner::new().plan_fft_forward(FRAME),
            window: (0..FRAME).map(|n| (PI * n as f32 / FRAME as f32).sin().powi(2)).collect(),
        }
    }
}

impl Survey {
    /// The likeliest centre frequencies in `samples`, each good to about 20 Hz.
    pub fn centres_hz(&self, samples: &[Complex32]) -> Vec<f64> {
        let humps = moving_mean(&self.spectrum(samples), HUMP_BINS);
        let shapes: Vec<_> = (LOWEST_BIN..HIGHEST_BIN).map(|bin| Shape::at(&humps, bin)).collect();
        let mut places: Vec<usize> = Vec::new();
        for (measure, least) in MEASURES {
            let mut scores: Vec<f32> = shapes.iter().map(measure).collect();
            for _ in 0..PLACES_PER_MEASURE {
                let best = argmax(&scores);
                if scores[best] > least && places.iter().all(|place| place.abs_diff(best) > SAME_BINS) {
                    places.push(best);
                }
                scores[best.saturating_sub(HUMP_BINS)..shapes.len().min(best + HUMP_BINS + 1)].fill(0.0);
            }
        }
        places.iter().map(|place| (LOWEST_BIN + place) as f64 * BIN_HZ).collect()
    }

    /// Mean power by bin. Each frame counts alike, so that one crash cannot hide the rest.
    fn spectrum(&self, samples: &[Complex32]) -> Vec<f32> {
        let mut spectrum = vec![0.0; FRAME];
        let mut bins = Vec::with_capacity(FRAME);
        let mut scratch = vec![Complex32::ZERO; self.fft.get_inplace_scratch_len()];
        for frame in samples.windows(FRAME).step_by(FRAME / 2) {
            bins.clear();
            bins.extend(frame.iter().zip(&self.window).map(|(sample, weight)| sample * weight));
            self.fft.process_with_scratch(&mut bins, &mut scratch);
            let scale = 1.0 / (bins.iter().map(Complex32::norm_sqr).sum::<f32>() + SILENCE);
            spectrum.iter_mut().zip(&bins).for_each(|(sum, bin)| *sum += bin.norm_sqr() * scale);
        }
        spectrum
    }
}

impl Shape {
    fn at(humps: &[f32], centre: usize) -> Self {
        let pair = |bins: usize| (humps[centre - bins], humps[centre + bins]);
        let ((low, high), (below, above)) = (pair(HALF_SHIFT_BINS), pair(2 * HALF_SHIFT_BINS));
        Self {
            middle: humps[centre],
            weaker: low.min(high),
            stronger: low.max(high),
            beyond: below.min(above) + SILENCE,
        }
    }
}
