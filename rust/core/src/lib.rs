//! The signal core of bridged: receiver audio in, events out, with no I/O and no clock.
//!
//! [`dsp`] knows no modulation, and [`fsk`] knows two-tone keying but no code. [`sitor`] knows the
//! code that NAVTEX is sent in, and [`dsc`] that of digital selective calling. [`stdc`] is
//! Inmarsat-C, from its carrier to its messages.

pub mod dsc;
pub mod dsp;
pub mod fsk;
pub mod sitor;
pub mod stdc;
