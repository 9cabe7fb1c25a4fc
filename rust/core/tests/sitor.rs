//! Properties of the SITOR-B encoder and decoder together.

use bridged_core::fsk::modulator::Modulator;
use bridged_core::sitor::{Decoder, Event, EventKind, encode};
use proptest::collection::vec;
use proptest::prelude::{Just, ProptestConfig};
use proptest::test_runner::RngSeed;
use proptest::{prop_assert, prop_assert_eq, prop_compose, prop_oneof, proptest};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

const MESSAGE: &str = "ZCZC QA17\r\nBUOY ADRIFT 52-30.5N 004-15.2E\r\nNNNN\r\n";

fn decode<'a>(rate_hz: f64, blocks: impl IntoIterator<Item = &'a [f32]>) -> Vec<Event> {
    let mut decoder = Decoder::new(rate_hz).unwrap();
    let mut events: Vec<_> = blocks.into_iter().flat_map(|block| decoder.feed(block)).collect();
    events.extend(decoder.finish());
    events
}

fn text(events: &[Event]) -> String {
    let printed =
        |event: &Event| if let EventKind::Text(character) = event.kind { Some(character) } else { None };
    events.iter().filter_map(printed).collect()
}

prop_compose! {
    fn any_receiver()(
        rate_hz in prop_oneof![Just(8_000), Just(11_025), Just(48_000), 8_000..=96_000],
        centre_hz in 400.0..2_700.0,
        inverted: bool,
        level_db in -70.0..0.0,
        seed: u64,
        drift_hz_per_s in -1.0..1.0,
        clock_ppm in -10_000.0..10_000.0,
    ) -> Modulator {
        let (rate_hz, amplitude) = (f64::from(rate_hz), 10_f64.powf(level_db / 20.0));
        Modulator { rate_hz, centre_hz, inverted, amplitude, ebn0_db: None, seed, drift_hz_per_s, clock_ppm }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128,
        rng_seed: RngSeed::Fixed(518),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_comes_back_from_any_receiver(sent in "[-A-Z0-9 ?:().,'=/+]{0,60}", receiver in any_receiver()) {
        let audio = encode(&sent, 2.0, &receiver).unwrap();
        let events = decode(receiver.rate_hz, [&audio[..]]);
        prop_assert_eq!(text(&events), sent.as_str());
        prop_assert_eq!(events.len(), sent.len() + 2);
        prop_assert_eq!(events[events.len() - 1].kind, EventKind::Ended);
    }

    #[test]
    fn block_size_never_changes_the_events(
        receiver in any_receiver(),
        ebn0_db in 0.0..12.0,
        sizes in vec(prop_oneof![1..10_usize, 1..50_000_usize], 1..8),
    ) {
        let audio = encode(MESSAGE, 2.0, &Modulator { ebn0_db: Some(ebn0_db), ..receiver }).unwrap();
        let mut rest = &audio[..];
        let blocks = sizes.iter().cycle().map_while(|&size| {
            let block;
            (block, rest) = rest.split_at(size.min(rest.len()));
            (!block.is_empty()).then_some(block)
        });
        prop_assert_eq!(decode(receiver.rate_hz, blocks), decode(receiver.rate_hz, [&audio[..]]));
    }

    #[test]
    fn arbitrary_samples_around_an_emission_change_no_text(seed: u64, len in 0..30_000_usize) {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let junk: Vec<f32> = (0..len).map(|_| f32::from_bits(random.next_u32())).collect();
        let audio = encode(MESSAGE, 3.0, &Modulator::new(8_000.0)).unwrap();
        let events = decode(8_000.0, [&junk[..], &audio[..], &junk[..]]);
        prop_assert_eq!(text(&events), MESSAGE);
    }

    #[test]
    fn events_keep_their_order_however_bad_the_signal(receiver in any_receiver(), ebn0_db in -2.0..6.0, cut in 0.0..1.0) {
        let audio = encode(MESSAGE, 2.0, &Modulator { ebn0_db: Some(ebn0_db), ..receiver }).unwrap();
        let events = decode(receiver.rate_hz, [&audio[..(cut * audio.len() as f64) as usize], &audio[..]]);
        prop_assert!(events.is_sorted_by_key(|event| event.at_s));
        let mut acquired = false;
        for event in events {
            prop_assert_eq!(acquired, event.kind != EventKind::Acquired);
            acquired = matches!(event.kind, EventKind::Acquired | EventKind::Text(_));
        }
        prop_assert!(!acquired);
    }
}
