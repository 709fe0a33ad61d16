//! Draws a trip through its windows: time runs across, and the visits run down.

use crate::timetable::{Visit, horizon};
use optlist_suite::command::Outcome;
use optlist_suite::windows::Instance;
use plotters::prelude::*;

const ROW_HEIGHT: u32 = 18;
const WINDOW: RGBColor = RGBColor(190, 214, 238);

pub fn draw(instance: &Instance, visits: &[Visit]) -> Outcome<String> {
    let (first, last) = horizon(visits);
    let unit = 10_f64.powi(instance.unscaled(0).places as i32);
    let across = |time: i64| time.clamp(first, last) as f64 / unit;
    let rows = || visits.iter().zip((0..visits.len()).rev().map(|row| row as f64));

    let mut svg = String::new();
    {
        let size = (960, 100 + ROW_HEIGHT * visits.len() as u32);
        let page = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        page.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&page)
            .margin(20)
            .margin_left(80)
            .x_label_area_size(45)
            .build_cartesian_2d(across(first)..across(last), -0.7..visits.len() as f64 - 0.3)?;
        chart.configure_mesh().disable_mesh().x_desc("time").label_style(("sans-serif", 14)).draw()?;
        chart.draw_series(rows().map(|(Visit { window, .. }, row)| {
            Rectangle::new(
                [(across(window.opens), row + 0.3), (across(window.closes), row - 0.3)],
                WINDOW.filled(),
            )
        }))?;
        let trip =
            rows().flat_map(|(visit, row)| [(across(visit.arrives), row), (across(visit.starts), row)]);
        chart.draw_series(LineSeries::new(trip, BLACK))?;
        chart.draw_series(
            rows().map(|(visit, row)| Circle::new((across(visit.starts), row), 4, RED.filled())),
        )?;
        for (visit, row) in rows() {
            let name = if visit.site == 0 { "depot".into() } else { format!("site {}", visit.site) };
            let (x, y) = chart.backend_coord(&(across(first), row));
            page.draw(&Text::new(name, (x - 60, y - 5), ("sans-serif", 14)))?;
        }
        page.present()?;
    }
    Ok(svg)
}
