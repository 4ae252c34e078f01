//! The hand-kept part of the table: how each function is treated, and how much memory it reads.

use crate::registry::{Function, Registry};

pub struct Row<'a> {
    pub name: &'a str,
    /// The name without `gl`, type letters or vendor: `Color` for `glColor3ubv`.
    pub family: &'a str,
    pub function: &'a Function,
    pub treatment: Treatment,
}

pub enum Treatment {
    /// Appended to the stream. Holds the `Extent` of its pointer argument.
    Recorded(String),
    /// Handled by the function in `hooks` that is named after its family. Holds the `Effect` that
    /// a dump's player takes it to have.
    Hooked(&'static str),
    /// Written by hand in `gl_exports`.
    WindowSystem,
    /// An OpenGL 1.5 call that is passed to the driver. Holds its `Effect`.
    Observed(&'static str),
    /// Passed to the driver by the trampoline. Holds its `Effect`.
    Forwarded(&'static str),
}

/// Families whose members differ in a suffix such as `3fv`.
const TYPED: &str = "Vertex Color SecondaryColor Normal TexCoord MultiTexCoord FogCoord EdgeFlag \
    Index Rect RasterPos WindowPos EvalCoord EvalPoint EvalMesh MapGrid Fog Light LightModel \
    Material TexEnv TexGen TexParameter PointParameter PixelStore PixelTransfer PixelMap Rotate \
    Scale Translate LoadMatrix MultMatrix LoadTransposeMatrix MultTransposeMatrix Map1 Map2";

/// The `Extent` of each family whose pointer has no fixed length in the registry.
const EXTENTS: &[(&str, &str)] = &[
    ("Fog LightModel PointParameter", "Parameter { name: 0 }"),
    ("Light Material TexEnv TexGen TexParameter", "Parameter { name: 1 }"),
    ("TexImage1D TexSubImage1D", "Image { size: 3, dimensions: 1 }"),
    ("TexImage2D", "Image { size: 3, dimensions: 2 }"),
    ("TexImage3D", "Image { size: 3, dimensions: 3 }"),
    ("TexSubImage2D", "Image { size: 4, dimensions: 2 }"),
    ("TexSubImage3D", "Image { size: 5, dimensions: 3 }"),
    ("DrawPixels", "Image { size: 0, dimensions: 2 }"),
    ("CompressedTexImage1D CompressedTexImage2D CompressedTexImage3D", "Counted"),
    ("CompressedTexSubImage1D CompressedTexSubImage2D CompressedTexSubImage3D", "Counted"),
    ("PixelMap", "Counted"),
    ("Bitmap", "Bitmap"),
    ("PolygonStipple", "Stipple"),
    ("CallLists", "ListNames"),
    ("Map1 Map2", "ControlPoints"),
];

const HOOKED: &str = "DrawArrays DrawElements DrawRangeElements MultiDrawArrays MultiDrawElements \
    ArrayElement VertexPointer NormalPointer ColorPointer TexCoordPointer EnableClientState \
    DisableClientState ClientActiveTexture LockArrays UnlockArrays BindBuffer BufferData \
    BufferSubData MapBuffer DeleteBuffers DeleteTextures DeleteLists IsBuffer IsTexture \
    GetError GetString Flush Finish";

/// The hooked families that have an `Effect`, or that are newer than OpenGL 1.5.
const HOOKED_WITH_EFFECT: [&str; 2] = [
    NEWER_DRAWS,
    "UseProgram UseProgramObject BindProgramPipeline BindFramebuffer MapBufferRange RenderMode \
    ReadPixels ReadnPixels LinkProgram DeleteProgram ProgramBinary BlitFramebuffer \
    GetBooleanv GetIntegerv GetFloatv GetDoublev IsEnabled",
];

const NEWER_DRAWS: &str = "DrawElementsBaseVertex DrawRangeElementsBaseVertex \
    MultiDrawElementsBaseVertex DrawArraysInstanced DrawArraysInstancedBaseInstance \
    DrawElementsInstanced DrawElementsInstancedBaseVertex DrawElementsInstancedBaseInstance \
    DrawElementsInstancedBaseVertexBaseInstance DrawArraysIndirect DrawElementsIndirect \
    MultiDrawArraysIndirect MultiDrawElementsIndirect MultiDrawArraysIndirectCount \
    MultiDrawElementsIndirectCount";

/// The families that are hooked so that a snapshot knows the names of objects.
const NAMING: &str = "BindRenderbuffer DeleteFramebuffers DeleteRenderbuffers";

/// The families that are each a `PlayedOp`, but for a suffix such as `4fv`.
pub const PLAYED: &str = "BindFramebuffer BindRenderbuffer DeleteFramebuffers \
    DeleteRenderbuffers RenderbufferStorage RenderbufferStorageMultisample TexImage2DMultisample \
    FramebufferRenderbuffer FramebufferTexture FramebufferTexture1D FramebufferTexture2D \
    FramebufferTexture3D FramebufferTextureLayer DrawBuffers BlitFramebuffer \
    BindProgram DeletePrograms ProgramString ProgramEnvParameter4f ProgramEnvParameter4fv \
    ProgramEnvParameter4d ProgramEnvParameter4dv ProgramLocalParameter4f ProgramLocalParameter4fv \
    ProgramLocalParameter4d ProgramLocalParameter4dv";

const WINDOW_SYSTEM: &str = "glXGetProcAddress glXGetProcAddressARB glXCreateContext \
    glXCreateNewContext glXCreateContextAttribsARB glXCreateContextWithConfigSGIX \
    glXDestroyContext glXMakeCurrent glXMakeContextCurrent glXMakeCurrentReadSGI glXSwapBuffers \
    glXSwapBuffersMscOML glXUseXFont glXCreateWindow eglCreateWindowSurface \
    eglCreatePlatformWindowSurface eglCreatePlatformWindowSurfaceEXT \
    eglGetProcAddress eglCreateContext eglDestroyContext eglMakeCurrent \
    eglReleaseThread eglSwapBuffers eglSwapBuffersWithDamageEXT eglSwapBuffersWithDamageKHR \
    wglGetProcAddress wglCreateContext wglCreateLayerContext wglCreateContextAttribsARB \
    wglShareLists wglDeleteContext wglMakeCurrent wglMakeContextCurrentARB \
    wglMakeContextCurrentEXT wglSwapBuffers wglSwapLayerBuffers wglSwapMultipleBuffers \
    wglSwapBuffersMscOML wglSwapLayerBuffersMscOML wglUseFontBitmapsA wglUseFontBitmapsW \
    wglUseFontOutlinesA wglUseFontOutlinesW";

/// Functions that are not in OpenGL 1.5, but that old programs use as if they were.
const LEGACY_EXTENSIONS: &str =
    "glGenerateMipmap glGenerateMipmapEXT glLockArraysEXT glUnlockArraysEXT";

const CLIENT_STATE: &str = "PixelStore PushClientAttrib PopClientAttrib InterleavedArrays \
    VertexPointer NormalPointer ColorPointer TexCoordPointer EdgeFlagPointer IndexPointer \
    FogCoordPointer SecondaryColorPointer UnmapBuffer";

/// The `Effect` of each family that is not recorded. A family that is not listed here is a `Query`
/// if its first word is in [`QUERY_VERBS`], and otherwise `Unknown`.
const EFFECTS: &[(&str, &str)] = &[
    ("ClientState", CLIENT_STATE),
    ("ClientState", "FlushMappedBufferRange FlushMappedNamedBufferRange UnmapNamedBuffer"),
    ("Flush", "Flush Finish"),
    ("Query", "SelectBuffer FeedbackBuffer"),
    ("ReadsPixels", "ReadPixels ReadnPixels"),
    ("SetsCallback", "DebugMessageCallback"),
    ("Attaches", ATTACHES),
    ("Draws", NEWER_DRAWS),
    ("Draws", OTHER_DRAWS),
    ("Blits", "BlitFramebuffer BlitNamedFramebuffer"),
    ("Discards", DISCARDS),
    ("EndsView", CHANGES_TARGET),
    ("EndsView", USES_PICTURE),
    ("EndsView", TIES_PROGRAM),
    ("WritesBuffers", WRITES_BUFFERS),
];

const QUERY_VERBS: &str = "Get Getn Is Gen Are Check";

/// The families that draw, and whose vertices we cannot copy.
const OTHER_DRAWS: &str = "MultiDrawArraysIndirectBindless \
    MultiDrawArraysIndirectBindlessCount MultiDrawElementsIndirectBindless \
    MultiDrawElementsIndirectBindlessCount DrawTransformFeedback DrawTransformFeedbackInstanced \
    DrawTransformFeedbackStream DrawTransformFeedbackStreamInstanced MultiModeDrawArrays \
    MultiModeDrawElements DrawElementArray DrawRangeElementArray MultiDrawElementArray \
    MultiDrawRangeElementArray DrawMesh DrawMeshArrays DrawCommands DrawCommandsAddress \
    DrawCommandsStates DrawCommandsStatesAddress CallCommandList DrawTexture DrawVkImage \
    CoverFillPath CoverFillPathInstanced CoverStrokePath CoverStrokePathInstanced \
    StencilThenCoverFillPath StencilThenCoverFillPathInstanced StencilThenCoverStrokePath \
    StencilThenCoverStrokePathInstanced";

/// Families that change where or how the picture is drawn.
const CHANGES_TARGET: &str = "RenderMode ClipControl BindFramebuffer DeleteFramebuffers \
    FramebufferDrawBuffer FramebufferDrawBuffers NamedFramebufferDrawBuffer \
    NamedFramebufferDrawBuffers BeginQuery EndQuery BeginQueryIndexed EndQueryIndexed \
    BeginOcclusionQuery EndOcclusionQuery BeginConditionalRender EndConditionalRender";

/// Families that change the bound framebuffer, or a framebuffer object.
const ATTACHES: &str = "DrawBuffers DrawBuffersIndexed FramebufferParameteri \
    NamedFramebufferParameteri FramebufferRenderbuffer NamedFramebufferRenderbuffer \
    FramebufferTexture FramebufferTexture1D FramebufferTexture2D FramebufferTexture3D \
    FramebufferTextureFace FramebufferTextureLayer FramebufferTextureMultiview \
    NamedFramebufferTexture NamedFramebufferTexture1D NamedFramebufferTexture2D \
    NamedFramebufferTexture3D NamedFramebufferTextureFace NamedFramebufferTextureLayer \
    FramebufferSampleLocationsfv NamedFramebufferSampleLocationsfv FramebufferSamplePositionsfv \
    NamedFramebufferSamplePositionsfv FramebufferTexture2DMultisample";

/// Families after which we could not swap the current program for ours and back unnoticed.
const TIES_PROGRAM: &str = "DeleteProgram DeleteObject LinkProgram ProgramBinary \
    UniformSubroutinesuiv BeginTransformFeedback ResumeTransformFeedback";

/// Families that clear the framebuffer, or leave it undefined.
const DISCARDS: &str = "ClearBufferfi ClearBufferfv ClearBufferiv ClearBufferuiv \
    InvalidateFramebuffer InvalidateSubFramebuffer DiscardFramebuffer ClearNamedFramebufferfi \
    ClearNamedFramebufferfv ClearNamedFramebufferiv ClearNamedFramebufferuiv \
    InvalidateNamedFramebufferData InvalidateNamedFramebufferSubData";

/// Families that copy the picture, or tell another context that it is complete.
const USES_PICTURE: &str = "MulticastBlitFramebuffer ResolveMultisampleFramebuffer \
    ApplyFramebufferAttachmentCMAA CopyImageSubData LGPUCopyImageSubData MulticastCopyImageSubData \
    CopyTextureImage1D CopyTextureImage2D CopyTextureSubImage1D CopyTextureSubImage2D \
    CopyTextureSubImage3D CopyTexSubImage3D CopyMultiTexImage1D CopyMultiTexImage2D \
    CopyMultiTexSubImage1D CopyMultiTexSubImage2D CopyMultiTexSubImage3D FenceSync SetFence \
    SignalVkFence AsyncCopyImageSubData";

/// Families after which a buffer object may hold other data. What a shader writes counts from the
/// barrier or the end of transform feedback, before which a draw may not rely on it.
const WRITES_BUFFERS: &str = "MapBuffer MapBufferRange MapNamedBuffer MapNamedBufferRange \
    NamedBufferData NamedBufferSubData LGPUNamedBufferSubData MulticastBufferSubData BufferStorage \
    BufferStorageExternal BufferStorageMem NamedBufferStorage NamedBufferStorageExternal \
    NamedBufferStorageMem BufferDataSysmem BufferPageCommitment NamedBufferPageCommitment \
    CopyBufferSubData CopyNamedBufferSubData NamedCopyBufferSubData MulticastCopyBufferSubData \
    AsyncCopyBufferSubData ClearBufferData ClearBufferSubData ClearNamedBufferData \
    ClearNamedBufferSubData GetQueryBufferObjectiv GetQueryBufferObjectuiv \
    GetQueryBufferObjecti64v GetQueryBufferObjectui64v EndTransformFeedback PauseTransformFeedback \
    MemoryBarrier MemoryBarrierByRegion WaitSemaphore";

/// The suffixes of extensions' functions.
const VENDORS: &str = "AMD ANGLE APPLE ARB ATI EXT IBM INTEL KHR NV NVX OES OVR SGIS SUN";

pub fn rows(registry: &Registry) -> Vec<Row<'_>> {
    let rows = registry.functions.iter().map(|(name, function)| {
        let family = family(name);
        let treatment = if lists(WINDOW_SYSTEM, name) {
            Treatment::WindowSystem
        } else if HOOKED_WITH_EFFECT.iter().chain([&NAMING]).any(|families| lists(families, family))
        {
            Treatment::Hooked(effect(name, family))
        } else if !is_legacy(registry, name) {
            Treatment::Forwarded(effect(name, family))
        } else if lists(HOOKED, family) || (family == "Rect" && name.ends_with('v')) {
            Treatment::Hooked("Unknown")
        } else {
            let recorded = extent(family, function).map(Treatment::Recorded);
            recorded.unwrap_or_else(|| Treatment::Observed(effect(name, family)))
        };
        Row { name, family, function, treatment }
    });
    rows.collect()
}

impl Row<'_> {
    /// Whether our entry point is `exported` or only `looked_up` on the target, or `None` if the
    /// target has no such entry point.
    pub fn linkage(&self) -> Option<&'static str> {
        let is_windows_only = self.name.starts_with("wgl") || self.function.is_windows_export;
        if std::env::var_os("CARGO_CFG_WINDOWS").is_none() {
            return (!is_windows_only).then_some("exported");
        }
        // A Windows program takes a missing export as a sign to ask the driver, so we export only
        // what the system's DLL does.
        let is_old = self.function.version.is_some_and(|version| version <= 11);
        let is_exported = is_old || self.function.is_windows_export;
        (!is_linux_only(self.name)).then_some(if is_exported { "exported" } else { "looked_up" })
    }
}

