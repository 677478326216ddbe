//! Searches four PDCCH candidates for a DCI of either of two sizes. One holds ours, and the others random bits.

use polarsoft_channel::{Channel, Modulation, Random};
use polarsoft_core::{Encoder, Result};
use polarsoft_nr::{Pdcch, PdcchSearch};

/// The bits of a candidate at aggregation level 2.
const E: usize = 216;

fn main() -> Result<()> {
    let pdcch = Pdcch::new(0x4601).scrambling(500, 0);
    let (mut random, mut dci, mut bits) = (Random::new(1), [0; 39], [0; 4 * E]);
    random.fill_bits(&mut dci);
    random.fill_bits(&mut bits);
    let code = pdcch.code(E, dci.len())?;
    code.encode_into(&dci, &mut bits[2 * E..3 * E])?;
    let channel = Channel::awgn(Modulation::Qpsk);
    let llrs = channel.llrs(&bits, channel.noise_variance(5.0, code.rate()), &mut random)?;

    let mut search = PdcchSearch::new(&pdcch, &[39, 57], 8)?;
    let found = search.search(&Vec::from_iter(llrs.chunks(E)))?;
    for hit in found {
        println!("candidate {} holds {} bits for RNTI {:#x}", hit.candidate(), hit.message().len(), hit.rnti());
    }
    assert_eq!(Vec::from_iter(found.iter().map(|hit| (hit.candidate(), hit.message()))), [(2, &dci[..])]);
    Ok(())
}

#[test]
fn the_search_finds_the_one_dci() -> Result<()> {
    main()
}
