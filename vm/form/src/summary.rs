//! What a call of a routine may read and write, other than in its own frame.

use crate::{Area, Frame, Reach, Usage, Words};

/// The areas are the routine's own. A caller finds them from the link and the arguments that it gives.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub(crate) observed: Vec<Reach>,
    pub(crate) changed: Vec<Reach>,
}

/// Beyond this many stretches, a further one is merged with another of its area.
const MOST_LISTED: usize = 16;

impl Summary {
    pub fn of(usages: &[Usage]) -> Summary {
        Summary {
            observed: outside(usages.iter().flat_map(Usage::all_read)),
            changed: outside(usages.iter().flat_map(Usage::all_written)),
        }
    }

    /// What holds for the routine's calls of itself too, whatever links and arguments they give.
    pub(crate) fn at_any_depth(self) -> Summary {
        let widen = |reaches: Vec<Reach>| {
            outside(reaches.into_iter().map(|reach| match reach {
                Reach::Words(words) if words.area != Area::Globals => anywhere(),
                _ => reach,
            }))
        };
        Summary { observed: widen(self.observed), changed: widen(self.changed) }
    }
}

fn anywhere() -> Reach {
    Frame::default().anywhere(0)
}

fn outside(reaches: impl Iterator<Item = Reach>) -> Vec<Reach> {
    let (mut listed, mut heap) = (Vec::<Words>::new(), None);
    for reach in reaches {
        match reach {
            Reach::Words(Words { area: Area::Frame, .. }) => {}
            Reach::Words(words) if listed.iter().any(|known| known.contains(words)) => {}
            Reach::Words(words) if listed.len() < MOST_LISTED => listed.push(words),
            Reach::Words(words) => match listed.iter_mut().rfind(|it| it.area == words.area) {
                Some(last) => *last = last.hull(words),
                None => return vec![anywhere()],
            },
            Reach::Heap => heap = Some(Reach::Heap),
            Reach::Anywhere(_) => return vec![anywhere()],
        }
    }
    listed.into_iter().map(Reach::Words).chain(heap).collect()
}
