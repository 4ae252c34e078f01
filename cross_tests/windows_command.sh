# inkgl.exe from the zip, under 64-bit Wine.
# stage.sh reads $launcher, and windows.sh has the helpers for hotkeys.
# shellcheck shell=bash disable=SC2034,SC2154

exe() { limited wine "$work/zip/inkgl.exe" "$@"; }

# Unlike Windows, Wine prefers its own opengl32.dll unless it is told not to.
enter_windows() {
    enter_game win64
    WINEDLLOVERRIDES+=';opengl32=n,b'
}

grab_screen() { import -silent -window root -crop "${2:-256x256+0+0}" +repage "$1"; }
screen_is_like() { grab_screen screen.png && (alike screen.png "$1"); }
screen_is_unlike() { grab_screen screen.png && (($(differing screen.png "$1" 3%) > 1000)); }

# window_shows_ink TITLE: leaves the window's id in $window. Its frame and title are cut off.
window_shows_ink() {
    window=$(xdotool search --onlyvisible --name "$1") &&
        import -silent -window "$window" png:- | convert - -shave 30x30 +repage window.png &&
        (($(ink_pixels window.png) > 200 && $(identify -format %k window.png) > 20))
}

the_zip_has_the_manual_the_presets_and_versions() {
    local file version
    version=$(inkgl --version)
    for file in inkgl.exe win32/opengl32.dll win64/opengl32.dll; do
        strings -el "$work/zip/$file" >resources
        grep -A1 -x FileVersion resources | grep -qxF "${version##* }" || die "$file has no version"
    done
    diff -r "$work/zip/presets" "$project/styles"
    diff -r "$work/zip/manual/docs" "$project/docs"
}

# The first steps of the zip's README.
a_dropped_game_gets_its_dll_and_a_tuned_screenshot() {
    enter_windows
    exe game.exe >said
    mentions said Installed inkgl.toml
    cmp opengl32.dll "$work/zip/win64/opengl32.dll"
    echo 'output = "saved"' >>inkgl.toml
    hold_game
    trap 'xdotool keyup t keyup shift keyup alt; let_go' EXIT
    exe ctl style gooch
    xdotool mousemove 100 100 keydown alt keydown shift
    wait_for screenshot_looks_like gooch
    xdotool keydown t
    wait_for window_shows_ink 'game.exe - inkgl panel'
    xdotool keyup t keyup shift keyup alt
}

install_chooses_the_width_and_keeps_a_config() {
    use_platform win64
    mkdir -p game/bin
    cp "$apps/win32/game.exe" game/bin
    exe install game 2>said
    mentions said "holds no program" game.exe
    echo mine >game/bin/inkgl.toml
    exe install game/bin
    cmp game/bin/opengl32.dll "$work/zip/win32/opengl32.dll"
    exe uninstall game/bin
    [[ ! -e game/bin/opengl32.dll && $(<game/bin/inkgl.toml) == mine ]]
}

run_styles_and_replay_draws_the_dump() {
    enter_windows
    launcher=(wine "$work/zip/inkgl.exe" run --style gooch --dump game.inkgl --)
    limited "${launcher[@]}" game.exe plain gooch.ppm
    looks_like gooch gooch.ppm
    [[ ! -e opengl32.dll ]]
    exe replay game.inkgl --style cartoon --frame 3 --out replayed.png
    looks_like cartoon replayed.png
    exe stats game.inkgl >said
    mentions said glCallList
    local status=0
    exe run -- absent 2>said || status=$?
    ((status == 127))
    exe doctor >report
    mentions report "a trial scene was styled"
}

ctl_reaches_the_dll_through_its_pipe() {
    enter_windows
    ! exe ctl status 2>said || die "a program was found"
    mentions said "no program of yours"
    exe install .
    hold_game
    exe ctl status >said
    mentions said game.exe cartoon
    exe ctl style gooch
    exe ctl screenshot shot.png
    looks_like gooch shot.png
    exe ctl screenshot large.png --scale 2
    [[ $(identify -format %wx%h large.png) == 512x512 ]]
    inked large.png shot.png
    ! exe ctl record clip.mp4 2>said || die "a clip needs no ffmpeg"
    mentions said ffmpeg
}

view_draws_a_model_in_a_file_and_in_a_window() {
    enter_windows
    printf '%s\n' 'v '{0,2}' '{0,3}' '{0,4} 'f '{'1 2 4 3','5 7 8 6','1 5 6 2','3 4 8 7','1 3 7 5','2 6 8 4'} >box.obj
    inkgl view box.obj --style ink --size 256x256 --out linux.png
    exe view box.obj --style ink --size 256x256 --out windows.png
    alike windows.png linux.png
    exe view box.obj --style ink --size 256x256 &
    wait_for window_shows_ink 'box.obj - inkgl view'
    # The pipe opens a moment after the first frame.
    wait_for exe ctl status
    exe ctl screenshot shown.png
    # The window leaves room for the model to turn, so its outline is a little shorter.
    convert shown.png -crop 250x256+0+0 +repage picture.png
    local share=$((100 * $(ink_pixels picture.png) / $(ink_pixels linux.png)))
    ((share > 70 && share <= 100)) || die "the window has $share% of the file's ink"
    xdotool windowfocus "$window" mousemove --window "$window" 100 100 click 1 key q
    wait $!
}

