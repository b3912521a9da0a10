//! The word error rates as an SVG chart.

use anyhow::Result;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;

use super::curve::{Curve, Point};
use crate::channel::Kind;

/// Okabe and Ito's colours, which stay distinct with colour blindness.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
const GREY: RGBColor = RGBColor(120, 120, 120);
const FONT: (&str, u32) = ("sans-serif", 17);

/// The whole powers of ten around the values.
fn decades(values: impl Iterator<Item = f64> + Clone) -> (f64, f64) {
    let exponents = values.filter(|&value| value > 0.0).map(|value| value.log10().max(-300.0));
    let high = exponents.clone().reduce(f64::max).unwrap_or(0.0).ceil();
    (10f64.powf(exponents.fold(high - 1.0, f64::min).floor()), 10f64.powf(high))
}

/// The name less the characters that XML cannot hold even when escaped.
fn label(name: &str) -> String {
    name.replace(
        |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}'),
        "\u{fffd}",
    )
}

/// Past the seven, hues go round by the golden angle, and so never meet.
fn colour(index: usize) -> RGBColor {
    COLOURS.get(index).copied().unwrap_or_else(|| {
        let lightness: f64 = if index.is_multiple_of(2) { 0.3 } else { 0.55 };
        let (red, green, blue) = HSLColor(index as f64 * 0.381_966 % 1.0, 0.75, lightness).rgb();
        RGBColor(red, green, blue)
    })
}

/// The horizontal axis.
struct Axis {
    name: &'static str,
    /// Levels from one end to the other, to draw theory at.
    sweep: Vec<f64>,
    /// The error rate of an uncoded bit.
    uncoded: fn(f64) -> f64,
    label: fn(&f64) -> String,
}

fn draw_on<X>(curves: &[Curve], kind: Kind, range: X, axis: &Axis) -> Result<String>
where
    X: AsRangedCoord<Value = f64>,
    X::CoordDescType: ValueFormatter<f64>,
{
    let lowest =
        curves.iter().flat_map(|curve| &curve.points).map(|point| point.counts.interval().0);
    let (bottom, _) = decades(lowest.chain((kind != Kind::Awgn).then_some(axis.sweep[0])));
    let line = |colour: RGBColor| {
        move |(x, y): (i32, i32)| PathElement::new([(x, y), (x + 22, y)], colour.stroke_width(2))
    };
    let visible = |rate: &dyn Fn(f64) -> Option<f64>| -> Vec<(f64, f64)> {
        axis.sweep
            .iter()
            .filter_map(|&level| Some((level, rate(level).filter(|&rate| rate >= bottom)?)))
            .collect()
    };

    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (860, 560)).into_drawing_area();
    area.fill(&WHITE)?;
    let caption: String = format!(
        "Channel {}: measured points with 95% intervals; dashed curves are theory",
        kind.name()
    );
    let mut chart = ChartBuilder::on(&area)
        .caption(caption, FONT)
        .margin(22)
        .x_label_area_size(48)
        .y_label_area_size(66)
        .build_cartesian_2d(range, (bottom..1.0).log_scale())?;
    chart
        .configure_mesh()
        .x_desc(axis.name)
        .y_desc("word error rate")
        .label_style(FONT)
        .max_light_lines(if kind == Kind::Awgn { 1 } else { 10 })
        .light_line_style(BLACK.mix(0.05))
        .x_label_formatter(&axis.label)
        .y_label_formatter(&|rate| format!("{rate:.0e}"))
        .draw()?;
    let uncoded = DashedLineSeries::new(
        visible(&|level| Some((axis.uncoded)(level))),
        2,
        4,
        GREY.stroke_width(2),
    );
    chart.draw_series(uncoded)?.label("uncoded bit").legend(line(GREY));

    let names_decoders: bool = curves.iter().any(|curve| curve.decoder != curves[0].decoder);
    for (index, curve) in curves.iter().enumerate() {
        let colour: RGBColor = colour(index);
        chart.draw_series(DashedLineSeries::new(
            visible(&curve.theory),
            7,
            5,
            colour.stroke_width(1),
        ))?;
        let seen: Vec<&Point> = curve.with_errors();
        let rates = || seen.iter().map(|point| (point.level, point.counts.word_error_rate()));
        let name: String = if names_decoders {
            format!("{}, {}", curve.code, curve.decoder)
        } else {
            curve.code.clone()
        };
        chart
            .draw_series(LineSeries::new(rates(), colour.stroke_width(2)))?
            .label(label(&name))
            .legend(line(colour));
        chart.draw_series(rates().map(|point| Circle::new(point, 4, colour.filled())))?;
        chart.draw_series(seen.iter().map(|point| {
            let (low, high) = point.counts.interval();
            PathElement::new([(point.level, low), (point.level, high)], colour)
        }))?;
    }
    let corner = if kind == Kind::Awgn {
        SeriesLabelPosition::LowerLeft
    } else {
        SeriesLabelPosition::LowerRight
    };
    chart
        .configure_series_labels()
        .position(corner)
        .label_font(FONT)
        .background_style(WHITE.mix(0.9))
        .border_style(GREY)
        .draw()?;
    area.present()?;
    drop((chart, area));
    Ok(svg)
}

pub fn draw(curves: &[Curve], kind: Kind) -> Result<String> {
    const STEPS: u32 = 200;
    let levels = curves.iter().flat_map(|curve| &curve.points).map(|point| point.level);
    let shares = (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS));
    if kind == Kind::Awgn {
        let left: f64 = levels.clone().fold(f64::MAX, f64::min) - 0.25;
        let right: f64 = levels.fold(f64::MIN, f64::max) + 0.25;
        let axis = Axis {
            name: "Eb/N0 (dB)",
            sweep: shares.map(|share| left + (right - left) * share).collect(),
            uncoded: |ebn0| Kind::Awgn.at(ebn0, 0).p(1.0),
            label: |ebn0| format!("{ebn0:.1}"),
        };
        return draw_on(curves, kind, left..right, &axis);
    }
    let (left, right) = decades(levels);
    let sweep: Vec<f64> = shares.map(|share| left * (right / left).powf(share)).collect();
    let axis = Axis { name: "p", sweep, uncoded: |p| p, label: |p| format!("{p:.0e}") };
    draw_on(curves, kind, (0.95 * left..1.05 * right).log_scale(), &axis)
}
