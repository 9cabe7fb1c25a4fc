//! Seeded white Gaussian noise, for encoders that make test signals.

use rand::SeedableRng;
use rand_distr::{Distribution, StandardNormal};
use rand_pcg::Pcg64Mcg;

/// Adds noise of standard deviation `sigma`, then scales the whole down if it would clip.
pub fn add_noise(audio: &mut [f32], sigma: f32, seed: u64) {
    let noise = StandardNormal.sample_iter(Pcg64Mcg::seed_from_u64(seed));
    audio.iter_mut().zip(noise).for_each(|(sample, n): (_, f32)| *sample += sigma * n);
    let peak = audio.iter().fold(1.0_f32, |peak, sample| peak.max(sample.abs()));
    audio.iter_mut().for_each(|sample| *sample /= peak);
}
