# shellcheck shell=sh disable=SC2154
# `ssh HOST COMMAND` reads no ~/.profile, so it may lack the path on which the user's Emacs is.

# Gives this shell the environment of a login shell, or says why not. Takes a folder to work in.
use_login_environment() {
  [ -n "$eb_login" ] || return 0
  # shellcheck disable=SC2016 # The login's own sh is to expand these.
  echo 'unset EBUTTONS_LOGIN OLDPWD PWD SHLVL TERM _; export -p >"$0.part" && mv "$0.part" "$0.done"' \
    >"$1/login"
  # Every shell reads this line alike, also one that the profile has put in its own place.
  # shellcheck disable=SC2016
  echo 'exec /bin/sh "$EBUTTONS_LOGIN"' >"$1/login.input"
  eb_session=$(command -v setsid)
  EBUTTONS_LOGIN=$1/login TERM=dumb $eb_session "${SHELL:-/bin/sh}" -l <"$1/login.input" \
    >"$1/login.said" 2>&1 &
  eb_shell=$!
  (
    trap 'kill $! 2>/dev/null; exit' TERM
    sleep 8 &
    wait $! && : >"$1/login.late" && { kill -s KILL -- -$eb_shell || kill -s KILL $eb_shell; }
  ) >/dev/null 2>&1 &
  eb_timer=$!
  wait $eb_shell 2>/dev/null
  kill $eb_timer 2>/dev/null
  # tcsh complains of every login without a terminal.
  eb_said=$(grep . "$1/login.said" | grep -v -e 'no access to tty' -e 'no job control' | tail -n 1)
  if [ -s "$1/login.done" ] && sh -n "$1/login.done" 2>/dev/null; then
    # shellcheck source=/dev/null
    command . "$1/login.done" 2>/dev/null
    [ -z "$eb_said" ] || tell "note the login shell printed: $eb_said"
  else
    eb_fault="failed"
    [ ! -e "$1/login.late" ] || eb_fault="took over 8 seconds"
    tell "note the login shell $eb_fault, so Emacs goes without its environment.${eb_said:+ It printed: $eb_said}"
  fi
  rm -f "$1"/login*
}
