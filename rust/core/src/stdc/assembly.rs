//! Puts pieces together into messages. A message is known by its station, service and sequence number.
//!
//! - It is given out each time that a broadcast of it ends: with its last piece, when it starts again, or
//!   after a silence. Distress and urgency messages wait least.
//! - While it has gaps its pieces are kept, so that a repeat can fill them.
//! - A piece that contradicts them means that the number now stands for another text, and all that is left
//!   from earlier broadcasts is dropped. A whole message is dropped at once, so it can mix with nothing.

use std::collections::BTreeMap;
use std::iter::repeat_n;

use super::egc::{Body, FIRST_BYTES, Part, Piece, Place, SECOND_BYTES};
use super::message::{Header, Message};
use super::{FRAME_S, text};

const URGENCY: u8 = 2;
/// Two frames, and time to read the second.
const URGENT_PATIENCE_S: f64 = 2.25 * FRAME_S;
const PATIENCE_S: f64 = 10.25 * FRAME_S;
/// Scheduled broadcasts are 12 hours apart.
const KEEP_S: f64 = 13.0 * 3_600.0;
const MOST_DRAFTS: usize = 128;

struct Kept {
    body: Body,
    continues: bool,
    /// Whether it was heard in the broadcast that is going on.
    is_fresh: bool,
}

struct Draft {
    header: Header,
    pieces: BTreeMap<Place, Kept>,
    /// The latest piece of a broadcast that has not ended.
    reached: Option<Place>,
    heard_s: f64,
}

#[derive(Default)]
pub struct Assembly {
    /// The one heard longest ago comes first.
    drafts: Vec<Draft>,
}

impl Assembly {
    /// Takes in a piece heard at `now_s`, and gives the messages whose broadcasts that ends.
    pub fn add(&mut self, piece: Piece, now_s: f64) -> Vec<Message> {
        let identity = |header: &Header| (header.les, header.service, header.sequence);
        let known = self.drafts.iter().position(|draft| identity(&draft.header) == identity(&piece.header));
        let mut draft = known.map_or_else(|| Draft::new(piece.header.clone()), |i| self.drafts.remove(i));
        let mut messages = Vec::new();
        if draft.is_restarted_by(&piece) {
            messages.extend(draft.end_broadcast());
        }
        let is_last = ends_message(piece.place, piece.continues);
        draft.add(piece, now_s);
        if is_last {
            messages.extend(draft.end_broadcast());
        }
        if !draft.pieces.is_empty() {
            self.drafts.push(draft);
        }
        if self.drafts.len() > MOST_DRAFTS {
            messages.extend(self.drafts.remove(0).end_broadcast());
        }
        messages
    }

    /// Gives the messages that have been waited for long enough by `now_s`.
    pub fn expire(&mut self, now_s: f64) -> Vec<Message> {
        let is_overdue = |draft: &&mut Draft| {
            now_s - draft.heard_s
                > if draft.header.priority >= URGENCY { URGENT_PATIENCE_S } else { PATIENCE_S }
        };
        let messages = self.drafts.iter_mut().filter(is_overdue).filter_map(Draft::end_broadcast).collect();
        self.drafts.retain(|draft| !draft.pieces.is_empty() && now_s - draft.heard_s < KEEP_S);
        messages
    }
}

fn ends_message((_, part): Place, continues: bool) -> bool {
    !continues && part != Part::First
}

impl Kept {
    /// Whether this, at `place`, can be of one text with `piece`.
    fn agrees(&self, place: Place, piece: &Piece) -> bool {
        let ((number, part), (new_number, new_part)) = (place, piece.place);
        if number != new_number {
            return if number < new_number { self.continues } else { piece.continues };
        }
        let same_body = match (&self.body, &piece.body) {
            (Body::Heard(old), Body::Heard(new)) => old == new,
            (old, new) => old.len() == new.len(),
        };
        let are_halves = part != new_part && part != Part::Single && new_part != Part::Single;
        are_halves || (part == new_part && self.continues == piece.continues && same_body)
    }
}

impl Draft {
    fn new(header: Header) -> Self {
        Self { header, pieces: BTreeMap::new(), reached: None, heard_s: 0.0 }
    }

    fn has_header(&self, header: &Header) -> bool {
        self.header == Header { repetition: self.header.repetition, ..header.clone() }
    }

    fn is_restarted_by(&self, piece: &Piece) -> bool {
        self.reached.is_some_and(|reached| piece.place < reached)
            || !self.has_header(&piece.header)
            || self.pieces.iter().any(|(&place, kept)| kept.is_fresh && !kept.agrees(place, piece))
    }

