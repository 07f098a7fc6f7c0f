# shellcheck shell=sh disable=SC2154
# The command that ran this shell has read no ~/.profile, so it may lack the path on which the user's
# Emacs is. It may also have brought variables that are another user's, or from outside a sandbox.

is_shell() {
  case $1 in */nologin | */false) return 1 ;; esac
  [ -x "$1" ]
}

# Replaces what this user cannot use here.
mend_environment() {
  [ -w "$TMPDIR" ] || unset TMPDIR
  [ -w "$XDG_RUNTIME_DIR" ] || unset XDG_RUNTIME_DIR
  # Emacs would read the init file of the user that these name.
  eb_name=$(account 1)
  if [ "$(id -u "${LOGNAME:-$USER}" 2>/dev/null)" != "$(id -u)" ]; then
    if [ -n "$eb_name" ]; then export USER="$eb_name" LOGNAME="$eb_name"; else unset USER LOGNAME; fi
  fi
  is_shell "$SHELL" || SHELL=$(account 7)
  is_shell "$SHELL" || SHELL=/bin/sh
  export SHELL
  if [ ! -x "$HOME" ]; then
    export HOME="$eb_private/home"
    mkdir -p "$HOME"
    tell "note there is no home folder that this user can enter, so Emacs has $HOME"
  fi
  { cd "$PWD" || cd || cd /; } 2>/dev/null
}

# Takes the path from before the login. Debian's /etc/profile discards all of it, also the folders
# that a container's image or the user's command has added.
keep_added_folders() {
  eb_rest=$1: eb_lost=
  while [ -n "$eb_rest" ]; do
    eb_name=${eb_rest%%:*} eb_rest=${eb_rest#*:}
    case $eb_name in "" | /bin | /sbin | /usr/bin | /usr/sbin | /usr/local/bin | /usr/local/sbin | */games) continue ;; esac
    case :$PATH: in *:"$eb_name":*) ;; *) eb_lost=$eb_lost$eb_name: ;; esac
  done
  PATH=$eb_lost$PATH
}

# Gives this shell the environment of a login shell, or says why not. Takes a folder to work in.
use_login_environment() {
  mend_environment
  [ -n "$eb_login" ] || return 0
  # shellcheck disable=SC2016 # The login's own sh is to expand these.
  echo 'unset EBUTTONS_LOGIN OLDPWD PWD SHLVL TERM _; export -p >"$0.part" && mv "$0.part" "$0.done"' \
    >"$1/login"
  # Every shell reads this line alike, also one that the profile has put in its own place.
  # shellcheck disable=SC2016
  echo 'exec /bin/sh "$EBUTTONS_LOGIN"' >"$1/login.input"
  eb_session=$(command -v setsid)
  EBUTTONS_LOGIN=$1/login TERM=dumb $eb_session "$SHELL" -l <"$1/login.input" \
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
    eb_path=$PATH
    # shellcheck source=/dev/null
    command . "$1/login.done" 2>/dev/null
    keep_added_folders "$eb_path"
    [ -z "$eb_said" ] || tell "note the login shell printed: $eb_said"
  else
    eb_fault="failed"
    [ ! -e "$1/login.late" ] || eb_fault="took over 8 seconds"
    tell "note the login shell $eb_fault, so Emacs goes without its environment.${eb_said:+ It printed: $eb_said}"
  fi
  rm -f "$1"/login*
}
