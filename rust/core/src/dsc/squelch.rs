//! Blanks the stretches in which the slots plainly hold something other than words.
//!
//! When a stronger station breaks in, or the sound card drops samples, clean bits go on coming but
//! out of step. One slot in five is then a word by chance, and would be believed.

use super::code::PerSymbol;

/// The log-odds against a change between words and other bits. Three clean words make up for it.
const CHANGE: f32 = 6.0;
/// No one slot can make a stretch.
const WORST_SLOT: f32 = -4.0;
/// The chance that the slot before a stretch belongs to it after all. It is squared for the one before.
const ASTRIDE: f32 = 0.15;

/// `slots` with such stretches blanked, if there are any. `fits` gives for each the log-odds of a
/// word against any ten bits.
pub fn blank_intrusions(slots: &[PerSymbol], fits: &[f32]) -> Option<Vec<PerSymbol>> {
    // Going forward, by how much the best path that ends in words leads the best that does not.
    let follow = |lead: &mut f32, fit: &f32| {
        *lead = lead.clamp(-CHANGE, CHANGE) + fit.max(WORST_SLOT);
        Some(*lead)
    };
    let leads: Vec<f32> = fits.iter().scan(CHANGE, follow).collect();
    if leads.iter().all(|&lead| lead >= -CHANGE) {
        return None;
    }
    let (mut slots, mut intruding, mut doubt) = (slots.to_vec(), false, 0.0);
    for (slot, lead) in slots.iter_mut().zip(leads).rev() {
        intruding = lead < if intruding { CHANGE } else { -CHANGE };
        doubt = if intruding { 1.0 } else { doubt * ASTRIDE };
        *slot = slot.map(|likelihood| likelihood * (1.0 - doubt) + doubt);
    }
    Some(slots)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsc::code::SYMBOLS;

    #[test]
    fn a_chance_word_among_other_bits_is_blanked_and_one_bad_slot_blanks_nothing() {
        let fits = [2.0, 2.0, -9.0, 2.0, 2.0, 2.0, 2.0, 2.0, -9.0, -9.0, 2.0, -9.0, -9.0, -9.0, 2.0, -9.0];
        assert!(blank_intrusions(&[[0.0; SYMBOLS]; 8], &fits[..8]).is_none());
        let slots = blank_intrusions(&[[0.0; SYMBOLS]; 16], &fits).unwrap();
        assert_eq!(slots.iter().position(|slot| slot[0] == 1.0), Some(8));
        assert!(slots[8..].iter().all(|slot| slot[0] == 1.0));
    }
}
