//! The timing diagram of one frame, in text.

const COLUMN: usize = 6;

/// What the streams carry in a cycle, or in several that are left out.
#[derive(Clone, Copy, PartialEq)]
enum Column {
    Idle,
    Omitted,
    Input(usize),
    Output(usize),
}

/// The first and last beats of `count`, with a mark for those between.
fn burst(count: usize, beat: fn(usize) -> Column) -> Vec<Column> {
    match count {
        ..=3 => (0..count).map(beat).collect(),
        _ => vec![beat(0), beat(1), Column::Omitted, beat(count - 1)],
    }
}

/// `latency` is the number of cycles from the last of `inputs` beats to the last of `outputs`.
pub(super) fn diagram(inputs: usize, outputs: usize, latency: usize) -> String {
    let (sent, received) = (burst(inputs, Column::Input), burst(outputs, Column::Output));
    let input_span = 1..=sent.len();
    let output_span = sent.len() + 2..=sent.len() + 1 + received.len();
    let columns = [vec![Column::Idle], sent, vec![Column::Omitted], received, vec![Column::Idle]].concat();
    let row = |name: &str, cell: &dyn Fn(usize, Column) -> String| {
        let cells: String = columns.iter().enumerate().map(|(index, &column)| cell(index, column)).collect();
        format!("{name:15}{cells}").trim_end().to_owned()
    };
    let level = |high: bool| if high { "‾" } else { "_" }.repeat(COLUMN);
    let label = |text: String| format!("{text:^COLUMN$}");
    let value = |text: String| format!("<{text:^0$}>", COLUMN - 2);
    let data = |beat: Option<usize>, inside: bool| match beat {
        Some(beat) => value(beat.to_string()),
        None => label(if inside { ".." } else { "" }.to_owned()),
    };
    let rows = [
        row("cycle", &|_, column| match column {
            Column::Input(beat) if beat + 1 == inputs => label("0".to_owned()),
            Column::Output(beat) => label((latency + beat + 1 - outputs).to_string()),
            Column::Omitted => label("..".to_owned()),
            _ => label(String::new()),
        }),
        row("s_axis_tvalid", &|index, _| level(input_span.contains(&index))),
        row("s_axis_tdata", &|index, column| {
            data(
                if let Column::Input(beat) = column { Some(beat) } else { None },
                input_span.contains(&index),
            )
        }),
        row("s_axis_tlast", &|index, _| level(index == *input_span.end())),
        row("m_axis_tvalid", &|index, _| level(output_span.contains(&index))),
        row("m_axis_tdata", &|index, column| {
            data(
                if let Column::Output(beat) = column { Some(beat) } else { None },
                output_span.contains(&index),
            )
        }),
        row("m_axis_tlast", &|index, _| level(index == *output_span.end())),
    ];
    rows.join("\n")
}
