//! Messages become the signal of a network coordination station, for tests and demonstrations.
//!
//! - Each frame opens with a bulletin board and a signalling channel packet, as on the air.
//! - A packet that does not fit is cut in two, without its own last checksum.

use super::frame::{self, BYTES, Content, SYMBOLS};
use super::link::FRAMES_A_DAY;
use super::message::{Message, MessageError};
use super::modulator::Modulator;
use super::packet::{BULLETIN_BOARD, CHECKSUM, CONTINUED, CUT, SIGNALLING_CHANNEL, seal};
use crate::dsp::SettingError;

/// The number of the coordination station in every ocean region.
const NCS: u8 = 44;
/// A descriptor, a length and a checksum.
const WRAPPING: usize = 2 + CHECKSUM;

/// Why no signal can be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum EncodeError {
    /// A message cannot be sent.
    #[error(transparent)]
    Message(#[from] MessageError),
    /// A setting is out of its range.
    #[error(transparent)]
    Setting(#[from] SettingError),
}

/// The samples of as many frames as `messages` need, and at least `min_frames`.
pub fn encode(
    messages: &[Message],
    min_frames: usize,
    modulator: &Modulator,
) -> Result<Vec<f32>, EncodeError> {
    modulator.check(min_frames.saturating_mul(SYMBOLS))?;
    let symbols: Vec<_> = pack(messages, min_frames)?.iter().flat_map(frame::encode).collect();
    Ok(modulator.modulate(&symbols)?)
}

/// The content of each frame. The ocean region is that of the first message.
pub(super) fn pack(messages: &[Message], min_frames: usize) -> Result<Vec<Content>, MessageError> {
    let packets = messages.iter().map(Message::packets).collect::<Result<Vec<_>, _>>()?.concat();
    let region = messages.first().map_or(0, |message| (message.header.les / 100) as u8);
    let wrap =
        |descriptor: u8, piece: &[u8]| seal(&[&[descriptor, (piece.len() + CHECKSUM) as u8], piece].concat());
    let (mut frames, mut open) = (Vec::new(), opening(0, region));
    for packet in packets {
        let room = BYTES - open.len();
        if packet.len() + CHECKSUM <= room {
            open.extend(seal(&packet));
            continue;
        }
        // The rest must fit a length byte too, so the first piece takes at least two bytes.
        let cut = (room >= WRAPPING + 2).then(|| packet.split_at(room - WRAPPING));
        open.extend(cut.map_or_else(Vec::new, |(start, _)| wrap(CUT, start)));
        frames.push(open);
        open = opening(frames.len(), region);
        open.extend(cut.map_or_else(|| seal(&packet), |(_, rest)| wrap(CONTINUED, rest)));
    }
    frames.push(open);
    frames.extend((frames.len()..min_frames).map(|index| opening(index, region)));
    Ok(frames.iter().map(|bytes| std::array::from_fn(|i| bytes.get(i).copied().unwrap_or(0))).collect())
}

/// The packets of a station that is in service and offers SafetyNET.
fn opening(index: usize, region: u8) -> Vec<u8> {
    let [high, low] = ((index % usize::from(FRAMES_A_DAY)) as u16).to_be_bytes();
    let board = [BULLETIN_BOARD, 109, high, low, 0x04, 0x08, 0x20, region << 6 | NCS, 0xF0, 0xF1, 0x39, 10];
    [seal(&board), seal(&[SIGNALLING_CHANNEL, 0xB4, 0x27, 0x48, 0, 0, 0, 0, 0, 0, 0])].concat()
}
