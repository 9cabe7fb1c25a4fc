//! The signal core of bridged: receiver audio in, events out, with no I/O and no clock.
//!
//! [`dsp`] knows no modulation, [`fsk`] knows 100 Bd two-tone keying but no code, and [`sitor`]
//! knows the code that NAVTEX is sent in. [`stdc`] is Inmarsat-C, from its carrier to its messages.

pub mod dsp;
pub mod fsk;
pub mod sitor;
pub mod stdc;
