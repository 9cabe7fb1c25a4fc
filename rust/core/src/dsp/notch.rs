//! Takes a carrier out of a stretch that is all at hand.
//!
//! Keying spreads a signal's power, so a line that holds much of the whole is no part of it. The
//! line is followed and subtracted, which costs the signal only a hertz or two of its width.

use rustfft::FftPlanner;

use super::Complex32;
use super::line::{peak, phasor};
use super::math::moving_mean;

/// The share of all the power that makes a line a carrier. Either tone of a keyed pair has at most 0.3.
const DOMINANT: f32 = 0.35;

/// Subtracts the carrier, if there is one, as it is within `reach` of each sample.
pub fn remove_carrier(samples: &mut [Complex32], reach: usize) {
    let fft = FftPlanner::new().plan_fft_forward(samples.len().next_power_of_two().max(8));
    let line = peak(samples.iter().copied(), &*fft, 0.5);
    // Between bins, or drifting, even a lone carrier has only a part of its power in the peak.
    if line.prominence < DOMINANT / 4.0 * samples.len() as f32 {
        return;
    }
    let turns: Vec<_> = (0..samples.len()).map(|n| phasor(line.frequency * n as f64)).collect();
    let (re, im): (Vec<_>, Vec<_>) =
        samples.iter().zip(&turns).map(|(x, turn)| x * turn.conj()).map(|z| (z.re, z.im)).unzip();
    let [re, im] = [re, im].map(|part| moving_mean(&part, reach));
    let carrier: Vec<_> = (0..samples.len()).map(|n| Complex32::new(re[n], im[n]) * turns[n]).collect();
    let power = |samples: &[Complex32]| samples.iter().map(Complex32::norm_sqr).sum::<f32>();
    if power(&carrier) > DOMINANT * power(samples) {
        samples.iter_mut().zip(carrier).for_each(|(sample, carrier)| *sample -= carrier);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_carrier_goes_and_a_sweep_stays() {
        let sweep: Vec<_> = (0..4_000).map(|n| phasor(f64::from(n * n) / 8_000.0)).collect();
        let mut alone = sweep.clone();
        remove_carrier(&mut alone, 400);
        assert_eq!(alone, sweep);
        let mut both: Vec<_> =
            (0..).zip(&sweep).map(|(n, x)| x + 3.0 * phasor(0.123 * f64::from(n))).collect();
        remove_carrier(&mut both, 400);
        assert!(both.iter().zip(&sweep).map(|(a, b)| (a - b).norm_sqr()).sum::<f32>() < 0.02 * 4_000.0);
    }
}
