//! Plays the calls for assembly programs, which some fixed-function scenes need for one step. The
//! pipeline has no such programs, so the dump's names serve as they are.

use crate::dump::ListedCall;
use crate::gl::table::{PlayedOp, Spec};
use crate::pipeline::Pipeline;

/// Returns false if the call has had to be left out.
pub fn play(spec: &Spec, call: &ListedCall, pipeline: &mut Pipeline) -> bool {
    use PlayedOp::*;
    pipeline.before_forwarding(spec.effect);
    let (gl, arguments) = (pipeline.gl, Vec::from_iter(call.values().map(|value| value as u32)));
    match (spec.played, &arguments[..], call.memory, call.vector()) {
        (Some(BindProgram), &[target, name], ..) => gl.BindProgramARB(target, name),
        // SAFETY: the driver reads as many names as it is told of.
        (Some(DeletePrograms), _, Some(names), _) => unsafe {
            gl.DeleteProgramsARB(names.len() as i32, names.as_ptr())
        },
        (Some(ProgramString), &[target, format, length], Some(memory), _) => {
            let text = bytemuck::cast_slice(memory).get(..length as usize);
            let Some(text) = text.filter(|text| has_no_loops(text)) else { return false };
            // SAFETY: the driver reads as many bytes as it is told of.
            unsafe { gl.ProgramStringARB(target, format, text.len() as i32, text.as_ptr()) };
        }
        (Some(ProgramEnvParameter), &[target, index, ..], _, Some([x, y, z, w])) => {
            gl.ProgramEnvParameter4dARB(target, index, x, y, z, w)
        }
        (Some(ProgramLocalParameter), &[target, index, ..], _, Some([x, y, z, w])) => {
            gl.ProgramLocalParameter4dARB(target, index, x, y, z, w)
        }
        _ => return false,
    }
    true
}

/// The ARB's languages cannot branch. NVIDIA's can, and so can the options that it adds to them.
fn has_no_loops(text: &[u8]) -> bool {
    text.starts_with(b"!!ARB") && !text.windows(3).any(|part| part == b"NV_")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_program_that_must_end_is_played() {
        assert!(has_no_loops(b"!!ARBfp1.0\nMOV result.color, 1; END"));
        assert!(!has_no_loops(b"!!ARBvp1.0\nOPTION NV_vertex_program2; again: BRA again; END"));
        assert!(!has_no_loops(b"!!NVfp4.0\nREP; ENDREP; END"));
    }
}
