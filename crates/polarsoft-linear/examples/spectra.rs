//! Compares a polar code with an extended BCH code of the same size, by their lightest words and the union bound.

use polarsoft_code::PolarCode;
use polarsoft_core::Result;
use polarsoft_linear::{LinearCode, SpectrumSearch};

fn main() -> Result<()> {
    let search = SpectrumSearch::new().weights(2);
    let polar = search.of(&PolarCode::builder(32, 21).build()?.into())?;
    let bch = search.of(&LinearCode::ebch(32, 21)?)?;

    for (name, spectrum) in [("polar", &polar), ("extended BCH", &bch)] {
        println!("{name} (32,21): the union bound at 6 dB is {:.1e}", spectrum.union_bound(6.0));
        for row in spectrum.weights() {
            println!("  {} words of weight {}", row.count, row.weight);
        }
    }
    assert_eq!((polar.min_distance(), bch.min_distance()), (Some(4), Some(6)));
    Ok(())
}

#[test]
fn the_bch_code_has_the_larger_distance() -> Result<()> {
    main()
}
