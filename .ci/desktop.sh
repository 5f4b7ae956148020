# shellcheck shell=bash
# For the scripts that drive a real window.

wait_until() {
  local what=$1
  shift
  for _ in $(seq 300); do
    "$@" >/dev/null 2>&1 && return
    sleep 0.2
  done
  echo "gave up waiting for $what; the windows are:" >&2
  find_window --name . getwindowname %@ >&2 || true
  exit 1
}
find_window() { xdotool search --onlyvisible "$@"; }

# Presses keys in the window whose title matches.
press() {
  wait_until "a window called $1" find_window --name "$1"
  xdotool windowfocus "$(find_window --name "$1" | tail -1)" sleep 1 key "$2"
}

# Prints a field of the JSON on standard input.
field() { python3 -c 'import json, sys; print(json.load(sys.stdin)[sys.argv[1]])' "$1"; }
