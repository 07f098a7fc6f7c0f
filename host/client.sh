# shellcheck shell=sh
# Runs on the holder's terminal for --client, and does what clientLaunch does on the window's machine.
# Arguments: our files, the server's name or nothing, how many words run Emacs, those words, and
# emacsclient's arguments.

eb_files=$1 eb_server=$2 eb_count=$3
shift 3

eb_client=$(command -v "$1")
eb_client=${eb_client%/*}/emacsclient
[ -x "$eb_client" ] || eb_client=$(command -v emacsclient) || {
  echo "There is no emacsclient on the host. It comes with Emacs."
  exit 127
}

load_our_lisp() {
  eb_start=$(printf '%s\n' "$eb_files/elisp/boot/start.el" | sed 's/["\\]/\\&/g')
  "$eb_client" ${eb_server:+-s "$eb_server"} --alternate-editor=false \
    --eval "(progn (load \"$eb_start\" nil t t) t)" </dev/null 2>&1
}

start_daemon() {
  unset TERM COLORTERM EBUTTONS_SESSION EBUTTONS_SOCKET
  eb_at=0
  for eb_word; do
    shift
    [ $((eb_at += 1)) -le "$eb_count" ] && set -- "$@" "$eb_word"
  done
  eb_server=${eb_server:-$EMACS_SOCKET_NAME}
  EMACSLOADPATH=$eb_files/elisp/boot/early:$EMACSLOADPATH "$@" "--daemon${eb_server:+=$eb_server}" </dev/null 2>&1
}

# A daemon looks for the terminal's description in its own environment.
{ mkdir -p "$HOME/.terminfo" && cp -R "$eb_files"/terminfo/* "$HOME/.terminfo"; } 2>/dev/null ||
  export TERMINFO_DIRS="$eb_files/terminfo:$TERMINFO_DIRS"

if ! eb_said=$(load_our_lisp); then
  # Our Lisp may have said why it will not load. Starting fails if another window has just done it.
  case $eb_said in '*ERROR*'*) ;; *) eb_started=$(start_daemon "$@") ;; esac
  eb_said=$(load_our_lisp) || {
    printf '%s\n' "Cannot reach an Emacs daemon:" "$eb_started" "$eb_said"
    exit 1
  }
fi
shift "$eb_count"
exec "$eb_client" -t "$@"