    fn add(&mut self, piece: Piece, now_s: f64) {
        if !self.has_header(&piece.header)
            || self.pieces.iter().any(|(&place, kept)| !kept.agrees(place, &piece))
        {
            self.pieces.retain(|_, kept| kept.is_fresh);
        }
        let Piece { header, place, continues, body } = piece;
        if matches!(body, Body::Heard(_)) || !self.pieces.contains_key(&place) {
            self.pieces.insert(place, Kept { body, continues, is_fresh: true });
        }
        (self.header, self.reached, self.heard_s) = (header, Some(place), now_s);
    }

    /// The message as it stands, if a broadcast of it was going on.
    fn end_broadcast(&mut self) -> Option<Message> {
        self.reached.take()?;
        let (&last, kept) = self.pieces.last_key_value()?;
        let bytes = self.bytes(last);
        let complete = ends_message(last, kept.continues) && !bytes.contains(&None);
        let (text, bad_chars) = text::decode(self.header.presentation, &bytes);
        self.pieces.values_mut().for_each(|kept| kept.is_fresh = false);
        if complete {
            self.pieces.clear();
        }
        Some(Message { header: self.header.clone(), text, bad_chars, complete })
    }

    /// The text up to the end of the piece at `last`, with `None` for each byte that is lost.
    fn bytes(&self, last: Place) -> Vec<Option<u8>> {
        let has = |place: Place| self.pieces.contains_key(&place);
        let mut bytes = Vec::new();
        for number in u8::from(!self.pieces.keys().any(|&(number, _)| number == 0))..=last.0 {
            let is_double = has((number, Part::First)) || has((number, Part::Second));
            let is_single = has((number, Part::Single)) || (!is_double && last.1 == Part::Single);
            let parts = if is_single { &[Part::Single][..] } else { &[Part::First, Part::Second] };
            for place in parts.iter().map(|&part| (number, part)).filter(|&place| place <= last) {
                match self.pieces.get(&place).map(|kept| &kept.body) {
                    Some(Body::Heard(heard)) => bytes.extend(heard.iter().copied().map(Some)),
                    Some(Body::Lost(len)) => bytes.extend(repeat_n(None, *len)),
                    None => bytes.extend(repeat_n(None, self.usual_len(place.1))),
                }
            }
        }
        bytes
    }

    /// The likely length of a piece of which not even the header came.
    fn usual_len(&self, part: Part) -> usize {
        let like_it =
            self.pieces.iter().find(|(place, kept)| place.1 == part && kept.continues && kept.body.len() > 0);
        like_it
            .map_or(if part == Part::First { FIRST_BYTES } else { SECOND_BYTES }, |(_, kept)| kept.body.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One of the two packets of a message.
    fn piece(sequence: u16, number: u8, text: &str) -> Piece {
        let header = Header {
            service: 0,
            priority: 1,
            les: 1,
            sequence,
            repetition: 0,
            presentation: 7,
            address: vec![],
        };
        Piece {
            header,
            place: (number, Part::Single),
            continues: number == 1,
            body: Body::Heard(text.into()),
        }
    }

    #[test]
    fn e11_pieces_are_kept_until_the_next_scheduled_broadcast_and_not_for_ever() {
        for (hours, complete) in [(12.5, true), (14.0, false)] {
            let mut assembly = Assembly::default();
            assembly.add(piece(1, 1, "GALE "), 0.0);
            assert_eq!(assembly.expire(hours * 3_600.0).len(), 1);
            assert_eq!(assembly.add(piece(1, 2, "NINE"), hours * 3_600.0)[0].complete, complete);
        }
    }

    #[test]
    fn e11_a_new_text_under_the_same_number_ends_the_old_one() {
        let mut assembly = Assembly::default();
        let pieces = [piece(1, 1, "GALE "), piece(1, 1, "STORM "), piece(1, 2, "TEN")];
        let messages = pieces.into_iter().flat_map(|piece| assembly.add(piece, 0.0));
        assert_eq!(messages.map(|message| message.text).collect::<Vec<_>>(), ["GALE ", "STORM TEN"]);
    }

    #[test]
    fn the_oldest_is_given_up_when_there_are_too_many() {
        let mut assembly = Assembly::default();
        let messages = (0..MOST_DRAFTS as u16 + 2).flat_map(|n| assembly.add(piece(n, 1, "GALE"), 0.0));
        assert_eq!(messages.map(|message| message.header.sequence).collect::<Vec<_>>(), [0, 1]);
        assert_eq!(assembly.drafts.len(), MOST_DRAFTS);
    }
}
