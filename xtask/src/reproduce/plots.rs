//! Figs. 5 to 11, and the gain of our own receiver.

use polarsoft::sim::Estimate;
use polarsoft_plot::{Axis, Chart, Curve, Dash, Figure, Sample, Style};

use super::quoted;
use super::statistics::Tallies;
use super::store::Store;
use super::studies::*;

/// A point with fewer block errors is left out, since it would bend its curve at random.
const LEAST_ERRORS: u64 = 5;

/// By file name.
pub fn all(studies: &Studies, store: &Store) -> Vec<(&'static str, Figure)> {
    let grid = |charts: Vec<Chart>| Figure::new(charts).columns(2).chart_size(480, 440);
    let plain = |panels: &[Panel]| grid(panels.iter().map(|panel| chart(panel, store)).collect());
    let against_ldpc = |code: usize| {
        let [awgn, faded] = studies.against_ldpc[code].each_ref().map(|panel| chart(panel, store));
        let ebch = Curve::markers("SOGRAND, quoted", quoted::EBCH[code].iter().copied());
        let ldpc = Curve::markers("5G LDPC, quoted", quoted::LDPC[code].iter().copied());
        grid(vec![awgn.curves([ebch.style(Style::nth(2).filled(true)), ldpc.style(style(LDPC).filled(true))]), faded])
    };
    vec![
        ("fig5", grid(studies.calibration.iter().map(|panel| calibration(panel, store)).collect())),
        ("fig6", plain(&studies.app_decoding)),
        ("fig7", plain(&studies.mimo)),
        ("fig8", plain(&studies.detectors)),
        ("fig9", plain(&studies.components)),
        ("fig10", against_ldpc(0)),
        ("fig11", against_ldpc(1)),
        ("gain", gain(studies, store)),
    ]
}

/// Two curves of Fig. 7 for its shortest and its longest code, small enough for the page on Tree-FSCL.
fn gain(studies: &Studies, store: &Store) -> Figure {
    let [shortest, .., longest] = &studies.mimo;
    let charts = [shortest, longest].map(|panel| {
        let curves = [(SO_FSCL, "SO-FSCL (the paper's)"), (TREE_RERANKED, TREE_RERANKED)].map(|(series, label)| {
            let points = store.points(panel.get(series)).into_iter();
            let rates = points.map(|point| (point.ebn0_db, Estimate::binomial(point.block_errors(), point.frames())));
            let shown = rates.filter(|(_, rate)| (2e-4..0.3).contains(&rate.value));
            Curve::line(label, shown.map(|(ebn0_db, rate)| Sample::measured(ebn0_db, rate)))
        });
        let code = &panel.get(SO_FSCL).experiment.code;
        let title = format!("({},{}), 4x4 QPSK, L = 4", code.codeword_len, code.message_len);
        Chart::new(Axis::ebn0(), Axis::log("BLER")).title(title).curves(curves)
    });
    Figure::new(charts).columns(2).chart_size(340, 270)
}

fn chart(panel: &Panel, store: &Store) -> Chart {
    let curves = panel.series.iter().map(|series| {
        let (tallies, points) = (Tallies::of(series, store), store.points(series));
        let samples = points.iter().take_while(|point| point.block_errors() >= LEAST_ERRORS).filter_map(|point| {
            if series.measure == Measure::Bler {
                return Some(Sample::measured(point.ebn0_db, Estimate::binomial(point.block_errors(), point.frames())));
            }
            let rate = tallies.rate_at(point.ebn0_db)?;
            let spread = (rate.margin() / rate.value).exp();
            Some(Sample::new(point.ebn0_db, rate.value).interval(rate.value / spread, rate.value * spread))
        });
        Curve::line(&series.label, samples).style(style(&series.label))
    });
    let y = if panel.measure == Measure::Bler { Axis::log("BLER") } else { Axis::log("BER of the codeword bits") };
    Chart::new(Axis::ebn0(), y).title(&panel.title).curves(curves)
}

/// A decoder looks the same in every figure, and its variants differ from it in line and fill.
fn style(label: &str) -> Style {
    let of = |family, dash, filled| Style::nth(family).dash(dash).filled(filled);
    if let Some(detector) = DETECTORS.iter().position(|detector| label.starts_with(&format!("{},", detector.0))) {
        return match (label.contains(PYNDIAH), label.ends_with("I = 1")) {
            _ if label.contains(OUR_PYNDIAH) => of(detector + 7, Dash::DashDot, false),
            (true, _) => of(detector, Dash::Dashed, false),
            (_, true) => of(detector + 4, Dash::Dotted, false),
            _ => of(detector, Dash::Solid, true),
        };
    }
    match label {
        SO_FSCL | SO_FSCL_FD3 => of(0, Dash::Solid, true),
        SO_FSCL_HWF => of(0, Dash::Dashed, false),
        SO_FSCL_RESCALED => of(9, Dash::Dotted, true),
        SO_FSCL_HWF_RESCALED => of(9, Dash::DashDot, false),
        SO_FSCL_RERANKED => of(9, Dash::Dotted, true),
        TREE => of(24, Dash::Dashed, false),
        TREE_RERANKED => of(24, Dash::Solid, true),
        SO_SCL => of(1, Dash::Solid, true),
        SO_SCL_HWF => of(1, Dash::Dashed, false),
        SO_SCL_PLAIN | BP => of(8, Dash::Dotted, false),
        SOGRAND => of(2, Dash::Solid, false),
        PYNDIAH => of(2, Dash::Solid, true),
        OUR_PYNDIAH => of(2, Dash::Dashed, false),
        SOFT_LIST => of(4, Dash::DashDot, false),
        G_SCAN => of(5, Dash::DashDot, false),
        FASTSOL => of(7, Dash::Solid, true),
        FASTSOL_RESCALED => of(7, Dash::Dashed, false),
        SCAN => of(6, Dash::Dotted, false),
        _ => of(3, Dash::Solid, false),
    }
}

fn calibration(panel: &Panel, store: &Store) -> Chart {
    let curves = panel.series.iter().map(|series| {
        let bins = Tallies::of(series, store).bins(None).into_iter().filter(|bin| bin.1 >= LEAST_ERRORS);
        let sample = |(frames, errors, predicted)| {
            Sample::measured(predicted / frames as f64, Estimate::binomial(errors, frames))
        };
        Curve::line(&series.label, bins.map(sample))
    });
    let (least, most) = (5e-5, 0.2);
    let [x, y] = ["Predicted BLER", "Measured BLER"].map(|label| Axis::log(label).range(least, most));
    let perfect = Curve::guide("perfect prediction", [(least, least), (most, most)]);
    Chart::new(x, y).title(&panel.title).curves(curves).curve(perfect)
}
