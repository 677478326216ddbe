//! Converts LLRs from a spreadsheet to NumPy's format, a few frames at a time, and reads them back.

use std::io::Cursor;

use polarsoft_io::{Format, FrameReader, FrameWriter, Result, Value};

const N: usize = 4;
const SPREADSHEET: &str = "-2.5,1.5,0.25,4\n3,-1,-0.5,2\n1,1,-6,0.5\n";

fn main() -> Result<()> {
    // For files, there are `open_llrs` and `FrameWriter::create`.
    let mut reader = FrameReader::builder(N).llrs_from(SPREADSHEET.as_bytes(), "llrs.csv")?;
    let (mut npy, mut llrs) = (Vec::new(), Vec::new());
    let mut writer = FrameWriter::new(&mut npy, Format::Npy, "llrs.npy")?;
    while reader.read(&mut llrs, 2)? > 0 {
        for frame in llrs.chunks(N) {
            writer.write(&[("llr", Value::Llrs(frame))])?;
        }
    }
    writer.finish()?;

    let frames = FrameReader::builder(N).llrs_from(Cursor::new(npy), "llrs.npy")?.read(&mut llrs, 10)?;
    println!("{frames} frames: {llrs:?}");
    assert_eq!((frames, &llrs[2 * N..]), (3, &[1.0, 1.0, -6.0, 0.5][..]));
    Ok(())
}

#[test]
fn the_frames_survive() -> Result<()> {
    main()
}
