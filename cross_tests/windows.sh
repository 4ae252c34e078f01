# opengl32.dll under Wine. Each check takes the platform.
# stage.sh sets $mingw and reads $launcher.
# shellcheck shell=bash disable=SC2034,SC2154

describe_dll() { "${mingw[$platform]}-objdump" -p "$1"; }
exports_of() { describe_dll "$1" | sed -n '/Name Pointer\] Table/,/^$/s/^\t\[.*[] ]//p' | sort; }

# MinGW's import library lists the exports of Microsoft's DLL, which has a few more than Wine's.
exports_are_those_of_the_system() {
    enter_game "$1"
    add_shim
    exports_of opengl32.dll | grep -vx inkgl_shim_marker >ours
    exports_of "$WINEPREFIX/drive_c/windows/system32/opengl32.dll" >wine
    "${mingw[$1]}-nm" "$("${mingw[$1]}-gcc" -print-file-name=libopengl32.a)" |
        sed -n 's/.* T _\?\([^@]*\).*/\1/p' | sort >microsoft
    mentions wine glBegin wglSwapBuffers
    sort -u wine microsoft | diff - ours
}

imports_are_in_windows_10_and_wine_8() {
    enter_game "$1"
    add_shim
    describe_dll opengl32.dll | sed -n 's/.*DLL Name: //p' | tr '[:upper:]' '[:lower:]' >imports
    mentions imports kernel32.dll
    printf '%s.dll\n' advapi32 api-ms-win-core-synch-l1-2-0 gdi32 kernel32 msvcrt ntdll user32 \
        userenv ws2_32 >allowed
    grep -vxFf allowed imports >others || true
    is_silent others
}

# The letters are magenta, and have the top of the picture to themselves.
font_lists_replace_earlier_ones() {
    enter_game "$1"
    play bare fonts
    add_shim
    INKGL_STYLE=original play original fonts
    identical original.ppm bare.ppm
    play cartoon fonts
    local half top
    for half in 0 128; do
        top="[128x64+$half+0]"
        (($(differing "bare.ppm$top" "${work:?}/reference/bare.ppm$top") > 200))
        identical "cartoon.ppm$top" "bare.ppm$top"
    done
    alike 'cartoon.ppm[256x192+0+64]' "$work/reference/cartoon.ppm[256x192+0+64]"
}

build_other_driver() {
    local own='wglGetProcAddress|wglMakeCurrent|wglShareLists' sizes=('' '')
    [[ $platform == win64 ]] || sizes=(@4 @8)
    exports_of "$WINEPREFIX/drive_c/windows/system32/opengl32.dll" | grep -vxE "$own" >names
    sed 's/.*/FORWARD(&)/' names >exports.h
    {
        echo EXPORTS
        sed 's/.*/&=jump_&/' names
        echo "wglGetProcAddress=own_wglGetProcAddress${sizes[0]}"
        printf "%s=own_%s${sizes[1]}\n" wglMakeCurrent{,} wglShareLists{,}
    } >exports.def
    "${mingw[$platform]}-gcc" -Wall -Wextra -Werror -I. -shared -o other_driver.dll \
        "${project:?}/cross_tests/apps/other_driver.c" exports.def
}

addresses_are_per_context_and_late_sharing_works() {
    enter_game "$1"
    add_shim
    build_other_driver
    INKGL_DRIVER=other_driver.dll play cartoon late_sharing
    looks_like cartoon cartoon.ppm
}

drawing_under_the_loader_lock_does_not_hang() {
    enter_game "$1"
    add_shim
    INKGL_DUMP=game.inkgl play cartoon loader_lock host
    looks_like cartoon locked.ppm
    inkgl replay game.inkgl --style cartoon --frame 3 --out replayed.png
    looks_like cartoon replayed.png
}

messages_go_to_a_log_beside_the_dll() {
    enter_game "$1"
    add_shim
    play quiet
    [[ ! -e inkgl.log ]]
    mkdir elsewhere
    cd elsewhere || exit
    INKGL_STYLE=goooch INKGL_DRIVER=opengl32.dll play cartoon plain ../game
    mentions ../inkgl.log game.exe '"goooch"' "INKGL_DRIVER: that is the shim itself"
    looks_like cartoon cartoon.ppm
}

settings_come_from_the_file_unless_a_variable_is_set() {
    enter_game "$1"
    add_shim
    printf '%s\r\n' 'style = "gooch"' 'log = "info"' 'dump = "game.inkgl"' 'frames = "2-3"' >inkgl.toml
    mkdir elsewhere
    cd elsewhere || exit
    play gooch plain ../game
    looks_like gooch gooch.ppm
    mentions ../inkgl.log "following a context"
    ! grep "going on without" ../inkgl.log || die "a key was refused"
    inkgl replay ../game.inkgl --style original --frame 3 --out replayed.png
    looks_like bare replayed.png
    ! inkgl replay ../game.inkgl --frame 1 --out first.png || die "frame 1 was dumped"
    INKGL_STYLE=cartoon play cartoon plain ../game
    looks_like cartoon cartoon.ppm
}

