use crate::support::{length, random_isometry};
use fastrand::Rng;
use qcolor_common::isometry::Isometry;
use qcolor_common::word::{Length, Word};

/// An isometry as release 0.1.0 declared, sorted and stored it.
type Released = ([u8; 10], Word);

fn released(isometry: &Isometry) -> Released {
    (std::array::from_fn(|i| isometry.target(i) as u8), isometry.shift())
}

#[test]
fn isometries_compose_invert_and_read_back() {
    let mut random = Rng::with_seed(2);
    for length in (4..=12).map(length).cycle().take(900) {
        let (a, b) = (random_isometry(length, &mut random), random_isometry(length, &mut random));
        let word = length.even_word(random.usize(..length.word_count()));
        assert!(a.belongs_to(length));
        assert_eq!(a.after(&b).apply(word), a.apply(b.apply(word)));
        assert_eq!(a.tabulated()(word), a.apply(word));
        assert_eq!(a.inverse().after(&a), Isometry::IDENTITY);
        assert_eq!(Isometry::parse(&a.notation(length), length), Ok(a));
        assert_eq!(postcard::from_bytes(&postcard::to_stdvec(&a).unwrap()), Ok(a));
    }
}

#[test]
fn up_to_length_10_isometries_keep_their_released_bytes_and_order() {
    let mut random = Rng::with_seed(3);
    for length in (4..=10).map(length).cycle().take(700) {
        let (a, b) = (random_isometry(length, &mut random), random_isometry(length, &mut random));
        assert_eq!(postcard::to_stdvec(&a), postcard::to_stdvec(&released(&a)));
        assert_eq!(a.cmp(&b), released(&a).cmp(&released(&b)));
    }
}

#[test]
fn bytes_that_are_no_isometry_are_refused() {
    let read = |targets: [u8; 10]| {
        postcard::from_bytes::<Isometry>(&postcard::to_stdvec(&(targets, 0u16)).unwrap())
    };
    assert!(read([0, 1, 2, 3, 4, 5, 6, 7, 8, 0x19]).is_err());
    assert!(read([0x70, 1, 2, 3, 4, 5, 6, 7, 8, 9]).is_err());
    assert!(!read([1, 1, 2, 3, 4, 5, 6, 7, 8, 9]).unwrap().belongs_to(Length::MAX));
    let swaps_the_last_two = read([0x10, 0x11, 2, 3, 4, 5, 6, 7, 8, 9]).unwrap();
    assert!(swaps_the_last_two.belongs_to(Length::MAX));
    assert!(!swaps_the_last_two.belongs_to(Length::ELEVEN));
}

#[test]
fn cycles_without_a_word_are_a_permutation() {
    let parse = |text| Isometry::parse(text, Length::TEN);
    let same = [
        ("(1,2,3)(4,5,6)", "((123)(456),0000000000)"),
        (" ( 1,10)( 2, 3) ", "(1 10)(23),0000000000"),
        ("(12)(34)", "((1,2)(3,4), 0000000000)"),
        ("()", "((),0000000000)"),
    ];
    for (cycles, pair) in same {
        assert_eq!(parse(cycles).unwrap(), parse(pair).unwrap());
    }
    for wrong in ["", "(1,2", "(1,2),(3,4)", "(1,11)", "((12)0000000011)", "(12)0000000011"] {
        assert!(parse(wrong).is_err(), "{wrong}");
    }
}
