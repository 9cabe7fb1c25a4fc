//! The layouts and verdicts of the DSC decoder, on any symbols in a clean signal.
#![no_main]

use bridged_core::dsc::{Band, Emission, encode};
use bridged_core::fsk::modulator::Modulator;
use bridged_fuzz::{RATE_HZ, checked_calls};

/// Most random symbols fit no layout, so the input changes a call that does.
const CALLS: [&[u8]; 4] = [
    &[112, 21, 12, 34, 56, 70, 107, 15, 2, 70, 3, 31, 12, 34, 100, 127],
    &[116, 112, 0, 23, 20, 0, 10, 110, 21, 12, 34, 56, 70, 107, 15, 2, 70, 3, 31, 12, 34, 100, 127],
    &[120, 0, 23, 20, 0, 10, 100, 21, 12, 34, 56, 70, 109, 126, 8, 29, 10, 8, 29, 10, 117],
    &[123, 0, 23, 20, 0, 10, 100, 21, 12, 34, 56, 70, 101, 126, 90, 0, 26, 106, 12, 34, 117],
];

/// A place, whether to remove the symbol there (if odd), and a symbol to insert.
type Edit = (u8, u8, Option<u8>);

libfuzzer_sys::fuzz_target!(|input: (u8, Vec<Edit>, Vec<u8>)| {
    let (call, edits, expansion) = input;
    let mut symbols = CALLS[usize::from(call) % CALLS.len()].to_vec();
    for (place, removed, inserted) in edits {
        let start = usize::from(place) % (symbols.len() + 1);
        let end = symbols.len().min(start + usize::from(removed % 2));
        symbols.splice(start..end, inserted.map(|byte| byte % 128));
    }
    let expansion: Vec<_> = expansion.iter().map(|byte| byte % 128).collect();
    let emission = Emission { symbols: &symbols, expansion: &expansion, dots: None, repeats: 1 };
    let modulator = Modulator { centre_hz: 1_700.0, ..Modulator::new(RATE_HZ) };
    if let Ok(audio) = encode(&emission, Band::Vhf, &modulator) {
        checked_calls(&audio, Band::Vhf);
    }
});
