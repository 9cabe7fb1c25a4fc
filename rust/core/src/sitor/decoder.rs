//! The streaming decoder: keeps the history, and decides when to search and which lock to hold.
//!
//! - While a lock hears its signal, the search only checks that one frequency, in case another
//!   station has taken its place. A station elsewhere in the passband must wait its turn.
//!   The check costs more than decoding does, so it is left out while the text is clean.
//! - While it does not, the whole passband is searched. If the signal comes back the lock goes on; if
//!   another is found that takes over, from where it began.

use super::code::CHARACTER;
use super::lock::Lock;
use super::printer::EventKind;
use super::search::search;
use crate::dsp::analytic::{Analytic, RATE_HZ};
use crate::dsp::blanker::Blanker;
use crate::dsp::canceller::Canceller;
use crate::dsp::history::History;
use crate::dsp::meter::Meter;
use crate::dsp::{Complex32, RateError};
use crate::fsk::survey::Survey;

const SECOND: i64 = RATE_HZ as i64;
const SEARCH_EVERY: i64 = SECOND * 3 / 2;
/// Beside a lock the search runs more often, since the lock cannot hold its text back for long.
const CHECK_EVERY: i64 = SECOND * 2 / 5;
const SEARCH_SPAN: i64 = 5 * SECOND;
/// The span of a search, and a lock's look back from the start of it.
const HISTORY: usize = (SEARCH_SPAN + 2 * SECOND) as usize;

/// Something that happened on the air.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Event {
    /// What happened.
    pub kind: EventKind,
    /// When, in seconds of audio from the start of the stream. For text, when the first copy began.
    pub at_s: f64,
}

/// The signal that is being decoded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Signal {
    /// Midway between the tones.
    pub centre_hz: f64,
    /// Whether B is the lower tone.
    pub inverted: bool,
    /// Eb/N0 per channel bit, which is the signal-to-noise ratio in 100 Hz.
    pub snr_db: f64,
}

/// What the decoder hears now.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Status {
    /// Present from [`EventKind::Acquired`] until [`EventKind::Ended`] or [`EventKind::Lost`].
    pub signal: Option<Signal>,
    /// The RMS level of the audio from about 200 to 3,000 Hz. A full-scale sine is -3 dB.
    pub level_dbfs: f64,
}

/// Turns receiver audio into text.
pub struct Decoder {
    rate_hz: f64,
    analytic: Analytic,
    blanker: Blanker,
    canceller: Canceller,
    history: History,
    survey: Survey,
    lock: Option<Lock>,
    /// What came before this has been decoded.
    floor: f64,
    next_search: i64,
    meter: Meter,
    last_event_s: f64,
}

impl Decoder {
    /// A decoder for audio sampled at `rate_hz`.
    pub fn new(rate_hz: f64) -> Result<Self, RateError> {
        Ok(Self {
            rate_hz,
            analytic: Analytic::new(rate_hz)?,
            blanker: Blanker::default(),
            canceller: Canceller::default(),
            history: History::new(HISTORY),
            survey: Survey::default(),
            lock: None,
            // A stream can start between a character's first copy and its repeat.
            floor: -SECOND as f64 / 2.0,
            next_search: SEARCH_EVERY,
            meter: Meter::default(),
            last_event_s: 0.0,
        })
    }

    /// Takes the next samples of the stream, where full scale is 1.
    pub fn feed(&mut self, mut audio: &[f32]) -> Vec<Event> {
        let mut events = Vec::new();
        while let Some(mut block) = self.analytic.next_block(&mut audio) {
            self.meter.measure(&block);
            self.step(&mut block, &mut events);
        }
        events
    }

    /// Ends the stream and gives up all that is held. What is fed next starts a new stream.
    pub fn finish(&mut self) -> Vec<Event> {
        let mut events = Vec::new();
        let mut tail = self.analytic.finish();
        self.next_search = 0;
        self.step(&mut tail, &mut events);
        if let Some(lock) = &mut self.lock {
            lock.follow_to_end(&self.history);
        }
        self.unlock(f64::INFINITY, &mut events);
        *self = Self::new(self.rate_hz).expect("the rate was taken before");
        events
    }

    /// What the decoder hears now.
    pub fn status(&self) -> Status {
        let signal = self.lock.as_ref().filter(|lock| lock.printer.is_acquired()).map(|lock| Signal {
            centre_hz: lock.tracker.centre_hz() * self.analytic.rate_hz() / RATE_HZ,
            inverted: lock.inverted,
            snr_db: f64::from(10.0 * lock.detector.snr().max(0.1).log10()),
        });
        Status { signal, level_dbfs: self.meter.level_dbfs() }
    }

    fn step(&mut self, block: &mut [Complex32], events: &mut Vec<Event>) {
        self.blanker.blank(block);
        self.canceller.cancel(block);
        self.history.extend(block);
        self.follow(events);
        if self.history.end() >= self.next_search && !self.lock.as_ref().is_some_and(Lock::is_clean) {
            self.search(events);
        }
    }

    fn search(&mut self, events: &mut Vec<Event>) {
        let now = self.history.end();
        let since = self.lock.as_ref().map_or(self.floor, Lock::present_until);
        let span = (now - SEARCH_SPAN).max(since as i64).clamp(0, now)..now;
        let centres_hz = match &self.lock {
            Some(lock) if lock.is_heard() => vec![lock.tracker.centre_hz()],
            _ => self.survey.centres_hz(&self.history.get(span.clone())),
        };
        let find = search(&self.history, span, &centres_hz);
        if let Some(find) = find.filter(|find| !self.lock.as_ref().is_some_and(|lock| lock.explains(find))) {
            self.unlock(find.alone_from - CHARACTER / 2.0, events);
            self.lock = Some(Lock::new(&find, &self.history, self.floor));
            self.follow(events);
        }
        self.next_search = now + if self.lock.is_some() { CHECK_EVERY } else { SEARCH_EVERY };
    }

    fn follow(&mut self, events: &mut Vec<Event>) {
        let Some(lock) = &mut self.lock else { return };
        lock.follow(&self.history);
        if lock.has_faded_away() { self.unlock(f64::INFINITY, events) } else { self.collect(events) }
    }

    fn unlock(&mut self, until: f64, events: &mut Vec<Event>) {
        if let Some(lock) = &mut self.lock {
            lock.close(until);
        }
        self.collect(events);
        self.lock = None;
    }

    fn collect(&mut self, events: &mut Vec<Event>) {
        let Some(lock) = &mut self.lock else { return };
        self.floor = lock.printer.heard_until().unwrap_or(self.floor);
        for (kind, at) in lock.printer.events.drain(..) {
            // Two locks' clocks can overlap by a fraction of a character.
            self.last_event_s = self.last_event_s.max(at / self.analytic.rate_hz());
            events.push(Event { kind, at_s: self.last_event_s });
        }
    }
}
