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
    let expected = "1 glBegin(mode = GL_LINES) // call 1
1 glBlendFunc(sfactor = GL_ONE, dfactor = GL_ZERO) // call 2
1 glDepthMask(flag = GL_TRUE) // call 3
1 glDrawBuffer(buf = GL_NONE) // call 4
1 glFogf(pname = GL_FOG_MODE, param = GL_EXP) // call 5
1 glFogf(pname = GL_FOG_END, param = 2048) // call 6
1 glPushAttrib(mask = 0x40000000 | GL_FOG_BIT) // call 7
1 glColor3f(red = 0.1, green = 1e30, blue = -2) // call 8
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

/// The words of a listed call.
fn listed(function: &str, arguments: &[u64]) -> Vec<u32> {
    let (function, mut words) = (Op::named(function.as_bytes()).unwrap().0, Vec::new());
    Event::Listed { function, arguments: bytemuck::cast_slice(arguments) }.write(&mut words);
    words
}

fn event(event: Event) -> Vec<u32> {
    let mut words = Vec::new();
    event.write(&mut words);
    words
}

/// A `.txt` dump, whose writer has taken each batch by itself.
fn text_of(batches: &[Vec<u32>]) -> String {
    let mut text = Vec::new();
    let mut sink = Sink::new(Cursor::new(&mut text), true).unwrap();
    batches.iter().for_each(|batch| sink.write(batch).unwrap());
    drop(sink);
    String::from_utf8(text).unwrap()
}

#[test]
fn a_window_system_s_constants_and_wide_integers_are_printed_exactly() {
    let text = text_of(&[
        listed("eglQuerySurface", &[0x10, 0, 0x3057, 0x20]),
        listed("glXQueryDrawable", &[0x10, 0x400002, 0x801d, 0x20]),
        listed("glWaitSync", &[0x30, 0, u64::MAX]),
        listed("glUniform1i", &[]),
    ]);
    let expected = "\
1 eglQuerySurface(dpy = 0x10, surface = NULL, attribute = EGL_WIDTH, value = 0x20) // call 1
1 glXQueryDrawable(dpy = 0x10, draw = 0x400002, attribute = GLX_WIDTH, value = 0x20) // call 2
1 glWaitSync(sync = 0x30, flags = 0x0, timeout = 18446744073709551615) // call 3
1 glUniform1i(...) // call 4
";
    assert_eq!(text, expected);
}

#[test]
fn an_error_marks_its_own_context_s_call_even_in_text_that_is_written_already() {
    let error = |later_calls| event(Event::Error { code: INVALID_ENUM, later_calls });
    let (call, switch) = (listed("glFlush", &[]), |to| event(Event::Switch(to)));
    let text = text_of(&[
        [switch(1), call.clone(), switch(2), call.clone(), switch(1), call].concat(),
        error(1),
        event(Event::Frame { microseconds: 0 }),
        [switch(2), error(0), error(1)].concat(),
    ]);
    let expected = "\
1 // context 1
1 glFlush() // call 1 raised GL_INVALID_ENUM
1 // context 2
1 glFlush() // call 2
1 // context 1
1 glFlush() // call 3
2 // context 2
2 // call 2 raised GL_INVALID_ENUM
";
    assert_eq!(text, expected);
}
