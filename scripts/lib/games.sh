# The corpus: how to bring each program to a moment of play. Source common.sh first.
# shellcheck shell=bash disable=SC2034 # The callers read the variables.
#
# Each function game_NAME sets these:
#   packages  the Debian packages that it needs, if they are not just NAME
#   command   what to run
#   frame     the frame to save
#   keys      the value of SNAP_KEYS that leads to that frame
#   hud       the rectangles of that frame, as WxH+X+Y, that hold overlays and not the 3D view
# It may also call `home_file`. The rectangles are model-labelled, from the bare pictures.

source "${project:?}/scripts/lib/shader_games.sh"

game_names() { declare -F | sed -n 's/^declare -f game_//p' | grep -vx names; }

# describe_game NAME
describe_game() {
    game_names | grep -qxF -- "$1" || die "$1 is not one of: $(game_names | xargs)"
    packages=("$1") keys='' hud=()
    "game_$1"
}

game_armagetronad() {
    command=(armagetronad) frame=190 keys='5:Return 10:Return 15:Down 20:Return 160:z 175:x'
    home_file .armagetronad/var/user.cfg < <(printf '%s\n' 'FIRST_USE 0' 'FULLSCREEN 0' 'SOUND_QUALITY 0' \
        'LANGUAGE_FIRST British English' 'ARMAGETRON_WINDOWSIZE 5' \
        'KEYBOARD 122 PLAYER_BIND CYCLE_TURN_LEFT 1' 'KEYBOARD 120 PLAYER_BIND CYCLE_TURN_RIGHT 1')
    hud=(54x12+542+35 34x16+408+102 58x39+14+430 163x17+103+445 37x15+299+447 163x17+379+445
        116x14+206+463 240x14+398+463 30x13+343+376 20x51+319+393)
}

game_billard-gl() {
    command=(billard-gl) frame=140 keys='70:320,240 105:320,208'
    hud=(640x139+0+0 61x24+8+451 159x39+240+440 155x34+483+444)
}

game_blockout2() {
    command=(blockout2) frame=100 keys='5:Escape 10:Return 15:Return 25:space 45:Left 50:space 70:Up 75:space'
    hud=(69x600+0+0 151x600+649+0 580x10+69+0 580x13+69+587)
}

game_brutalchess() { command=(brutalchess) frame=20; }

game_crack-attack() {
    command=(crack-attack --solo --res 480) frame=200 keys=3:space
    hud=(136x120+45+43 85x18+71+221 130x18+48+292 37x35+95+332 75x22+76+395 20x428+9+13
        21x428+447+13)
}

game_critterding() {
    command=(critterding) frame=60
    hud=(402x22+9+9 800x63+0+537)
}

game_crrcsim() {
    command=(crrcsim -s off -i KEYBOARD -x 640 -y 480) frame=15
    hud=(401x125+14+340 62x61+565+404 7x61+633+404)
}

game_dreamchess() {
    command=(dreamchess -W 640 -H 480) frame=90 keys='10:Return 20:Return 30:Return'
    hud=(54x94+24+7 54x94+563+7 201x17+99+24 201x17+340+24 47x16+99+42 43x16+498+42 36x137+35+275
        37x137+569+275 14x18+319+241)
}

game_dsda-doom() {
    packages+=(freedoom)
    command=(dsda-doom -iwad /usr/share/games/doom/freedoom2.wad -nosound -geom 640x480w -vidmode gl
        -warp 1 -skill 3 -assign gl_lightmode=0)
    frame=50
    hud=(640x77+0+403)
}

game_extremetuxracer() {
    command=(etr) frame=120 keys='10:Return 15:Down 20:Return 25:Return 35:Return'
    home_file .etr/options.txt <<<'*[fullscreen] 0 [res_type] 1 [sound_volume] 0 [music_volume] 0'
    hud=(192x39+8+10 122x34+668+13 29x127+753+320 126x126+674+474)
}

game_foobillardplus() {
    command=(env LANG=en_US.UTF-8 foobillardplus --geometry 640x480 --fullscreen off) frame=10
    hud=(46x26+226+1 47x26+285+1 46x26+345+1 47x26+405+1 48x46+19+388 30x30+99+369 30x30+99+409
        40x41+144+389 297x20+184+401 41x41+489+379 50x48+544+376 91x31+18+436 166x31+454+436)
}

game_geomview() {
    command=(geomview -nopanels -wpos '640,480' office.oogl -c '(progn (bbox-draw allgeoms off)
        (xform g1 1.5 0 0 0  0 0.9 -1.2 0  0 1.2 0.9 0  0 0.2 0 1))')
    frame=2
}