# A busy machine may miss a tap, or show a change late, so this is for `wait_for` to repeat.
screenshot_is_like() {
    local shots=(saved/*.png)
    if [[ ! -e ${shots[0]} ]]; then
        xdotool keydown g sleep 0.3 keyup g sleep 0.3
        return 1
    fi
    # The name is reserved before the picture is there.
    identify "${shots[0]}" &>/dev/null || return 1
    mv "${shots[0]}" latest.png
    (alike latest.png "$1")
}

screenshot_looks_like() { screenshot_is_like "$work/reference/$1.ppm"; }

a_core_context_is_captured_and_has_hotkeys() {
    enter_game "$1"
    play bare core
    add_shim
    INKGL_STYLE=original play original core
    identical original.ppm bare.ppm
    INKGL_OUT=shape.obj play cartoon core
    inked cartoon.ppm bare.ppm
    diff cartoon.txt bare.txt
    [[ $(grep -c '^f ' shape.obj) == 8 ]]
    echo 'output = "saved"' >inkgl.toml
    hold_game held_core
    trap 'xdotool keyup u keyup shift keyup alt; let_go' EXIT
    xdotool mousemove 100 100 keydown alt keydown shift
    wait_for screenshot_is_like cartoon.ppm
    xdotool keydown u
    wait_for screenshot_is_like bare.ppm
}

hotkeys_work_and_the_file_is_read_again() {
    enter_game "$1"
    add_shim
    echo 'output = "saved"' >inkgl.toml
    hold_game
    trap 'xdotool keyup u keyup r keyup shift keyup alt; let_go' EXIT
    xdotool mousemove 100 100 keydown alt keydown shift
    wait_for screenshot_looks_like cartoon
    echo 'style = "gooch"' >>inkgl.toml
    wait_for screenshot_looks_like gooch
    xdotool keydown u
    wait_for screenshot_looks_like bare
    xdotool keyup u keydown r
    wait_for compgen -G 'saved/*.inkgl'
    wait_for inkgl replay saved/*.inkgl --out first.png
    let_go
    trap 'xdotool keyup r keyup shift keyup alt' EXIT
    inkgl replay saved/*.inkgl --style cartoon --out replayed.png
    looks_like cartoon replayed.png
}

run_styles_a_game_with_no_file_placed() {
    enter_game "$1"
    launcher=(inkgl run --style gooch --dump game.inkgl --)
    play gooch
    looks_like gooch gooch.ppm
    is_silent gooch.err
    inkgl replay game.inkgl --style cartoon --frame 3 --out replayed.png
    looks_like cartoon replayed.png
}

run_uses_an_installed_dll_and_no_second_shim() {
    enter_game "$1"
    inkgl install .
    launcher=(inkgl run --style gooch --dump game.inkgl --)
    INKGL_LOG=info play gooch
    looks_like gooch gooch.ppm
    mentions inkgl.log "following a context"
    [[ $(grep -c "following a context" gooch.err) == 1 && -s game.inkgl ]]
}

install_replaces_only_its_own_dll() {
    enter_game "$1"
    inkgl install . >said
    inkgl install game.exe >>said
    mentions said Installed Updated "game.exe (${1#win}-bit Windows)" "opengl32=n,b"
    inkgl uninstall .
    cp renderer.dll OpenGL32.DLL
    inkgl install . 2>said && die "install took the place of another DLL"
    mentions said OpenGL32.DLL "left alone"
    cmp renderer.dll OpenGL32.DLL
    [[ ! -e opengl32.dll ]]
}

for platform in win64 win32; do
    for variant in layers shared_lists attributes; do
        check unchanged_by_original_and_styled_by_cartoon $platform $variant
    done
    check exports_are_those_of_the_system $platform
    check imports_are_in_windows_10_and_wine_8 $platform
    check font_lists_replace_earlier_ones $platform
    check addresses_are_per_context_and_late_sharing_works $platform
    check drawing_under_the_loader_lock_does_not_hang $platform
    check messages_go_to_a_log_beside_the_dll $platform
    check settings_come_from_the_file_unless_a_variable_is_set $platform
    check hotkeys_work_and_the_file_is_read_again $platform
    check a_core_context_is_captured_and_has_hotkeys $platform
    check run_styles_a_game_with_no_file_placed $platform
    check run_uses_an_installed_dll_and_no_second_shim $platform
    check install_replaces_only_its_own_dll $platform
done