fn is_linux_only(name: &str) -> bool {
    name.starts_with("glX") || name.starts_with("egl")
}

/// Whether `word` is one of the space-separated `words`.
pub fn lists(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|listed| listed == word)
}

fn without_suffix<'a>(name: &'a str, suffixes: &str) -> &'a str {
    suffixes.split(' ').find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(name)
}

fn family(name: &str) -> &str {
    let plain =
        without_suffix(name, VENDORS).trim_start_matches(['e', 'w']).trim_start_matches("gl");
    let is_type_suffix = |suffix: &str| suffix.chars().all(|c| "1234bsifduv".contains(c));
    let mut stems = TYPED.split_whitespace();
    stems.find(|stem| plain.strip_prefix(stem).is_some_and(is_type_suffix)).unwrap_or(plain)
}

/// Whether the function is in OpenGL 1.5, is an extension's alias of such a function, or is listed
/// in [`LEGACY_EXTENSIONS`].
fn is_legacy(registry: &Registry, name: &str) -> bool {
    let core = registry.functions.get(without_suffix(name, "ARB EXT SGIS"));
    lists(LEGACY_EXTENSIONS, name)
        || core.is_some_and(|core| {
            core.version.is_some_and(|version| version <= 15)
                && core.params.len() == registry.functions[name].params.len()
        })
}

