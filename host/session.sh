# shellcheck shell=sh disable=SC2154,SC2317,SC2231
# Joins this shell to a holder (see ebuttons-host.el), and carries bytes between the two.
# A holder has a folder with a FIFO in it, its door. Each session brings three FIFOs of its own:
# `in` and `out` for the bytes, and `word`, which has the holder's answer and ends with the session.

# shellcheck source=host/processes.sh
. "$eb_files/host/processes.sh"

# Writes a line to the door. That fails, and does not block, if no holder on this machine reads it.
knock() {
  (exec 3<>"$eb_folder/door" && exec 4>"$eb_folder/door" 3<&- && echo "$eb_marker $1" >&4)
} 2>/dev/null

# Makes a request of the holder in eb_folder, and sets eb_answer. It stays empty without a holder.
ask() {
  eb_answer=
  eb_line=$eb_folder/$eb_marker
  [ -p "$eb_folder/door" ] || return
  if ! { mkfifo "$eb_line.in" "$eb_line.out" "$eb_line.word" && write_launch "$1"; } 2>/dev/null; then
    rm -f "$eb_line".*
    is_running && fail "cannot write in $eb_private there; the disk may be full"
    return 1
  fi
  # The sleep keeps the FIFO open for writing, so that the read below waits for the holder's answer
  # and still ends after 20 seconds.
  exec 5<>"$eb_line.word"
  exec 6<"$eb_line.word"
  sleep 20 >&5 2>&5 &
  eb_sleep=$!
  exec 5<&-
  if knock "$1"; then read -r eb_answer <&6 || eb_answer=silent; else rm -f "$eb_line".*; fi
  kill "$eb_sleep" 2>/dev/null
  [ "$eb_answer" = joined ] && carry "${1%% *}"
}

# A request that names its window needs no file, and so works on a full disk.
write_launch() {
  [ "$1" != "${1#resume }" ] || printf '%s\n%s' "$eb_launch" "$eb_files" >"$eb_line.launch"
}

# Emacs knows the forwarded agent by this link, since each connection has a new socket for it. A
# daemon outlives its holder, so its link lies outside the holder's folder.
name_agent() {
  case $eb_kind in c*) eb_agent=$eb_private/agent-$eb_kind ;; *) eb_agent=$eb_folder/agent ;; esac
  [ -S "$SSH_AUTH_SOCK" ] && rm -f "$eb_agent" && ln -s "$SSH_AUTH_SOCK" "$eb_agent"
} 2>/dev/null

carry() {
  name_agent
  ! is_new_sandbox || tell sandbox
  end_server "$eb_old_server"
  tell "joined $1 ${eb_folder##*/} $eb_node $(server_above "$PPID")"
  exec 7<&0
  cat -u <&7 >"$eb_line.in" &
  eb_in=$!
  cat -u "$eb_line.out" &
  eb_out=$!
  { read -r _ <&6; kill "$eb_in" "$eb_out"; } >/dev/null &
  touch "$eb_files/list"
  # A command that runs this shell on the window's machine passes on the signals that end it.
  trap : HUP TERM
  wait "$eb_in"
  knock gone
  # That has Emacs auto-save, which takes a moment. The sandbox may end when this shell does.
  ! is_new_sandbox || [ ! -d "$eb_folder" ] || sleep 1
  wait
  exit 0
} 2>/dev/null

# Goes back to the holder eb_holder if its folder is in eb_private.
resume() {
  eb_folder=$eb_private/$eb_holder
  is_private || return
  # A holder of version 1 reads the window's name from the file.
  case $eb_holder in *1?-*) ask resume ;; *) ask "resume $eb_window" ;; esac
  if [ -s "$eb_folder.status" ]; then
    eb_answer="ended $(cat "$eb_folder.status")"
    rm -f "$eb_folder.status"
  fi
  [ -n "$eb_answer" ] || remove_if_dead "$eb_holder_node"
  [ -n "$eb_answer" ]
}

# Takes the node that the holder in eb_folder was on. Other nodes may see the folder too.
remove_if_dead() {
  [ "$1" = "$eb_node" ] && [ -d "$eb_folder" ] && ! is_running && rm -rf "$eb_folder"
}

# Takes up any waiting Emacs in eb_private.
take() {
  is_private || return
  for eb_folder in "$eb_private"/$eb_kinds-*/door; do
    eb_folder=${eb_folder%/door}
    ask take
    [ -n "$eb_answer" ] || remove_if_dead "$(cat "$eb_folder/node" 2>/dev/null)"
  done
  return 1
}

# The holder outlives this session. It must not die of writing to a socket that Emacs has closed.
start_holder() (
  name_agent && export SSH_AUTH_SOCK="$eb_agent"
  # shellcheck source=host/login.sh
  . "$eb_files/host/login.sh"
  use_login_environment "$eb_folder"
  require_emacs "$1"
  trap '' PIPE
  # The user's options are for their own Emacs. A wrapper such as `env` needs all of its words.
  case ${1##*/} in *emacs*) set -- "$1" ;; esac
  if command -v setsid >/dev/null; then set -- setsid "$@"; fi
  { "$@" -Q --batch -l "$eb_files/host/hold.el" "$eb_folder" </dev/null 2>"$eb_folder/log" & } | {
    while read -r eb_said; do [ "$eb_said" = ebuttons-ready ] && exit; done
    eb_said=$(grep . "$eb_folder/log" 2>/dev/null | tail -n 1)
    fail "${eb_said:-\"$eb_emacs\" does not start there, or is not GNU Emacs}"
  }
)

if [ -n "$eb_holder" ]; then
  if in_each_private_folder resume; then
    tell "$eb_answer"
  elif is_running; then
    tell silent
  elif [ "$eb_node" = "$eb_holder_node" ]; then
    tell gone
  else
    tell "elsewhere $eb_node"
  fi
  exit 0
fi

eb_roomy=$eb_private
in_each_private_folder take

eb_private=$eb_roomy
eb_folder=$eb_private/$eb_kind-$eb_marker
eb_emacs=$1
{ mkdir -m 700 "$eb_folder" && echo "$eb_node" >"$eb_folder/node"; } 2>/dev/null ||
  fail "cannot write in $eb_private there; the disk may be full"
if start_holder "$@" 6<&-; then
  ask start
  tell "failed Emacs has started there, but does not answer"
fi
rm -rf "$eb_folder"
exit 1
