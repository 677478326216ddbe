//! Constructs a systematic polar code with a CRC, shows the nodes that a fast decoder takes whole, and encodes.

use polarsoft_code::{Crc, PolarCode};
use polarsoft_core::{Encoder, Result};

fn main() -> Result<()> {
    let code = PolarCode::builder(64, 26).crc(Crc::CRC6).systematic(true).build()?;
    println!("information positions: {:?}", code.info_positions());
    for node in code.nodes() {
        println!("{:>2} bits from position {:>2}: {:?}", node.len, node.start, node.kind());
    }

    let message = [1, 0].repeat(13);
    let codeword = code.encode(&message)?;
    println!("codeword: {codeword:?}");
    // The payload takes the first information positions, and the CRC the last six.
    let payload = Vec::from_iter(code.info_positions()[..26].iter().map(|&position| codeword[position]));
    assert_eq!(payload, message);
    Ok(())
}

#[test]
fn the_payload_stands_in_the_codeword() -> Result<()> {
    main()
}
