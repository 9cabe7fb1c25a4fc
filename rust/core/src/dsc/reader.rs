//! Reads the call at a sighting out of the history, or says how long to wait for the rest of it.
//!
//! It keeps nothing between tries: each starts afresh, with more of the call at hand.

use std::ops::Range;

use super::band::Band;
use super::channel::{Channel, Clock};
use super::code::{PerSymbol, Sequence, Word};
use super::detector::{detect, detect_roughly};
use super::fit::{Sent, first_clock, refine};
use super::framing::{Framing, frame};
use super::layout::{ALERT_LEN, MOST_SLOTS};
use super::levels::Levels;
use super::search::Sighting;
use super::verdict::{Verdict, judge};
use crate::dsp::Complex32;
use crate::dsp::history::History;

/// A call may start this many slots before its sighting, if its phasing was lost,
pub const LOOK_BACK: usize = 48;
/// or this many after it.
pub const LOOK_AHEAD: usize = 12;
/// These slots after a call show whether an expansion follows.
const PEEK: usize = 6;
/// No call can be read sooner after its start.
pub const FEWEST_SLOTS: usize = Sequence::Call.slots(ALERT_LEN) + PEEK;
/// A rough reading can be out by this many slots.
const SLIP: usize = 4;
const PASSES: usize = 2;
/// The log-odds at which a rough reading is worth refining, and at which a fine one is a call.
const PROMISING: f32 = 15.0;
const CONVINCING: f32 = 50.0;
/// Those at which an expansion seems to have begun.
const EXPANDING: f32 = 2.0;

pub enum Outcome {
    Nothing,
    /// Try again when the stream has come this far.
    Wait(f64),
    Call(Box<Reading>),
}

pub struct Reading {
    pub channel: Channel,
    pub slots: Vec<PerSymbol>,
    pub verdict: Verdict,
    /// Without its end of sequence. It is empty unless it passed its check.
    pub expansion: Vec<u8>,
    /// When the call begins, and when it or its expansion ends.
    pub span: Range<f64>,
    /// Eb/N0 as a ratio.
    pub snr: f32,
}

pub struct Reader<'a> {
    pub history: &'a History,
    pub band: Band,
    /// Whether the stream is over, so that there is nothing to wait for.
    pub ended: bool,
}

impl Reader<'_> {
    /// Looks for a call that starts no more than `look_back` slots before `sighting`.
    pub fn read(&self, sighting: &Sighting, look_back: usize) -> Outcome {
        self.try_read(sighting, look_back).unwrap_or(Outcome::Nothing)
    }

    fn try_read(&self, sighting: &Sighting, look_back: usize) -> Option<Outcome> {
        let &Sighting { start, centre_hz, inverted, .. } = sighting;
        let mut channel =
            Channel { band: self.band, centre_hz, inverted, clock: Clock { start, bit: self.band.bit() } };
        channel.clock =
            first_clock(&channel, self.history, FEWEST_SLOTS - PEEK).counted_from(-(look_back as f64));
        let mut slots = self.detect_roughly(&channel);
        let mut calls = frame(&slots, Sequence::Call, 0..look_back + LOOK_AHEAD + 1);
        let rough = *calls.first().filter(|call| call.evidence > PROMISING)?;
        if let Some(wait) = self.wait_for(&channel, rough.end() + PEEK) {
            return Some(wait);
        }

        let earliest = calls.iter().map(|call| call.start).min()?.saturating_sub(SLIP);
        let starts = 0..calls.iter().map(|call| call.start).max()? + SLIP + 1 - earliest;
        let (mut snr, mut expansions, mut origin) = (0.0, Vec::new(), 0);
        for _ in 0..PASSES {
            let call = *calls.first()?;
            let words: Vec<Word> =
                [call].iter().chain(expansions.first()).flat_map(|part| part.words(&slots)).collect();
            let first = origin + call.start;
            let heard = words.len().min(self.slots_heard(&channel).saturating_sub(call.start)).max(1);
            channel.clock = channel.clock.counted_from(call.start as f64);
            channel = refine(channel, self.history, &words[..heard]);
            origin = earliest;
            channel.clock = channel.clock.counted_from(origin as f64 - first as f64);
            (slots, snr) = self.detect(&channel, first - origin, &words[..heard]);
            calls = frame(&slots, Sequence::Call, starts.clone());
            expansions = expansions_after(&slots, calls.first()?);
        }

        let call = calls.first().filter(|call| call.evidence > CONVINCING)?;
        if let Some(wait) =
            self.wait_for(&channel, expansions.first().map_or(call.end() + PEEK, Framing::end))
        {
            return Some(wait);
        }
        let verdict = judge(&slots, &calls);
        let expansions = expansions_after(&slots, &verdict.framing);
        let expansion =
            (!expansions.is_empty()).then(|| judge(&slots, &expansions)).filter(|expansion| expansion.passed);
        let end = expansion.as_ref().unwrap_or(&verdict).framing.end();
        let mut expansion: Vec<u8> =
            expansion.into_iter().flat_map(|expansion| expansion.symbols).flatten().collect();
        expansion.pop();
        let span = channel.clock.time(verdict.framing.start as f64)..channel.clock.time(end as f64);
        Some(Outcome::Call(Box::new(Reading { channel, slots, verdict, expansion, span, snr })))
    }

    /// The slots that the history holds. At the end of the stream, a part of one is better than none.
    fn slots_heard(&self, channel: &Channel) -> usize {
        let slots = channel.clock.slots_until(self.history.end() as f64);
        (if self.ended { slots.ceil() } else { slots } as usize).clamp(1, LOOK_BACK + LOOK_AHEAD + MOST_SLOTS)
    }

    fn wait_for(&self, channel: &Channel, slots: usize) -> Option<Outcome> {
        let until = channel.clock.time(slots as f64);
        (!self.ended && until > self.history.end() as f64).then_some(Outcome::Wait(until))
    }

    /// With no reading to go by, levels come from whichever tone is the stronger in each bit.
    fn detect_roughly(&self, channel: &Channel) -> Vec<PerSymbol> {
        let heard = self.slots_heard(channel);
        let slots = channel.tune(self.history, heard).read(channel.clock, 0..heard);
        let words: Vec<Word> = slots.iter().map(|slot| slot.map(|bit| bit.lean() > 0.0)).collect();
        detect_roughly(&Levels::measure(&slots, &words, self.band.keying()).weigh(&slots, 0, Complex32::ONE))
    }

    /// Every slot's likelihoods, and Eb/N0, given that `words` begin at slot `first`.
    fn detect(&self, channel: &Channel, first: usize, words: &[Word]) -> (Vec<PerSymbol>, f32) {
        let (known, keying) = (first..first + words.len(), self.band.keying());
        let heard = self.slots_heard(channel).max(known.end);
        let slots = channel.tune(self.history, heard).read(channel.clock, 0..heard);
        let levels = Levels::measure(&slots[first..], words, keying);
        let weighed = levels.weigh(&slots, first, Sent::new(words, keying).skew(&slots[first..]));
        (detect(&weighed, known, self.band), levels.snr())
    }
}

fn expansions_after(slots: &[PerSymbol], call: &Framing) -> Vec<Framing> {
    let framings = frame(slots, Sequence::Expansion, call.end()..call.end() + 1);
    if framings.first().is_some_and(|best| best.evidence > EXPANDING) { framings } else { Vec::new() }
}
