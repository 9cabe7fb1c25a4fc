//! One found signal, and the stages that turn it into text.
//!
//! - The stretch that the search found is read twice. The first pass only settles clock, frequency
//!   and levels, so that the first character is decoded as well as any later one.
//! - The second pass starts a little earlier, and the squelch finds where the signal really began.
//! - While the squelch is shut the tracker coasts, so that noise cannot lead it astray.

use super::code::{BITS, PerWord};
use super::combiner::Combiner;
use super::detector::Detector;
use super::printer::Printer;
use super::search::Find;
use super::shift::ShiftTracker;
use super::squelch::Squelch;
use crate::dsp::history::History;
use crate::fsk::BIT;
use crate::fsk::tones::Tones;
use crate::fsk::tracker::Tracker;

/// How many characters before a find are decoded too.
const LOOK_BACK: i32 = 8;

pub struct Lock {
    pub inverted: bool,
    pub tracker: Tracker<BITS>,
    pub detector: Detector,
    combiner: Combiner,
    squelch: Squelch,
    shift: ShiftTracker,
    pub printer: Printer,
}

impl Lock {
    /// Locks on to `find`. What came before `floor` is another lock's, and is not read again.
    pub fn new(find: &Find, history: &History, floor: f64) -> Self {
        let mut lock = Self {
            inverted: find.inverted,
            tracker: Tracker::new(find.centre_hz, find.start, find.bit_length),
            detector: Detector::new(),
            combiner: Combiner::default(),
            squelch: Squelch::new(),
            shift: ShiftTracker::new(),
            printer: Printer::default(),
        };
        let words = 2 * find.characters as i32 + 4;
        for _ in 0..words {
            lock.detect(history, true);
        }
        let room = (find.start - floor) / (2.0 * BITS as f64 * find.bit_length);
        lock.tracker.advance(-words - 2 * LOOK_BACK.min((room + 0.25) as i32));
        lock
    }

    /// Whether the signal seems to be there now.
    pub fn is_heard(&self) -> bool {
        self.squelch.is_open()
    }

    /// Decodes as far as `history` goes, or until the signal has faded away.
    pub fn follow(&mut self, history: &History) {
        while self.tracker.can_read(history) && !self.printer.has_faded_away() {
            self.read_word(history);
        }
    }

    /// Decodes the words that lie too near the end of a finished stream for [`Self::follow`].
    pub fn follow_to_end(&mut self, history: &History) {
        while self.tracker.start() + (BITS as f64 - 0.5) * BIT < history.end() as f64 {
            self.read_word(history);
        }
    }

    /// Settles all that is held, on what has been heard so far.
    pub fn close(&mut self) {
        while let Some(character) = self.combiner.flush() {
            self.squelch.push(character);
        }
        self.settle(true);
        self.printer.close();
    }

    fn read_word(&mut self, history: &History) {
        let at = self.tracker.start();
        let likelihoods = self.detect(history, self.squelch.is_open());
        if let Some(character) = self.combiner.push(likelihoods, at) {
            self.squelch.push(character);
            self.settle(false);
        }
    }

    fn detect(&mut self, history: &History, steer: bool) -> PerWord {
        let word = self.tracker.read(history);
        let tones = if self.inverted { word.tones().map(Tones::mirrored) } else { word.tones() };
        let (likelihoods, mut decision) = self.detector.detect(&tones);
        if steer {
            decision.high = decision.high.map(|b| b != self.inverted);
            self.tracker.steer(&word, decision);
        }
        self.tracker.advance(1);
        likelihoods
    }

    fn settle(&mut self, flushing: bool) {
        while let Some((character, present)) = self.squelch.pop(flushing) {
            self.shift.push(character, present);
        }
        while let Some((symbol, at)) = self.shift.pop(flushing) {
            self.printer.push(symbol, at);
        }
    }
}
