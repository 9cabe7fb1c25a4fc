//! Symbols become events.
//!
//! - A mark for an unsure or faded character is held until a sure one follows. So a fade within a
//!   transmission prints a mark for each character lost, and the noise after its end prints none.
//! - A fade or a doubt between two signals that print nothing lies in phasing, and is not marked.
//! - It takes two sure symbols to begin, so that one misread word after an ending begins nothing.
//! - Every `Acquired` is followed by exactly one `Ended` or `Lost`.

use super::code::CHARACTER;
use super::shift::Symbol;

/// What is printed for a character that cannot be trusted.
pub const UNSURE: char = '*';
/// This many alphas in a row end an emission.
const ENDING: usize = 3;
/// 14 s.
const MOST_HELD: usize = 100;

/// What happened on the air.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventKind {
    /// A signal began, or came back.
    Acquired,
    /// A printable character, CR, LF or [`UNSURE`].
    Text(char),
    /// The station sent the end-of-emission signal.
    Ended,
    /// The signal faded away or gave way to another, or the stream finished.
    Lost,
}

#[derive(Default)]
pub struct Printer {
    /// What is ready, with its time.
    pub events: Vec<(EventKind, f64)>,
    /// The times of the characters since the last sure one.
    held: Vec<f64>,
    /// The first sure symbol, while it waits for a second.
    opening: Option<(Symbol, f64)>,
    heard_until: Option<f64>,
    acquired: bool,
    in_phasing: bool,
    alphas: usize,
}

impl Printer {
    pub fn is_acquired(&self) -> bool {
        self.acquired
    }

    /// Whether nothing has been sure for so long that the lock is worthless.
    pub fn is_swamped(&self) -> bool {
        self.held.len() > MOST_HELD
    }

    /// When the character after the last sure one began.
    pub fn heard_until(&self) -> Option<f64> {
        self.heard_until
    }

    pub fn push(&mut self, symbol: Symbol, at: f64) {
        if matches!(symbol, Symbol::Absent | Symbol::Alpha) {
            self.opening = None;
        }
        if matches!(symbol, Symbol::Unsure | Symbol::Absent) {
            self.held.push(at);
            return;
        }
        if !self.acquired && symbol != Symbol::Alpha {
            self.open(symbol, at);
        }
        let was_phasing = self.in_phasing;
        self.in_phasing = matches!(symbol, Symbol::Phasing | Symbol::Alpha);
        self.alphas = if symbol == Symbol::Alpha { self.alphas.saturating_add(1) } else { 0 };
        self.heard_until = Some(at + CHARACTER);
        let held = std::mem::take(&mut self.held);
        if !self.acquired {
            return;
        }
        if !(was_phasing && self.in_phasing) {
            self.events.extend(held.into_iter().map(|at| (EventKind::Text(UNSURE), at)));
        }
        self.print(symbol, at);
        if self.alphas >= ENDING {
            self.acquired = false;
            self.events.push((EventKind::Ended, at));
        }
    }

    fn open(&mut self, symbol: Symbol, at: f64) {
        let Some((first, first_at)) = self.opening.take() else {
            self.opening = Some((symbol, at));
            return;
        };
        self.acquired = true;
        self.events.push((EventKind::Acquired, first_at));
        self.print(first, first_at);
    }

    fn print(&mut self, symbol: Symbol, at: f64) {
        if let Symbol::Print(character) = symbol {
            self.events.push((EventKind::Text(character), at));
        }
    }

    pub fn close(&mut self) {
        if std::mem::take(&mut self.acquired) {
            self.events.extend(self.heard_until.map(|at| (EventKind::Lost, at)));
        }
    }
}
