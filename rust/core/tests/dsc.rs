//! Properties of the DSC encoder and decoder together.

use bridged_core::dsc::{Band, Call, Decoder, Emission, encode};
use bridged_core::fsk::modulator::Modulator;
use proptest::collection::vec;
use proptest::prelude::{BoxedStrategy, Just, ProptestConfig, Strategy};
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use proptest::{prop_assert, prop_assert_eq, prop_compose, prop_oneof, proptest};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

const ALERT: [u8; 16] = [112, 21, 12, 34, 56, 70, 107, 15, 2, 70, 3, 31, 12, 34, 100, 127];

/// Every kind of call. `dN` is N symbols of digits, `fN` is N of fill, and `a|b` is either symbol.
const CALLS: [&str; 24] = [
    "112 d5 100|105|110 d7 100|109|126 127",
    "116 112 d5 110|112 d5 107|112 d7 100|109 127|122",
    "116 112 d5 112 f5 107 d7 126 127",
    "102|114 d5 112 d5 112 d5 110 d7 126 127",
    "120|114 d5 112 d5 112 d5 101 d7 109 117|122",
    "120 d5 112 d5 112 f5 101 d7 109 117",
    "116 108|110 d5 100|109 126|110|111 d6 127",
    "102 d5 108|110 d5 109|113 126 d3 f3 127",
    "114 d5 100 d5 100|109 126 d6 127",
    "120 d5 100|108|110 d5 100|101|106|109|115|126 126 d6 117|122",
    "120 d5 100 d5 109 126 55 d5 117",
    "120 d5 100 d5 104 100|102|109 d3 f3 122",
    "120 d5 100|108 d5 103|118|121 126 f6 117|122",
    "120 d5 108 d5 121 126 d5 126 d2 122",
    "120 d5 108 d5 121 126 f6 d2 122",
    "120 d5 106 d5 106|109|113|115 120|121|122|123|124|125 d6 117",
    "120 d5 106 d5 104 102 f6 122",
    "120 d5 100 d5 109 126 40|41|42 d3 40|41|42 d3 117",
    "116 108 d5 113 126 40|41 d3 f4 127",
    "123 d5 100 d5 101 126 90 d2 105|106 d1 117|122|127",
    "123 d5 100 d5 105 126 f3 105|106 d8 117",
    "123 d5 100 d5 109 126 d6 105|106 d5 117|122",
    "123 d5 100 d5 109 126 f6 106 d4 117",
    "123 d5 100 d5 109 126 41 d3 41 d3 105 d8 122",
];
const EXPANSIONS: [&str; 6] =
    ["", "100 d4", "100 110|126", "104 d10", "105 d10 f2", "100 d4 101 d3 102 d2 103 d2 106 d2"];

fn symbols_like(pattern: &str) -> Vec<BoxedStrategy<u8>> {
    let places = |field: &str| match field.split_at(1) {
        ("d", count) => vec![(0..100_u8).boxed(); count.parse().unwrap()],
        ("f", count) => vec![Just(126).boxed(); count.parse().unwrap()],
        _ => {
            vec![select(field.split('|').map(|symbol| symbol.parse().unwrap()).collect::<Vec<u8>>()).boxed()]
        }
    };
    pattern.split_whitespace().flat_map(places).collect()
}

fn any_of(patterns: &'static [&'static str]) -> impl Strategy<Value = Vec<u8>> {
    select(patterns).prop_flat_map(symbols_like)
}

fn once(symbols: &[u8]) -> Emission<'_> {
    Emission { symbols, expansion: &[], dots: None, repeats: 1 }
}

fn decode<'a>(rate_hz: f64, band: Band, blocks: impl IntoIterator<Item = &'a [f32]>) -> Vec<Call> {
    let mut decoder = Decoder::new(rate_hz, band).unwrap();
    let mut calls: Vec<_> = blocks.into_iter().flat_map(|block| decoder.feed(block)).collect();
    calls.extend(decoder.finish());
    calls
}

fn is_sure_of(call: &Call, sent: &[u8]) -> bool {
    call.ecc_ok && call.symbols.iter().copied().eq(sent.iter().copied().map(Some))
}