game_gltron() {
    command=(gltron -3 -i -s) frame=90 keys='5:Return 10:Return 15:space 70:s'
    hud=(241x10+19+7 161x162+46+300 11x18+14+449)
}

game_gmsh() {
    command=(gmsh part.geo) frame=2
    home_file part.geo <<'GEO'
SetFactory("OpenCASCADE");
Box(1) = {-1, -1, -0.5, 2, 2, 1};
Cylinder(2) = {0, 0, -1, 0, 0, 2, 0.5};
Sphere(3) = {1, 1, 0.5, 0.7};
BooleanDifference{Volume{1}; Delete;}{Volume{2, 3}; Delete;}
Mesh.MeshSizeMax = 0.25; Mesh.SurfaceFaces = 1;
General.Trackball = 0; General.RotationX = 300; General.RotationZ = 205;
Mesh 2;
GEO
    hud=(52x54+511+520)
}

game_minetest() {
    home_file world/world.mt <<<'gameid = minetest'
    home_file .minetest/minetest.conf < <(printf '%s\n' screen_w=640 screen_h=480 enable_sound=false \
        enable_shaders=false viewing_range=50 fixed_map_seed=7 mg_name=v6 chunksize=3 time_speed=0 \
        world_start_time=10000 server_announce=false enable_ipv6=false ipv6_server=false \
        pause_on_lost_focus=false fps_max=1000 fps_max_unfocused=1000)
    # shellcheck disable=SC2016 # The inner shell knows the new home.
    command=(sh -c 'exec minetest --gameid minetest --world "$HOME/world" --go') frame=150
    hud=(247x21+45+390 471x67+84+413 23x22+309+229)
}

game_neverball() {
    command=(neverball --level map-easy/coins.sol) frame=45 keys=10:Return
    home_file .neverball/neverballrc < <(printf '%s\n' 'fullscreen 0' 'width 640' 'height 480' 'player Player')
    hud=(165x29+475+0 175x88+232+196)
}

game_neverputt() {
    command=(neverputt) frame=70 keys='5:Return 15:Return 25:Return 35:Return 45:Return'
    home_file .neverball/neverballrc < <(printf '%s\n' 'fullscreen 0' 'width 640' 'height 480')
    hud=(116x51+0+429 93x51+547+429)
}

game_openscad() {
    command=(openscad part.scad) frame=3
    home_file part.scad <<<'difference() { cube(40, center = true); sphere(26); }'
    home_file .config/OpenSCAD/OpenSCAD.conf < <(printf '%s\n' '[view]' \
        hide{Editor,Console,Customizer,ErrorLog,Toolbar,3DViewToolbar}=true '[design]' autoReload=true)
    hud=(800x22+0+0 800x22+0+578 44x48+74+487)
}

game_pinball() {
    command=(env PINBALL_TABLE=tux pinball -nosound -size 640 480) frame=10
    hud=(264x19+2+0 495x19+73+116)
}

game_pyopengl() {
    packages=(python3-opengl)
    command=("${project:?}/scripts/programs/pyopengl") frame=2
}

game_stormbaancoureur() {
    command=(stormbaancoureur) frame=100 keys='10:Return 20:Return 30:Return'
    hud=(221x43+21+1 199x22+244+11 245x35+443+6)
}

game_torcs() {
    command=(torcs) frame=60 keys='1:Return 2:Return 3:Return 4:Return'
    hud=(137x103+3+3 41x9+559+15 135x69+497+33 47x21+297+95 141x45+3+431 205x103+218+377
        24x81+431+396 82x81+519+359 8x81+612+359)
}

game_torus-trooper() {
    command=(torus-trooper -window -nosound) frame=150 keys='20:+z'
    hud=(191x39+37+1 55x38+578+1 75x20+552+39 13x18+508+40 84x22+15+410 9x22+139+410 29x42+145+432
        85x29+181+447 123x53+398+421 104x31+534+445)
}

game_trigger-rally() {
    command=(trigger-rally) frame=60 keys='12:320,235 22:200,135 26:130,137 34:Return 38:Return'
    home_file .local/share/trigger-rally/trigger-rally-0.6.6.1.config < <(
        sed -E 's/(automatic|enablesound)="yes"/\1="no"/; s/width="800"/width="640"/; s/height="600"/height="480"/' \
            /etc/trigger-rally.config.defs 2>/dev/null)
    hud=(56x11+0+0 22x16+0+11 160x50+16+27 139x137+15+331 145x145+480+323)
}

game_tumiki-fighters() {
    command=(tumiki-fighters -window -nosound) frame=300 keys='20:+z'
    hud=(122x34+1+4 28x34+297+4 36x28+2+445)
}
