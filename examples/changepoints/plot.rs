//! Draws a series and its levels.

use crate::axis::Axis;
use optlist_suite::command::Outcome;
use plotters::prelude::*;
use std::ops::Range;

pub fn draw(series: &[f64], levels: &[(Range<usize>, f64)]) -> Outcome<String> {
    let low = series.iter().copied().fold(f64::INFINITY, f64::min);
    let high = series.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let axis = Axis::covering(low, high);
    let longest_label = (0..=axis.steps).map(|tick| axis.label(tick).len()).max().unwrap_or(0);

    let mut svg = String::new();
    {
        let page = SVGBackend::with_string(&mut svg, (960, 400)).into_drawing_area();
        page.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&page)
            .margin(20)
            .x_label_area_size(30)
            .y_label_area_size(20 + 8 * longest_label as u32)
            .build_cartesian_2d(0.0..series.len() as f64 + 1.0, 0.0..axis.steps as f64)?;
        let whole =
            |position: &f64| if position.fract() == 0.0 { position.to_string() } else { String::new() };
        chart
            .configure_mesh()
            .disable_mesh()
            .x_label_formatter(&whole)
            .y_labels(axis.steps + 1)
            .y_label_formatter(&|tick| axis.label(tick.round() as usize))
            .label_style(("sans-serif", 14))
            .draw()?;
        let points =
            series.iter().enumerate().map(|(index, &value)| (index as f64 + 1.0, axis.position(value)));
        chart.draw_series(LineSeries::new(points, BLACK.mix(0.45)))?;
        for (stretch, mean) in levels {
            let ends = [stretch.start, stretch.end].map(|end| (end as f64 + 0.5, axis.position(*mean)));
            chart.draw_series(LineSeries::new(ends, RED.stroke_width(3)))?;
        }
        page.present()?;
    }
    Ok(svg)
}
