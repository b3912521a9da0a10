//! Results as a table, as JSON and as a chart.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use plotters::prelude::*;
use serde_json::{Value, json};

use crate::row::Row;

/// The shapes of the sweep that the table shows.
const WORST_SHAPES: usize = 10;

fn figure(value: f64) -> String {
    let decimals: usize = [10.0, 100.0].iter().filter(|&&limit| value < limit).count();
    format!("{value:.decimals$}")
}

fn json(row: &Row) -> Value {
    let other = |&(peer, time): &(&str, f64)| json!({"peer": peer, "peer_ns": time, "ratio": time / row.ours});
    json!({
        "workload": row.workload,
        "backend": row.backend.name(),
        "ours_ns": row.ours,
        "peer": row.peers.first().map(|peer| peer.0),
        "peer_ns": row.peers.first().map(|peer| peer.1),
        "ratio": row.ratio(),
        "target": row.target,
        "met": row.is_met(),
        "released_ns": row.released,
        "others": row.peers.iter().skip(1).map(other).collect::<Vec<_>>(),
    })
}

fn line([workload, backend, ours, peer, time, ratio, target, gain, verdict]: [&str; 9]) {
    let text = format!(
        "{workload:<34} {backend:<11} {ours:>10}  {peer:<20} {time:>10} {ratio:>6} {target:>6} {gain:>7}  {verdict}"
    );
    println!("{}", text.trim_end());
}

fn print_row(row: &Row) {
    let text = |value: Option<f64>| value.map_or(String::new(), figure);
    let target: String =
        row.target.map_or(String::new(), |target| format!("{}", (target * 100.0).round() / 100.0));
    let verdict: &str = row.is_met().map_or("", |met| if met { "met" } else { "MISSED" });
    let verdict: String =
        format!("{verdict}{}", if row.is_behind() { " BEHIND 1.1.0" } else { "" });
    let first: Option<&(&str, f64)> = row.peers.first();
    line([
        &row.workload,
        row.backend.name(),
        &figure(row.ours),
        first.map_or("", |peer| peer.0),
        &text(first.map(|peer| peer.1)),
        &text(row.ratio()),
        &target,
        &text(row.released.map(|released| released / row.ours)),
        &verdict,
    ]);
    for &(peer, time) in row.peers.iter().skip(1).filter(|_| !row.is_from_sweep()) {
        line(["", "", "", peer, &figure(time), &figure(time / row.ours), "", "", ""]);
    }
}

/// Prints the rows of one family.
pub fn print(rows: &[Row], as_json: bool, with_heading: bool) {
    if as_json {
        return rows.iter().for_each(|row| println!("{}", json(row)));
    }
    if with_heading && !rows.is_empty() {
        line([
            "workload", "back end", "ours ns", "peer", "peer ns", "ratio", "target", "v. 1.1.0", "",
        ]);
    }
    let (mut sweep, others): (Vec<&Row>, Vec<&Row>) =
        rows.iter().partition(|row| row.is_from_sweep());
    others.into_iter().for_each(print_row);
    sweep.retain(|row| row.ratio().is_some());
    sweep.sort_by(|a, b| a.ratio().partial_cmp(&b.ratio()).expect("times are numbers"));
    sweep.iter().take(WORST_SHAPES).for_each(|row| print_row(row));
    if let Some(median) = sweep.get(sweep.len() / 2).and_then(|row| row.ratio()) {
        println!(
            "Those are the worst of {} shapes. The median ratio is {}, and {} are behind 1.1.0.",
            sweep.len(),
            figure(median),
            sweep.iter().filter(|row| row.is_behind()).count()
        );
    }
}

pub fn summarize(rows: &[Row]) {
    let missing: BTreeSet<_> = rows.iter().flat_map(|row| &row.missing).collect();
    for (peer, install) in missing {
        eprintln!("{peer} is missing. To install it: {install}");
    }
    let count = |met: bool| rows.iter().filter(|row| row.is_met() == Some(met)).count();
    let behind: usize = rows.iter().filter(|row| row.is_behind() && !row.is_from_sweep()).count();
    eprintln!(
        "{} targets met, {} missed; {behind} workloads over 5% behind release 1.1.0",
        count(true),
        count(false)
    );
}

/// A bar for each workload that has a peer, but for the sweep, on a logarithmic axis.
pub fn chart(rows: &[Row], path: &Path) -> Result<()> {
    let shown = rows.iter().rev().filter(|row| !row.is_from_sweep());
    let bars: Vec<(&Row, f64)> = shown.filter_map(|row| Some((row, row.ratio()?))).collect();
    let area = SVGBackend::new(path, (860, 100 + 18 * bars.len() as u32)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption("Speed relative to the peer", ("sans-serif", 20))
        .margin(12)
        .x_label_area_size(30)
        .y_label_area_size(320)
        .build_cartesian_2d((0.25..400.0).log_scale(), -0.6..bars.len() as f64 - 0.4)?;
    let times = |ratio: &f64| format!("{ratio}×");
    chart.configure_mesh().disable_y_mesh().y_labels(0).x_label_formatter(&times).draw()?;
    let font = ("sans-serif", 14).into_font();
    for (index, &(row, ratio)) in bars.iter().enumerate() {
        let y = index as f64;
        let colour = RGBColor(0, 114, 178);
        let plot = chart.plotting_area();
        plot.draw(&Rectangle::new([(0.25, y - 0.35), (ratio, y + 0.35)], colour.filled()))?;
        let (end, top) = chart.backend_coord(&(ratio, y + 0.3));
        area.draw(&Text::new(figure(ratio), (end + 5, top), font.clone()))?;
        let name = format!("{} / {}", row.workload, row.peers[0].0);
        area.draw(&Text::new(name, (12, top), font.clone()))?;
    }
    Ok(area.present()?)
}
