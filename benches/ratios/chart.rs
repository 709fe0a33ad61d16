//! Draws the ratios as bars on a logarithmic axis, to the left of 1 for a win.

use plotters::prelude::*;

const WIN: RGBColor = RGBColor(0x2a, 0x7a, 0xb0);
const LOSS: RGBColor = RGBColor(0xd9, 0x7a, 0x1e);

pub fn draw(ratios: &[(String, f64)], path: &str) -> Result<(), Box<dyn std::error::Error>> {
    let rows = ratios.len() as i32;
    let (least, most) = ratios
        .iter()
        .fold((1.0_f64, 1.0_f64), |(least, most), &(_, ratio)| (least.min(ratio), most.max(ratio)));
    let canvas = SVGBackend::new(path, (980, 110 + 26 * rows as u32)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&canvas)
        .caption("optlist's time over the baseline's: left of 1 is faster", ("sans-serif", 20))
        .margin(14)
        .x_label_area_size(28)
        .y_label_area_size(330)
        // The room on the right is for the labels.
        .build_cartesian_2d((least / 2.0..most * 10.0).log_scale(), (0..rows - 1).into_segmented())?;
    let name = |place: &SegmentValue<i32>| match place {
        SegmentValue::CenterOf(place) => ratios[(rows - 1 - place) as usize].0.clone(),
        _ => String::new(),
    };
    let mut mesh = chart.configure_mesh();
    mesh.disable_y_mesh().max_light_lines(0).label_style(("sans-serif", 16)).y_labels(ratios.len());
    mesh.y_label_formatter(&name).x_label_formatter(&|ratio| format!("{ratio}")).draw()?;
    for (place, &(_, ratio)) in (0..).zip(ratios.iter().rev()) {
        let corners = [(1.0, SegmentValue::Exact(place)), (ratio, SegmentValue::Exact(place + 1))];
        let mut bar = Rectangle::new(corners, if ratio <= 1.0 { WIN } else { LOSS }.filled());
        bar.set_margin(4, 4, 0, 0);
        let label = EmptyElement::at((ratio.max(1.0), SegmentValue::CenterOf(place)))
            + Text::new(format!("{ratio:.3}"), (6, -6), ("sans-serif", 15));
        chart.draw_series([bar])?;
        chart.draw_series([label])?;
    }
    Ok(canvas.present()?)
}
