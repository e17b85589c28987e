//! The plots, as SVG.

use std::path::Path;

use anyhow::Result;
use plotters::prelude::*;

use super::{Cell, Row, Table, heading, number_in_full};
use crate::results::Results;

/// Colours that colour-blind readers can tell apart (Okabe and Ito).
const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(230, 159, 0), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];

/// Lines over labelled, evenly spaced positions, on a logarithmic scale.
struct Plot {
    title: &'static str,
    axes: [&'static str; 2],
    labels: Vec<String>,
    series: Vec<(&'static str, Vec<f64>)>,
    /// A value at which a line crosses the whole plot, and its name.
    mark: Option<(&'static str, f64)>,
}

/// Draws the plot of `table`, if it has one.
pub fn draw(table: &Table, results: &Results, file: &Path) -> Result<()> {
    let hits = |contestant: &'static str| {
        let times = table.corpora.iter().filter_map(|corpus| table.value(results, (contestant, "hit"), corpus));
        (contestant, times.collect())
    };
    let tail = |contestant: &'static str| {
        let times =
            (0..=7).filter_map(|digits| results.get(["latency", contestant, "ecoli"], &format!("tail_{digits}")));
        (contestant, times.collect())
    };
    let ratios = |cell: &Cell| {
        let ratios =
            table.corpora.iter().flat_map(|corpus| cell.ratios(&|figure| table.value(results, figure, corpus)));
        ratios.map(|(ratio, _)| ratio).collect()
    };
    let plot = match table.name {
        "prefix-length" => Plot {
            title: "Time of one lookup as the shared prefix grows",
            axes: ["bytes that all keys share", "ns"],
            labels: table.corpora.iter().map(|corpus| heading(corpus)).collect(),
            series: ["StringMap", "BTreeMap", "blart", "AvlMap"].map(hits).into(),
            mark: None,
        },
        "payoff" => Plot {
            title: "Speed against the same structure on plain keys, among 8,000 keys",
            axes: ["bytes that all keys share", "speed-up; above 1 it pays"],
            labels: table.corpora.iter().map(|corpus| heading(corpus)).collect(),
            series: table.rows.iter().map(|Row(label, cell)| (*label, ratios(cell))).collect(),
            mark: Some(("breaks even", 1.0)),
        },
        "latency" => Plot {
            title: "Time of one push on ecoli",
            axes: ["percentile", "ns"],
            labels: ["0", "90", "99", "99.9", "99.99", "99.999", "99.9999", "slowest"].map(String::from).into(),
            series: ["TextIndex", "Ukkonen", "SuffixTree"].map(tail).into(),
            mark: None,
        },
        _ => return Ok(()),
    };
    plot.write(file)
}

impl Plot {
    fn write(&self, file: &Path) -> Result<()> {
        let values = || self.series.iter().flat_map(|(_, values)| values.iter().copied());
        let (floor, ceiling) = (values().fold(f64::MAX, f64::min) / 1.5, values().fold(0.0, f64::max) * 1.5);
        let (scale, count) = ((floor..ceiling).log_scale().with_key_points(ticks(floor, ceiling)), self.labels.len());
        let area = SVGBackend::new(file, (760, 380)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .caption(self.title, ("sans-serif", 20))
            .margin(12)
            .x_label_area_size(44)
            .y_label_area_size(90)
            .build_cartesian_2d(-0.5..count as f64 - 0.5, scale)?;
        let label = |x: &f64| {
            self.labels.get(x.round() as usize).filter(|_| (x - x.round()).abs() < 0.01).cloned().unwrap_or_default()
        };
        let mut mesh = chart.configure_mesh();
        mesh.disable_x_mesh()
            .x_labels(count)
            .x_label_formatter(&label)
            .y_label_formatter(&|y| if *y < 1.0 { format!("{y:.1}") } else { number_in_full(*y) });
        mesh.max_light_lines(0).y_labels(8).bold_line_style(RGBColor(225, 225, 225));
        mesh.label_style(("sans-serif", 14)).x_desc(self.axes[0]).y_desc(self.axes[1]).draw()?;
        for ((name, values), colour) in self.series.iter().zip(COLOURS) {
            let points = (0..).map(f64::from).zip(values.iter().copied());
            let drawn = chart.draw_series(LineSeries::new(points, colour.filled().stroke_width(2)).point_size(3))?;
            drawn.label(*name).legend(move |(x, y)| Rectangle::new([(x, y - 5), (x + 14, y + 5)], colour.filled()));
        }
        if let Some((name, value)) = self.mark {
            let line = LineSeries::new([(-0.5, value), (count as f64 - 0.5, value)], BLACK.stroke_width(2));
            let drawn = chart.draw_series(line)?;
            drawn.label(name).legend(|(x, y)| Rectangle::new([(x, y - 1), (x + 14, y + 1)], BLACK.filled()));
        }
        let mut legend = chart.configure_series_labels();
        legend
            .position(SeriesLabelPosition::UpperLeft)
            .label_font(("sans-serif", 14))
            .background_style(WHITE)
            .draw()?;
        Ok(area.present()?)
    }
}

/// The round values between `floor` and `ceiling`: the powers of ten, and on a short axis twice and five times those.
fn ticks(floor: f64, ceiling: f64) -> Vec<f64> {
    let factors: &[f64] = if ceiling / floor < 1000.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let values = (-1..10).flat_map(|power| factors.iter().map(move |factor| factor * 10f64.powi(power)));
    values.filter(|value| (floor..ceiling).contains(value)).collect()
}
