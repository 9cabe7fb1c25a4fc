//! From the analytic stream to frames: keeps the history, and decides when to search and what to read.
//!
//! - A lock is only a carrier frequency and the time at which the next frame starts.
//! - It is dropped at the first frame that is not heard. That costs nothing, because a new lock goes back
//!   through the history to the last frame that was read.
//! - Only a good packet proves a lock: half a symbol rate from the carrier, the unique word still shows
//!   faintly. So the search goes on while frames cannot be read, and a later lock may try them again.

use std::cmp::max_by_key;

use super::demodulator::{Demodulator, Symbols};
use super::frame::{self, Content, ROW, ROWS};
use super::survey::Survey;
use super::sync::{self, Row};
use super::tuner::{Band, WINDOW_S};
use super::{FRAME_S, echo, packet};
use crate::dsp::Complex32;
use crate::dsp::blanker::Blanker;
use crate::dsp::history::History;

/// A frame is read this long after it ends.
pub const MARGIN_S: f64 = (WINDOW_S - FRAME_S) / 2.0;

const HISTORY_S: f64 = 3.0 * FRAME_S;
const SEARCH_EVERY_S: f64 = FRAME_S / 2.0;
/// The code cannot make up for more than half a frame.
const LEAST_S: f64 = FRAME_S / 2.0;
/// The share of its rows that a frame must have in place to hold the lock, if it cannot be read.
const HEARD: f32 = 0.6;
const SAME_WITHIN_S: f64 = 0.05;
const SAME_WITHIN_HZ: f64 = 100.0;
const ECHO_PASSES: usize = 4;

/// The signal that is being decoded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Signal {
    /// The carrier frequency at the end of the last frame.
    pub carrier_hz: f64,
    /// Eb/N0 per information bit over that frame.
    pub snr_db: f64,
}

/// A frame with at least one good packet.
pub struct Frame {
    pub content: Content,
    pub end_s: f64,
}

#[derive(Clone, Copy)]
struct Lock {
    signal: Signal,
    next_frame_s: f64,
    /// Frames that ended before this may be from before the signal came.
    found_s: f64,
    /// Whether the last frame had a good packet.
    is_proven: bool,
}

impl Lock {
    /// Whether both are on one signal, and in step.
    fn agrees(&self, other: &Self) -> bool {
        let frames_apart = (self.next_frame_s - other.next_frame_s) / FRAME_S;
        (frames_apart - frames_apart.round()).abs() * FRAME_S < SAME_WITHIN_S
            && (self.signal.carrier_hz - other.signal.carrier_hz).abs() < SAME_WITHIN_HZ
    }
}

pub struct Receiver {
    band: Band,
    blanker: Blanker,
    history: History,
    survey: Survey,
    demodulator: Demodulator,
    lock: Option<Lock>,
    read_until_s: f64,
    next_search_s: f64,
    first_due_s: Option<f64>,
}

impl Receiver {
    pub fn new(band: Band) -> Self {
        Self {
            band,
            blanker: Blanker::default(),
            history: History::new(band.samples(HISTORY_S) as usize),
            survey: Survey::new(band),
            demodulator: Demodulator::new(band),
            lock: None,
            read_until_s: 0.0,
            next_search_s: SEARCH_EVERY_S,
            first_due_s: None,
        }
    }

    /// The length of the stream so far.
    pub fn now_s(&self) -> f64 {
        self.history.end() as f64 / self.band.width_hz
    }

    pub fn signal(&self) -> Option<Signal> {
        self.lock.map(|lock| lock.signal)
    }

    /// The start of the first frame that was heard under a lock, whether or not it could be read.
    pub fn first_due_s(&self) -> Option<f64> {
        self.first_due_s
    }

    /// Takes the next block, and gives the frames that can now be read.
    pub fn feed(&mut self, block: &mut [Complex32]) -> Vec<Frame> {
        self.blanker.blank(block);
        self.history.extend(block);
        self.work(FRAME_S + MARGIN_S)
    }

    /// Reads what is left when the stream ends.
    pub fn finish(&mut self) -> Vec<Frame> {
        self.next_search_s = 0.0;
        self.work(LEAST_S)
    }

