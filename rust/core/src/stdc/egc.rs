//! EGC packets, each of which carries one piece of a message.
//!
//! - The header has a checksum of its own. If only that one holds, we know whose piece was lost and how
//!   long it was. Its text is not used: errors come in bursts, and half of them pass the parity check.
//! - A double header sends each packet as two halves, both with the whole header.

use super::message::Header;
use super::packet::{CHECKSUM, checks, length, seal};

/// The text that the first half of a double header usually carries.
pub const FIRST_BYTES: usize = 16;
/// The most that the second half does.
pub const SECOND_BYTES: usize = 240;

/// Header bytes before the address.
const FIXED: usize = 9;
/// FleetNET, and calls to terminals about the system itself. None is part of the GMDSS.
const PRIVATE_SERVICES: [u8; 6] = [0x02, 0x11, 0x23, 0x33, 0x72, 0x73];

/// The kinds of EGC packet, by their descriptors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Single = 0xB0,
    First = 0xB1,
    Second = 0xB2,
}

/// A packet number, from 1, and a part. They sort in the order of the text.
pub type Place = (u8, Part);

#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    Heard(Vec<u8>),
    /// So many bytes did not come through.
    Lost(usize),
}

impl Body {
    pub fn len(&self) -> usize {
        match self {
            Self::Heard(bytes) => bytes.len(),
            Self::Lost(len) => *len,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub header: Header,
    pub place: Place,
    /// Whether higher packet numbers follow.
    pub continues: bool,
    pub body: Body,
}

pub fn address_len(service: u8) -> usize {
    usize::from(service & 0x0F)
}

fn part(descriptor: u8) -> Option<Part> {
    [Part::Single, Part::First, Part::Second].into_iter().find(|&part| part as u8 == descriptor)
}

/// Whether the packet that starts with `bytes` may be for everyone.
pub fn may_be_public(bytes: &[u8]) -> bool {
    bytes.first().is_none_or(|&descriptor| part(descriptor).is_some())
        && bytes.get(2).is_none_or(|service| !PRIVATE_SERVICES.contains(service))
}

/// The part, the header with its checksum, and the length of the text.
fn header(bytes: &[u8]) -> Option<(Part, &[u8], usize)> {
    let part = part(*bytes.first()?)?;
    let header = bytes.get(..FIXED + address_len(*bytes.get(2)?) + CHECKSUM)?;
    let text_len = length(bytes)?.checked_sub(header.len() + CHECKSUM)?;
    checks(header).then_some((part, header, text_len))
}

/// Whether `bytes` start with a good EGC header.
pub fn has_header(bytes: &[u8]) -> bool {
    header(bytes).is_some()
}

impl Piece {
    /// The piece in a good packet.
    pub fn read(packet: &[u8]) -> Option<Self> {
        let piece = Self::read_header(packet)?;
        let text = &packet[packet.len().checked_sub(piece.body.len())?..];
        Some(Self { body: Body::Heard(text.to_vec()), ..piece })
    }

    /// The lost piece that a good header at the start of `bytes` stands for.
    pub fn read_header(bytes: &[u8]) -> Option<Self> {
        let (part, bytes, text_len) = header(bytes)?;
        let header = Header {
            service: bytes[2],
            priority: bytes[3] >> 5 & 3,
            repetition: bytes[3] & 0x1F,
            sequence: u16::from_be_bytes([bytes[4], bytes[5]]),
            presentation: bytes[7],
            les: u16::from(bytes[8] >> 6) * 100 + u16::from(bytes[8] & 0x3F),
            address: bytes[FIXED..bytes.len() - CHECKSUM].to_vec(),
        };
        Some(Self {
            header,
            place: (bytes[6], part),
            continues: bytes[3] >> 7 == 1,
            body: Body::Lost(text_len),
        })
    }
}

/// The most text that a pair of packets can carry. A long address leaves less room in the length byte.
pub fn pair_bytes(header: &Header) -> usize {
    FIRST_BYTES + SECOND_BYTES.min(usize::from(u8::MAX) - FIXED - header.address.len() - CHECKSUM)
}

/// The packets that carry `text` with double headers, without their last checksums.
pub fn packets(header: &Header, text: &[u8]) -> Vec<Vec<u8>> {
    let pairs: Vec<_> = if text.is_empty() { vec![text] } else { text.chunks(pair_bytes(header)).collect() };
    let [high, low] = header.sequence.to_be_bytes();
    let station = (header.les / 100 * 64 + header.les % 100) as u8;
    let mut packets = Vec::new();
    for (pair, number) in pairs.iter().zip(1..=u8::MAX) {
        let flags =
            u8::from(usize::from(number) < pairs.len()) << 7 | header.priority << 5 | header.repetition;
        let (first, second) = pair.split_at(FIRST_BYTES.min(pair.len()));
        for (part, text) in [(Part::First, first), (Part::Second, second)] {
            let length = (FIXED + header.address.len() + CHECKSUM + text.len()) as u8;
            let fixed =
                [part as u8, length, header.service, flags, high, low, number, header.presentation, station];
            packets.push([&seal(&[&fixed[..], &header.address].concat()), text].concat());
        }
    }
    packets
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_header_from_the_air_is_read() {
        let piece = Piece::read_header(b"\xB2\xFC\x31\xAF\xDB\x8B\x01\x00\xE8\x04\x4D\xD2").unwrap();
        let header = Header {
            service: 0x31,
            priority: 1,
            les: 340,
            sequence: 56_203,
            repetition: 15,
            presentation: 0,
            address: vec![4],
        };
        assert!(
            packets(&header, &[0; 300])[1].starts_with(b"\xB2\xFC\x31\xAF\xDB\x8B\x01\x00\xE8\x04\x4D\xD2")
        );
        assert_eq!(piece, Piece { header, place: (1, Part::Second), continues: true, body: Body::Lost(240) });
    }
}
