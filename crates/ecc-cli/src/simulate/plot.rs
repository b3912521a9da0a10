//! The word error rates as an SVG chart.

use anyhow::Result;
use plotters::prelude::*;

use super::{Curve, channel::Kind};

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

pub fn draw(curves: &[Curve], kind: Kind) -> Result<String> {
    let points = || curves.iter().flat_map(|curve| &curve.points);
    let (left, right) = decades(points().map(|point| point.0));
    let (bottom, _) = decades(points().map(|point| point.1.interval().0).chain([left]));
    let sweep = || (0..=200).map(|step| left * (right / left).powf(f64::from(step) / 200.0));
    let line = |colour: RGBColor| {
        move |(x, y): (i32, i32)| PathElement::new([(x, y), (x + 22, y)], colour.stroke_width(2))
    };

    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (860, 560)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(
            format!(
                "Channel {}: measured points with 95% intervals; dashed curves are theory",
                kind.name()
            ),
            FONT,
        )
        .margin(22)
        .x_label_area_size(48)
        .y_label_area_size(66)
        .build_cartesian_2d((0.95 * left..1.05 * right).log_scale(), (bottom..1.0).log_scale())?;
    chart
        .configure_mesh()
        .x_desc("p")
        .y_desc("word error rate")
        .label_style(FONT)
        .light_line_style(BLACK.mix(0.05))
        .x_label_formatter(&|p| format!("{p:.0e}"))
        .y_label_formatter(&|rate| format!("{rate:.0e}"))
        .draw()?;
    let uncoded = DashedLineSeries::new([(left, left), (right, right)], 2, 4, GREY.stroke_width(2));
    chart.draw_series(uncoded)?.label("uncoded bit").legend(line(GREY));

    for (curve, &colour) in curves.iter().zip(COLOURS.iter().cycle()) {
        let theory =
            sweep().filter_map(|p| Some((p, (curve.theory)(p).filter(|&rate| rate >= bottom)?)));
        chart.draw_series(DashedLineSeries::new(
            theory.collect::<Vec<_>>(),
            7,
            5,
            colour.stroke_width(1),
        ))?;
        // A point with no errors has no place on a logarithmic axis.
        let mut seen: Vec<_> =
            curve.points.iter().filter(|(p, counts)| *p > 0.0 && counts.errors() > 0).collect();
        seen.sort_by(|a, b| a.0.total_cmp(&b.0));
        let rates = || seen.iter().map(|(p, counts)| (*p, counts.word_error_rate()));
        chart
            .draw_series(LineSeries::new(rates(), colour.stroke_width(2)))?
            .label(label(&curve.code))
            .legend(line(colour));
        chart.draw_series(rates().map(|point| Circle::new(point, 4, colour.filled())))?;
        chart.draw_series(seen.iter().map(|(p, counts)| {
            PathElement::new([(*p, counts.interval().0), (*p, counts.interval().1)], colour)
        }))?;
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::LowerRight)
        .label_font(FONT)
        .background_style(WHITE.mix(0.9))
        .border_style(GREY)
        .draw()?;
    area.present()?;
    drop((chart, area));
    Ok(svg)
}
