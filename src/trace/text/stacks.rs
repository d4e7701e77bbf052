//! Stacks side by side, as a table with the top frames in its first row.

use std::fmt::{self, Formatter};

use super::style::{Screen, TextStyle, columns, plain, wrapped};
use super::{Changed, row_text};
use crate::source::counted;

/// Frames further down seldom matter to a step, and would push it off the screen.
const MOST_FRAMES: usize = 6;
/// Narrower than this, a column holds more breaks than text.
const NARROWEST: usize = 8;

type Cell = Vec<(TextStyle, String)>;

pub fn write(out: &mut Formatter, screen: Screen, stacks: &[Changed]) -> fmt::Result {
    let height = stacks.iter().map(|stack| stack.now.items.len()).max().unwrap_or(0);
    let titles = stacks.iter().map(|stack| vec![(TextStyle::Strong, stack.now.title.to_owned())]);
    let mut table: Vec<Vec<Cell>> = vec![titles.collect()];
    let shown = height.min(MOST_FRAMES);
    table.extend((0..shown).map(|depth| stacks.iter().map(|s| frame(*s, depth)).collect()));
    let widths = widths(&table, screen.width.saturating_sub(3 * stacks.len() + 1));
    let rule = |[left, middle, right]: [&str; 3]| {
        let strokes: Vec<_> = widths.iter().map(|width| "─".repeat(width + 2)).collect();
        screen.paint(TextStyle::Faint, &format!("{left}{}{right}", strokes.join(middle)))
    };
    for (index, cells) in table.iter().enumerate() {
        writeln!(out, "{}", rule(if index == 0 { ["┌", "┬", "┐"] } else { ["├", "┼", "┤"] }))?;
        write_cells(out, screen, cells, &widths)?;
    }
    writeln!(out, "{}", rule(["└", "┴", "┘"]))?;
    let whole = stacks.iter().map(|stack| stack.now.items.len() + stack.now.omitted).max();
    match whole.unwrap_or(0) - shown {
        0 => Ok(()),
        hidden => {
            let note = format!("  … and {} below", counted(hidden, "frame"));
            writeln!(out, "{}", screen.paint(TextStyle::Faint, &note))
        }
    }
}

/// The frame that lies `depth` under the top.
fn frame(stack: Changed, depth: usize) -> Cell {
    let Some(item) = stack.now.items.iter().nth_back(depth) else { return Cell::new() };
    let title = (!item.title.is_empty()).then(|| (TextStyle::Code, plain(&item.title)));
    let rows = item.rows.iter().map(|row| (stack.row_style(item, row), row_text(row)));
    title.into_iter().chain(rows).collect()
}

/// As wide as its text, each column; then the widest give way until all fit in `room`.
fn widths(table: &[Vec<Cell>], room: usize) -> Vec<usize> {
    let widest = |column: usize| {
        let texts = table.iter().flat_map(|cells| &cells[column]);
        texts.map(|(_, text)| columns(text)).max().unwrap_or(0).min(room.max(NARROWEST))
    };
    let mut widths: Vec<usize> = (0..table[0].len()).map(widest).collect();
    while widths.iter().sum::<usize>() > room {
        match widths.iter_mut().max() {
            Some(width) if *width > NARROWEST => *width -= 1,
            _ => break,
        }
    }
    widths
}

fn write_cells(
    out: &mut Formatter,
    screen: Screen,
    cells: &[Cell],
    widths: &[usize],
) -> fmt::Result {
    let broken = |(cell, &width): (&Cell, &usize)| -> Cell {
        let lines = |(text_style, text): &(TextStyle, String)| {
            let text_style = *text_style;
            wrapped(text, width).into_iter().map(move |line| (text_style, line))
        };
        cell.iter().flat_map(lines).collect()
    };
    let cells: Vec<Cell> = cells.iter().zip(widths).map(broken).collect();
    let bar = screen.paint(TextStyle::Faint, "│");
    for line in 0..cells.iter().map(Vec::len).max().unwrap_or(0).max(1) {
        for (cell, width) in cells.iter().zip(widths) {
            let (text_style, text) = cell
                .get(line)
                .map_or((TextStyle::Plain, ""), |(text_style, text)| (*text_style, text));
            let padding = width.saturating_sub(columns(text));
            write!(out, "{bar} {}{:padding$} ", screen.paint(text_style, text), "")?;
        }
        writeln!(out, "{bar}")?;
    }
    Ok(())
}
