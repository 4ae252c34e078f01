//! Links lines that meet end to end into chains, in time linear in their number.

use glam::Vec3;

use crate::lines::extract::{Line, LineKind};
use crate::mesh::Welder;

/// The most lines that are paired up at one point. Any others end there.
const MOST_AT_A_POINT: usize = 6;

/// Lines joined end to end: each starts where the one before it ends.
pub struct Chain {
    pub lines: Vec<Line>,
    pub is_closed: bool,
    /// For the start and the end, whether no other line meets the chain there.
    pub are_ends_free: [bool; 2],
}

/// One end of a line: the line's index, doubled, plus one for its second end.
type Tip = u32;

pub fn chains(lines: &[Line]) -> Vec<Chain> {
    let (partners, is_free) = partners(lines);
    let mut is_taken = vec![false; lines.len()];
    let tips = 0..partners.len();
    // Open chains are walked first, from their free ends, so that only loops are left.
    let starts = tips.clone().filter(|&tip| partners[tip].is_none()).chain(tips);
    let walk = |start: usize| {
        let (mut chain, mut next, mut last) = (Vec::new(), Some(start), start);
        while let Some(tip) = next.filter(|tip| !is_taken[tip / 2]) {
            is_taken[tip / 2] = true;
            chain.push(if tip % 2 == 0 { lines[tip / 2] } else { lines[tip / 2].reversed() });
            (next, last) = (partners[tip ^ 1].map(|tip| tip as usize), tip ^ 1);
        }
        let are_ends_free = [is_free[start], is_free[last]];
        (!chain.is_empty()).then(|| Chain {
            lines: chain,
            is_closed: next.is_some(),
            are_ends_free,
        })
    };
    starts.filter_map(walk).collect()
}

/// For each tip, the tip of the line that continues it. That line is of the same kind and object,
/// and goes as straight on as any. Then, for each tip, whether it meets no line at all.
fn partners(lines: &[Line]) -> (Vec<Option<Tip>>, Vec<bool>) {
    let position = |tip: Tip| lines[tip as usize / 2].ends[tip as usize % 2];
    let tips = 0..2 * lines.len() as Tip;
    let scale =
        tips.clone().map(|tip| position(tip).abs().max_element()).fold(f32::MIN_POSITIVE, f32::max);
    let mut welder = Welder::new(scale * 1e-6, lines.len());
    let mut meetings: Vec<([Tip; MOST_AT_A_POINT], usize)> = Vec::with_capacity(lines.len());
    for tip in tips {
        let point = welder.add(position(tip)) as usize;
        meetings.resize(meetings.len().max(point + 1), Default::default());
        let (met, count) = &mut meetings[point];
        if *count < MOST_AT_A_POINT {
            met[*count] = tip;
            *count += 1;
        }
    }
    let group = |tip: Tip| {
        let line = &lines[tip as usize / 2];
        (
            if line.kind == LineKind::Border { LineKind::Silhouette } else { line.kind },
            line.metrics.object,
        )
    };
    let away = |tip: Tip| (position(tip ^ 1) - position(tip)).normalize_or(Vec3::X);
    let (mut partners, mut is_free) = (vec![None; 2 * lines.len()], vec![false; 2 * lines.len()]);
    for (met, count) in &meetings {
        is_free[met[0] as usize] = *count == 1;
        let met = &met[..*count];
        let pairs =
            || met.iter().enumerate().flat_map(|(at, &a)| met[..at].iter().map(move |&b| (a, b)));
        while let Some((a, b)) = pairs()
            .filter(|&(a, b)| {
                a / 2 != b / 2
                    && group(a) == group(b)
                    && partners[a as usize].is_none()
                    && partners[b as usize].is_none()
            })
            .min_by(|x, y| away(x.0).dot(away(x.1)).total_cmp(&away(y.0).dot(away(y.1))))
        {
            (partners[a as usize], partners[b as usize]) = (Some(b), Some(a));
        }
    }
    (partners, is_free)
}
