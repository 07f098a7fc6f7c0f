# shellcheck shell=sh disable=SC2154
# Joins this ssh session to a holder (see ebuttons-host.el), and carries bytes between the two.
# A holder has a folder with a FIFO in it, its door. Each session brings three FIFOs of its own:
# `in` and `out` for the bytes, and `word`, which has the holder's answer and ends with the session.

# Writes a line to the door. That fails, and does not block, if the holder has died.
knock() {
  (exec 3<>"$eb_folder/door" && exec 4>"$eb_folder/door" 3<&- && echo "$eb_marker $1" >&4)
} 2>/dev/null

# Makes a request of the holder in eb_folder, and sets eb_answer. It stays empty without a holder.
ask() {
  eb_answer=
  eb_line=$eb_folder/$eb_marker
  [ -p "$eb_folder/door" ] && mkfifo "$eb_line.in" "$eb_line.out" "$eb_line.word" || return
  printf '%s\n%s' "$eb_launch" "$eb_files" >"$eb_line.launch"
  # The sleep keeps the FIFO open for writing, so that the read below waits for the holder's answer
  # and still ends after 20 seconds.
  exec 5<>"$eb_line.word"
  exec 6<"$eb_line.word"
  sleep 20 >&5 2>&5 &
  eb_sleep=$!
  exec 5<&-
  if knock "$1"; then read -r eb_answer <&6 || eb_answer=silent; else rm -rf "$eb_folder"; fi
  kill "$eb_sleep" 2>/dev/null
  [ "$eb_answer" = joined ] && carry "$1"
}

carry() {
  tell "joined $1 ${eb_folder##*/}"
  exec 7<&0
  cat -u <&7 >"$eb_line.in" &
  eb_in=$!
  cat -u "$eb_line.out" &
  eb_out=$!
  { read -r _ <&6; kill "$eb_in" "$eb_out"; } >/dev/null &
  touch "$eb_files/list"
  wait "$eb_in"
  knock gone
  wait
  exit 0
} 2>/dev/null

# The holder outlives this session. It must not die of writing to a socket that Emacs has closed.
start_holder() {
  trap '' PIPE
  # The user's options are for their own Emacs. A wrapper such as `env` needs all of its words.
  case ${1##*/} in *emacs*) set -- "$1" ;; esac
  if command -v setsid >/dev/null; then set -- setsid "$@"; fi
  "$@" -Q --batch -l "$eb_files/host/hold.el" "$eb_folder" </dev/null 2>"$eb_folder/log" &
}

await_holder() {
  while read -r eb_said; do [ "$eb_said" = ebuttons-ready ] && return; done
  return 1
}

if [ -n "$eb_holder" ]; then
  eb_folder=$eb_private/$eb_holder
  ask resume
  if [ -s "$eb_folder.status" ]; then
    tell "ended $(cat "$eb_folder.status")"
    rm -f "$eb_folder.status"
  else
    tell "${eb_answer:-gone}"
  fi
  exit 0
fi

for eb_folder in "$eb_private/$eb_kind"-*/door; do
  eb_folder=${eb_folder%/door}
  ask take
done

eb_folder=$eb_private/$eb_kind-$eb_marker
{ mkdir -m 700 "$eb_folder" && mkfifo "$eb_folder/new-door"; } 2>/dev/null ||
  fail "cannot write in $eb_private there; the disk may be full"
start_holder "$@" 6<&- | await_holder && ask start
eb_said=$(grep . "$eb_folder/log" 2>/dev/null | tail -n 1)
rm -rf "$eb_folder"
fail "${eb_said:-\"$1\" does not start there, or is not GNU Emacs}"
