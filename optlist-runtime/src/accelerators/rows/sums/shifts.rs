//! Plans a node of sums: which stretch of which line each edge moves where, and by what factor.

use super::super::layout::{Layout, Window};
use super::super::listing::Edges;
use super::super::model::{EdgeId, MOST_KEYS, OWN_NODE, edge_at};
use super::super::row::Line;
use super::Row;
use crate::fault::{Fallible, Fault, Reason};
use crate::graph::{Edge, Graph, Node};
use crate::interned::Interned;
use crate::meter::Meter;
use crate::primitive::to_integer;
use crate::stage::{KEY, Stage};
use crate::sums::weighting::Weighting;
use std::ops::Range;

/// The most lines that could be in one row.
const MOST_LINES: usize = 1 << 24;

/// Neighbouring cells of one line, taken across an edge.
pub struct Shift<T> {
    pub register: u32,
    /// The key of the source.
    pub key: u32,
    /// The position of a line in its row, and a place on it.
    pub from: (usize, usize),
    pub to: (usize, usize),
    pub len: usize,
    /// Whether they all go to one place: the last of an axis that saturates.
    pub gathers: bool,
    /// Whether no shift before it reaches that line.
    pub is_first: bool,
    /// `None` is one.
    pub factor: Option<T>,
}

/// The key that an edge leads to, and its factor.
type Step<T> = Option<(u32, Option<T>)>;

pub struct Planner<'p, G: Graph, St: Stage<G::Element>, W: Weighting<G::Element>> {
    graph: &'p G,
    pub layout: &'p Layout,
    pub stage: &'p St,
    weighting: &'p W,
    pub has_key: bool,
    pub keys: Interned<(St::State, W::State)>,
    /// By key and line, where the line lies in the row. An entry counts only if that line agrees.
    positions: Vec<u32>,
    pub lines: Vec<Line>,
    pub shifts: Vec<Shift<W::Sum>>,
    /// Each edge, with where its shifts end.
    pub taken: Vec<(Edge<G::Element>, usize)>,
}