prop_compose! {
    fn any_receiver()(
        band in select(&[Band::Hf, Band::Vhf]),
        rate_hz in prop_oneof![Just(8_000), Just(11_025), Just(48_000), 8_000..=96_000],
        centre_hz in 400.0..2_700.0,
        inverted: bool,
        level_db in -70.0..0.0,
        seed: u64,
        clock_ppm in -8_000.0..8_000.0,
    ) -> (Band, Modulator) {
        let (centre_hz, inverted) = if band == Band::Hf { (centre_hz, inverted) } else { (1_700.0, false) };
        let amplitude = 10_f64.powf(level_db / 20.0);
        let plain = Modulator::new(f64::from(rate_hz));
        (band, Modulator { centre_hz, inverted, amplitude, seed, clock_ppm, ..plain })
    }
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(493),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn any_call_comes_back_from_any_receiver(
        symbols in any_of(&CALLS),
        expansion in any_of(&EXPANSIONS),
        (band, receiver) in any_receiver(),
    ) {
        let audio = encode(&Emission { expansion: &expansion, ..once(&symbols) }, band, &receiver).unwrap();
        let calls = decode(receiver.rate_hz, band, [&audio[..]]);
        prop_assert!(calls.len() == 1 && is_sure_of(&calls[0], &symbols), "{calls:?}");
        prop_assert_eq!(&calls[0].expansion, &expansion);
        prop_assert_eq!(calls[0].inverted, receiver.inverted);
    }
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn each_of_a_run_of_calls_comes_back(symbols in any_of(&CALLS), (band, receiver) in any_receiver()) {
        let emission = Emission { repeats: 3, expansion: &[100, 1, 2, 3, 4], ..once(&symbols) };
        let calls = decode(receiver.rate_hz, band, [&encode(&emission, band, &receiver).unwrap()[..]]);
        prop_assert!(calls.iter().all(|call| is_sure_of(call, &symbols)), "{calls:?}");
        prop_assert_eq!(calls.iter().map(|call| call.expansion.len()).collect::<Vec<_>>(), [0, 0, 5]);
    }

    #[test]
    fn block_size_never_changes_the_calls(
        (band, receiver) in any_receiver(),
        ebn0_db in 0.0..8.0,
        sizes in vec(prop_oneof![1..10_usize, 1..50_000_usize], 1..8),
    ) {
        let noisy = Modulator { ebn0_db: Some(ebn0_db), ..receiver };
        let audio = encode(&Emission { repeats: 2, ..once(&ALERT) }, band, &noisy).unwrap();
        let mut rest = &audio[..];
        let blocks = sizes.iter().cycle().map_while(|&size| {
            let block;
            (block, rest) = rest.split_at(size.min(rest.len()));
            (!block.is_empty()).then_some(block)
        });
        prop_assert_eq!(decode(receiver.rate_hz, band, blocks), decode(receiver.rate_hz, band, [&audio[..]]));
    }

    #[test]
    fn arbitrary_samples_around_a_call_do_not_change_it(
        band in select(&[Band::Hf, Band::Vhf]),
        seed: u64,
        len in 0..30_000_usize,
    ) {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let junk: Vec<f32> = (0..len).map(|_| f32::from_bits(random.next_u32())).collect();
        let receiver = Modulator { centre_hz: 1_700.0, ..Modulator::new(8_000.0) };
        let audio = encode(&once(&ALERT), band, &receiver).unwrap();
        let calls = decode(8_000.0, band, [&junk[..], &audio[..], &junk[..]]);
        prop_assert!(calls.len() == 1 && is_sure_of(&calls[0], &ALERT), "{calls:?}");
    }

    #[test]
    fn a_call_cut_off_anywhere_has_no_wrong_symbol(
        symbols in any_of(&CALLS),
        (band, receiver) in any_receiver(),
        cut in 0.0..1.0,
    ) {
        let audio = encode(&once(&symbols), band, &receiver).unwrap();
        for call in decode(receiver.rate_hz, band, [&audio[..(cut * audio.len() as f64) as usize]]) {
            let mut pairs = call.symbols.iter().zip(&symbols);
            prop_assert!(pairs.all(|(heard, sent)| heard.is_none_or(|heard| heard == *sent)), "{call:?}");
        }
    }
}
