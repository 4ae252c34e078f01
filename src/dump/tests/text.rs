//! Printing and counting.

use super::*;
use crate::gl::*;

fn numbers<const N: usize>(values: [u32; N]) -> [f64; N] {
    values.map(f64::from)
}

fn tally(stream: &Stream) -> Tally {
    let file = dump_of(&[stream]);
    Counter::default().next_frame(&mut DumpReader::new(&file[..]).unwrap()).unwrap().unwrap().1
}

#[test]
fn small_constants_are_named_by_their_parameter() {
    let stream = stream_of(&[
        (Op::Begin, &[1.0]),
        (Op::BlendFunc, &[1.0, 0.0]),
        (Op::DepthMask, &[1.0]),
        (Op::DrawBuffer, &[0.0]),
        (Op::Fogf, &numbers([FOG_MODE, EXP])),
        (Op::Fogf, &numbers([FOG_END, EXP])),
        (Op::PushAttrib, &numbers([FOG_BIT | 1 << 30])),
        (Op::Color3f, &[0.1, 1e30, -2.0]),
    ]);
    let mut text = Vec::new();
    print(&mut DumpReader::new(&dump_of(&[&stream])[..]).unwrap(), Filter::default(), &mut text)
        .unwrap();
    let expected = "1 glBegin(mode = GL_LINES)
1 glBlendFunc(sfactor = GL_ONE, dfactor = GL_ZERO)
1 glDepthMask(flag = GL_TRUE)
1 glDrawBuffer(buf = GL_NONE)
1 glFogf(pname = GL_FOG_MODE, param = GL_EXP)
1 glFogf(pname = GL_FOG_END, param = 2048)
1 glPushAttrib(mask = 0x40000000 | GL_FOG_BIT)
1 glColor3f(red = 0.1, green = 1e30, blue = -2)
";
    assert_eq!(String::from_utf8(text).unwrap(), expected);
}

#[test]
fn a_change_is_redundant_only_on_the_same_unit_and_before_a_pop() {
    let bind = (Op::BindTexture, &numbers([TEXTURE_2D, 5])[..]);
    let (unit, blend) =
        ((Op::ActiveTexture, &numbers([TEXTURE1])[..]), (Op::Enable, &numbers([BLEND])[..]));
    let redundant = |calls: &[(Op, &[f64])]| tally(&stream_of(calls)).redundant;
    assert_eq!(redundant(&[bind, blend, bind, blend]), 2);
    assert_eq!(redundant(&[bind, blend, unit, bind, blend]), 1);
    assert_eq!(redundant(&[blend, (Op::Disable, blend.1), blend]), 0);
    assert_eq!(redundant(&[blend, (Op::PopAttrib, &[]), blend]), 0);
    let list =
        [(Op::NewList, &numbers([1, COMPILE])[..]), (Op::Disable, blend.1), (Op::EndList, &[])];
    assert_eq!(redundant(&[&list[..], &[blend, (Op::CallList, &[1.0]), blend]].concat()), 0);
}

#[test]
fn triangles_in_lists_count_each_time_that_they_are_called() {
    let (vertex, call) = ((Op::Vertex2f, &[0.0; 2][..]), (Op::CallList, &[1.0][..]));
    let new_list = |name| numbers([name, COMPILE]);
    let (first, second, end) = (new_list(1), new_list(2), (Op::EndList, &[][..]));
    let strip = [
        (Op::Begin, &numbers([TRIANGLE_STRIP])[..]),
        vertex,
        vertex,
        vertex,
        vertex,
        vertex,
        (Op::End, &[]),
    ];
    let lists =
        [&[(Op::NewList, &first[..])], &strip[..], &[end, (Op::NewList, &second), call, call, end]]
            .concat();
    let counted = tally(&stream_of(&[&lists[..], &[call, (Op::CallList, &[2.0])]].concat()));
    assert_eq!((counted.draws, counted.triangles, counted.calls), (3, 9, 15));
}
