#!/bin/sh
# Runs the user's ssh with the options that docs/remote.md explains under "Connections". They depend
# on the user's configuration, which `ssh -G` prints. src/remote/ssh.ts is the other half.
#
#   run-ssh.sh connect WORD...    logs in, and runs `sh` there
#   run-ssh.sh forward WORD...    opens the configured ports on a connection made with sharing off
#   run-ssh.sh -c COMMAND         is how ssh runs a ProxyCommand, because this script is its SHELL
#
# That last way is needed because ssh passes no options on to the ssh that it runs for a jump host.

# shellcheck disable=SC2086 # The options are meant to be split.

newline='
'

# Tells the window something, on the terminal where ssh asks its questions.
note() {
  [ -z "$EBUTTONS_SSH_MARKER" ] || echo "$EBUTTONS_SSH_MARKER $1" >/dev/tty
}

has() {
  case $newline$settings$newline in *"$newline$1"*) ;; *) return 1 ;; esac
}

choose_options() {
  options=
  if [ "$EBUTTONS_SSH_SHARING" = off ]; then
    options="-o ControlPath=none"
  elif has "controlpath "; then
    socket=${settings#*"${newline}controlpath "}
    [ ! -S "${socket%%"$newline"*}" ] || note shared
    if has "controlpersist no"; then
      # Others' sessions on a connection that we had opened would end with ours.
      options="-o ControlMaster=no"
    else
      note kept
      export EBUTTONS_SSH_KEPT=yes
    fi
  fi
  # Behind a proxy, this limit would also count the time that the user takes to log in to that.
  has "connecttimeout none" && ! has proxyjump && ! has proxycommand &&
    options="$options -o ConnectTimeout=15"
  # Otherwise a refusal could not be told from a broken line.
  if has "loglevel SILENT" || has "loglevel QUIET" || has "loglevel FATAL"; then
    options="$options -o LogLevel=ERROR"
  fi
}

# Prints a configuration that reads the same files as ssh has just done, and then turns compression
# on. That tells a user's "no" from ssh's default, for which -G prints the same.
with_compression() {
  printf '%s\n' "$settings" | tr -d '\r' | awk '
    /: Including file / { included = 1 }
    sub(/^debug1: Reading configuration data /, "") {
      if (!included) print "Include \"" $0 "\""
      included = 0
    }
    END { print "Match all\nCompression yes" }'
}

connect() {
  settings=$("$@" -G -vvv "$EBUTTONS_SSH_HOST" </dev/null 2>&1)
  choose_options
  if with_compression | "$@" -F /dev/stdin -G "$EBUTTONS_SSH_HOST" 2>/dev/null |
    grep -q '^compression yes'; then
    options="$options -C"
  fi
  has remoteforward && note remote-ports
  if [ "$EBUTTONS_SSH_SHARING" = off ] &&
    { has localforward || has dynamicforward || has remoteforward; }; then
    # The old connection may still hold the ports, so they are opened later.
    note ports-wait
    set -- "$@" -o ClearAllForwardings=yes -o ControlMaster=yes -o ControlPersist=no \
      -S "$EBUTTONS_SSH_CONTROL"
  fi
  if [ -n "$EBUTTONS_SSH_MARKER" ] && has "permitlocalcommand no"; then
    set -- "$@" -o PermitLocalCommand=yes -o "LocalCommand=echo $EBUTTONS_SSH_MARKER logged-in >/dev/tty"
  fi
  export EBUTTONS_SSH_SHELL="${SHELL:-/bin/sh}" SHELL="$0"
  exec "$@" $options -T -o RemoteCommand=none "$EBUTTONS_SSH_HOST" sh
}

forward() {
  for try in 1 2 3 4 5; do
    said=$("$@" -S "$EBUTTONS_SSH_CONTROL" -O forward "$EBUTTONS_SSH_HOST" 2>&1) && return
    # A shared connection keeps its ports, even when its line is dead.
    [ $try != 1 ] || "$@" -O cancel "$EBUTTONS_SSH_HOST" 2>/dev/null
    sleep 1
  done
  echo "$said" >&2
  return 1
}

run_for_ssh() {
  proxy=${1#exec }
  [ "$proxy" != "$1" ] || SHELL=$EBUTTONS_SSH_SHELL exec "$EBUTTONS_SSH_SHELL" -c "$1"
  # A connection that ssh keeps needs its proxy after our terminal has hung up.
  shield=
  if [ -n "$EBUTTONS_SSH_KEPT" ] && env --block-signal=HUP true 2>/dev/null; then
    shield="env --block-signal=HUP"
  fi
  program=${proxy%% *}
  if [ "${program##*/}" = ssh ]; then
    settings=$("$EBUTTONS_SSH_SHELL" -c "exec $program -G ${proxy#* }" </dev/null 2>/dev/null)
    choose_options
    proxy="$program $options ${proxy#* }"
    # For a connection that it will keep, ssh discards the proxy's complaints.
    [ -z "$EBUTTONS_SSH_MARKER" ] || exec 2>/dev/tty
  else
    SHELL=$EBUTTONS_SSH_SHELL
  fi
  exec "$EBUTTONS_SSH_SHELL" -c "exec $shield $proxy"
}

job=$1
shift
case $job in
  connect) connect "$@" ;;
  forward) forward "$@" ;;
  -c) run_for_ssh "$1" ;;
esac
