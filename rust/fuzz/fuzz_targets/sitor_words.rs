//! The text layers of the NAVTEX decoder, on any words, sure or not.
#![no_main]

use bridged_core::sitor::fuzzing::read_words;
use bridged_fuzz::check_sitor_events;

libfuzzer_sys::fuzz_target!(|characters: Vec<(u8, u8, u8)>| {
    let soft = |word: u8, doubt: u8| {
        std::array::from_fn(|bit| (f32::from(word >> bit & 1) - f32::from(doubt) / 510.0).abs())
    };
    // A repeat is given by how it differs from its first copy, so that most inputs open the squelch.
    let words = characters.iter().enumerate().flat_map(|(n, &(first, difference, doubt))| {
        [soft(first, doubt), soft(characters[n.saturating_sub(2)].0 ^ difference, doubt)]
    });
    check_sitor_events(read_words(words).into_iter().map(|(kind, _)| kind));
});
