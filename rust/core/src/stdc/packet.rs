//! The packets in a frame: their lengths and checksums.
//!
//! - A checksum of 00 00 gets no favour, or noise that runs into the fill would pass for a packet.
//! - A bad packet's length is believed only if a good packet follows it. Otherwise reading goes on at the
//!   next EGC packet, which two checksums make safe to look for byte by byte.

use super::egc;
use super::frame::Content;

pub const BULLETIN_BOARD: u8 = 0x7D;
pub const SIGNALLING_CHANNEL: u8 = 0x6C;
/// The first piece of a packet that did not fit in its frame.
pub const CUT: u8 = 0xBD;
/// The rest of it, in the next frame.
pub const CONTINUED: u8 = 0xBE;
/// Bytes in a checksum.
pub const CHECKSUM: usize = 2;

const FILL: u8 = 0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Packet<'a> {
    /// From its descriptor to just before its checksum.
    Good(&'a [u8]),
    /// From its descriptor to the end of the frame.
    Bad(&'a [u8]),
}

fn sums(bytes: &[u8]) -> (u8, u8) {
    bytes.iter().fold((0, 0), |(a, b), &byte| (a.wrapping_add(byte), b.wrapping_add(a).wrapping_add(byte)))
}

/// Whether `bytes` end in the checksum of those before.
pub fn checks(bytes: &[u8]) -> bool {
    bytes.len() > CHECKSUM && sums(bytes) == (0, 0)
}

/// `bytes` and their checksum.
pub fn seal(bytes: &[u8]) -> Vec<u8> {
    let (a, b) = sums(bytes);
    [bytes, &[a.wrapping_add(b).wrapping_neg(), b]].concat()
}

/// The length, with its checksum, that the packet at the start of `bytes` claims.
pub fn length(bytes: &[u8]) -> Option<usize> {
    match *bytes {
        [short @ 0x01..0x80, ..] => Some(usize::from(short & 0x0F) + 1),
        [0x80..0xC0, length, ..] => Some(usize::from(length) + 2),
        [0xC0..=0xFF, high, low, ..] => Some(usize::from(u16::from_be_bytes([high, low])) + 3),
        _ => None,
    }
}

fn good(bytes: &[u8]) -> Option<&[u8]> {
    let packet = bytes.get(..length(bytes)?)?;
    checks(packet).then(|| &packet[..packet.len() - CHECKSUM])
}

/// The packets of a frame, in order.
pub fn split(content: &Content) -> Vec<Packet<'_>> {
    let (mut packets, mut rest) = (Vec::new(), &content[..]);
    while let Some(&descriptor) = rest.first() {
        let skip = if let Some(packet) = good(rest) {
            packets.push(Packet::Good(packet));
            packet.len() + CHECKSUM
        } else {
            if descriptor != FILL {
                packets.push(Packet::Bad(rest));
            }
            let is_vouched = |at: usize| egc::has_header(rest) || good(&rest[at..]).is_some();
            let next_egc =
                || (1..rest.len()).find(|&at| egc::has_header(&rest[at..]) && good(&rest[at..]).is_some());
            length(rest)
                .filter(|&at| at < rest.len() && is_vouched(at))
                .or_else(next_egc)
                .unwrap_or(rest.len())
        };
        rest = &rest[skip..];
    }
    packets
}

/// How much of a frame is in good packets.
pub fn good_bytes(content: &Content) -> usize {
    let size = |packet| if let Packet::Good(bytes) = packet { bytes.len() + CHECKSUM } else { 0 };
    split(content).into_iter().map(size).sum()
}

/// Whether a frame is anything but good packets and then fill.
pub fn is_damaged(content: &Content) -> bool {
    let good = good_bytes(content);
    good == 0 || content[good..].iter().any(|&byte| byte != FILL)
}

#[cfg(test)]
mod tests {
    use super::Packet::{Bad, Good};
    use super::*;

    const EGC: &[u8] = b"\xB0\x12\x31\x20\x04\xD2\x01\x00\x42\x01\x2E\xA5\x54\x45\xD3\x54\x0D\x8A\x6C\x3D";

    fn frame(packets: &[&[u8]]) -> Content {
        let bytes = packets.concat();
        std::array::from_fn(|i| bytes.get(i).copied().unwrap_or(FILL))
    }

    #[test]
    fn the_reference_packet_has_the_checksum_that_we_would_give_it() {
        assert_eq!(seal(&EGC[..18]), EGC);
    }

    #[test]
    fn a_checksum_of_zeros_gets_no_favour() {
        assert!(matches!(split(&frame(&[&EGC[..18]]))[..], [Bad(_)]));
    }

    #[test]
    fn packets_of_all_three_forms_are_stepped_over() {
        let packets = [&b"\x23a"[..], b"\x81\x04ab", b"\xC1\x00\x05abc"];
        let content = frame(&[&packets.map(seal).concat()]);
        assert_eq!(split(&content), packets.map(Good));
        assert!(!is_damaged(&content));
    }

    #[test]
    fn an_egc_packet_is_found_behind_a_wrong_length() {
        let content = frame(&[b"\x81\x09ab", EGC]);
        assert!(matches!(split(&content)[..], [Bad(_), Good(packet)] if packet == &EGC[..18]));
    }
}