a_label_at_the_start_is_on_the_screen_alone() {
    enter_windows
    exe install .
    unset INKGL_START_LABEL
    INKGL_STYLE=original play original
    looks_like bare original.ppm
    INKGL_OUT=saved.png hold_game
    wait_for screen_is_unlike "$work/reference/cartoon.ppm"
    exe ctl screenshot shot.png
    looks_like cartoon shot.png
    wait_for screen_is_like "$work/reference/cartoon.ppm"
}

a_hotkey_does_not_reach_the_window() {
    enter_windows
    exe install .
    echo 'output = "saved"' >inkgl.toml
    hold_game
    trap 'xdotool keyup shift keyup alt; let_go' EXIT
    exe ctl screenshot first.png
    xdotool mousemove 100 100 keydown alt keydown shift
    wait_for screenshot_looks_like cartoon
    xdotool key w
    wait_for test -e got-W
    [[ ! -e got-G ]]
}

# fetch_wheels FOLDER PLATFORM PACKAGE...: unpacks Windows builds from their makers, once.
fetch_wheels() {
    [[ -d $1 ]] || /usr/bin/python3 -m pip install --quiet --target "$1" --platform "$2" \
        --python-version 3.9 --only-binary :all: --no-compile "${@:3}"
}

# The style `blueprint` is told by its paper, and by its white lines.
screen_is_a_blueprint() {
    grab_screen screen.png
    local blue white
    blue=$(convert screen.png -fx 'b > 1.5 * g && g > r' -format '%[fx:round(100*mean)]' info:)
    white=$(convert screen.png -fx 'r > 0.7 && b > 0.8' -format '%[fx:round(mean*w*h)]' info:)
    ((blue > 60 && white > 200))
}

panda3d_s_viewer_is_styled() {
    local wheel=$target_dir/windows-programs/panda3d
    fetch_wheels "$wheel" win32 panda3d==1.10.16
    cp -rl "$wheel/panda3d" . 2>/dev/null || cp -r "$wheel/panda3d" .
    cp "$wheel"/panda3d_tools/{pview.exe,libp3framework.dll} panda3d
    (use_platform win64 && exe panda3d/pview.exe)
    sed -i 's/^style = "cartoon"/style = "blueprint"/' panda3d/inkgl.toml
    printf '%s\n' 'load-display pandagl' 'win-size 256 256' 'win-origin 0 0' 'undecorated 1' \
        'audio-library-name null' 'load-file-type egg pandaegg' >view.prc
    use_platform win32
    WINEDLLOVERRIDES+=';opengl32=n,b' PANDA_PRC_DIR=Z:$PWD \
        timeout -s KILL 200 wine panda3d/pview.exe -c panda3d/models/panda.egg.pz &
    trap 'wine taskkill /f /im pview.exe; wait' EXIT
    wait_for screen_is_a_blueprint
}

# pyopengl_under_pygame_is_styled install|run FIRST
pyopengl_under_pygame_is_styled() {
    command -v micromamba >/dev/null || skip "Python for Windows is fetched with micromamba"
    local python=$target_dir/windows-programs/python site=$target_dir/windows-programs/pygame
    [[ -e $python/python.exe ]] ||
        XDG_CACHE_HOME='' micromamba create -q -y -p "$python" --platform win-64 -c conda-forge python=3.9
    # This empty folder would hide Lib from Wine.
    rm -rf "${python:?}/lib"
    fetch_wheels "$site" win_amd64 pygame==2.6.1 PyOpenGL==3.1.10
    enter_windows
    cp "$python"/python.exe .
    export PYTHONHOME=Z:$python PYTHONPATH=Z:$site WINEPATH="Z:$python;Z:$python/Library/bin"
    export SDL_VIDEO_WINDOW_POS=0,0 INKGL_STYLE=blueprint
    local program=(python.exe "$project/cross_tests/apps/pygame_ball.py" "$2")
    # Under Wine, Python cannot start unless its standard streams are pipes.
    if [[ $1 == install ]]; then
        exe install python.exe
        : | limited wine "${program[@]}" 2>&1 | cat &
    else
        : | exe run -- "${program[@]}" 2>&1 | cat &
    fi
    trap 'touch stop; wait' EXIT
    wait_for screen_is_a_blueprint
}

check the_zip_has_the_manual_the_presets_and_versions
check a_dropped_game_gets_its_dll_and_a_tuned_screenshot
check install_chooses_the_width_and_keeps_a_config
check run_styles_and_replay_draws_the_dump
check ctl_reaches_the_dll_through_its_pipe
check view_draws_a_model_in_a_file_and_in_a_window
check a_label_at_the_start_is_on_the_screen_alone
check a_hotkey_does_not_reach_the_window
check panda3d_s_viewer_is_styled
check pyopengl_under_pygame_is_styled install pygame
check pyopengl_under_pygame_is_styled run pyopengl
