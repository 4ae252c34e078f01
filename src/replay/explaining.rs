//! Runs the timeline of a frame that is being explained. Every draw is made as it was sent, since a
//! plan may merge draws or leave them out.

use super::steps::Replay;
use crate::explain::{Tally, label_in_view, label_outside_view};
use crate::scene::{InjectedPass, Step};

impl Replay<'_, '_> {
    pub fn run_as_sent(mut self, tally: &mut Tally) {
        let (frame, gl) = (self.frame, self.guard.gl);
        let mut labels = frame
            .timeline
            .injected
            .iter()
            .filter_map(|&(step, pass)| match pass {
                InjectedPass::Label(label) => Some((step, label)),
                _ => None,
            })
            .peekable();
        let (steps, mut at) = (&frame.timeline.steps, 0);
        loop {
            while let Some((_, label)) = labels.next_if(|&(step, _)| step <= at) {
                tally.note(gl, label);
            }
            at += 1;
            match steps.get(at - 1) {
                Some(Step::Commands(span) | Step::Triangles(span) | Step::Captured(span, _)) => {
                    self.execute(span.commands(self.stream))
                }
                Some(Step::Hidden(span)) => self.execute_unseen(span.commands(self.stream)),
                Some(Step::Draw { span, view, draw, .. }) => {
                    tally.note(gl, label_in_view(&frame.views[*view], *draw));
                    self.execute(span.commands(self.stream));
                }
                Some(Step::Direct { span, draw, .. }) => {
                    tally.note(gl, label_outside_view(draw));
                    self.execute(span.commands(self.stream));
                }
                Some(Step::Call { span, end }) => {
                    let is_labelled =
                        |step: &Step| matches!(step, Step::Draw { .. } | Step::Direct { .. });
                    if frame.must_expand(at - 1, *end) || steps[at..*end].iter().any(is_labelled) {
                        self.compile_only(span);
                    } else {
                        self.execute(span.commands(self.stream));
                        at = *end;
                    }
                }
                Some(Step::CallList(name)) => self.call_list(*name),
                None => break,
            }
        }
    }
}