    /// Reads each frame that started at least `age_s` ago.
    fn work(&mut self, age_s: f64) -> Vec<Frame> {
        let (mut frames, now_s) = (Vec::new(), self.now_s());
        loop {
            match self.lock {
                Some(lock) if lock.next_frame_s + age_s <= now_s => frames.extend(self.follow(lock)),
                held @ (None | Some(Lock { is_proven: false, .. })) if self.next_search_s <= now_s => {
                    self.next_search_s = now_s + SEARCH_EVERY_S;
                    let is_new = |found: &Lock| !held.is_some_and(|held| held.agrees(found));
                    self.lock = self.search().filter(is_new).or(held);
                }
                _ => return frames,
            }
        }
    }

    fn search(&mut self) -> Option<Lock> {
        let now_s = self.now_s();
        let finds = self.survey.carriers_hz(&self.history).into_iter().filter_map(|carrier_hz| {
            let symbols = self.demodulator.demodulate(&self.history, now_s - WINDOW_S, carrier_hz)?;
            let (start, score) = sync::search(&symbols.llrs)?;
            Some((score, symbols.time_s(start), signal(&symbols)))
        });
        let (_, start_s, signal) = finds.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let earliest_s = self.read_until_s.max(now_s - HISTORY_S) - LEAST_S;
        let next_frame_s = earliest_s + (start_s - earliest_s).rem_euclid(FRAME_S);
        Some(Lock { signal, next_frame_s, found_s: now_s, is_proven: false })
    }

    /// Reads the next frame, and moves the lock on or drops it.
    fn follow(&mut self, lock: Lock) -> Option<Frame> {
        let Lock { next_frame_s: start_s, found_s, .. } = lock;
        self.lock = (start_s + FRAME_S < found_s).then_some(Lock { next_frame_s: start_s + FRAME_S, ..lock });
        let mut symbols =
            self.demodulator.demodulate(&self.history, start_s - MARGIN_S, lock.signal.carrier_hz)?;
        let rows = sync::align(&symbols.llrs, symbols.at(start_s))?;
        let last = rows.iter().rposition(|row| row.weight.abs() > 0.5)?;
        let end_s = symbols.time_s(rows[last].start + (ROWS - last) * ROW);
        let mut content = read(&symbols, &rows);
        if packet::is_damaged(&content) && self.band.may_fold(symbols.carrier_hz()) {
            self.demodulator.unfold(&self.history, &mut symbols);
            content = max_by_key(content, read(&symbols, &rows), packet::good_bytes);
        }
        let is_proven = packet::good_bytes(&content) > 0;
        if is_proven || rows.iter().map(|row| row.weight.abs()).sum::<f32>() > HEARD * ROWS as f32 {
            self.lock = Some(Lock { signal: signal(&symbols), next_frame_s: end_s, found_s, is_proven });
            self.first_due_s = self.first_due_s.or((end_s > found_s).then_some(start_s));
        }
        is_proven.then(|| {
            self.read_until_s = end_s;
            Frame { content, end_s }
        })
    }
}

fn signal(symbols: &Symbols) -> Signal {
    Signal { carrier_hz: symbols.carrier_hz(), snr_db: symbols.snr_db }
}

/// The best reading of a frame. Each that is damaged helps to take the echoes out of the next.
fn read(symbols: &Symbols, rows: &[Row]) -> Content {
    let weighted =
        || rows.iter().flat_map(|row| (row.start..row.start + ROW).map(|symbol| (symbol, row.weight)));
    let llrs: Vec<_> = weighted().map(|(symbol, weight)| symbols.llrs[symbol] * weight).collect();
    let mut best = frame::decode(&llrs);
    if packet::is_damaged(&best) {
        let images: Vec<_> =
            weighted().map(|(symbol, weight)| symbols.image(symbol) * weight.abs()).collect();
        let mut latest = best;
        for _ in 0..ECHO_PASSES {
            let before = latest;
            latest = frame::decode(&echo::cancel(&llrs, &images, &frame::encode(&before)));
            best = max_by_key(best, latest, packet::good_bytes);
            if latest == before || !packet::is_damaged(&best) {
                break;
            }
        }
    }
    best
}
