//! Digital selective calling (ITU-R M.493) on MF/HF and on VHF, with the expansion of M.821.
//!
//! A call is short, so nothing is tracked. `search` sights its phasing, and once it is over `reader`
//! goes through the history a few times: `fit` measures the signal against the last reading,
//! `detector` gives each word a likelihood, and `framing` and `verdict` make a better reading of them.

mod attempt;
mod band;
mod bank;
mod channel;
mod code;
mod decoder;
mod detector;
mod encoder;
mod fit;
mod framing;
mod layout;
mod levels;
mod phase;
mod reader;
mod search;
mod squelch;
mod verdict;

pub use band::Band;
pub use decoder::{Call, Decoder, Status};
pub use encoder::{Emission, encode};
