//! Pushes the tokens of one step along their moves.
//!
//! Room is made for a piece of the moves at a time. So the loop over a piece grows nothing and calls nothing, and
//! costs one hash for each move, in whatever order the nodes come.

use crate::fault::{Fallible, index};
use crate::graph::Graph;
use crate::graph::trellis::Stepped;
use crate::meter::Meter;
use crate::slots::{Index, Slots, cold, fingerprint};
use crate::stage::score::add;
use crate::stage::{Stage, WHOLE};
use crate::table::back_pointers::{BackPointers, Pointer};
use crate::table::keep_better;
use crate::table::labels::{Label, Labels};

const PIECE: usize = 512;

/// The node comes last, as it is most often a counter.
pub type Token<G, St> = (<St as Stage<<G as Graph>::Element>>::State, <G as Stepped>::Node);

type Scored<G, St> = Label<Token<G, St>, <St as Stage<<G as Graph>::Element>>::Score>;

/// The tokens that a step leaves. Moves are tried token by token, so a pointer has the token's slot as its edge, and
/// the move's number as its slot.
pub struct Step<G: Stepped, St: Stage<G::Element>> {
    pub tokens: Labels<Token<G, St>, St::Score>,
    pub pointers: BackPointers,
    slots: Slots,
    keeps_ties: bool,
}

struct Piece {
    step: usize,
    /// The first move that is still to try.
    next: Pointer,
    /// How many may be tried. A token counts as one more.
    room: usize,
    keeps_ties: bool,
    most_moves: u32,
}

impl<G: Stepped, St: Stage<G::Element>> Step<G, St> {
    pub fn new(keeps_ties: bool) -> Self {
        Self { tokens: Labels::EMPTY, pointers: BackPointers::default(), slots: Slots::default(), keeps_ties }
    }

    /// Gives a pointer that none passes in either part.
    pub fn take(
        &mut self,
        (trellis, stage): (&G, &St),
        (step, sources): (usize, &[Scored<G, St>]),
        meter: &mut Meter<'_>,
    ) -> Fallible<Pointer> {
        let Self { tokens, pointers, slots, keeps_ties } = self;
        let mut piece =
            Piece { step, next: Pointer::default(), room: 0, keeps_ties: *keeps_ties, most_moves: 0 };
        tokens.clear(meter);
        slots.clear();
        while piece.next.edge() < sources.len() {
            let room = (4 * sources.len() + tokens.list.len()).min(PIECE).min(1 + meter.allowance());
            // The moves that are skipped to go on within a token must not outnumber those tried.
            let room = room.max(index(piece.next.from() as usize)? as usize);
            let sizes @ (before, _) = (tokens.list.len(), room);
            meter.reserve(&mut tokens.list, room)?;
            pointers.make_room(sizes, meter)?;
            slots.make_room(sizes, |slot| fingerprint(&tokens.list[slot].state), meter)?;
            piece.room = room;
            let BackPointers { firsts, ties, .. } = pointers;
            Self::pass(trellis, stage, (sources, slots.index()), &mut piece, &mut tokens.list, firsts, ties)?;
            tokens.charge_from(before, meter)?;
            meter.spend(room - piece.room)?;
        }
        Ok(Pointer::new(index(sources.len())?, piece.most_moves))
    }

    /// A function of its own, so that its arguments are known not to alias.
    #[inline(never)]
    fn pass(
        trellis: &G,
        stage: &St,
        (sources, mut index): (&[Scored<G, St>], Index<'_>),
        piece: &mut Piece,
        tokens: &mut Vec<Scored<G, St>>,
        firsts: &mut [Pointer],
        ties: &mut Vec<(u32, Pointer)>,
    ) -> Fallible {
        let (moves_of, mut pointer, mut room) = (trellis.moves(piece.step), piece.next, piece.room);
        'tokens: for Label { state: (state, node), score } in &sources[pointer.edge()..] {
            let mut moves = moves_of(node);
            if pointer.from() > 0 {
                skip(&mut moves, pointer.from());
            }
            for (element, node) in moves {
                if stage.admits(element)
                    && let Some((state, weight)) = stage.step::<WHOLE>(state, element, None)?
                {
                    let (state, score) = ((state, node), add(*score, weight)?);
                    let slot =
                        index.find(fingerprint(&state), tokens.len(), |slot| tokens[slot].state == state);
                    let first = &mut firsts[slot];
                    if let Some(Label { score: held, .. }) = tokens.get_mut(slot) {
                        if keep_better((held, first), score, pointer)? && piece.keeps_ties {
                            push_within(ties, (slot as u32, pointer));
                        }
                    } else {
                        *first = pointer;
                        push_within(tokens, Label { state, score });
                    }
                }
                (pointer, room) = (pointer.after(1), room - 1);
                if room == 0 {
                    break 'tokens;
                }
            }
            piece.most_moves = piece.most_moves.max(pointer.from());
            (pointer, room) = (Pointer::new(pointer.edge() as u32 + 1, 0), room - 1);
            if room == 0 {
                break;
            }
        }
        (piece.next, piece.room) = (pointer, room);
        Ok(())
    }
}

#[inline(always)]
fn skip(moves: &mut impl Iterator, count: u32) {
    cold();
    moves.nth(count as usize - 1);
}

/// A loop that cannot grow its vector makes no call.
#[inline(always)]
fn push_within<T>(items: &mut Vec<T>, item: T) {
    assert!(items.len() < items.capacity(), "room was made");
    items.push(item);
}
