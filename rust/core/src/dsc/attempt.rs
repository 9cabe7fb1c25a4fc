//! Repairs a distress call from the calls of the same attempt that came before it.
//!
//! - Their likelihoods are multiplied slot by slot, so five unreadable calls can make a readable one.
//! - Calls are joined only if they are close in time and frequency, their callers' identities are
//!   heard to agree, and no symbol is heard to differ.
//! - A call is never held back for those that may follow.

use std::collections::VecDeque;

use super::channel::Channel;
use super::code::{PerSymbol, SYMBOLS, Sequence};
use super::framing::{Framing, dot, frame};
use super::reader::Reading;
use super::verdict::{Verdict, judge};

/// An attempt is five calls.
const EARLIER_CALLS: usize = 4;
/// Before each lie up to 200 dots. A few slots more allow for a gap.
const SLOTS_BETWEEN: usize = 24;
/// In cycles a bit: 15 Hz on MF/HF.
const SAME_TUNING: f64 = 0.15;
const IDENTITY_LEN: usize = 5;
/// The odds, of the same against any other, by which the identities must agree.
const SAME_CALLER: f32 = 1_000.0;
/// The least odds of the same call against one that differs in a symbol, and so in its check character.
const NOT_A_TWIN: f32 = 0.1;
/// The same for a symbol of the identity, where hearing nothing is not enough.
const NOT_A_SISTER: f32 = 1.5;

struct Earlier {
    channel: Channel,
    framing: Framing,
    slots: Vec<PerSymbol>,
}

#[derive(Default)]
pub struct Attempt(VecDeque<Earlier>);

impl Attempt {
    /// Remembers a distress call, and gives a better verdict on it if it needs one and there is one.
    pub fn repair(&mut self, reading: &Reading) -> Option<Verdict> {
        let framing = reading.verdict.framing;
        if !framing.layout.is_distress() {
            return None;
        }
        let slots = reading.slots.iter().take(framing.end()).skip(framing.start).copied().collect();
        let channel =
            Channel { clock: reading.channel.clock.counted_from(framing.start as f64), ..reading.channel };
        let call = Earlier { channel, framing: Framing { start: 0, ..framing }, slots };
        let repaired = if reading.verdict.passed { None } else { self.judge_together(&call) };
        self.0.truncate(EARLIER_CALLS - 1);
        self.0.push_front(call);

        repaired
            .filter(|repaired| repaired.passed || repaired.sure_symbols() > reading.verdict.sure_symbols())
    }

    fn judge_together(&self, call: &Earlier) -> Option<Verdict> {
        let mut slots = call.slots.clone();
        slots.resize(call.framing.end(), [1.0; SYMBOLS]);
        let mut joined = false;
        for earlier in self.0.iter().filter(|earlier| earlier.is_near(call)) {
            if are_the_same(call.framing, &slots, &earlier.slots) {
                slots.iter_mut().zip(&earlier.slots).for_each(|(slot, other)| *slot = multiply(slot, other));
                joined = true;
            }
        }
        if joined { judge(&slots, &frame(&slots, Sequence::Call, 0..=0, 0.0)) } else { None }
    }
}

impl Earlier {
    fn is_near(&self, later: &Self) -> bool {
        let (ours, theirs) = (self.channel, later.channel);
        let later_by = self.framing.end() - 1..EARLIER_CALLS * (self.framing.end() + SLOTS_BETWEEN);
        self.framing.end() == later.framing.end()
            && ours.inverted == theirs.inverted
            && (ours.centre_hz - theirs.centre_hz).abs() < SAME_TUNING * ours.band.keying().baud
            && later_by.contains(&(ours.clock.slots_until(theirs.clock.start) as usize))
    }
}

fn are_the_same(framing: Framing, ours: &[PerSymbol], theirs: &[PerSymbol]) -> bool {
    let agreement = |(index, chances): (usize, &PerSymbol)| {
        let heard = framing.joined(theirs, index);
        dot(chances, &heard) / dot(framing.layout.places[index].prior(), &heard)
    };
    let odds: Vec<f32> = framing.chances(ours).iter().enumerate().map(agreement).collect();
    let (check, symbols) = odds.split_last().expect("a call has symbols");
    let identity = framing.layout.distress_caller().map(|first| &symbols[first..first + IDENTITY_LEN]);
    let agrees = |identity: &[f32]| {
        identity.iter().product::<f32>() > SAME_CALLER
            && identity.iter().all(|symbol| symbol * check > NOT_A_SISTER)
    };
    identity.is_some_and(agrees) && symbols.iter().all(|symbol| symbol * check > NOT_A_TWIN)
}

/// The product, with a mean of 1 again and no likelihood so small that four of it underflow.
fn multiply(a: &PerSymbol, b: &PerSymbol) -> PerSymbol {
    let mean = dot(a, b) / SYMBOLS as f32;
    std::array::from_fn(|symbol| (a[symbol] * b[symbol] / mean).max(1e-6))
}
