//! The picture of the grid: each operation at each size, for words and for paths.

use std::path::Path;

use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Cell, Row, grid, heading};
use crate::results::Results;

const CELL: (i32, i32) = (58, 26);
const LABELS: i32 = 180;
const TOP: i32 = 84;
const GAP: i32 = 20;

/// Blue for a win and orange for a loss, which colour-blind readers can tell apart. Fourfold is the strongest.
fn shade(ratio: f64) -> RGBColor {
    let (strongest, strength) =
        (if ratio < 1.0 { [230, 140, 0] } else { [70, 155, 215] }, ratio.log(4.0).abs().min(1.0));
    let [red, green, blue] = strongest.map(|part: u8| (255.0 - f64::from(255 - part) * strength) as u8);
    RGBColor(red, green, blue)
}

pub fn draw(results: &Results, file: &Path) -> Result<()> {
    let (panel, rows) = (CELL.0 * grid::WORD.corpora.len() as i32 + GAP, grid::OPERATIONS);
    let size = (LABELS + 2 * panel, TOP + CELL.1 * rows as i32 + GAP);
    let area = SVGBackend::new(file, (size.0 as u32, size.1 as u32)).into_drawing_area();
    area.fill(&WHITE)?;
    let write = |text: &str, points: i32, side: HPos, at: (i32, i32)| {
        area.draw_text(text, &TextStyle::from(("sans-serif", points)).pos(Pos::new(side, VPos::Center)), at)
    };
    write("BTreeMap's time over StringMap's: blue is a win, orange a loss", 21, HPos::Center, (size.0 / 2, 20))?;
    write("keys in a map", 16, HPos::Right, (LABELS - 10, TOP - 12))?;
    for (left, (title, table)) in (LABELS..).step_by(panel as usize).zip([("words", grid::WORD), ("paths", grid::PATH)])
    {
        write(title, 18, HPos::Center, (left + (panel - GAP) / 2, TOP - 34))?;
        for (x, corpus) in (left..).step_by(CELL.0 as usize).zip(table.corpora) {
            write(&heading(corpus), 15, HPos::Center, (x + CELL.0 / 2, TOP - 12))?;
            for (y, Row(_, cell)) in (TOP..).step_by(CELL.1 as usize).zip(&table.rows[..rows]) {
                for (ratio, _) in Cell::ratios(cell, &|figure| table.value(results, figure, corpus)) {
                    area.draw(&Rectangle::new([(x, y), (x + CELL.0 - 2, y + CELL.1 - 2)], shade(ratio).filled()))?;
                    let decimals = usize::from(ratio < 10.0);
                    write(&format!("{ratio:.decimals$}"), 16, HPos::Center, (x + CELL.0 / 2, y + CELL.1 / 2))?;
                }
            }
        }
    }
    for (y, Row(label, _)) in (TOP..).step_by(CELL.1 as usize).zip(&grid::WORD.rows[..rows]) {
        write(&label.replace('`', ""), 16, HPos::Right, (LABELS - 10, y + CELL.1 / 2))?;
    }
    Ok(area.present()?)
}
