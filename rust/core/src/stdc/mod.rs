//! Inmarsat-C (Std-C): the 1,200 Bd BPSK channel that carries SafetyNET broadcasts.
//!
//! A frame lasts 8.64 s and cannot be read before it ends, so it is worked on whole, out of a buffer.
//! `survey` proposes a carrier. The `demodulator` makes soft symbols of a window, through `tuner`,
//! `carrier` and `clock`. `sync` finds the frame in them, and `frame` and `convolution` its bytes, with
//! help from `echo` if they come out damaged. The `receiver` drives all these. `link` then follows the
//! `packet`s, and `assembly` makes a `message` of the `egc` ones, in the alphabets of `text`.

mod assembly;
mod carrier;
mod clock;
mod convolution;
mod decoder;
mod demodulator;
mod echo;
mod egc;
mod encoder;
mod frame;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
mod link;
mod message;
mod modulator;
mod packet;
mod receiver;
mod survey;
mod sync;
mod text;
mod tuner;

pub use decoder::{Decoder, Status};
pub use encoder::{EncodeError, encode};
pub use link::Counts;
pub use message::{Header, Message, MessageError};
pub use modulator::Modulator;
pub use receiver::Signal;

/// Symbols a second.
const BAUD: f64 = 1_200.0;
/// Information bits a second, which Eb/N0 refers to.
const BIT_RATE: f64 = BAUD / 2.0;
/// The length of a frame.
const FRAME_S: f64 = frame::SYMBOLS as f64 / BAUD;
