//! Takes out of each symbol what its neighbours have put in, given a first reading of the frame.
//!
//! - A receiver's filter, or a sideband cut off at zero, leaves steady echoes. A sideband folded over
//!   zero leaves echoes that turn at twice the carrier frequency. Both kinds are fitted by least squares.
//! - Neighbours on the air are far apart in the code, so a wrong stretch of the first reading does not
//!   confirm itself.

use super::frame::{SYMBOLS, sign};
use crate::dsp::{Complex32, SILENCE};

const REACH_SYMBOLS: usize = 6;
/// Echoes are fitted one at a time. They overlap a little, which a second sweep puts right.
const SWEEPS: usize = 2;

/// The frame's `llrs` without the echoes of `reading`. Each of `images` is the phase of the mirror
/// image at that symbol, times the weight that the symbol has been given.
pub fn cancel(llrs: &[f32], images: &[Complex32], reading: &[bool]) -> Vec<f32> {
    let mut sent = vec![0.0; SYMBOLS + 2 * REACH_SYMBOLS];
    sent[REACH_SYMBOLS..].iter_mut().zip(reading).for_each(|(to, &symbol)| *to = sign(symbol));
    let parts: [fn(&Complex32) -> f32; 3] = [|z| z.norm_sqr().sqrt(), |z| z.re, |z| z.im];
    let shapes = parts.map(|part| images.iter().map(part).collect::<Vec<_>>());
    let (mut rest, mut wanted) = (llrs.to_vec(), vec![0.0; SYMBOLS]);
    // The symbol itself comes first, as it is by far the strongest.
    let lags = [REACH_SYMBOLS].into_iter().chain(0..=2 * REACH_SYMBOLS);
    for lag in std::iter::repeat_n(lags, SWEEPS).flatten() {
        for shape in &shapes {
            let echo: Vec<_> = shape.iter().zip(&sent[lag..]).map(|(shape, symbol)| shape * symbol).collect();
            let strength = dot(&rest, &echo) / (dot(&echo, &echo) + SILENCE);
            add(&mut rest, -strength, &echo);
            if lag == REACH_SYMBOLS {
                add(&mut wanted, strength, &echo);
            }
        }
    }
    add(&mut rest, 1.0, &wanted);
    rest
}

/// Sums in eight lanes, which lets the compiler use vector instructions.
fn dot(a: &[f32], b: &[f32]) -> f32 {
    let mut lanes = [0.0; 8];
    for (a, b) in a.chunks_exact(8).zip(b.chunks_exact(8)) {
        lanes = std::array::from_fn(|i| lanes[i] + a[i] * b[i]);
    }
    lanes.iter().sum()
}

fn add(to: &mut [f32], times: f32, values: &[f32]) {
    to.iter_mut().zip(values).for_each(|(to, value)| *to += times * value);
}
