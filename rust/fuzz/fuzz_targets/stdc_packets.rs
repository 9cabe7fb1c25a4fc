//! The packet, assembly and text layers of the Inmarsat-C decoder, on any frames.
#![no_main]

use arbitrary::Arbitrary;
use bridged_core::stdc::fuzzing::{read_frames, seal};
use bridged_fuzz::check_message;

/// A fuzzer would seldom hit on a length and two checksums, so most packets are given true ones.
#[derive(Arbitrary, Debug)]
enum Packet {
    Raw(Vec<u8>),
    Short(u8, Vec<u8>),
    Medium(u8, Vec<u8>),
    Egc { part: u8, header: [u8; 7], text: Vec<u8>, damaged: bool },
}

fn medium(descriptor: u8, body: &[u8]) -> Vec<u8> {
    seal(&[&[descriptor, (body.len() + 2) as u8], body].concat())
}

fn egc(part: u8, header: [u8; 7], text: &[u8]) -> Vec<u8> {
    let address = vec![1; usize::from(header[0] % 16)];
    let descriptor = 0xB0 + part % 3;
    let length = (header.len() + address.len() + text.len() + 4) as u8;
    seal(&[&seal(&[&[descriptor, length], &header[..], &address].concat()), text].concat())
}

impl Packet {
    fn bytes(&self) -> Vec<u8> {
        match self {
            Self::Raw(bytes) => bytes.clone(),
            Self::Short(kind, body) => {
                seal(&[&[kind & 0x70 | (body.len() + 2) as u8 & 0x0F], &body[..]].concat())
            }
            Self::Medium(kind, body) => medium(0x80 | kind & 0x3F, body),
            Self::Egc { part, header, text, damaged } => {
                let mut bytes = egc(*part, *header, text);
                *bytes.last_mut().unwrap() ^= u8::from(*damaged);
                bytes
            }
        }
    }
}

libfuzzer_sys::fuzz_target!(|frames: Vec<(Option<u16>, Vec<Packet>)>| {
    let frames = frames
        .iter()
        .map(|(missed, packets)| (missed.unwrap_or(0), packets.iter().flat_map(Packet::bytes).collect()));
    read_frames(frames).iter().for_each(check_message);
});