/// The `Extent` of the function's pointer, or `None` if the function cannot be recorded.
fn extent(family: &str, function: &Function) -> Option<String> {
    let pointers: Vec<_> = function.params.iter().filter(|param| param.is_pointer()).collect();
    if function.result.is_some() || lists(CLIENT_STATE, family) || lists("Flush Finish", family) {
        return None;
    }
    match pointers[..] {
        [] => Some("None".into()),
        [pointer] if !pointer.is_output() => match pointer.count {
            Some(count) => Some(format!("Fixed({count})")),
            None => EXTENTS.iter().find(|row| lists(row.0, family)).map(|row| row.1.into()),
        },
        _ => None,
    }
}

fn effect(name: &str, family: &str) -> &'static str {
    let family = family.trim_start_matches('X');
    let second_word = family.match_indices(char::is_uppercase).nth(1);
    let verb = second_word.map_or(family, |(at, _)| &family[..at]);
    if is_linux_only(name) || name.starts_with("wgl") {
        return if lists("Get Query Choose Describe Is", verb) { "None" } else { "EndsView" };
    }
    let listed = EFFECTS.iter().find(|row| lists(row.1, family)).map(|row| row.0);
    listed.unwrap_or(if lists(QUERY_VERBS, verb) { "Query" } else { "Unknown" })
}
