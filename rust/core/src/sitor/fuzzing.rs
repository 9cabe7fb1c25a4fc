//! A way in behind the detector, so that a fuzzer reaches the text layers without making audio.

use super::EventKind;
use super::code::{BITS, CHARACTER};
use super::combiner::Combiner;
use super::detector::from_bits;
use super::printer::Printer;
use super::shift::ShiftTracker;
use super::squelch::Squelch;

/// How long a character waits in the squelch, and as long again for its case.
const WAIT: f64 = 4.0 * CHARACTER;

/// The events of some words, each given as the chance that each of its bits is B.
pub fn read_words(words: impl Iterator<Item = [f32; BITS]>) -> Vec<(EventKind, f64)> {
    let (mut combiner, mut squelch) = (Combiner::default(), Squelch::new());
    let (mut shift, mut printer) = (ShiftTracker::new(), Printer::default());
    let mut settle = |squelch: &mut Squelch, now: f64| {
        while let Some((character, present)) = squelch.pop(now - WAIT) {
            shift.push(character, present);
        }
        while let Some((symbol, at)) = shift.pop(now - 2.0 * WAIT) {
            printer.push(symbol, at);
        }
    };
    for (n, word) in words.enumerate() {
        let at = n as f64 * CHARACTER / 2.0;
        if let Some(character) = combiner.push(from_bits(&word), at) {
            squelch.push(character);
            settle(&mut squelch, at);
        }
    }
    while let Some(character) = combiner.flush() {
        squelch.push(character);
    }
    settle(&mut squelch, f64::INFINITY);
    printer.close();
    printer.events
}
