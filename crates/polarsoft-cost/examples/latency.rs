//! Shows how the latency of two soft-output decoders depends on the operations that hardware can run at once.

use polarsoft_code::PolarCode;
use polarsoft_core::Result;
use polarsoft_cost::{Algorithm, CostModel};

fn main() -> Result<()> {
    let code = PolarCode::builder(512, 256).build()?;
    println!("at once  SO-SCL  SO-FSCL");
    for parallelism in [16, 64, 256, 1024] {
        let model = CostModel::builder(&code, 4).parallelism(parallelism).build()?;
        let [bit_by_bit, fast] = [Algorithm::SoScl, Algorithm::SoFscl].map(|algorithm| model.time_steps(algorithm));
        println!("{parallelism:>7}  {bit_by_bit:>6}  {fast:>7}");
        assert!(fast < bit_by_bit);
    }
    Ok(())
}

#[test]
fn so_fscl_takes_fewer_steps_on_any_machine() -> Result<()> {
    main()
}