impl<'p, G: Graph, St: Stage<G::Element>, W: Weighting<G::Element>> Planner<'p, G, St, W> {
    pub fn new(
        (graph, layout): (&'p G, &'p Layout),
        (stage, start): (&'p St, &St::State),
        (weighting, has_key): (&'p W, bool),
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (mut keys, (positions, lines, shifts, taken)) = (Interned::new(), Default::default());
        keys.number((start.clone(), weighting.start()), meter)?;
        Ok(Self { graph, layout, stage, weighting, has_key, keys, positions, lines, shifts, taken })
    }

    pub fn plan(
        &mut self,
        (node, edges): (Node, &Edges),
        (registers, windows): (&[Row<W::Sum>], &[Window]),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        self.lines.clear();
        self.shifts.clear();
        self.taken.clear();
        if edges.iter().any(|(edge, _)| edge.register == OWN_NODE) {
            // A loop needs the lines in order.
            (0..self.layout.lines as u32).try_for_each(|across| self.line((0, across), meter).map(drop))?;
        }
        for (listed, addends) in edges.iter() {
            let edge =
                edge_at(self.graph, EdgeId { node, position: listed.position }).ok_or(Fault::Impure)?;
            let source = registers.get(listed.register as usize);
            self.plan_edge((edge.element, addends), (listed.register, source), windows, meter)?;
            meter.push(&mut self.taken, (edge, self.shifts.len()))?;
        }
        Ok(())
    }

    /// There is no source for an edge from the node to itself. A key is stepped only if one of its totals
    /// survives the edge, so no fold runs past a failed `always`.
    fn plan_edge(
        &mut self,
        (element, addends): (Option<G::Element>, &[i64]),
        (register, source): (u32, Option<&Row<W::Sum>>),
        windows: &[Window],
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (layout, distance) = (self.layout, self.layout.along().shift(addends));
        let (Window { low, high }, mut known) = (windows[0], None::<(u32, Step<W::Sum>)>);
        for position in 0..source.map_or(self.lines.len(), |source| source.lines.len()) {
            meter.spend(1)?;
            let line = source.map_or_else(|| self.lines[position], |source| source.lines[position]);
            let Some(across) = layout.across(line.across, addends, windows).filter(|_| line.start < line.end)
            else {
                continue;
            };
            // A loop along a line feeds the cells that it goes on from.
            let end = if source.is_none() && across == line.across { i64::MAX } else { line.end.into() };
            let reached = |places: Range<i64>| {
                let places = places.start.max(line.start.into())..places.end.min(end);
                source.filter(|_| self.has_key).map_or(places.clone(), |source| trim(places, &line, source))
            };
            let gathered =
                if layout.along().saturates { reached(high + 1 - distance..i64::MAX) } else { 0..0 };
            for (places, gathers) in [(reached(low - distance..high + 1 - distance), false), (gathered, true)]
            {
                if places.is_empty() {
                    continue;
                }
                if known.as_ref().is_none_or(|(key, _)| *key != line.key) {
                    known = Some((line.key, self.step(line.key, element, meter)?));
                }
                let Some((_, Some((key, factor)))) = known.clone() else { break };
                let (target, len) = (self.line((key, across), meter)?, (places.end - places.start) as usize);
                let place = if gathers { high } else { places.start + distance } as usize;
                let is_first = cover(&mut self.lines[target], place..place + if gathers { 1 } else { len });
                let (from, to) = ((position, places.start as usize), (target, place));
                let shift = Shift { register, key: line.key, from, to, len, gathers, is_first, factor };
                meter.push(&mut self.shifts, shift)?;
            }
        }
        Ok(())
    }

    fn step(
        &mut self,
        key: u32,
        element: Option<G::Element>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Step<W::Sum>> {
        let Some(element) = element else { return Ok(Some((key, None))) };
        let (filters, own) = self.keys.get(key);
        let Some((filters, _)) = self.stage.step::<KEY>(filters, element, None)? else { return Ok(None) };
        let (own, factor) = self.weighting.step(own, element)?;
        Reason::ManyStates.unless(self.keys.len() < MOST_KEYS)?;
        let key = if self.has_key { self.keys.number((filters, own), meter)? } else { key };
        Ok(Some((key, (to_integer(&factor) != Some(1)).then_some(factor))))
    }

    /// The position in the row of a key's line, which is added if it is new.
    fn line(&mut self, (key, across): (u32, u32), meter: &mut Meter<'_>) -> Fallible<usize> {
        let number = (key as usize).saturating_mul(self.layout.lines).saturating_add(across as usize);
        Reason::ManyStates.unless(number < MOST_LINES)?;
        let position = meter.entry(&mut self.positions, number, 0)?;
        if self.lines.get(*position as usize).is_none_or(|line| (line.key, line.across) != (key, across)) {
            *position = self.lines.len() as u32;
            meter.push(&mut self.lines, Line { key, across, start: 0, end: 0, offset: 0 })?;
        }
        Ok(*position as usize)
    }
}

/// The least part of some places of a line that holds all those that a list reaches.
fn trim<T>(mut places: Range<i64>, line: &Line, row: &Row<T>) -> Range<i64> {
    let is_reached = |place: i64| row.is_reached[line.offset.wrapping_add(place as usize)];
    while !places.is_empty() && !is_reached(places.start) {
        places.start += 1;
    }
    while !places.is_empty() && !is_reached(places.end - 1) {
        places.end -= 1;
    }
    places
}

/// Widens a line to hold these places, and says whether it was empty.
fn cover(line: &mut Line, places: Range<usize>) -> bool {
    let (start, end, is_empty) = (places.start as u32, places.end as u32, line.start == line.end);
    (line.start, line.end) = if is_empty { (start, end) } else { (line.start.min(start), line.end.max(end)) };
    is_empty
}
