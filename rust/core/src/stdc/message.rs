//! An EGC message, as it leaves the decoder and enters the encoder.

use super::{egc, text};
use crate::dsp::SettingError;

/// What every packet of a message says about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    /// The two digits of the C2 code, read as hexadecimal.
    pub service: u8,
    /// From 0 for routine, through safety and urgency, to 3 for distress.
    pub priority: u8,
    /// The land earth station: 100 times its ocean region, plus its number.
    pub les: u16,
    /// The number that the station gave the message.
    pub sequence: u16,
    /// Probably a count of its broadcasts, from 0 to 31.
    pub repetition: u8,
    /// The alphabet: 0 is IA5, 6 is ITA2, and any other is taken for Latin-1.
    pub presentation: u8,
    /// As many bytes as the last digit of the service code says.
    pub address: Vec<u8>,
}

/// A message, whole or not.
#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    /// Who sent it, and to whom.
    pub header: Header,
    /// With `*` for each character that was lost or fails its parity check.
    pub text: String,
    /// How many `*` stand for such characters.
    pub bad_chars: usize,
    /// Whether every piece came through.
    pub complete: bool,
}

/// Why a message cannot be sent.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum MessageError {
    /// A field is out of its range.
    #[error(transparent)]
    Range(#[from] SettingError),
    /// The address is not as long as the service code says.
    #[error("service {:02X} takes an address of {} bytes, not {}", .0, egc::address_len(*.0), .1)]
    Address(u8, usize),
    /// The alphabet lacks a character.
    #[error("presentation {0} has no {1:?}")]
    Character(u8, char),
}

impl Message {
    /// A whole message, if it can be sent.
    pub fn new(header: Header, text: String) -> Result<Self, MessageError> {
        let message = Self { header, text, bad_chars: 0, complete: true };
        message.packets()?;
        Ok(message)
    }

    /// Its packets, without their last checksums.
    pub(super) fn packets(&self) -> Result<Vec<Vec<u8>>, MessageError> {
        let header = &self.header;
        SettingError::check("priority", header.priority.into(), 0.0, 3.0)?;
        SettingError::check("repetition", header.repetition.into(), 0.0, 31.0)?;
        SettingError::check("the ocean region of les", (header.les / 100).into(), 0.0, 3.0)?;
        SettingError::check("the last two digits of les", (header.les % 100).into(), 0.0, 63.0)?;
        if header.address.len() != egc::address_len(header.service) {
            return Err(MessageError::Address(header.service, header.address.len()));
        }
        let bytes = text::encode(header.presentation, &self.text)
            .map_err(|character| MessageError::Character(header.presentation, character))?;
        let most = usize::from(u8::MAX) * egc::pair_bytes(header);
        SettingError::check("the bytes of text", bytes.len() as f64, 0.0, most as f64)?;
        Ok(egc::packets(header, &bytes))
    }
}
