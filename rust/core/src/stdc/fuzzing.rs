//! A way in behind the receiver, so that a fuzzer reaches the packet layers without making a signal.

use super::assembly::Assembly;
use super::link::Link;
pub use super::packet::seal;
use super::receiver::Frame;
use super::{FRAME_S, Message};

/// The messages in some frames, each given as how many were missed before it, and its first bytes.
pub fn read_frames(frames: impl Iterator<Item = (u16, Vec<u8>)>) -> Vec<Message> {
    let (mut link, mut assembly) = (Link::default(), Assembly::default());
    let (mut messages, mut end_s) = (Vec::new(), 0.0);
    for (missed, bytes) in frames {
        end_s += (f64::from(missed) + 1.0) * FRAME_S;
        let content = std::array::from_fn(|i| bytes.get(i).copied().unwrap_or(0));
        for piece in link.read(&Frame { content, end_s }) {
            messages.extend(assembly.add(piece, end_s));
        }
        messages.extend(assembly.expire(end_s));
    }
    messages.extend(assembly.expire(f64::INFINITY));
    messages
}
