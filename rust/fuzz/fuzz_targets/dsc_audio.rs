//! The whole DSC decoder, on a damaged distress attempt.
#![no_main]

use bridged_core::dsc::{Band, Emission, encode};
use bridged_core::fsk::modulator::Modulator;
use bridged_fuzz::{Reception, checked_calls};

const ALERT: [u8; 16] = [112, 21, 12, 34, 56, 70, 107, 15, 2, 70, 3, 31, 12, 34, 100, 127];

libfuzzer_sys::fuzz_target!(|input: (bool, bool, Reception)| {
    let (on_vhf, twice, reception) = input;
    let (band, modulator) = match reception.modulator() {
        modulator if on_vhf => (Band::Vhf, Modulator { centre_hz: 1_700.0, ..modulator }),
        modulator => (Band::Hf, modulator),
    };
    let repeats = 1 + usize::from(twice);
    let emission = Emission { symbols: &ALERT, expansion: &[100, 12, 34, 56, 78], dots: Some(20), repeats };
    checked_calls(&reception.damage(encode(&emission, band, &modulator).unwrap()), band);
});
