# Runs named stages, so that one that fails does not hide the others. Source common.sh first.
# shellcheck shell=bash

stage_names=() background_stages=()
stage_records=$(mktemp -d)
trap 'wait; rm -rf "$stage_records"' EXIT

# record_stage NAME COMMAND [ARG]...: leaves the exit status and the seconds in a file.
record_stage() {
    local start=$SECONDS status
    # The subshell must not be part of a condition, where Bash would ignore its `set -e`.
    set +e
    (
        set -e
        "${@:2}"
    )
    status=$?
    set -e
    echo "$status $((SECONDS - start))" >"$stage_records/$1"
}

# stage NAME COMMAND [ARG]...
stage() {
    stage_names+=("$1")
    echo "==== $1"
    record_stage "$@"
}

# Like `stage`, but in the background. The output is shown just before the summary.
start_stage() {
    stage_names+=("$1") background_stages+=("$1")
    record_stage "$@" &>"$stage_records/$1.log" &
}

# Prints each stage's result and time, and fails if any stage failed.
summarise_stages() {
    local name status seconds result failures=0
    wait
    for name in "${background_stages[@]}"; do
        echo "==== $name"
        cat "$stage_records/$name.log"
    done
    echo "==== summary"
    for name in "${stage_names[@]}"; do
        # A stage that was killed has left no record.
        status=1 seconds=0 result=ok
        [[ ! -s $stage_records/$name ]] || read -r status seconds <"$stage_records/$name"
        ((status == 0)) || result=FAILED failures=$((failures + 1))
        printf '%-12s %-6s %3d min %2d s\n' "$name" "$result" $((seconds / 60)) $((seconds % 60))
    done
    ((failures == 0))
}
