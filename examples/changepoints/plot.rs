//! Draws a series and its levels, over the chance of a break at each place.

use crate::axis::Axis;
use optlist_suite::command::Outcome;
use plotters::coord::Shift;
use plotters::prelude::*;
use std::ops::Range;

const HEIGHT: u32 = 400;
const CHANCES_HEIGHT: u32 = 140;

pub fn draw(series: &[f64], levels: &[(Range<usize>, f64)], chances: Option<&[f64]>) -> Outcome<String> {
    let low = series.iter().copied().fold(f64::INFINITY, f64::min);
    let high = series.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let axis = Axis::covering(low, high);
    let longest_label = (0..=axis.steps).map(|tick| axis.label(tick).len()).max().unwrap_or(0);

    let mut svg = String::new();
    {
        let page = SVGBackend::with_string(&mut svg, (960, HEIGHT + chances.map_or(0, |_| CHANCES_HEIGHT)))
            .into_drawing_area();
        page.fill(&WHITE)?;
        let ((top, bottom), indent) =
            (page.split_vertically(HEIGHT), 20 + 8 * longest_label.max(chances.map_or(0, |_| 4)) as u32);
        chances.map_or(Ok(()), |chances| draw_chances(&bottom, chances, indent))?;
        let mut chart = ChartBuilder::on(&top)
            .margin(20)
            .x_label_area_size(30)
            .y_label_area_size(indent)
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

/// A bar stands between the two numbers that its break would part.
fn draw_chances(area: &DrawingArea<SVGBackend<'_>, Shift>, chances: &[f64], indent: u32) -> Outcome {
    let mut chart = ChartBuilder::on(area)
        .margin(20)
        .margin_top(0)
        .caption("chance of a break", ("sans-serif", 14))
        .y_label_area_size(indent)
        .build_cartesian_2d(0.0..chances.len() as f64 + 1.0, 0.0..1.0)?;
    chart
        .configure_mesh()
        .disable_x_mesh()
        .max_light_lines(0)
        .y_labels(3)
        .label_style(("sans-serif", 14))
        .draw()?;
    let bar = |(place, &chance): (usize, &f64)| {
        PathElement::new([0.0, chance].map(|height| (place as f64 + 0.5, height)), BLUE.stroke_width(3))
    };
    chart.draw_series(chances.iter().enumerate().filter(|&(_, &chance)| chance >= 0.001).map(bar))?;
    Ok(())
}
